#include "io/encoding.h"

#include "core/fatal.h"
#include "core/memory.h"
#include "core/spaces.h"

#include <ctype.h>
#include <iconv.h>
#include <string.h>

static bool starts_with(const Bytes *content, const char *mark, size_t length) {
    return content->size >= length && !memcmp(content->data, mark, length);
}

// Null for the encodings of one byte a unit.
static const char *wide_encoding(const Bytes *content) {
    if (starts_with(content, "\xff\xfe\0\0", 4))
        return "UTF-32LE";
    if (starts_with(content, "\0\0\xfe\xff", 4))
        return "UTF-32BE";
    if (starts_with(content, "\xff\xfe", 2))
        return "UTF-16LE";
    if (starts_with(content, "\xfe\xff", 2))
        return "UTF-16BE";
    // Without a mark, UTF-16 shows in the zero half of each ASCII character.
    size_t zeros[2] = {0, 0}, sample = MIN(content->size, 4096);
    for (size_t i = 0; i < sample; i++)
        zeros[i % 2] += !content->data[i];
    if (zeros[1] * 4 > sample)
        return "UTF-16LE";
    return zeros[0] * 4 > sample ? "UTF-16BE" : NULL;
}

// Null if the bytes are not in this encoding.
static char *convert(const Bytes *content, const char *encoding, size_t *size) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    // To go on to the next guess would garble the text.
    if ((intptr_t)converter == -1)
        fatal("cannot load the decoder for %s: out of memory, or it is not installed", encoding);
    size_t unread = content->size, room = unread * (strcmp(encoding, "UTF-8") ? 3 : 1);
    char *text = NEW(char, room + 1), *in = (char *)content->data, *out = text;
    bool ok = !unread || iconv(converter, &in, &unread, &out, &room) != (size_t)-1;
    iconv_close(converter);
    *size = (size_t)(out - text);
    if (ok)
        return text;
    free(text);
    return NULL;
}

// Drops byte-order marks, which joined files hold in the middle too, and the end mark of DOS.
static void normalise(char *text) {
    char *out = text;
    for (const char *in = text; *in; in++) {
        if (*in == '\xef' && in[1] == '\xbb' && in[2] == '\xbf')
            in += 2;
        else if (*in == '\r' && in[1] != '\n')
            *out++ = '\n';
        else if (*in != '\r' && !(*in == '\x1a' && !in[1]))
            *out++ = *in;
    }
    *out = '\0';
}

// A web page indents with no-break spaces.
static void mend_indents(char *text) {
    char *out = text;
    bool indent = true;
    for (const char *in = text; *in;) {
        size_t odd = indent ? odd_space_length(in) : 0;
        char next = (char)(odd ? ' ' : *in);
        in += odd ? odd : 1;
        indent = next == '\n' || (indent && (next == ' ' || next == '\t'));
        *out++ = next;
    }
    *out = '\0';
}

// Blanks a Markdown fence around the whole text, so that the lines keep their numbers.
static void drop_fence(char *text) {
    char *first = text + strspn(text, " \t\n");
    if (strspn(first, "`") < 3 && strspn(first, "~") < 3)
        return;
    char *last = text + strlen(text);
    while (isspace((unsigned char)last[-1]))
        last--;
    size_t marks = 0;
    for (; last > first && last[-1] == *first; last--)
        marks++;
    size_t opening = strcspn(first, "\n");
    if (marks < 3 || last <= first + opening)
        return;
    memset(first, ' ', opening);
    memset(last, ' ', marks);
}

char *encoding_decode(const Bytes *content, Error *error) {
    if (starts_with(content, "PK\3\4", 4) || starts_with(content, "\xd0\xcf\x11\xe0", 4)) {
        error_set(error, "this is a workbook or an archive; save the data as CSV or plain text");
        return NULL;
    }
    size_t size = 0;
    const char *wide = wide_encoding(content);
    char *text = convert(content, wide ? wide : "UTF-8", &size);
    // Digits and punctuation are the same in every code page, so a wrong guess garbles names only.
    if (!text && !wide)
        text = convert(content, "CP1252", &size);
    if (!text && !wide)
        text = convert(content, "ISO-8859-1", &size);
    if (!text || memchr(text, 0, size)) {
        free(text);
        error_set(error, "this is not text, or it is damaged; save it as UTF-8");
        return NULL;
    }
    normalise(text);
    mend_indents(text);
    drop_fence(text);
    return text;
}
