#include "algos/user/lua/rewrite.h"

#include "core/bytes.h"
#include "core/memory.h"

#include <ctype.h>
#include <string.h>

// The source is known to compile, so only expressions need parsing; all else is copied.
typedef struct {
    const char *gap;   // the blanks and comments before the token
    const char *token; // the next one
    size_t length;     // 0 at the end
    Bytes out;
} Rewriter;

static const struct {
    const char *token;
    int left, right; // how tightly it binds
    const char *call;
} operators[] = {
    // clang-format off
    {"or", 1, 1, NULL}, {"and", 2, 2, NULL},
    {"<", 3, 3, NULL}, {">", 3, 3, NULL}, {"<=", 3, 3, NULL}, {">=", 3, 3, NULL},
    {"==", 3, 3, " _OP_.eq("}, {"~=", 3, 3, " _OP_.ne("},
    {"|", 4, 4, NULL}, {"~", 5, 5, NULL}, {"&", 6, 6, NULL}, {"<<", 7, 7, NULL}, {">>", 7, 7, NULL},
    {"..", 9, 8, NULL},
    {"+", 10, 10, " _OP_.add("}, {"-", 10, 10, " _OP_.sub("},
    {"*", 11, 11, " _OP_.mul("}, {"/", 11, 11, " _OP_.div("},
    {"//", 11, 11, " _OP_.idiv("}, {"%", 11, 11, " _OP_.mod("},
    {"^", 14, 13, " _OP_.pow("},
    // clang-format on
};
enum { UNARY_BINDING = 12 };

// The end of a [==[ long string ]==] that starts at `at`, or null if none starts there.
static const char *past_long_string(const char *at) {
    size_t level = *at == '[' ? strspn(at + 1, "=") : 0;
    if (*at != '[' || at[level + 1] != '[')
        return NULL;
    for (at += level + 2; *at; at++)
        if (*at == ']' && strspn(at + 1, "=") == level && at[level + 1] == ']')
            return at + level + 2;
    return at;
}

static const char *past_gap(const char *at) {
    for (at += strspn(at, " \t\r\n\f\v"); strncmp(at, "--", 2) == 0;
         at += strspn(at, " \t\r\n\f\v")) {
        const char *end = past_long_string(at + 2);
        at = end ? end : at + strcspn(at, "\r\n");
    }
    return at;
}

static bool is_in_name(char letter) {
    return isalnum((unsigned char)letter) || letter == '_';
}

static bool starts_numeral(const char *at) {
    return isdigit((unsigned char)at[at[0] == '.']);
}

static const char *past_token(const char *at) {
    static const char *const long_symbols[] = {
        "...", "..", "==", "~=", "<=", ">=", "<<", ">>", "//", "::"};
    const char *end = past_long_string(at);
    if (end || !*at)
        return end ? end : at;
    if (*at == '"' || *at == '\'') {
        for (end = at + 1; *end && *end != *at; end++)
            end += end[0] == '\\' && end[1];
        return end + (*end != '\0');
    }
    if (starts_numeral(at)) {
        const char *exponent = tolower((unsigned char)at[1]) == 'x' && *at == '0' ? "pP" : "eE";
        for (end = at; is_in_name(*end) || *end == '.'; end++)
            end += strchr(exponent, *end) && (end[1] == '+' || end[1] == '-');
        return end;
    }
    for (size_t i = 0; i < LENGTH(long_symbols); i++)
        if (strncmp(at, long_symbols[i], strlen(long_symbols[i])) == 0)
            return at + strlen(long_symbols[i]);
    for (end = at + 1; is_in_name(*at) && is_in_name(*end);)
        end++;
    return end;
}

static void look_from(Rewriter *rewriter, const char *at) {
    rewriter->gap = at;
    rewriter->token = past_gap(at);
    rewriter->length = (size_t)(past_token(rewriter->token) - rewriter->token);
}

// Whether the next token is one of these, which have a space on each side.
static bool is_at(const Rewriter *rewriter, const char *tokens) {
    for (const char *at = tokens; rewriter->length > 0 && (at = strchr(at, ' ')); at++)
        if (strncmp(at + 1, rewriter->token, rewriter->length) == 0 &&
            at[1 + rewriter->length] == ' ')
            return true;
    return false;
}

static void put(Rewriter *rewriter, const char *text) {
    bytes_put(&rewriter->out, text, strlen(text));
}

// Copies the gap, and then the token, or `instead` if that is not null.
static void advance(Rewriter *rewriter, const char *instead) {
    size_t gap = (size_t)(rewriter->token - rewriter->gap);
    bytes_put(&rewriter->out, rewriter->gap, gap + (instead ? 0 : rewriter->length));
    put(rewriter, instead ? instead : "");
    look_from(rewriter, rewriter->token + rewriter->length);
}

static bool take(Rewriter *rewriter, const char *tokens) {
    bool found = is_at(rewriter, tokens);
    if (found)
        advance(rewriter, NULL);
    return found;
}

