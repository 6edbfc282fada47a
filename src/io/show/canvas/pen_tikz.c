#include "io/show/canvas/canvas.h"

#include <math.h>

static void print_colour(FILE *out, const char *before, Colour colour) {
    fprintf(out, "%s{rgb,255:red,%u;green,%u;blue,%u}", before, colour >> 16, colour >> 8 & 255,
            colour & 255);
}

// The picture shrinks, text and all, to fit the line and the page. In the paper style it also
// stretches to a wider line, while its text keeps its size.
static void begin(const Canvas *canvas, double height) {
    double points = canvas_points_a_pixel(canvas);
    fprintf(canvas->out,
            "%% Needs \\usepackage{tikz}. It fits itself to \\linewidth.\n"
            "\\noindent\\begingroup\n"
            "\\pgfmathsetmacro{\\adversaryscale}{min(1, \\linewidth/%.2f, \\textheight/%.2f)}%%\n",
            canvas->width * points, height * points * 1.04);
    if (canvas->paper)
        fprintf(canvas->out, "\\begin{tikzpicture}[x=\\linewidth/%.0f,", canvas->width);
    else
        fprintf(canvas->out, "\\begin{tikzpicture}[x=%gpt*\\adversaryscale*0.999,", points);
    fprintf(canvas->out,
            " y=-%gpt*\\adversaryscale,\n"
            "  every node/.style={inner sep=0pt, scale=\\adversaryscale}]\n"
            "\\medmuskip=2mu \\thickmuskip=4mu\n"
            "\\useasboundingbox (0,0) rectangle (%.0f,%.0f);\n",
            points, canvas->width, height);
}

static void box(const Canvas *canvas, Box at, Colour fill) {
    print_colour(canvas->out, "\\fill[color=", fill);
    fprintf(canvas->out, "] (%.2f,%.2f) rectangle ++(%.2f,%.2f);\n", at.x, at.y, at.width,
            at.height);
}

static void dot(const Canvas *canvas, Point centre, double radius, Colour fill) {
    print_colour(canvas->out, "\\fill[color=", fill);
    fprintf(canvas->out, "] (%.2f,%.2f) circle[radius=%.2fpt];\n", centre.x, centre.y,
            radius * canvas_points_a_pixel(canvas));
}

static void print_points(FILE *out, const Point *points, size_t count) {
    for (size_t i = 0; i < count; i++)
        fprintf(out, "%s(%.2f,%.2f)",
                !i      ? "] "
                : i % 5 ? " -- "
                        : "\n  -- ",
                points[i].x, points[i].y);
    fputs(";\n", out);
}

static void polygon(const Canvas *canvas, const Point *points, size_t count, Colour fill) {
    print_colour(canvas->out, "\\fill[color=", fill);
    print_points(canvas->out, points, count);
}

static void path(const Canvas *canvas, const Point *points, size_t count, Stroke stroke) {
    static const char *const dashes[] = {"", ", densely dashed", ", densely dotted"};
    print_colour(canvas->out, "\\draw[color=", stroke.colour);
    fprintf(canvas->out, ", line width=%.2fpt%s", stroke.width * canvas_points_a_pixel(canvas),
            dashes[stroke.dashes]);
    print_points(canvas->out, points, count);
}

static void text(const Canvas *canvas, Point at, Font font, const char *said) {
    static const char *const anchors[] = {"base west", "base", "base east"};
    double size = canvas_font_size(canvas, font.size);
    long points = lround(size * canvas_points_a_pixel(canvas));
    *(font.upwards ? &at.x : &at.y) += 0.35 * size;
    print_colour(canvas->out, "\\node[text=", font.colour);
    fprintf(canvas->out, ", anchor=%s%s, font=\\fontsize{%ld}{%ld}\\selectfont%s] at (%.1f,%.1f) {",
            anchors[font.align], font.upwards ? ", rotate=90" : "", points, points,
            font.size == FONT_TITLE ? "\\bfseries\\boldmath" : "", at.x, at.y);
    words_print_tex(canvas->out, said);
    fputs("};\n", canvas->out);
}

const Pen tikz_pen = {begin, box, dot, polygon, path, text, "\\end{tikzpicture}\\endgroup%\n"};
