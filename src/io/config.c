#include "io/config.h"

#include "core/memory.h"
#include "core/spaces.h"
#include "io/file.h"

#include <ctype.h>
#include <ini.h>
#include <string.h>

enum { MAX_CONFIG_BYTES = 1 << 24 };

typedef struct {
    const char *name, *rest;
    int line;
    bool mid_line; // `rest` follows a section's heading
    ConfigHandler *handler;
    void *context;
    Error *error;
    bool failed;
} Config;

// A word processor curls them.
static const struct {
    const char *open, *close;
} QUOTES[] = {{"\"", "\""}, {"'", "'"}, {"\u201c", "\u201d"}, {"\u2018", "\u2019"}};

// The bytes of the quote at `text`, or 0. `end` gets the end of the one that closes it, or null.
static size_t find_quotes(const char *text, const char **end) {
    for (size_t i = 0; i < LENGTH(QUOTES); i++) {
        size_t length = strlen(QUOTES[i].open);
        if (strncmp(text, QUOTES[i].open, length) != 0)
            continue;
        const char *close = strstr(text + length, QUOTES[i].close);
        *end = close ? close + length : NULL;
        return length;
    }
    *end = NULL;
    return 0;
}

// inih would find a comment inside quotes too. As in a shell, one starts only with a word.
static void cut_comment(char *line) {
    bool after_space = true, starts_word = true;
    for (size_t at = 0; line[at];) {
        if (after_space && (line[at] == ';' || line[at] == '#')) {
            line[at] = '\0';
            return;
        }
        const char *end = NULL;
        if (starts_word)
            find_quotes(line + at, &end);
        size_t space = isblank((unsigned char)line[at]) ? 1 : odd_space_length(line + at);
        after_space = space > 0;
        starts_word = after_space || line[at] == '=' || line[at] == ':';
        at = end ? (size_t)(end - line) : at + MAX(space, 1);
    }
}

// inih does not tell its handler the line, so lines are counted as it asks for them. It would drop
// what follows a section's heading, so that comes as a line of its own.
static char *next_line(char *buffer, int size, void *stream) {
    Config *config = stream;
    if (!*config->rest)
        return NULL;
    const char *start = config->rest;
    size_t length = strcspn(start, "]\n");
    config->line += !config->mid_line;
    config->mid_line = start[strspn(start, " \t")] == '[' && start[length] == ']';
    length = config->mid_line ? length + 1 : strcspn(start, "\n");
    config->rest += length + (!config->mid_line && start[length] == '\n');
    snprintf(buffer, (size_t)size, "%.*s", (int)length, start);
    cut_comment(buffer);
    return buffer;
}

// Quotes around a whole value are dropped, as a shell drops them around a flag's.
static bool unquote(char **value, Error *error) {
    const char *end;
    size_t quote = find_quotes(*value, &end);
    if (quote && !end)
        return FAIL(error, "a quote opens here and never closes");
    if (quote && !*end) {
        (*value)[strlen(*value) - quote] = '\0';
        *value += quote;
    }
    return true;
}

static int take_entry(void *user, const char *section, const char *key, const char *value) {
    Config *config = user;
    char *place = format_text("%s:%d", config->name, config->line);
    char *key_copy = copy_text(key), *value_copy = copy_text(value ? value : "");
    char *name = trim_spaces(key_copy), *text = trim_spaces(value_copy);
    if (*name || value)
        config->failed = !unquote(&text, config->error) ||
                         !config->handler(config->context,
                                          &(ConfigEntry){section, name, value ? text : NULL, place},
                                          config->error);
    if (config->failed)
        error_prefix(config->error, "%s", place);
    free(value_copy);
    free(key_copy);
    free(place);
    return !config->failed;
}

bool config_parse(const char *name, const char *text, ConfigHandler *handler, void *context,
                  Error *error) {
    if (text[strspn(text, " \t\n")] == '{')
        return FAIL(error, "%s is JSON, and a config is lines of 'key = value'", name);
    if (strlen(text) > MAX_CONFIG_BYTES)
        return FAIL(error, "%s is larger than a config may be (%d bytes)", name, MAX_CONFIG_BYTES);
    // By default inih cuts lines at 200 bytes and joins an indented line to the one before.
    ini_use_stack = ini_allow_multiline = ini_allow_inline_comments = false;
    ini_max_line = ini_initial_alloc = (int)strlen(text) + 3;
    ini_allow_no_value = ini_stop_on_first_error = true;

    Config config = {name, text, .handler = handler, .context = context, .error = error};
    int bad_line = ini_parse_stream(next_line, &config, take_entry, &config);
    if (bad_line < 0)
        out_of_memory();
    if (bad_line && !config.failed)
        error_set(error, "%s:%d: expected 'key = value' or '[section]'", name, config.line);
    return !bad_line;
}

bool config_read(const char *path, ConfigHandler *handler, void *context, Error *error) {
    char *text = file_read_text(path, error);
    bool ok = text && config_parse(file_name(path), text, handler, context, error);
    free(text);
    return ok;
}
