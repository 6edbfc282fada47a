// A surface to draw on once, for SVG and for TikZ. Lengths are in pixels, and y grows downwards.
// All text is as in io/view/words.h.
#pragma once

#include "core/text.h"
#include "io/plot.h"
#include "io/view/words.h"

typedef unsigned Colour; // 0xRRGGBB

enum { INK = 0x111111, MUTED = 0x555f69, FAINT = 0xdde1e6, WHITE = 0xffffff };
enum { ONLINE_COLOUR = 0xa33508, OFFLINE_COLOUR = 0x116932 };

typedef enum { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT } Align;
typedef enum { SOLID, DASHED, DOTTED } Dashes;

// In the paper style these are 6, 7 and 8 points.
typedef enum { FONT_TINY, FONT_SMALL, FONT_NORMAL, FONT_TITLE } FontSize;

typedef struct {
    double x, y, width, height;
} Box;

typedef struct {
    Colour colour;
    double width;
    Dashes dashes;
} Stroke;

typedef struct {
    FontSize size;
    Colour colour;
    Align align;
    bool upwards; // it reads from the bottom up
} Font;

typedef struct Canvas Canvas;

typedef struct {
    void (*begin)(const Canvas *canvas, double height);
    void (*box)(const Canvas *canvas, Box box, Colour fill);
    void (*dot)(const Canvas *canvas, Point centre, double radius, Colour fill);
    void (*polygon)(const Canvas *canvas, const Point *points, size_t count, Colour fill);
    void (*path)(const Canvas *canvas, const Point *points, size_t count, Stroke stroke);
    // `at` is at half the height of the text.
    void (*text)(const Canvas *canvas, Point at, Font font, const char *text);
    const char *end;
} Pen;

extern const Pen svg_pen, tikz_pen;

struct Canvas {
    FILE *out;
    const Pen *pen;
    bool paper;           // no title, no margin, and the document's font
    double width, margin; // a drawing may widen it
    FILE *destination;
    Text body; // held back until the height is known
};

// The canvas must stay where it is. `points` is its width in print, or 0 for the style's own.
void canvas_open(Canvas *canvas, FILE *out, const Pen *pen, bool paper, int points);
void canvas_close(Canvas *canvas, double bottom); // where the drawing ends

double canvas_points_a_pixel(const Canvas *canvas);
double canvas_font_size(const Canvas *canvas, FontSize size); // in pixels
double canvas_text_width(const Canvas *canvas, FontSize size, const char *text);

void canvas_line(const Canvas *canvas, Point from, Point to, Stroke stroke);

static inline void canvas_text(const Canvas *canvas, Point at, Font font, const char *text) {
    canvas->pen->text(canvas, at, font, text);
}

// These fold the text to the right margin, and return the y below it. A paper has no heading.
double canvas_paragraph(const Canvas *canvas, Point top_left, Font font, const char *text);
double canvas_heading(const Canvas *canvas, const char *title, const char *subtitle);

// Later phases are darker, so that their order shows in grey too.
Colour phase_colour(size_t phase, size_t phases);
Colour ink_on(Colour fill);
