#include "io/show/canvas/canvas.h"

#include <string.h>

static const double points_a_pixel = 0.65;

static void print_colour(FILE *out, const char *before, Colour colour) {
    fprintf(out, "%s{rgb,255:red,%u;green,%u;blue,%u}", before, colour >> 16, colour >> 8 & 255,
            colour & 255);
}

static void begin(FILE *out, double width, double height) {
    fprintf(
        out,
        "%% Needs \\usepackage{tikz}. To fit a column: \\resizebox{\\linewidth}{!}{\\input{...}}\n"
        "\\begin{tikzpicture}[x=%gpt, y=-%gpt, inner sep=0pt]\n"
        "\\useasboundingbox (0,0) rectangle (%.0f,%.0f);\n",
        points_a_pixel, points_a_pixel, width, height);
}

static void box(FILE *out, Box at, Colour fill) {
    print_colour(out, "\\fill[color=", fill);
    fprintf(out, "] (%.2f,%.2f) rectangle ++(%.2f,%.2f);\n", at.x, at.y, at.width, at.height);
}

static void dot(FILE *out, Point centre, double radius, Colour fill) {
    print_colour(out, "\\fill[color=", fill);
    fprintf(out, "] (%.2f,%.2f) circle[radius=%.2fpt];\n", centre.x, centre.y,
            radius * points_a_pixel);
}

static void path(FILE *out, const Point *points, size_t count, Stroke stroke) {
    print_colour(out, "\\draw[color=", stroke.colour);
    fprintf(out, ", line width=%.2fpt%s]", stroke.width * points_a_pixel,
            stroke.dashed ? ", densely dashed" : "");
    for (size_t i = 0; i < count; i++)
        fprintf(out, "%s(%.2f,%.2f)",
                !i      ? " "
                : i % 5 ? " -- "
                        : "\n  -- ",
                points[i].x, points[i].y);
    fputs(";\n", out);
}

// Characters beyond ASCII become '?', since the document may have no glyph for them.
static void print_as_tex(FILE *out, const char *words) {
    static const char special[] = "\\^~<>|";
    static const char *const commands[] = {
        "\\textbackslash{}", "\\textasciicircum{}", "$\\sim$", "$<$", "$>$", "$|$"};
    for (; *words; words++) {
        const char *found = strchr(special, *words);
        if (found)
            fputs(commands[found - special], out);
        else if (strchr("#$%&_{}", *words))
            fprintf(out, "\\%c", *words);
        else if ((*words & 0xc0) != 0x80)
            fputc(*words >= ' ' && *words <= '~' ? *words : '?', out);
    }
}

static void text(FILE *out, Point at, Font font, const char *words) {
    static const char *const anchors[] = {"base west", "base", "base east"};
    double size = font.size * points_a_pixel;
    print_colour(out, "\\node[text=", font.colour);
    fprintf(out, ", anchor=%s, font=\\normalsize\\sffamily%s, scale=%.2f] at (%.1f,%.1f) {",
            anchors[font.align], font.bold ? "\\bfseries" : "", size / 10, at.x,
            at.y + 0.35 * font.size);
    print_as_tex(out, words);
    fputs("};\n", out);
}

static void end(FILE *out) {
    fputs("\\end{tikzpicture}%\n", out);
}

const Pen tikz_pen = {begin, box, dot, path, text, end};
