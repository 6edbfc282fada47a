// A log of timings: a line "name:seconds" for each job. A name may hold anything, colons too.
#include "io/joblist/reading.h"

#include "core/memory.h"
#include "core/spaces.h"
#include "io/sheet.h"

#include <ctype.h>
#include <string.h>

typedef struct {
    char *name, *time; // the time is null if the line is no timing
    bool in_milliseconds;
    bool on_a_clock; // the end may be one time, as in "a: 1:30"
    size_t line;
} Timing;

typedef struct {
    Timing *at;
    size_t count, capacity;
} Timings;

static bool ends_on_a_clock(const char *line, const char *colon) {
    const char *start = colon;
    while (start > line && (isdigit((unsigned char)start[-1]) || start[-1] == ':'))
        start--;
    bool is_word = start == line || strchr(" \t,;|", start[-1]);
    return is_word && start < colon && strspn(colon + 1, "0123456789") == 2;
}

static bool cut_ending(char *text, const char *ending) {
    size_t length = strlen(text), cut = strlen(ending);
    bool ends = length > cut && !strcmp(text + length - cut, ending);
    if (ends)
        text[length - cut] = '\0';
    return ends;
}

static Timing split_timing(char *line, size_t number) {
    Timing timing = {.name = line, .line = number};
    char *colon = strrchr(line, ':');
    if (!colon || colon == line)
        return timing;
    timing.on_a_clock = ends_on_a_clock(line, colon);
    *colon = '\0';
    timing.in_milliseconds = cut_ending(colon + 1, "ms");
    if (!timing.in_milliseconds && !cut_ending(colon + 1, "seconds") &&
        !cut_ending(colon + 1, "sec"))
        cut_ending(colon + 1, "s");
    char *time = trim_spaces(colon + 1);
    timing.time = sheet_is_numeric(time) ? time : NULL;
    return timing;
}

// Cuts up the text. Blank lines and comments are left out.
static Timings split_timings(char *text) {
    Timings timings = {0};
    for (size_t number = 1; text; number++) {
        char *line = trim_spaces(strsep(&text, "\n"));
        if (!*line || sheet_starts_comment(line))
            continue;
        timings.at = reserve(timings.at, &timings.capacity, timings.count + 1, sizeof(Timing));
        timings.at[timings.count++] = split_timing(line, number);
    }
    return timings;
}

static bool holds_a_number(char *name) {
    for (char *word; (word = strsep(&name, " \t,;|\""));)
        if (sheet_is_numeric(word) && name)
            return true;
    return false;
}

// Rows such as "a,3,host:22" are a table, as is "a.rb:12,3" under a header; and "Run: 2" above a
// list is a heading.
bool looks_like_timings(const char *text) {
    if (!strchr(text, ':'))
        return false;
    char *copy = copy_text(text);
    Timings timings = split_timings(copy);
    bool found = false;
    for (size_t i = 0; !found && i < timings.count && timings.at[timings.count - 1].time; i++)
        found = timings.at[i].time && !timings.at[i].on_a_clock &&
                (timings.at[0].time || !strchr(timings.at[i].time, ',')) &&
                !holds_a_number(timings.at[i].name);
    free(timings.at);
    free(copy);
    return found;
}

static bool read_timing(Reading *reading, const Timing *timing, const Marks *marks) {
    Numbers *sizes = &reading->input->size;
    const char *fault = NULL;
    if (!timing->time)
        fault = "expected a name, a colon and a number of seconds";
    else if (names_total(timing->name))
        fault = "this line looks like a total, not a job; remove it";
    else if (timing->on_a_clock && !reading->options->format)
        fault = "this line may end in minutes and seconds; write seconds alone, or give "
                "--input-format log if the name ends at the last colon";
    else if (strchr(timing->time, ',') && !reading->options->format)
        fault = "the comma may part two columns; give them a header, or give --input-format log "
                "if it is a decimal comma";
    if (fault)
        return FAIL(reading->error, "%s:%zu: %s", reading->name, timing->line, fault);
    if (!reading_append_cell(reading, sizes, marks, timing->time, timing->line))
        return false;
    if (timing->in_milliseconds) {
        mpq_ptr size = sizes->at[sizes->count - 1];
        mpz_mul_ui(mpq_denref(size), mpq_denref(size), 1000);
        mpq_canonicalize(size);
    }
    return true;
}

bool read_timings(Reading *reading, char *text) {
    Timings timings = split_timings(text);
    size_t first = 0;
    while (first + 1 < timings.count && !timings.at[first].time)
        first++;
    if (first > 0)
        reading_note_headings(reading, timings.at[0].line, timings.at[first - 1].line);
    Marks marks = {0};
    for (size_t i = first; i < timings.count; i++)
        if (timings.at[i].time)
            marks_observe(&marks, timings.at[i].time);
    bool ok = true;
    for (size_t i = first; ok && i < timings.count; i++)
        ok = read_timing(reading, &timings.at[i], &marks);
    free(timings.at);
    return ok;
}
