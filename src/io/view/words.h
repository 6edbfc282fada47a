// A piece of text that is written once, and printed as plain text, as SVG or as LaTeX.
//
// It is UTF-8. Between two $ stands maths, with _{...}, ^{...} and √{...}. A backslash makes the
// next character stand for itself. Users' text comes in only through words_quote.
#pragma once

#include <stdbool.h>
#include <stdio.h>

// A value, so that nothing has to be freed. Whoever builds one keeps its lists short.
typedef struct {
    char text[2560];
} Words;

Words words(const char *format, ...) __attribute__((format(printf, 1, 2)));
void words_add(Words *to, const char *format, ...) __attribute__((format(printf, 2, 3)));

// Any bytes as text. What cannot be shown becomes '?', and past 300 bytes the rest is left out.
Words words_quote(const char *text);

Words words_count(size_t count, const char *noun); // "1 job", "2 jobs"

// In a font of this size, estimated on the wide side; with size 0, in columns of a terminal.
double words_width(const char *text, double size);

// Takes from *text a line of at most that width. It is wider only for a piece of maths that is.
Words words_take_line(const char **text, double room, double size);

Words words_plain(const char *text);
void words_print_svg(FILE *out, const char *text);
void words_print_tex(FILE *out, const char *text);

void print_as_xml(FILE *out, const char *plain); // for SVG and HTML

// For the printers.

typedef enum {
    MARK_END,
    MARK_LETTER,
    MARK_MATHS,
    MARK_SUB,
    MARK_SUPER,
    MARK_ROOT,
    MARK_CLOSE
} Mark;

// Start it with the text alone.
typedef struct {
    const char *rest;
    bool in_maths;
    bool is_small;  // within _{...} or ^{...}
    Mark opened;    // what MARK_CLOSE closes; marks do not nest
    char letter[5]; // after MARK_LETTER
} Scanner;

Mark words_scan(Scanner *scanner);
