#include "io/config.h"

#include "core/memory.h"
#include "io/file.h"

#include <ini.h>
#include <string.h>

enum { MAX_CONFIG_BYTES = 1 << 24 };

typedef struct {
    const char *name, *rest;
    int line;
    ConfigHandler *handler;
    void *context;
    Error *error;
    bool failed;
} Config;

// inih does not tell its handler the line, so lines are counted as it asks for them.
static char *next_line(char *buffer, int size, void *stream) {
    Config *config = stream;
    if (!*config->rest || config->failed)
        return NULL;
    size_t length = strcspn(config->rest, "\n");
    snprintf(buffer, (size_t)size, "%.*s\n", (int)length, config->rest);
    config->rest += length + (config->rest[length] == '\n');
    config->line++;
    return buffer;
}

// Quotes around a whole value are dropped, as a shell drops them around a flag's.
static char *unquoted(const char *value) {
    size_t length = strlen(value);
    if (length >= 2 && strchr("\"'", value[0]) && strchr(value + 1, value[0]) == value + length - 1)
        return format_text("%.*s", (int)length - 2, value + 1);
    return copy_text(value);
}

static int take_entry(void *user, const char *section, const char *key, const char *value) {
    Config *config = user;
    char *place = format_text("%s:%d", config->name, config->line);
    char *text = value ? unquoted(value) : NULL;
    ConfigEntry entry = {section, key, text, place};
    config->failed = !config->handler(config->context, &entry, config->error);
    if (config->failed)
        error_prefix(config->error, "%s", place);
    free(text);
    free(place);
    return !config->failed;
}

bool config_parse(const char *name, const char *text, ConfigHandler *handler, void *context,
                  Error *error) {
    static char comment_marks[] = ";#";
    if (text[strspn(text, " \t\n")] == '{')
        return FAIL(error, "%s is JSON, and a config is lines of 'key = value'", name);
    if (strlen(text) > MAX_CONFIG_BYTES)
        return FAIL(error, "%s is larger than a config may be (%d bytes)", name, MAX_CONFIG_BYTES);
    // By default inih cuts lines at 200 bytes and joins an indented line to the one before.
    ini_use_stack = ini_allow_multiline = false;
    ini_max_line = ini_initial_alloc = (int)strlen(text) + 3;
    ini_allow_no_value = true;
    ini_inline_comment_prefixes = comment_marks;

    Config config = {name, text, 0, handler, context, error, false};
    int bad_line = ini_parse_stream(next_line, &config, take_entry, &config);
    if (bad_line < 0)
        out_of_memory();
    if (bad_line && !config.failed)
        error_set(error, "%s:%d: expected 'key = value' or '[section]'", name, bad_line);
    return !bad_line;
}

bool config_read(const char *path, ConfigHandler *handler, void *context, Error *error) {
    char *text = file_read_text(path, error);
    bool ok = text && config_parse(file_name(path), text, handler, context, error);
    free(text);
    return ok;
}
