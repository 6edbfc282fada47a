#include "io/json_text.h"

#include "core/bytes.h"
#include "core/spaces.h"
#include "io/json_sharing.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static size_t string_length(const char *text) {
    size_t length = 1;
    while (text[length] && text[length] != '"')
        length += text[length] == '\\' && text[length + 1] ? 2 : 1;
    return length + (text[length] == '"');
}

static bool is_huge(const char *number, bool whole) {
    if (!whole)
        return isinf(strtod(number, NULL));
    errno = 0;
    (void)strtoll(number, NULL, 10);
    return errno == ERANGE;
}

// Returns how much of the text the number took.
static size_t put_number(Bytes *out, const char *number, NumberQuoting quoting) {
    size_t length = strspn(number, "+-./0123456789eE");
    size_t digits = 1 + strspn(number + 1, "0123456789");
    size_t zeros = number[digits] == '.' ? strspn(number + digits + 1, "0") : 0;
    bool whole = length == digits || (zeros && length == digits + 1 + zeros);
    bool quoted = quoting == QUOTE_ALL_NUMBERS || is_huge(number, whole);
    size_t kept = whole && !quoted ? digits : length;
    bytes_put(out, "\"", quoted);
    bytes_put(out, number, kept);
    bytes_put(out, "\"", quoted);
    for (; kept < length; kept++)
        bytes_put(out, " ", 1);
    return length;
}

static Bytes rewrite(const char *text, NumberQuoting quoting) {
    Bytes out = {0};
    for (size_t length; *text; text += length) {
        if (*text == '-' || isdigit((unsigned char)*text)) {
            length = put_number(&out, text, quoting);
        } else if ((length = odd_space_length(text))) {
            bytes_put(&out, " ", 1);
        } else {
            length = *text == '"' ? string_length(text) : 1;
            bytes_put(&out, text, length);
        }
    }
    bytes_put(&out, "", 1);
    return out;
}

// For the slips that Jansson words as a parser would. It stopped after `length` bytes.
static const char *cause_of(const char *text, size_t length, const char *fallback) {
    if (!text[strspn(text, " \t\n")])
        return "there is nothing in it";
    if (length == 0)
        return fallback;
    char last = text[--length];
    while (length > 0 && isspace((unsigned char)text[length - 1]))
        length--;
    if ((last == '}' || last == ']') && length > 0 && text[length - 1] == ',')
        return "a comma follows the last entry; remove it";
    if (last == '\'')
        return "text takes double quotes";
    return last == '/' || last == '#' ? "a comment is not allowed; remove it" : fallback;
}

json_t *json_text_parse(const char *name, const char *text, NumberQuoting quoting, Error *error) {
    Bytes fit = rewrite(text, quoting);
    json_error_t fault;
    json_t *json = quoting == QUOTE_HUGE_NUMBERS ? json_load_sharing((char *)fit.data) : NULL;
    if (!json)
        json = json_loads((char *)fit.data, JSON_REJECT_DUPLICATES, &fault);
    if (!json) {
        size_t read = fault.position > 0 && (size_t)fault.position < fit.size ? fault.position : 0;
        error_set(error, "%s:%d", name, fault.line);
        if (quoting == QUOTE_HUGE_NUMBERS) // else the quotes have moved it
            error_set(error, "%s:%d:%d", name, fault.line, fault.column);
        error_set(error, "%s: bad JSON: %s", error->message,
                  cause_of((char *)fit.data, read, fault.text));
    }
    bytes_clear(&fit);
    return json;
}
