// The field's two instance formats: "p p_cmax N M", the sizes and 0; and M, N and the sizes.
#include "io/joblist/reading.h"

#include <stdlib.h>
#include <string.h>

// Walks over words without changing the text.
typedef struct {
    char *word;
    size_t length, line;
    bool starts_line;
} Cursor;

static bool is_word(const Cursor *cursor, const char *word) {
    return cursor->length == strlen(word) && !strncmp(cursor->word, word, cursor->length);
}

static bool advance(Cursor *cursor) {
    char *at = cursor->word + cursor->length;
    cursor->starts_line = !cursor->length;
    for (;; at += strcspn(at, "\n")) {
        for (; *at == ' ' || *at == '\t' || *at == '\n'; at++) {
            cursor->line += *at == '\n';
            cursor->starts_line |= *at == '\n';
        }
        cursor->word = at;
        cursor->length = strcspn(at, " \t\n");
        if (*at != '#' && !(cursor->starts_line && is_word(cursor, "c")))
            return cursor->length > 0;
    }
}

static bool is_count(const Cursor *cursor) {
    return cursor->length && cursor->length < 10 &&
           strspn(cursor->word, "0123456789") == cursor->length;
}

static bool read_word(Reading *reading, const Cursor *cursor, bool as_machines) {
    char after = cursor->word[cursor->length];
    cursor->word[cursor->length] = '\0';
    bool ok = as_machines ? reading_machines(reading, cursor->word)
                          : reading_append(reading, &reading->input->size, cursor->word);
    cursor->word[cursor->length] = after;
    return ok || FAIL_AT(reading->error, "%s:%zu", reading->name, cursor->line);
}

// `last` is the last word before the sizes.
static bool read_body(Reading *reading, Cursor machines, Cursor jobs, Cursor last, bool end_mark) {
    Numbers *sizes = &reading->input->size;
    size_t announced = strtoul(jobs.word, NULL, 10);
    if (!read_word(reading, &machines, true))
        return false;
    while (advance(&last))
        if (!read_word(reading, &last, false))
            return false;
    if (end_mark && sizes->count && !mpq_sgn(sizes->at[sizes->count - 1]))
        numbers_truncate(sizes, sizes->count - 1);
    return sizes->count == announced ||
           FAIL(reading->error, "%s:%zu: the instance announces %zu jobs but lists %zu",
                reading->name, jobs.line, announced, sizes->count);
}

static bool read_p_cmax(Reading *reading, Cursor jobs) {
    advance(&jobs);
    Cursor machines = jobs;
    advance(&machines);
    if (!is_count(&jobs) || !is_count(&machines))
        return FAIL(reading->error, "%s:%zu: expected 'p p_cmax JOBS MACHINES'", reading->name,
                    jobs.line);
    return read_body(reading, machines, jobs, machines, true);
}

bool read_instance(Reading *reading, char *text, bool *found) {
    Cursor first = {.word = text, .line = 1};
    advance(&first);
    Cursor second = first;
    advance(&second);
    *found = is_word(&first, "p") && is_word(&second, "p_cmax");
    if (*found)
        return read_p_cmax(reading, second);
    if (!is_count(&first) || !is_count(&second) || !second.starts_line || reading->options->column)
        return true;

    // Two lone counts above rows of sizes mark an instance. Above lone sizes they may be jobs too.
    size_t count = 0;
    bool in_rows = false;
    for (Cursor size = second; advance(&size); count++) {
        if ((!count && !size.starts_line) || strspn(size.word, "0123456789./") != size.length)
            return true;
        in_rows |= !size.starts_line;
    }
    bool counts_agree = count && count == strtoul(second.word, NULL, 10);
    bool needed = reading->options->needs_machines;
    *found = in_rows ? counts_agree || needed : counts_agree && needed;
    if (counts_agree && !(in_rows && needed) && (*found || count > 3))
        reading_note(reading, first.line, "the first two numbers are read as %s",
                     *found ? "the counts of machines and jobs"
                            : "jobs; if they count machines and jobs, leave out -m");
    return !*found || read_body(reading, first, second, second, false);
}
