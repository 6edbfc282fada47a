// A surface to draw on once, for SVG and for TikZ. Lengths are in pixels, and y grows downwards.
#pragma once

#include "io/plot.h"

#include <stdio.h>

typedef unsigned Colour; // 0xRRGGBB

enum { INK = 0x1f2933, MUTED = 0x66727f, FAINT = 0xe1e5ea, PAPER = 0xffffff };
enum { ONLINE_COLOUR = 0xc2410c, OFFLINE_COLOUR = 0x15803d };

typedef enum { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT } Align;

typedef struct {
    double x, y, width, height;
} Box;

typedef struct {
    Colour colour;
    double width;
    bool dashed;
} Stroke;

typedef struct {
    double size;
    Colour colour;
    Align align;
    bool bold;
} Font;

static const Font TITLE_FONT = {15, INK, ALIGN_LEFT, true};
static const Font SUBTITLE_FONT = {12, MUTED, ALIGN_LEFT, false};

typedef struct {
    void (*begin)(FILE *out, double width, double height);
    void (*box)(FILE *out, Box box, Colour fill);
    void (*dot)(FILE *out, Point centre, double radius, Colour fill);
    void (*path)(FILE *out, const Point *points, size_t count, Stroke stroke);
    void (*text)(FILE *out, Point at, Font font, const char *text); // `at` is at half its height
    void (*end)(FILE *out);
} Pen;

extern const Pen svg_pen, tikz_pen;

typedef struct {
    FILE *out;
    const Pen *pen;
} Canvas;

void canvas_line(const Canvas *canvas, Point from, Point to, Stroke stroke);

// Text that is wider than `room` ends in "...".
void canvas_text(const Canvas *canvas, Point at, Font font, double room, const char *format, ...)
    __attribute__((format(printf, 5, 6)));

double text_width(const char *text, double size); // an estimate, on the wide side

void print_as_markup(FILE *out, const char *text); // for SVG and HTML
