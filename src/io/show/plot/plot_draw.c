#include "io/show/plot/plot_view.h"

#include "core/memory.h"

#include <math.h>

enum { MOST_MARKERS = 100, MOST_IN_THE_LEGEND = 24, SAMPLE = 20 }; // the last in pixels

typedef struct {
    const Canvas *canvas;
    Axis x, y;
    Box area;
    double line; // the height of a line of text
} Frame;

// How a line looks. In grey its marker tells it apart.
typedef struct {
    Stroke stroke;
    size_t marker;
} Look;

static Point place(const Frame *frame, Point value) {
    Box area = frame->area;
    return (Point){area.x + axis_share(&frame->x, value.x) * area.width,
                   area.y + (1 - axis_share(&frame->y, value.y)) * area.height};
}

static Words tick_label(double value) {
    return words("%.9g", value);
}

static double widest_label(const Canvas *canvas, const Axis *axis) {
    double widest = 0;
    for (size_t i = 0; i < axis->tick_count; i++)
        widest =
            MAX(widest, canvas_text_width(canvas, FONT_SMALL, tick_label(axis->ticks[i]).text));
    return widest;
}

// Returns the y below them.
static double draw_axes(const Frame *frame, const Plot *plot) {
    const Canvas *canvas = frame->canvas;
    Box area = frame->area;
    double right = area.x + area.width, bottom = area.y + area.height;
    Stroke grid = {FAINT, 0.6, SOLID}, axis = {INK, 0.6, SOLID};
    for (size_t i = 0; i < frame->y.tick_count; i++) {
        double y = place(frame, (Point){frame->x.low, frame->y.ticks[i]}).y;
        canvas_line(canvas, (Point){area.x, y}, (Point){right, y}, grid);
        canvas_line(canvas, (Point){area.x - 3, y}, (Point){area.x, y}, axis);
        canvas_text(canvas, (Point){area.x - 5, y}, (Font){FONT_SMALL, INK, ALIGN_RIGHT, false},
                    tick_label(frame->y.ticks[i]).text);
    }
    size_t every =
        1 + (size_t)(widest_label(canvas, &frame->x) * (double)frame->x.tick_count / area.width);
    for (size_t i = 0; i < frame->x.tick_count; i++) {
        double x = place(frame, (Point){frame->x.ticks[i], frame->y.low}).x;
        canvas_line(canvas, (Point){x, bottom}, (Point){x, bottom + 3}, axis);
        if (i % every == 0)
            canvas_text(canvas, (Point){x, bottom + 3 + frame->line / 2},
                        (Font){FONT_SMALL, INK, ALIGN_CENTRE, false},
                        tick_label(frame->x.ticks[i]).text);
    }
    Point corners[] = {{area.x, area.y}, {area.x, bottom}, {right, bottom}};
    canvas->pen->path(canvas, corners, LENGTH(corners), axis);
    canvas_text(canvas, (Point){canvas->margin + frame->line / 2, area.y + area.height / 2},
                (Font){FONT_NORMAL, INK, ALIGN_CENTRE, true}, "ratio");
    Words name = words("%s%s", plot_x_name(plot).text, frame->x.logarithmic ? " (log scale)" : "");
    double width = MIN(canvas_text_width(canvas, FONT_NORMAL, name.text), area.width);
    return canvas_paragraph(canvas,
                            (Point){area.x + (area.width - width) / 2, bottom + frame->line + 3},
                            (Font){.size = FONT_NORMAL, INK}, name.text);
}

// A bound has the colour of the line before it.
static Look look_of(const Series *series, size_t lines_so_far) {
    static const Colour colours[] = {0x1f4e8c, 0xd55e00, 0x009e73, 0x222222,
                                     0xcc79a7, 0x56b4e9, 0x8c6d31};
    size_t line = lines_so_far ? lines_so_far - 1 : 0;
    return (Look){{colours[line % LENGTH(colours)], series->is_bound ? 0.8 : 1.3,
                   series->is_bound ? DASHED : SOLID},
                  line};
}

