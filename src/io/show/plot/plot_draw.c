#include "io/show/plot/plot_view.h"

#include "core/memory.h"

#include <math.h>

enum { WIDTH = 680, HEIGHT = 400, LEFT = 70, RIGHT = 560, TOP = 52, BOTTOM = 344 };
enum { MOST_DOTS = 100, LEGEND_ROW = 18, MOST_LEGEND_ROWS = (BOTTOM - TOP) / LEGEND_ROW };

typedef struct {
    const Canvas *canvas;
    Axis x, y;
} Frame;

static Point place(const Frame *frame, Point value) {
    return (Point){LEFT + axis_share(&frame->x, value.x) * (RIGHT - LEFT),
                   BOTTOM - axis_share(&frame->y, value.y) * (BOTTOM - TOP)};
}

static void draw_axes(const Frame *frame, const char *x_name) {
    const Canvas *canvas = frame->canvas;
    Stroke grid = {FAINT, 1, false}, axis = {INK, 1, false};
    for (size_t i = 0; i < frame->y.tick_count; i++) {
        double y = place(frame, (Point){frame->x.low, frame->y.ticks[i]}).y;
        canvas_line(canvas, (Point){LEFT, y}, (Point){RIGHT, y}, grid);
        canvas_text(canvas, (Point){LEFT - 8, y}, (Font){11, MUTED, ALIGN_RIGHT, false}, LEFT,
                    "%.9g", frame->y.ticks[i]);
    }
    for (size_t i = 0; i < frame->x.tick_count; i++) {
        double x = place(frame, (Point){frame->x.ticks[i], frame->y.low}).x;
        canvas_line(canvas, (Point){x, BOTTOM}, (Point){x, BOTTOM + 4}, axis);
        canvas_text(canvas, (Point){x, BOTTOM + 15}, (Font){11, MUTED, ALIGN_CENTRE, false}, LEFT,
                    "%.9g", frame->x.ticks[i]);
    }
    canvas_line(canvas, (Point){LEFT, BOTTOM}, (Point){RIGHT, BOTTOM}, axis);
    canvas_text(canvas, (Point){(LEFT + RIGHT) / 2.0, BOTTOM + 36},
                (Font){12, INK, ALIGN_CENTRE, false}, RIGHT - LEFT, "%s%s", x_name,
                frame->x.logarithmic ? " (log scale)" : "");
}

// A bound has the colour of the line before it.
static Stroke stroke_of(const Series *series, size_t lines_so_far) {
    static const Colour colours[] = {0x2563a8, 0xd55e00, 0x009e73, 0xcc79a7,
                                     0xe69f00, 0x56b4e9, 0x6b4c9a, 0x8c6d31};
    Colour colour = lines_so_far ? colours[(lines_so_far - 1) % LENGTH(colours)] : MUTED;
    return (Stroke){colour, series->is_bound ? 1 : 2, series->is_bound};
}

static void draw_series(const Frame *frame, const Series *series, Stroke stroke, bool in_steps) {
    const Canvas *canvas = frame->canvas;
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
    canvas->pen->path(canvas->out, corners, count, stroke);
    free(corners);
    if (series->count <= (series->is_bound ? 1 : MOST_DOTS))
        for (size_t i = 0; i < series->count; i++)
            canvas->pen->dot(canvas->out, place(frame, series->points[i]), 3, stroke.colour);
}

void plot_draw(const Canvas *canvas, const Plot *plot) {
    Frame frame = {.canvas = canvas};
    plot_axes(plot, &frame.x, &frame.y);
    canvas->pen->begin(canvas->out, WIDTH, HEIGHT);
    canvas_text(canvas, (Point){20, 24}, TITLE_FONT, RIGHT - LEFT, "%s%s",
                plot->is_log ? "The best ratio over time" : "Ratio by ",
                plot->is_log ? "" : plot->x_name);
    draw_axes(&frame, plot->x_name);
    for (size_t i = 0, lines = 0; i < plot->count; i++) {
        lines += !plot->series[i].is_bound;
        Stroke stroke = stroke_of(&plot->series[i], lines);
        draw_series(&frame, &plot->series[i], stroke, plot->is_log);
        double y = TOP + (double)i * LEGEND_ROW;
        if (i < MOST_LEGEND_ROWS)
            canvas_line(canvas, (Point){RIGHT + 12, y}, (Point){RIGHT + 30, y}, stroke);
        if (i <= MOST_LEGEND_ROWS)
            canvas_text(canvas, (Point){RIGHT + 35, y}, (Font){11, INK, ALIGN_LEFT, false},
                        WIDTH - RIGHT - 37, "%s",
                        i < MOST_LEGEND_ROWS ? plot->series[i].name : "...");
    }
    if (plot->left_out)
        canvas_text(canvas, (Point){WIDTH - 10, HEIGHT - 10}, (Font){10, MUTED, ALIGN_RIGHT, false},
                    WIDTH, "left out for want of a finite ratio: %zu", plot->left_out);
    canvas->pen->end(canvas->out);
}
