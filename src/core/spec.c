#include "core/spec.h"

#include "core/memory.h"

#include <string.h>

const char *spec_get(const Spec *spec, const char *key) {
    for (size_t i = 0; i < spec->count; i++)
        if (strcmp(spec->entries[i].key, key) == 0)
            return spec->entries[i].value;
    return NULL;
}

void spec_set(Spec *spec, const char *key, const char *value) {
    char *copy = copy_text(value);
    for (size_t i = 0; i < spec->count; i++)
        if (strcmp(spec->entries[i].key, key) == 0) {
            free(spec->entries[i].value);
            spec->entries[i].value = copy;
            return;
        }
    spec->entries = reallocate(spec->entries, spec->count + 1, sizeof *spec->entries);
    spec->entries[spec->count++] = (SpecEntry){copy_text(key), copy};
}

void spec_copy(Spec *to, const Spec *from) {
    spec_clear(to);
    to->name = from->name ? copy_text(from->name) : NULL;
    for (size_t i = 0; i < from->count; i++)
        spec_set(to, from->entries[i].key, from->entries[i].value);
}

void spec_clear(Spec *spec) {
    for (size_t i = 0; i < spec->count; i++) {
        free(spec->entries[i].key);
        free(spec->entries[i].value);
    }
    free(spec->entries);
    free(spec->name);
    spec->name = NULL;
    spec->entries = NULL;
    spec->count = 0;
}

// Ends the entry at its first comma outside brackets, and returns the next one or null.
static char *cut_entry(char *entry) {
    for (int depth = 0; *entry; entry++) {
        depth += (strchr("([", *entry) != NULL) - (strchr(")]", *entry) != NULL);
        if (*entry == ',' && depth <= 0) {
            *entry = '\0';
            return entry + 1;
        }
    }
    return NULL;
}

static bool parse_entries(Spec *spec, char *entry, Error *error) {
    for (char *next = NULL; entry; entry = next) {
        next = cut_entry(entry);
        entry += strspn(entry, " ");
        char *equals = strchr(entry, '=');
        if (!equals || equals == entry || !equals[1])
            return FAIL(error, "'%.60s' is not a parameter; write %s:key=value", entry, spec->name);
        *equals = '\0';
        if (spec_get(spec, entry))
            return FAIL(error, "the parameter '%.60s' is given twice; keep one", entry);
        spec_set(spec, entry, equals + 1);
    }
    return true;
}

static const struct {
    const char *name, *ending, *default_file;
} languages[] = {{"lua", ".lua", "script.lua"}, {"python", ".py", "script.py"}};

const char *spec_default_file(const Spec *spec) {
    for (size_t i = 0; i < LENGTH(languages); i++)
        if (strcmp(spec->name, languages[i].name) == 0)
            return languages[i].default_file;
    return NULL;
}

bool spec_is_scripts_own(const char *key) {
    return strcmp(key, "file") != 0 && strcmp(key, "script") != 0 && strcmp(key, "offline") != 0 &&
           strcmp(key, "name") != 0;
}

// A name that has the ending is all file, whatever else it holds.
static size_t file_length(const char *text, const char *ending) {
    size_t length = strlen(text), size = strlen(ending);
    if (length > size && strcmp(text + length - size, ending) == 0)
        return length;
    for (const char *at = text; (at = strstr(at + 1, ending));)
        if (at[size] == ':')
            return (size_t)(at - text) + size;
    return 0;
}

static bool parse_script(Spec *spec, const char *text, size_t length, Error *error) {
    char *file = copy_text(text);
    bool has_parameters = file[length] == ':';
    file[length] = '\0';
    spec_set(spec, "file", file);
    bool parsed = !has_parameters || parse_entries(spec, file + length + 1, error);
    free(file);
    return parsed;
}

bool spec_parse(Spec *spec, const char *text, Error *error) {
    spec_clear(spec);
    if (strncmp(text, "exec:", 5) == 0) {
        spec->name = copy_text("exec");
        spec_set(spec, "command", text + 5);
        return true;
    }
    for (size_t i = 0; *text && i < LENGTH(languages); i++) {
        size_t length = file_length(text, languages[i].ending);
        if (length > 0) {
            spec->name = copy_text(languages[i].name);
            return parse_script(spec, text, length, error);
        }
    }
    spec->name = copy_text(text);
    char *colon = strchr(spec->name, ':');
    if (!colon)
        return true;
    *colon = '\0';
    return parse_entries(spec, colon + 1, error);
}

char *spec_text(const Spec *spec) {
    if (strcmp(spec->name, "exec") == 0 && spec_get(spec, "command"))
        return format_text("exec:%s", spec_get(spec, "command"));
    const char *file = spec_default_file(spec);
    file = file && spec_get(spec, "file") ? spec_get(spec, "file") : file;
    char *text = copy_text(file ? file : spec->name);
    size_t shown = 0;
    for (size_t i = 0; i < spec->count; i++) {
        const SpecEntry *entry = &spec->entries[i];
        if (file && !spec_is_scripts_own(entry->key))
            continue;
        char *longer =
            format_text("%s%c%s=%s", text, shown++ ? ',' : ':', entry->key, entry->value);
        free(text);
        text = longer;
    }
    return text;
}