static void draw_marker(const Canvas *canvas, Point at, Look look) {
    static const struct {
        size_t corners;
        double turn;
    } shapes[] = {{0, 0}, {4, 0.5}, {3, 0}, {4, 0}, {3, 0.5}};
    size_t shape = look.marker % LENGTH(shapes), count = shapes[shape].corners;
    double radius = canvas->paper ? 2.2 : 3;
    Point corners[4];
    for (size_t i = 0; i < count; i++) {
        double angle = 2 * M_PI * ((double)i + shapes[shape].turn) / (double)count;
        corners[i] = (Point){at.x + 1.45 * radius * sin(angle), at.y - 1.45 * radius * cos(angle)};
    }
    if (count)
        canvas->pen->polygon(canvas, corners, count, look.stroke.colour);
    else
        canvas->pen->dot(canvas, at, radius, look.stroke.colour);
}

static void draw_series(const Frame *frame, const Series *series, Look look, bool in_steps) {
    Point *corners = NEW(Point, 2 * series->count);
    size_t count = 0;
    for (size_t i = 0; i < series->count; i++) {
        Point at = place(frame, series->points[i]), before = corners[count ? count - 1 : 0];
        if (count && i + 1 < series->count && hypot(at.x - before.x, at.y - before.y) < 1)
            continue;
        if (in_steps && count)
            corners[count++] = (Point){at.x, before.y};
        corners[count++] = at;
    }
    frame->canvas->pen->path(frame->canvas, corners, count, look.stroke);
    free(corners);
    size_t every = 1 + (series->count - 1) / MOST_MARKERS;
    for (size_t i = 0; (!series->is_bound || series->count == 1) && i < series->count; i += every)
        draw_marker(frame->canvas, place(frame, series->points[i]), look);
}

// Entries follow each other like words. Returns the y below them.
static double draw_legend(const Frame *frame, const Plot *plot, double top) {
    const Canvas *canvas = frame->canvas;
    Font font = {.size = FONT_SMALL, INK};
    double x = frame->area.x, bottom = top;
    for (size_t i = 0, lines = 0; i < MIN(plot->count, MOST_IN_THE_LEGEND); i++) {
        const Series *series = &plot->series[i];
        lines += !series->is_bound;
        Look look = look_of(series, lines);
        Words name = words_quote(series->name);
        double width = SAMPLE + 4 + canvas_text_width(canvas, FONT_SMALL, name.text);
        if (i && x + width > canvas->width - canvas->margin) {
            x = frame->area.x;
            top = bottom;
        }
        double y = top + 0.55 * frame->line;
        canvas_line(canvas, (Point){x, y}, (Point){x + SAMPLE, y}, look.stroke);
        if (!series->is_bound)
            draw_marker(canvas, (Point){x + SAMPLE / 2.0, y}, look);
        bottom = canvas_paragraph(canvas, (Point){x + SAMPLE + 4, top}, font, name.text);
        x += width + 10;
    }
    return bottom;
}

static Words notes_on(const Plot *plot) {
    Words notes = {""};
    if (plot->count > MOST_IN_THE_LEGEND)
        words_add(&notes, "The legend leaves out %zu lines. ", plot->count - MOST_IN_THE_LEGEND);
    if (plot->left_out)
        words_add(&notes, "Left out for want of a finite ratio: %zu.", plot->left_out);
    return notes;
}

void plot_draw(Canvas *canvas, const Plot *plot) {
    Frame frame = {canvas, .line = 1.2 * canvas_font_size(canvas, FONT_SMALL)};
    plot_axes(plot, &frame.x, &frame.y);
    double y = canvas_heading(canvas, plot_title(plot).text, "") + frame.line / 2;
    double left = canvas->margin + frame.line + widest_label(canvas, &frame.y) + 9;
    double right = canvas->width - canvas->margin - widest_label(canvas, &frame.x) / 2 - 2;
    frame.area = (Box){left, y, right - left, MAX(0.45 * canvas->width, 150)};
    y = draw_axes(&frame, plot) + 2;
    for (size_t i = 0, lines = 0; i < plot->count; i++) {
        lines += !plot->series[i].is_bound;
        draw_series(&frame, &plot->series[i], look_of(&plot->series[i], lines), plot->is_log);
    }
    Font font = {.size = FONT_SMALL, INK};
    if (canvas->paper && *plot_opponent(plot).text)
        y = canvas_paragraph(canvas, (Point){left, y}, font,
                             words("Against %s:", plot_opponent(plot).text).text);
    y = draw_legend(&frame, plot, y);
    canvas_close(canvas, canvas_paragraph(canvas, (Point){left, y}, font, notes_on(plot).text));
}
