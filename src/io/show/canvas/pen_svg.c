#include "io/show/canvas/canvas.h"

static void begin(FILE *out, double width, double height) {
    fprintf(out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.0f\" height=\"%.0f\" "
            "viewBox=\"0 0 %.0f %.0f\" font-family=\"Helvetica, Arial, sans-serif\">\n"
            "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n",
            width, height, width, height);
}

static void box(FILE *out, Box at, Colour fill) {
    // Smoothing would leave pale seams between boxes that touch.
    fprintf(out,
            "<rect x=\"%.2f\" y=\"%.2f\" width=\"%.2f\" height=\"%.2f\" fill=\"#%06x\" "
            "shape-rendering=\"crispEdges\"/>\n",
            at.x, at.y, at.width, at.height, fill);
}

static void dot(FILE *out, Point centre, double radius, Colour fill) {
    fprintf(out, "<circle cx=\"%.2f\" cy=\"%.2f\" r=\"%g\" fill=\"#%06x\"/>\n", centre.x, centre.y,
            radius, fill);
}

static void path(FILE *out, const Point *points, size_t count, Stroke stroke) {
    fputs("<polyline points=\"", out);
    for (size_t i = 0; i < count; i++)
        fprintf(out, "%s%.2f,%.2f", i ? " " : "", points[i].x, points[i].y);
    fprintf(out, "\" fill=\"none\" stroke=\"#%06x\" stroke-width=\"%g\"%s/>\n", stroke.colour,
            stroke.width, stroke.dashed ? " stroke-dasharray=\"5 3\"" : "");
}

static void text(FILE *out, Point at, Font font, const char *words) {
    static const char *const anchors[] = {"start", "middle", "end"};
    fprintf(out,
            "<text x=\"%.1f\" y=\"%.1f\" font-size=\"%g\" fill=\"#%06x\" text-anchor=\"%s\"%s>",
            at.x, at.y + 0.35 * font.size, font.size, font.colour, anchors[font.align],
            font.bold ? " font-weight=\"bold\"" : "");
    print_as_markup(out, words);
    fputs("</text>\n", out);
}

static void end(FILE *out) {
    fputs("</svg>\n", out);
}

const Pen svg_pen = {begin, box, dot, path, text, end};
