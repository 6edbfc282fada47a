#include "core/json_bytes.h"

#include "core/memory.h"
#include "core/text.h"

#include <string.h>

typedef json_t *Rewrite(const char *text, size_t size);

static json_t *copy_with(const json_t *json, Rewrite *rewrite) {
    if (json_is_string(json))
        return rewrite(json_string_value(json), json_string_length(json));
    json_t *copy = json_copy((json_t *)json), *value;
    for (size_t i = 0; i < json_array_size(json); i++)
        json_array_set_new(copy, i, copy_with(json_array_get(json, i), rewrite));
    const char *key;
    json_object_foreach((json_t *)json, key, value) {
        json_object_set_new(copy, key, copy_with(value, rewrite));
    }
    return copy;
}

// The bytes of the character that the text starts with, or 0.
static size_t character_size(const char *text, size_t size) {
    for (size_t length = 1; length <= MIN(size, 4); length++) {
        json_t *character = json_stringn(text, length);
        if (character) {
            json_decref(character);
            return length;
        }
    }
    return 0;
}

static json_t *string_of(Text *text) {
    char *data = text_close(text);
    json_t *json = json_stringn_nocheck(data, text->size);
    free(data);
    return json;
}

static json_t *make_legible(const char *text, size_t size) {
    json_t *valid = json_stringn(text, size);
    if (valid)
        return valid;
    Text legible;
    text_open(&legible);
    for (size_t at = 0, length; at < size; at += MAX(length, 1)) {
        length = character_size(text + at, size - at);
        if (length)
            fwrite(text + at, 1, length, legible.out);
        else
            fputs("\uFFFD", legible.out);
    }
    return string_of(&legible);
}

json_t *json_legible(const json_t *json) {
    return copy_with(json, make_legible);
}

json_t *json_legible_string(const char *text) {
    return text ? make_legible(text, strlen(text)) : NULL;
}

// Other bytes are stored in hexadecimal, after a null character, which no name or flag can hold.
static json_t *escape(const char *text, size_t size) {
    json_t *valid = json_stringn(text, size);
    if (valid)
        return valid;
    Text escaped;
    text_open(&escaped);
    fputc('\0', escaped.out);
    for (size_t at = 0; at < size; at++)
        fprintf(escaped.out, "%02x", (unsigned char)text[at]);
    return string_of(&escaped);
}

static json_t *unescape(const char *text, size_t size) {
    if (text[0])
        return json_stringn(text, size);
    Text bytes;
    text_open(&bytes);
    for (size_t at = 1; at + 1 < size; at += 2)
        fputc((int)strtol((char[]){text[at], text[at + 1], '\0'}, NULL, 16), bytes.out);
    return string_of(&bytes);
}

char *json_dump_bytes(const json_t *json) {
    json_t *escaped = copy_with(json, escape);
    char *text = json_dumps(escaped, JSON_ENCODE_ANY);
    json_decref(escaped);
    return text;
}

json_t *json_load_bytes(const char *text, size_t size) {
    json_t *escaped = json_loadb(text, size, JSON_DECODE_ANY | JSON_ALLOW_NUL, NULL);
    json_t *json = escaped ? copy_with(escaped, unescape) : NULL;
    json_decref(escaped);
    return json;
}