static void insert(Rewriter *rewriter, size_t at, const char *text) {
    Bytes *out = &rewriter->out;
    size_t length = strlen(text);
    put(rewriter, text);
    memmove(out->data + at + length, out->data + at, out->size - length - at);
    memcpy(out->data + at, text, length);
}

static void expression(Rewriter *rewriter, int binding);
static void block(Rewriter *rewriter);

static void expression_in(Rewriter *rewriter, const char *call) {
    put(rewriter, call);
    expression(rewriter, 0);
    put(rewriter, ")");
}

static bool is_at_string(const Rewriter *rewriter) {
    return rewriter->length > 1 && strchr("\"'[", rewriter->token[0]);
}

// In brackets, as a table's fields or a call's arguments.
static void list(Rewriter *rewriter) {
    advance(rewriter, NULL);
    while (rewriter->length > 0 && !take(rewriter, " ) } ")) {
        if (take(rewriter, " [ "))
            expression_in(rewriter, " _OP_.key(");
        else if (!take(rewriter, " , ; = ] "))
            expression(rewriter, 0);
    }
}

static void suffixes(Rewriter *rewriter) {
    for (;;) {
        if (is_at_string(rewriter) || take(rewriter, " . : ")) {
            advance(rewriter, NULL);
        } else if (take(rewriter, " [ ")) {
            expression_in(rewriter, " _OP_.key(");
            advance(rewriter, NULL);
        } else if (is_at(rewriter, " ( { ")) {
            list(rewriter);
        } else {
            return;
        }
    }
}

static void operand(Rewriter *rewriter) {
    if (take(rewriter, " not # - ~ ")) {
        expression(rewriter, UNARY_BINDING);
    } else if (take(rewriter, " function ")) {
        while (rewriter->length > 0 && !take(rewriter, " ) "))
            advance(rewriter, NULL);
        block(rewriter);
    } else if (is_at(rewriter, " { ")) {
        list(rewriter);
    } else if (is_at_string(rewriter) || starts_numeral(rewriter->token) ||
               is_at(rewriter, " nil true false ... ")) {
        advance(rewriter, NULL);
    } else {
        if (is_at(rewriter, " ( "))
            list(rewriter);
        else
            advance(rewriter, NULL);
        suffixes(rewriter);
    }
}

static int operator_at(const Rewriter *rewriter) {
    for (int i = 0; i < (int)LENGTH(operators); i++)
        if (strlen(operators[i].token) == rewriter->length &&
            strncmp(operators[i].token, rewriter->token, rewriter->length) == 0)
            return i;
    return -1;
}

static void expression(Rewriter *rewriter, int binding) {
    size_t start = rewriter->out.size + (size_t)(rewriter->token - rewriter->gap);
    operand(rewriter);
    for (int i; (i = operator_at(rewriter)) >= 0 && operators[i].left > binding;) {
        const char *call = operators[i].call;
        if (call)
            insert(rewriter, start, call);
        advance(rewriter, call ? "," : NULL);
        expression(rewriter, operators[i].right);
        put(rewriter, call ? ")" : "");
    }
}

// Names and their attributes, whose brackets are no comparisons.
static void declaration(Rewriter *rewriter) {
    do {
        advance(rewriter, NULL);
        if (take(rewriter, " < ")) {
            advance(rewriter, NULL);
            advance(rewriter, NULL);
        }
    } while (take(rewriter, " , "));
}

// Up to and with its `end`.
static void block(Rewriter *rewriter) {
    while (rewriter->length > 0 && !take(rewriter, " end ")) {
        if (take(rewriter, " do if ")) {
            block(rewriter);
        } else if (take(rewriter, " local ")) {
            if (!is_at(rewriter, " function "))
                declaration(rewriter);
        } else if (take(rewriter, " for ")) {
            declaration(rewriter);
            for (bool more = take(rewriter, " = "); more; more = take(rewriter, " , "))
                expression_in(rewriter, " _OP_.plain(");
        } else if (!take(rewriter, " , ; = :: break else elseif goto in repeat return then until "
                                   "while ")) {
            expression(rewriter, 0);
        }
    }
}

char *lua_rewritten(const char *source) {
    Rewriter rewriter = {0};
    put(&rewriter, "local _OP_ = ...; return function(...) ");
    look_from(&rewriter, source);
    block(&rewriter);
    put(&rewriter, "\nend");
    bytes_put(&rewriter.out, "", 1);
    return (char *)rewriter.out.data;
}

bool lua_mentions(const char *source, const char *field) {
    Rewriter reader = {0};
    size_t length = strlen(field);
    bool after_dot = false;
    for (look_from(&reader, source); reader.length > 0;
         look_from(&reader, reader.token + reader.length)) {
        size_t quotes = is_at_string(&reader);
        if ((after_dot || quotes) && reader.length == length + 2 * quotes &&
            strncmp(reader.token + quotes, field, length) == 0)
            return true;
        after_dot = is_at(&reader, " . : ");
    }
    return false;
}
