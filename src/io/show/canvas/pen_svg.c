#include "io/show/canvas/canvas.h"

static void begin(const Canvas *canvas, double height) {
    double scale = canvas->paper ? canvas_points_a_pixel(canvas) : 1;
    const char *unit = canvas->paper ? "pt" : "";
    fprintf(canvas->out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%g%s\" height=\"%g%s\" "
            "viewBox=\"0 0 %g %g\" font-family=\"%s\">\n"
            "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n",
            canvas->width * scale, unit, height * scale, unit, canvas->width, height,
            canvas->paper ? "Latin Modern Roman, CMU Serif, Times New Roman, serif"
                          : "Helvetica, Arial, sans-serif");
}

static void box(const Canvas *canvas, Box at, Colour fill) {
    // Smoothing would leave pale seams between boxes that touch.
    fprintf(canvas->out,
            "<rect x=\"%.2f\" y=\"%.2f\" width=\"%.2f\" height=\"%.2f\" fill=\"#%06x\"%s/>\n", at.x,
            at.y, at.width, at.height, fill, at.width < 5 ? " shape-rendering=\"crispEdges\"" : "");
}

static void dot(const Canvas *canvas, Point centre, double radius, Colour fill) {
    fprintf(canvas->out, "<circle cx=\"%.2f\" cy=\"%.2f\" r=\"%g\" fill=\"#%06x\"/>\n", centre.x,
            centre.y, radius, fill);
}

static void print_points(FILE *out, const char *element, const Point *points, size_t count) {
    fprintf(out, "<%s points=\"", element);
    for (size_t i = 0; i < count; i++)
        fprintf(out, "%s%.2f,%.2f", i ? " " : "", points[i].x, points[i].y);
}

static void polygon(const Canvas *canvas, const Point *points, size_t count, Colour fill) {
    print_points(canvas->out, "polygon", points, count);
    fprintf(canvas->out, "\" fill=\"#%06x\"/>\n", fill);
}

static void path(const Canvas *canvas, const Point *points, size_t count, Stroke stroke) {
    static const char *const dashes[] = {"", " stroke-dasharray=\"5 3\"",
                                         " stroke-dasharray=\"1 2\""};
    print_points(canvas->out, "polyline", points, count);
    fprintf(canvas->out, "\" fill=\"none\" stroke=\"#%06x\" stroke-width=\"%g\"%s/>\n",
            stroke.colour, stroke.width, dashes[stroke.dashes]);
}

static void text(const Canvas *canvas, Point at, Font font, const char *said) {
    static const char *const anchors[] = {"start", "middle", "end"};
    double size = canvas_font_size(canvas, font.size);
    fprintf(canvas->out,
            "<text x=\"%.1f\" y=\"%.1f\" font-size=\"%.3g\" fill=\"#%06x\" text-anchor=\"%s\"%s",
            at.x, at.y + 0.35 * size, size, font.colour, anchors[font.align],
            font.size == FONT_TITLE ? " font-weight=\"bold\"" : "");
    if (font.upwards)
        fprintf(canvas->out, " transform=\"rotate(-90 %.1f %.1f)\"", at.x, at.y);
    fputc('>', canvas->out);
    words_print_svg(canvas->out, said);
    fputs("</text>\n", canvas->out);
}

const Pen svg_pen = {begin, box, dot, polygon, path, text, "</svg>\n"};
