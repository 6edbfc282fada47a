#include "io/json_sharing.h"

#include <stdbool.h>
#include <string.h>

typedef struct {
    const char *at, *end;
    json_t *pool;
} Cursor;

json_t *json_shared_string(json_t *pool, const char *text) {
    json_t *string = json_object_get(pool, text);
    if (!string) {
        string = json_string_nocheck(text);
        json_object_set_new_nocheck(pool, text, string);
    }
    return json_incref(string);
}

static void share_strings(json_t *pool, json_t *json) {
    for (size_t i = 0; i < json_array_size(json); i++) {
        json_t *entry = json_array_get(json, i);
        if (json_is_string(entry))
            json_array_set_new(json, i, json_shared_string(pool, json_string_value(entry)));
        else
            share_strings(pool, entry);
    }
    const char *key;
    json_t *value;
    json_object_foreach(json, key, value) {
        share_strings(pool, value);
    }
}

static char peek(Cursor *cursor) {
    cursor->at += strspn(cursor->at, " \t\r\n");
    return *cursor->at;
}

static bool take(Cursor *cursor, char mark) {
    bool found = peek(cursor) == mark;
    cursor->at += found;
    return found;
}

static json_t *load_whole(Cursor *cursor) {
    json_error_t progress;
    json_t *json =
        json_loadb(cursor->at, (size_t)(cursor->end - cursor->at),
                   JSON_REJECT_DUPLICATES | JSON_DECODE_ANY | JSON_DISABLE_EOF_CHECK, &progress);
    cursor->at += json ? progress.position : 0;
    return json;
}

static json_t *unless_broken(json_t *json, bool ok) {
    if (!ok)
        json_decref(json);
    return ok ? json : NULL;
}

static json_t *load_value(Cursor *cursor) {
    Cursor ahead = *cursor;
    if (!take(&ahead, '[') || peek(&ahead) != '{')
        return load_whole(cursor);
    *cursor = ahead;
    json_t *list = json_array(), *entry;
    do {
        entry = load_whole(cursor);
        share_strings(cursor->pool, entry);
    } while (!json_array_append_new(list, entry) && take(cursor, ','));
    return unless_broken(list, entry && take(cursor, ']'));
}

static bool load_member(Cursor *cursor, json_t *object) {
    json_t *name = load_whole(cursor);
    const char *key = json_string_value(name);
    bool ok = key && !json_object_get(object, key) && take(cursor, ':') &&
              !json_object_set_new(object, key, load_value(cursor));
    json_decref(name);
    return ok;
}

json_t *json_load_sharing(const char *text) {
    Cursor cursor = {text, text + strlen(text), json_object()};
    json_t *object = json_object();
    bool ok = take(&cursor, '{') && load_member(&cursor, object);
    while (ok && take(&cursor, ','))
        ok = load_member(&cursor, object);
    json_decref(cursor.pool);
    return unless_broken(object, ok && take(&cursor, '}') && !peek(&cursor));
}
