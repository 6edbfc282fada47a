#include "io/view/words.h"

#include "core/json_bytes.h"

#include <stdarg.h>
#include <string.h>

enum { LONGEST_QUOTE = 300 };

static size_t letter_length(const char *text) {
    size_t length = 1;
    while (length < 4 && (text[length] & 0xc0) == 0x80)
        length++;
    return length;
}

// A piece that has no room is left out whole, so that no mark or character is cut in two.
__attribute__((format(printf, 2, 0))) static void append(Words *to, const char *format,
                                                         va_list arguments) {
    size_t used = strlen(to->text), room = sizeof to->text - used;
    if ((size_t)vsnprintf(to->text + used, room, format, arguments) >= room)
        to->text[used] = '\0';
}

Words words(const char *format, ...) {
    Words made = {""};
    va_list arguments;
    va_start(arguments, format);
    append(&made, format, arguments);
    va_end(arguments);
    return made;
}

void words_add(Words *to, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    append(to, format, arguments);
    va_end(arguments);
}

// The controls of ASCII and Latin-1, and the two characters that XML forbids.
static bool is_unprintable(const char *letter) {
    const unsigned char *bytes = (const unsigned char *)letter;
    return bytes[0] < ' ' || bytes[0] == 0x7f || (bytes[0] == 0xc2 && bytes[1] < 0xa0) ||
           (bytes[0] == 0xef && bytes[1] == 0xbf && bytes[2] >= 0xbe);
}

Words words_quote(const char *text) {
    json_t *legible = json_legible_string(text);
    const char *first = json_string_value(legible), *at = first;
    Words quoted = {""};
    for (; *at && at - first < LONGEST_QUOTE; at += letter_length(at))
        words_add(&quoted, "%s%.*s", strchr("$\\", *at) ? "\\" : "",
                  is_unprintable(at) ? 1 : (int)letter_length(at), is_unprintable(at) ? "?" : at);
    words_add(&quoted, "%s", *at ? "…" : "");
    json_decref(legible);
    return quoted;
}

Words words_count(size_t count, const char *noun) {
    return words("%zu %s%s", count, noun, count == 1 ? "" : "s");
}

Mark words_scan(Scanner *scanner) {
    static const struct {
        const char *text;
        Mark mark;
    } marks[] = {{"_{", MARK_SUB}, {"^{", MARK_SUPER}, {"√{", MARK_ROOT}, {"}", MARK_CLOSE}, {0}};
    for (size_t i = 0; scanner->in_maths && marks[i].text; i++)
        if (!strncmp(scanner->rest, marks[i].text, strlen(marks[i].text))) {
            scanner->rest += strlen(marks[i].text);
            scanner->opened = marks[i].mark == MARK_CLOSE ? scanner->opened : marks[i].mark;
            scanner->is_small = marks[i].mark == MARK_SUB || marks[i].mark == MARK_SUPER;
            return marks[i].mark;
        }
    if (*scanner->rest == '$') {
        scanner->rest++;
        scanner->in_maths = !scanner->in_maths;
        return MARK_MATHS;
    }
    scanner->rest += *scanner->rest == '\\';
    if (!*scanner->rest)
        return MARK_END;
    size_t length = letter_length(scanner->rest);
    memcpy(scanner->letter, scanner->rest, length);
    scanner->letter[length] = '\0';
    scanner->rest += length;
    return MARK_LETTER;
}

// In ems. It holds for Helvetica, Times, and Computer Modern from 7 points up.
static double letter_width(const char *letter, bool in_maths) {
    // TeX sets its own spaces around an operator.
    if (in_maths && (*letter == ' ' || strstr("+−×≤≥<>=→", letter)))
        return *letter == ' ' ? 0.1 : 1.12;
    if (letter[1])
        return strstr("εℓαβφ–·", letter) ? 0.56 : 1.1;
    if (strchr(" ,.:;'|iljI", *letter))
        return *letter == ' ' ? 0.38 : 0.33;
    if (strchr("()tfr-J", *letter))
        return 0.42;
    if (strchr("mwMW@%", *letter))
        return 0.95;
    return (*letter >= 'A' && *letter <= 'Z') || strchr("#&=+<>~", *letter) ? 0.82 : 0.57;
}

static double width_of(Mark mark, const Scanner *scanner, double size) {
    if (mark == MARK_LETTER)
        return size > 0 ? size * letter_width(scanner->letter, scanner->in_maths) *
                              (scanner->is_small ? 0.85 : 1)
                        : 1;
    if (size > 0)
        return mark == MARK_ROOT ? size : 0;
    return mark == MARK_SUB ? 2 : mark == MARK_SUPER || mark == MARK_ROOT;
}

double words_width(const char *text, double size) {
    Scanner scanner = {.rest = text};
    double width = 0;
    for (Mark mark; (mark = words_scan(&scanner));)
        width += width_of(mark, &scanner, size);
    return width;
}

Words words_take_line(const char **text, double room, double size) {
    Scanner scanner = {.rest = *text};
    const char *space = NULL, *fits = NULL; // the last places to break, at a space and anywhere
    double width = 0;
    while (*scanner.rest && (width <= room || !fits)) {
        if (!scanner.in_maths && scanner.rest > *text) {
            fits = scanner.rest;
            space = *fits == ' ' ? fits : space;
        }
        width += width_of(words_scan(&scanner), &scanner, size);
    }
    const char *end = width <= room || !fits ? scanner.rest : space ? space : fits;
    Words line = words("%.*s", (int)(end - *text), *text);
    *text = end + strspn(end, " ");
    return line;
}
