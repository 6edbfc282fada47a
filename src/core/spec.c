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

bool spec_parse(Spec *spec, const char *text, Error *error) {
    spec_clear(spec);
    size_t length = strlen(text);
    if (strncmp(text, "exec:", 5) == 0) {
        spec->name = copy_text("exec");
        spec_set(spec, "command", text + 5);
        return true;
    }
    if (length > 4 && strcmp(text + length - 4, ".lua") == 0) {
        spec->name = copy_text("lua");
        spec_set(spec, "file", text);
        return true;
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
    if (strcmp(spec->name, "lua") == 0)
        return copy_text(spec_get(spec, "file") ? spec_get(spec, "file") : "script.lua");
    char *text = copy_text(spec->name);
    for (size_t i = 0; i < spec->count; i++) {
        const SpecEntry *entry = &spec->entries[i];
        char *longer = format_text("%s%c%s=%s", text, i ? ',' : ':', entry->key, entry->value);
        free(text);
        text = longer;
    }
    return text;
}
