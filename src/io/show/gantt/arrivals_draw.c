// The input as a bar for each job, in order of arrival, above a band that names the phases.
#include "io/show/gantt/gantt.h"

#include "core/memory.h"

#include <math.h>

enum { MOST_TO_SCALE = 60, WIDEST_BAR = 40 }; // jobs, pixels

typedef struct {
    const Canvas *canvas;
    const View *view;
    mpq_srcptr largest;
    double base, height, line;
} Strip;

// In a long input most jobs are sand, so there a phase is as wide as the root of their number.
static double weight_of(const View *view, const Phase *phase) {
    double count = (double)phase->count;
    return view->sequence->input.size.count > MOST_TO_SCALE ? sqrt(count) : count;
}

// Jobs that are too many for a bar each make one outline, with the largest at each pixel.
static void draw_bars(const Strip *strip, const Phase *phase, double left, double width,
                      Colour fill) {
    const Canvas *canvas = strip->canvas;
    size_t bars = MIN(phase->count, (size_t)width), corners = 0;
    double pitch = width / (double)bars, side = MAX(MIN(pitch * 0.1, 3), (pitch - WIDEST_BAR) / 2);
    Point *outline = NEW(Point, 2 * bars + 2);
    outline[corners++] = (Point){left, strip->base};
    for (size_t i = 0; i < bars; i++) {
        Phase part = {.first = phase->first + i * phase->count / bars};
        part.count = phase->first + (i + 1) * phase->count / bars - part.first;
        Numbers sizes = phase_part(&part, &strip->view->sequence->input.size);
        double tall = strip->height * gantt_share(numbers_extreme(&sizes, 1), strip->largest);
        double x = left + pitch * (double)i, y = strip->base - MAX(tall, 0.5);
        if (pitch >= 3)
            canvas->pen->box(canvas, (Box){x + side, y, pitch - 2 * side, strip->base - y}, fill);
        if (i && outline[corners - 1].y == y)
            corners--;
        else
            outline[corners++] = (Point){x, y};
        outline[corners++] = (Point){x + pitch, y};
    }
    outline[corners++] = (Point){left + width, strip->base};
    if (pitch < 3)
        canvas->pen->polygon(canvas, outline, corners, fill);
    free(outline);
}

static void draw_phase(const Strip *strip, size_t index, double left, double width) {
    const Canvas *canvas = strip->canvas;
    const Phase *phase = &strip->view->phases.at[index];
    Colour fill = phase_colour(index, strip->view->phases.count);
    draw_bars(strip, phase, left, width, fill);
    Box band = {left + 0.5, strip->base + 2, width - 1, strip->line};
    canvas->pen->box(canvas, band, fill);
    Words name = words("%c: %s", phase_letter(index), phase_jobs(phase).text);
    if (canvas_text_width(canvas, FONT_SMALL, name.text) > band.width - 2)
        name = words("%c", phase_letter(index));
    canvas_text(canvas, (Point){left + width / 2, band.y + band.height / 2},
                (Font){FONT_SMALL, ink_on(fill), ALIGN_CENTRE, false}, name.text);
}

static void draw_size_axis(const Strip *strip, double left) {
    const Canvas *canvas = strip->canvas;
    Stroke axis = {INK, 0.6, SOLID};
    Font font = {FONT_SMALL, INK, ALIGN_RIGHT, false};
    double top = strip->base - strip->height;
    canvas_line(canvas, (Point){left, top}, (Point){left, strip->base}, axis);
    Numbers ticks = {0};
    round_ticks(&ticks, &strip->view->units, SIZE, strip->largest, 2);
    for (size_t i = 0; i < ticks.count; i++) {
        double y = strip->base - strip->height * gantt_share(ticks.at[i], strip->largest);
        Words label = tick_label(&strip->view->units, SIZE, ticks.at[i]);
        canvas_line(canvas, (Point){left - 3, y}, (Point){left, y}, axis);
        if (canvas_text_width(canvas, FONT_SMALL, label.text) <= left - 2 - strip->line)
            canvas_text(canvas, (Point){left - 5, y}, font, label.text);
    }
    numbers_clear(&ticks);
    canvas_text(canvas, (Point){canvas->margin + strip->line / 2, top + strip->height / 2},
                (Font){FONT_SMALL, INK, ALIGN_CENTRE, true}, "size");
}

double arrivals_draw(const Canvas *canvas, const View *view, double left, double top) {
    const Phases *phases = &view->phases;
    const Numbers *sizes = &view->sequence->input.size;
    if (!sizes->count)
        return top;
    double line = 1.2 * canvas_font_size(canvas, FONT_SMALL), height = 3.6 * line, total = 0;
    Strip strip = {canvas, view, numbers_extreme(sizes, 1), top + height + line / 2, height, line};
    draw_size_axis(&strip, left);
    for (size_t i = 0; i < phases->count; i++)
        total += weight_of(view, &phases->at[i]);
    double room = canvas->width - canvas->margin - left;
    // Each phase has room for its letter.
    double least = room / total < line ? line : 0, x = left + 1;
    for (size_t i = 0; i < phases->count; i++) {
        double share = weight_of(view, &phases->at[i]) / total;
        double width = least + share * (room - 1 - least * (double)phases->count);
        draw_phase(&strip, i, x, width);
        x += width;
    }
    Words name = words("phases and jobs, in order of arrival%s",
                       sizes->count > MOST_TO_SCALE ? " (widths not to scale)" : "");
    return canvas_paragraph(canvas, (Point){left, strip.base + line + 4},
                            (Font){.size = FONT_SMALL, INK}, name.text);
}
