// Whole result files: the envelope and the layout.
#include "io/result.h"

#include "core/bytes.h"
#include "core/json_bytes.h"
#include "core/memory.h"
#include "io/file.h"
#include "io/json_text.h"

#include <string.h>

#define FORMAT "adversary/1"

enum { LONG_VALUE = 400 }; // bytes, from which a value is written without spaces

json_t *result_new(const char *kind) {
    return json_pack("{ss ss}", "format", FORMAT, "kind", kind);
}

static bool check_envelope(const json_t *result, ResultKind *kind, Error *error) {
    static const char *const names[] = {[RESULT_SEQUENCE] = "sequence",
                                        [RESULT_STRATEGY] = "strategy",
                                        [RESULT_OPTIMUM] = "optimum"};
    const char *format = json_string_value(json_object_get(result, "format"));
    const char *name = json_string_value(json_object_get(result, "kind"));
    if (!format)
        return FAIL(error, "this is not a result file: it has no \"format\": \"" FORMAT "\"");
    if (strcmp(format, FORMAT) != 0)
        return FAIL(error, "the format is \"%.60s\", and this version reads \"" FORMAT "\"",
                    format);
    if (!name)
        return FAIL(error, "\"kind\" is missing; it is \"sequence\", \"strategy\" or \"optimum\"");
    *kind = RESULT_OTHER;
    for (size_t i = 0; i < LENGTH(names); i++)
        if (!strcmp(name, names[i]))
            *kind = (ResultKind)i;
    return true;
}

json_t *result_parse(const char *name, const char *text, ResultKind *kind, Error *error) {
    json_t *result = json_text_parse(name, text, QUOTE_HUGE_NUMBERS, error);
    if (result && !check_envelope(result, kind, error)) {
        error_prefix(error, "%s", name);
        json_decref(result);
        result = NULL;
    }
    return result;
}

json_t *result_read(const char *path, ResultKind *kind, Error *error) {
    char *text = file_read_text(path, error);
    json_t *result = text ? result_parse(file_name(path), text, kind, error) : NULL;
    free(text);
    return result;
}

static int put_block(const char *block, size_t size, void *text) {
    bytes_put(text, block, size);
    return 0;
}

static void put(Bytes *text, const char *piece) {
    bytes_put(text, piece, strlen(piece));
}

static void put_json(Bytes *text, const json_t *json, size_t flags) {
    size_t start = text->size;
    flags |= JSON_ENCODE_ANY | JSON_REAL_PRECISION(15);
    if (!json_dump_callback(json, put_block, text, flags))
        return;
    text->size = start; // it stopped at a name that is not UTF-8
    json_t *legible = json_legible(json);
    json_dump_callback(legible, put_block, text, flags);
    json_decref(legible);
}

// A value takes one line, with spaces if it is short, but a list of objects takes a line for each.
static void put_value(Bytes *text, const json_t *value) {
    if (json_is_object(json_array_get(value, 0))) {
        for (size_t i = 0; i < json_array_size(value); i++) {
            put(text, i ? ",\n  " : "[\n  ");
            put_json(text, json_array_get(value, i), JSON_COMPACT);
        }
        put(text, "\n ]");
        return;
    }
    size_t start = text->size;
    put_json(text, value, JSON_COMPACT);
    if (text->size - start < LONG_VALUE) {
        text->size = start;
        put_json(text, value, 0);
    }
}

char *result_text(const json_t *result) {
    Bytes text = {0};
    if (json_object_size(result)) {
        const char *key;
        json_t *value;
        json_object_foreach((json_t *)result, key, value) {
            put(&text, text.size ? ",\n " : "{\n ");
            json_t *name = json_string(key);
            put_json(&text, name, 0);
            json_decref(name);
            put(&text, ": ");
            put_value(&text, value);
        }
        put(&text, "\n}");
    } else {
        put_value(&text, result);
    }
    bytes_put(&text, "\n", sizeof "\n");
    return (char *)text.data;
}

bool result_write(const char *path, const json_t *result, Error *error) {
    char *text = result_text(result);
    bool ok = file_write(path, text, strlen(text), error);
    free(text);
    return ok;
}
