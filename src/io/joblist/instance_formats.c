// The field's instance formats, in which counts come before the sizes: "p p_cmax N M", the sizes
// and 0; M and N in either order, or N alone; and BPPLIB's N and capacity, above sizes or above
// rows of a size and its demand.
#include "io/joblist/reading.h"

#include "core/limits.h"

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

static bool is_whole(const Cursor *cursor) {
    return cursor->length && strspn(cursor->word, "0123456789") == cursor->length;
}

static bool is_count(const Cursor *cursor) {
    return is_whole(cursor) && cursor->length < 10;
}

// SIZE_MAX if the word is none.
static size_t count_at(const Cursor *cursor) {
    return is_count(cursor) ? strtoul(cursor->word, NULL, 10) : SIZE_MAX;
}

// The first two words, and what the rest look like.
typedef struct {
    Cursor first, second;
    size_t words, rows; // after those two
    bool apart;         // the rest start on a line of their own
    bool numeric;
    bool within_second; // no row starts with a larger number than the second word
    bool in_pairs;
} Outline;

static Outline outline_of(char *text) {
    Outline outline = {.first = {.word = text, .line = 1}, .numeric = true, .within_second = true};
    advance(&outline.first);
    outline.second = outline.first;
    advance(&outline.second);
    double second = strtod(outline.second.word, NULL);
    outline.in_pairs = true;
    for (Cursor at = outline.second; outline.numeric && advance(&at); outline.words++) {
        outline.apart |= !outline.words && at.starts_line;
        outline.numeric = strspn(at.word, "0123456789./") == at.length;
        outline.rows += at.starts_line;
        outline.in_pairs &= at.starts_line == (outline.words % 2 == 0);
        if (outline.within_second && at.starts_line)
            outline.within_second = strtod(at.word, NULL) <= second;
    }
    outline.in_pairs &= outline.words == 2 * outline.rows;
    return outline;
}

static bool is_p_cmax(const Outline *outline) {
    return is_word(&outline->first, "p") && is_word(&outline->second, "p_cmax");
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
static bool read_sizes(Reading *reading, const Cursor *jobs, Cursor last, bool end_mark) {
    Numbers *sizes = &reading->input->size;
    while (advance(&last))
        if (!read_word(reading, &last, false))
            return false;
    if (end_mark && sizes->count && !mpq_sgn(sizes->at[sizes->count - 1]))
        numbers_truncate(sizes, sizes->count - 1);
    return sizes->count == count_at(jobs) ||
           FAIL(reading->error, "%s:%zu: the instance announces %zu jobs but lists %zu",
                reading->name, jobs->line, count_at(jobs), sizes->count);
}

static bool read_p_cmax(Reading *reading, Cursor jobs) {
    advance(&jobs);
    Cursor machines = jobs;
    advance(&machines);
    if (!is_count(&jobs) || !is_count(&machines))
        return FAIL(reading->error, "%s:%zu: expected 'p p_cmax JOBS MACHINES'", reading->name,
                    jobs.line);
    return read_word(reading, &machines, true) && read_sizes(reading, &jobs, machines, true);
}

bool read_instance(Reading *reading, char *text) {
    Outline outline = outline_of(text);
    const Cursor *first = &outline.first, *second = &outline.second;
    if (is_p_cmax(&outline))
        return read_p_cmax(reading, *second);
    // Unless the format was named, the order is M, N.
    bool may_lead = reading->options->format && count_at(second) != outline.words;
    if (may_lead && count_at(first) == outline.words + 1)
        return read_sizes(reading, first, *first, false);
    if (!is_count(first) || !is_count(second))
        return FAIL(reading->error, "%s:%zu: expected the counts of machines and jobs",
                    reading->name, first->line);
    bool leads = may_lead && count_at(first) == outline.words;
    return read_word(reading, leads ? second : first, true) &&
           read_sizes(reading, leads ? first : second, *second, false);
}

static bool read_demands(Reading *reading, Cursor size) {
    Numbers *sizes = &reading->input->size;
    while (advance(&size)) {
        Cursor demand = size;
        advance(&demand);
        if (count_at(&demand) > MAX_JOBS - sizes->count)
            return FAIL(reading->error,
                        "%s:%zu: a demand is a whole number, and all add up to at most %d",
                        reading->name, size.line, MAX_JOBS);
        if (!read_word(reading, &size, false))
            return false;
        size_t first = sizes->count - 1, end = first + count_at(&demand);
        while (sizes->count < end) {
            mpq_ptr copy = numbers_push(sizes);
            mpq_set(copy, sizes->at[first]);
        }
        numbers_truncate(sizes, end);
        size = demand;
    }
    return true;
}

// The capacity of a bin plays no part.
bool read_bin_packing(Reading *reading, char *text) {
    Outline outline = outline_of(text);
    if (!is_count(&outline.first) || !is_whole(&outline.second))
        return FAIL(reading->error, "%s:%zu: expected the count of items and the capacity",
                    reading->name, outline.first.line);
    if (outline.in_pairs && count_at(&outline.first) == outline.rows)
        return read_demands(reading, outline.second);
    return read_sizes(reading, &outline.first, outline.second, false);
}

// Fewer sizes would agree with their counts too often by chance.
enum { FEWEST_TO_SUSPECT = 3 };

// What the first numbers would be in the format that fits the rest, or null.
static const char *likely_counts(const Outline *outline) {
    size_t first = count_at(&outline->first), words = outline->words;
    bool lone = outline->second.starts_line;
    bool two = outline->apart && is_whole(&outline->second);
    bool packs = two && lone && outline->within_second && first == outline->rows;
    if (two && words >= FEWEST_TO_SUSPECT && count_at(&outline->second) == words)
        return "the first two count machines and jobs, give --input-format instance";
    if (packs && outline->in_pairs)
        return "the first two are a count and a capacity, above sizes and demands, give "
               "--input-format bpplib";
    if (packs && words >= FEWEST_TO_SUSPECT && first == words)
        return "the first two are a count and a capacity, give --input-format bpplib";
    if (two && words >= FEWEST_TO_SUSPECT && first == words)
        return "the first two count jobs and machines, give --input-format instance";
    if (lone && words + 1 >= FEWEST_TO_SUSPECT && first == words + 1)
        return "the first counts the others, give --input-format instance";
    return NULL;
}

bool is_surely_instance(const Reading *reading, char *text) {
    Outline outline = outline_of(text);
    if (is_p_cmax(&outline))
        return true;
    if (!is_count(&outline.first) || !outline.numeric || reading_names_column(reading))
        return false;
    // Two lone counts above rows of sizes mark an instance. Above lone sizes they may be jobs too.
    bool counts = is_count(&outline.second) && outline.second.starts_line && outline.apart;
    bool agree = count_at(&outline.second) == outline.words;
    bool in_rows = outline.rows < outline.words, needed = reading->options->needs_machines;
    const char *likely = likely_counts(&outline);
    bool sure = counts && (agree ? in_rows || needed : in_rows && needed && !likely);
    if (sure && agree && !(in_rows && needed))
        reading_note(reading, outline.first.line,
                     "the first two numbers are read as the counts of machines and jobs");
    if (!sure && likely)
        reading_note(reading, outline.first.line, "every number is read as a job; if %s", likely);
    return sure;
}
