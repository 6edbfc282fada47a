#include "core/spaces.h"

#include <ctype.h>

size_t odd_space_length(const char *text) {
    const unsigned char *at = (const unsigned char *)text;
    if (at[0] == 0xc2)
        return at[1] == 0xa0 ? 2 : 0;
    if ((at[0] & 0xf0) != 0xe0 || !at[1] || !at[2])
        return 0;
    unsigned code = (at[0] & 0xfU) << 12 | (at[1] & 0x3fU) << 6 | (at[2] & 0x3fU);
    return (code >= 0x2000 && code <= 0x200b) || code == 0x202f || code == 0x3000 ? 3 : 0;
}

bool holds_odd_space(const char *text) {
    while (*text && !odd_space_length(text))
        text++;
    return *text;
}

char *trim_spaces(char *text) {
    char *start = NULL, *end = text;
    for (char *at = text; *at;) {
        size_t length = isspace((unsigned char)*at) ? 1 : odd_space_length(at);
        if (!length) {
            start = start ? start : at;
            end = at + 1;
        }
        at += length ? length : 1;
    }
    *end = '\0';
    return start ? start : text;
}
