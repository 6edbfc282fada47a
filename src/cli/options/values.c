#include "cli/options/values.h"

#include "core/limits.h"
#include "core/memory.h"
#include "core/suggest.h"
#include "runner/sweep.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#define FIELD(Type) ((Type *)((char *)options + flag->field))

// The place of `text` among words separated by spaces, in either case; -1 if it is not there.
static int word_index(const char *words, const char *text) {
    for (int index = 0; *words; index++) {
        size_t length = strcspn(words, " ");
        if (length == strlen(text) && !strncasecmp(words, text, length))
            return index;
        words += length + (words[length] == ' ');
    }
    return -1;
}

bool parse_switch(const Flag *flag, const char *text, Options *options, Error *error) {
    int index = word_index("false true no yes off on 0 1", text);
    *FIELD(bool) = index % 2 == 1;
    return index >= 0 || FAIL(error, "'%s' is neither true nor false", text);
}

bool parse_text(const Flag *flag, const char *text, Options *options, Error *error) {
    *FIELD(const char *) = text;
    return true;
}

static bool check_choice(const Flag *flag, const char *text, Error *error) {
    char *words = copy_text(flag->words), *rest = words;
    Suggestion suggestion = {.typed = text};
    bool found = false;
    for (char *word; !found && (word = strsep(&rest, " "));) {
        found = !strcmp(word, text);
        suggestion_offer(&suggestion, word);
    }
    if (!found)
        error_set(error, "'%s' is not one of: %s.%s", text, flag->words,
                  suggestion_text(&suggestion));
    free(words);
    return found;
}

bool parse_choice(const Flag *flag, const char *text, Options *options, Error *error) {
    *FIELD(const char *) = text;
    return check_choice(flag, text, error);
}

bool parse_second_choice(const Flag *flag, const char *text, Options *options, Error *error) {
    *FIELD(bool) = word_index(flag->words, text) == 1;
    return check_choice(flag, text, error);
}

static bool read_whole(const char *text, int64_t least, int64_t most, int64_t *whole,
                       Error *error) {
    mpq_t number;
    mpq_init(number);
    bool ok = rational_parse(number, text, error);
    if (ok && !(rational_to_int64(number, whole) && *whole >= least && *whole <= most))
        ok = FAIL(error, "'%.60s' is not a whole number from %" PRId64 " to %" PRId64, text, least,
                  most);
    mpq_clear(number);
    return ok;
}

static bool read_positive(mpq_t number, const char *text, Error *error) {
    return rational_parse(number, text, error) &&
           (mpq_sgn(number) > 0 || FAIL(error, "'%.60s' must be above 0", text));
}

bool parse_int(const Flag *flag, const char *text, Options *options, Error *error) {
    int64_t whole = 0;
    bool ok = read_whole(text, flag->least, flag->most, &whole, error);
    *FIELD(int) = (int)whole;
    return ok;
}

bool parse_count(const Flag *flag, const char *text, Options *options, Error *error) {
    int64_t whole = 0;
    bool ok = read_whole(text, flag->least, flag->most, &whole, error);
    *FIELD(uint64_t) = (uint64_t)whole;
    return ok;
}

// FIRST..LAST or FIRST..LAST:STEP, in whole numbers.
static bool append_span(Numbers *list, char *item, Error *error) {
    char *last_text = strstr(item, ".."), *step_text = strchr(last_text, ':');
    *last_text = '\0';
    last_text += 2;
    if (step_text)
        *step_text++ = '\0';
    int64_t first, last, step = 1;
    if (!read_whole(item, 1, INT32_MAX, &first, error) ||
        !read_whole(last_text, first, INT32_MAX, &last, error) ||
        (step_text && !read_whole(step_text, 1, INT32_MAX, &step, error)))
        return false;
    if ((last - first) / step + (int64_t)list->count >= MAX_MACHINES)
        return FAIL(error, "a list may have at most %d entries", MAX_MACHINES);
    for (int64_t value = first; value <= last; value += step)
        numbers_append_whole(list, value);
    return true;
}

// Positive numbers and spans, separated by commas or spaces.
static bool read_list(Numbers *list, const char *text, Error *error) {
    char *items = copy_text(text), *rest = NULL;
    bool ok = true;
    for (char *item = strtok_r(items, ", \t", &rest); ok && item;
         item = strtok_r(NULL, ", \t", &rest))
        ok = strstr(item, "..") ? append_span(list, item, error)
                                : read_positive(numbers_push(list), item, error);
    free(items);
    return ok && (list->count || FAIL(error, "'%s' holds no number", text));
}

bool parse_sizes(const Flag *flag, const char *text, Options *options, Error *error) {
    options->free_sizes = !strcmp(text, "free");
    return options->free_sizes || read_list(FIELD(Numbers), text, error);
}

bool parse_range(const Flag *flag, const char *text, Options *options, Error *error) {
    Numbers list = {0};
    Range *range = FIELD(Range);
    bool ok = read_list(&list, text, error);
    range->at = NEW(int, list.count + 1);
    for (size_t i = 0; ok && i < list.count; i++) {
        int64_t whole = 0;
        if (!rational_to_int64(list.at[i], &whole) || whole > flag->most)
            ok = FAIL(error, "'%.60s' must be whole, from %" PRId64 " to %" PRId64, text,
                      flag->least, flag->most);
        range->at[range->count++] = (int)whole;
    }
    numbers_clear(&list);
    return ok;
}

