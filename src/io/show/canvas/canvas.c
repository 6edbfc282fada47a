#include "io/show/canvas/canvas.h"

#include "core/memory.h"

#include <math.h>

enum { SCREEN_PIXELS = 720, ARTICLE_POINTS = 345 }; // the text's width in LaTeX's article class

double canvas_points_a_pixel(const Canvas *canvas) {
    return canvas->paper ? 0.75 : 0.65;
}

void canvas_open(Canvas *canvas, FILE *out, const Pen *pen, bool paper, int points) {
    *canvas = (Canvas){.pen = pen, .paper = paper, .margin = paper ? 1 : 18, .destination = out};
    points = points || !paper ? points : ARTICLE_POINTS;
    canvas->width = points ? floor(points / canvas_points_a_pixel(canvas)) : SCREEN_PIXELS;
    text_open(&canvas->body);
    canvas->out = canvas->body.out;
}

void canvas_close(Canvas *canvas, double bottom) {
    char *body = text_close(&canvas->body);
    canvas->out = canvas->destination;
    canvas->pen->begin(canvas, ceil(bottom + canvas->margin));
    fputs(body, canvas->out);
    fputs(canvas->pen->end, canvas->out);
    free(body);
}

double canvas_font_size(const Canvas *canvas, FontSize size) {
    static const double screen_pixels[] = {9, 11, 12, 15}, paper_points[] = {6, 7, 8, 10};
    return canvas->paper ? paper_points[size] / canvas_points_a_pixel(canvas) : screen_pixels[size];
}

double canvas_text_width(const Canvas *canvas, FontSize size, const char *text) {
    bool is_wide = canvas->paper && size == FONT_TINY; // as the smallest Computer Modern is
    return words_width(text, canvas_font_size(canvas, size)) * (is_wide ? 1.08 : 1);
}

void canvas_line(const Canvas *canvas, Point from, Point to, Stroke stroke) {
    canvas->pen->path(canvas, (Point[]){from, to}, 2, stroke);
}

double canvas_paragraph(const Canvas *canvas, Point top_left, Font font, const char *text) {
    double size = canvas_font_size(canvas, font.size), pitch = 1.35 * size;
    double room = canvas->width - canvas->margin - top_left.x;
    for (; *text; top_left.y += pitch) {
        Words line = words_take_line(&text, room, font.size == FONT_TITLE ? 1.08 * size : size);
        canvas_text(canvas, (Point){top_left.x, top_left.y + pitch / 2}, font, line.text);
    }
    return top_left.y;
}

double canvas_heading(const Canvas *canvas, const char *title, const char *subtitle) {
    Point at = {canvas->margin, canvas->margin};
    if (canvas->paper)
        return at.y;
    at.y = canvas_paragraph(canvas, at, (Font){.size = FONT_TITLE, INK}, title) + 2;
    return canvas_paragraph(canvas, at, (Font){.size = FONT_NORMAL, MUTED}, subtitle) + 12;
}

Colour phase_colour(size_t phase, size_t phases) {
    static const Colour stops[] = {0xf6e6a4, 0xa9d99b, 0x4db6b5, 0x3b78b8, 0x5a3d8f, 0x3d1638};
    enum { LAST = LENGTH(stops) - 1 };
    // A few phases do not need the whole range, whose dark end hides more.
    double place = phases > 1 ? (double)phase * MIN(LAST / (double)(phases - 1), 2.0) : 2;
    int stop = MIN((int)place, LAST - 1);
    Colour mixed = 0;
    for (int shift = 0; shift < 24; shift += 8)
        mixed |= (Colour)lround((stops[stop] >> shift & 255) * (stop + 1 - place) +
                                (stops[stop + 1] >> shift & 255) * (place - stop))
                 << shift;
    return mixed;
}

Colour ink_on(Colour fill) {
    double grey = 0.3 * (fill >> 16) + 0.59 * (fill >> 8 & 255) + 0.11 * (fill & 255);
    return grey < 130 ? WHITE : INK;
}
