#include "io/joblist/reading.h"

#include "core/limits.h"
#include "core/memory.h"
#include "io/sheet.h"

#include <stdarg.h>
#include <string.h>

bool reading_append(Reading *reading, Numbers *numbers, const char *text) {
    if (numbers->count >= MAX_JOBS)
        return FAIL(reading->error, "there are more jobs than the limit of %d", MAX_JOBS);
    mpq_ptr number = numbers_push(numbers);
    return rational_parse(number, text, reading->error) &&
           (mpq_sgn(number) >= 0 ||
            FAIL(reading->error, "'%.40s' is negative, which no size or release time is", text));
}

bool reading_append_cell(Reading *reading, Numbers *numbers, const Marks *marks, char *cell,
                         size_t line) {
    return (marks_resolve(marks, cell, reading->error) && reading_append(reading, numbers, cell)) ||
           FAIL_AT(reading->error, "%s:%zu", reading->name, line);
}

bool reading_machines(Reading *reading, const char *text) {
    char *end;
    long count = strtol(text, &end, 10);
    if (*end || count < 1 || count > MAX_MACHINES)
        return FAIL(reading->error, "the machine count '%.40s' must be from 1 to %d", text,
                    MAX_MACHINES);
    reading->machines = (int)count;
    return true;
}

void reading_note(const Reading *reading, size_t line, const char *format, ...) {
    if (reading->options->quiet && !line)
        return;
    fprintf(stderr,
            line && line != WHOLE_FILE ? "adversary: note: %s:%zu: " : "adversary: note: %s: ",
            reading->name, line);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
}

void reading_note_headings(const Reading *reading, size_t first_line, size_t last_line) {
    if (first_line == last_line)
        reading_note(reading, first_line, "this line is read as a heading");
    else
        reading_note(reading, first_line, "from here to line %zu, each line is read as a heading",
                     last_line);
}

const char *skip_comments(const char *text) {
    while (sheet_starts_comment(text += strspn(text, " \t\n")))
        text += strcspn(text, "\n");
    return text;
}

// Whether the first `length` bytes of the name are one of the words, which end with null.
static bool is_one_of(const char *name, size_t length, const char *const *words) {
    while (*words && (strlen(*words) != length || strncasecmp(name, *words, length) != 0))
        words++;
    return *words;
}

bool names_label(const char *name) {
    static const char *const words[] = {"name", "title", "label", "file", "path", "spec", NULL};
    return is_one_of(name, strlen(name), words);
}

bool names_id(const char *name) {
    static const char *const words[] = {"id",     "jobid", "job_id", "job id", "task_id", "index",
                                        "number", "no",    "nr",     "#",      NULL};
    return is_one_of(name, strlen(name), words);
}

bool names_total(const char *name) {
    static const char *const words[] = {"total", "totals", "grand total", "subtotal", "sum", NULL};
    return is_one_of(name, strcspn(name, ":"), words);
}

bool names_release(const char *name) {
    static const char *const starts[] = {"releas", "arriv", "ready", "r_j"};
    for (size_t i = 0; i < LENGTH(starts); i++)
        if (!strncasecmp(name, starts[i], strlen(starts[i])))
            return true;
    return !strcasecmp(name, "r") || !strcasecmp(name, "rj");
}