// Whole spans list several speeds, so a sweep has a name, as in s=1..3, or a number that is not
// whole.
static bool is_swept(const char *item) {
    char *span = copy_text(item);
    Numbers list = {0};
    Error not_whole;
    bool swept = strstr(item, "..") &&
                 (strchr(item, '=') || strchr(item, '/') || strchr(strstr(item, "..") + 2, '.') ||
                  strchr(item, '.') != strstr(item, "..")) &&
                 !append_span(&list, span, &not_whole);
    numbers_clear(&list);
    free(span);
    return swept;
}

static bool take_swept_speed(Options *options, char *item, Error *error) {
    if (options->speed_key)
        return FAIL(error, "only one speed can vary; write its name, %s, to use it again",
                    options->speed_key);
    char *range = item;
    const char *key = strchr(item, '=') ? strsep(&range, "=") : "s";
    if (!*key || key[strspn(key, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_")] ||
        !strstr(range, ".."))
        return FAIL(error, "write a sweep like s=1..3:0.1");
    options->speed_key = copy_text(key);
    numbers_push(&options->speeds);
    return sweep_parse_values(range, &options->speed_values, error) &&
           (mpq_sgn(options->speed_values.at[0]) > 0 || FAIL(error, "a speed must be above 0"));
}

bool parse_speeds(const Flag *flag, const char *text, Options *options, Error *error) {
    options->speeds_search = !strcmp(text, "search");
    char *items = copy_text(options->speeds_search ? "" : text), *rest = NULL;
    bool ok = true;
    for (char *item = strtok_r(items, ", \t", &rest); ok && item;
         item = strtok_r(NULL, ", \t", &rest))
        if (options->speed_key && !strcmp(item, options->speed_key))
            numbers_push(&options->speeds);
        else
            ok = is_swept(item) ? take_swept_speed(options, item, error)
                                : read_list(&options->speeds, item, error);
    free(items);
    return ok && (options->speeds_search || options->speeds.count ||
                  FAIL(error, "'%s' holds no number", text));
}

bool parse_known_opt(const Flag *flag, const char *text, Options *options, Error *error) {
    options->knows_opt = true;
    return !strcmp(text, flag->words) || read_positive(options->known_opt, text, error);
}

bool parse_known_sum(const Flag *flag, const char *text, Options *options, Error *error) {
    options->knows_sum = true;
    return !strcmp(text, flag->words) || read_positive(options->known_sum, text, error);
}

bool parse_target(const Flag *flag, const char *text, Options *options, Error *error) {
    Ratio *target = FIELD(Ratio);
    options->has_target = true;
    if (!ratio_parse(target, text, error))
        return false;
    return target->infinite || mpq_cmp_ui(target->value, 1, 1) >= 0 ||
           FAIL(error, "'%.60s' is below 1, and no ratio is (for cover it is offline/online)",
                text);
}

// --arrival stands earlier in the table, and so has been read.
bool parse_release_column(const Flag *flag, const char *text, Options *options, Error *error) {
    if (!options->realtime && json_object_get(options->given, "arrival"))
        return FAIL(error, "release times need real time; drop --arrival list");
    options->realtime = true;
    return parse_text(flag, text, options, error);
}

typedef struct {
    const char *names;
    double worth;
} Unit;

// Adds up terms such as 1h30m. Gives a value that is not positive for anything else.
static double read_quantity(const char *text, const Unit *units, size_t unit_count) {
    double total = 0;
    while (*text) {
        char *end, name[16];
        double amount = strtod(text, &end);
        if (!isdigit((unsigned char)*text) && *text != '.')
            return 0;
        if (*end == '/')
            amount /= strtod(end + 1, &end);
        end += strspn(end, " ");
        size_t length = 0, unit = 0;
        while (isalpha((unsigned char)end[length]))
            length++;
        snprintf(name, sizeof name, "%.*s", (int)length, end);
        while (length && unit < unit_count && word_index(units[unit].names, name) < 0)
            unit++;
        if (unit == unit_count || end == text || (!length && (*end || total > 0)))
            return 0;
        total += amount * units[unit].worth;
        text = end + length + strspn(end + length, " ");
    }
    return total;
}

bool parse_duration(const Flag *flag, const char *text, Options *options, Error *error) {
    static const Unit units[] = {{"s sec second seconds", 1},
                                 {"ms", 0.001},
                                 {"m min minute minutes", 60},
                                 {"h hour hours", 3600},
                                 {"d day days", 86400}};
    double seconds = *FIELD(double) = read_quantity(text, units, LENGTH(units));
    return (seconds > 0 && seconds <= 1e9) ||
           FAIL(error, "'%.60s' is not a length of time; write it like 30s, 10m or 8h", text);
}

bool parse_memory(const Flag *flag, const char *text, Options *options, Error *error) {
    static const Unit units[] = {{"b", 1},
                                 {"k kb kib", 0x1p10},
                                 {"m mb mib", 0x1p20},
                                 {"g gb gib", 0x1p30},
                                 {"t tb tib", 0x1p40}};
    double bytes = read_quantity(text, units, LENGTH(units));
    if (!(bytes >= 0x1p20 && bytes <= 0x1p60))
        return FAIL(error, "'%.60s' is not a size of 1M or more; write it like 512M or 4G", text);
    *FIELD(size_t) = (size_t)bytes;
    return true;
}
