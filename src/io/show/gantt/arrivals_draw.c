// The input as a bar for each job, in order of arrival, above a band that names the phases.
#include "io/show/gantt/picture.h"

#include "core/memory.h"

#include <math.h>

enum { MOST_TO_SCALE = 60, WIDEST_BAR = 40 }; // jobs, pixels

typedef struct {
    const Canvas *canvas;
    const View *view;
    const Gantt *gantt;
    double base, height, line;
    bool is_cut;
    mpq_t to_scale; // the size at which it is cut, or else the largest
} Strip;

// With the schedules' axis the sizes are cut too, at what the fastest machine does until then.
// Returns whether any job is larger.
static bool find_cut(mpq_t to_scale, const Gantt *gantt) {
    const Sequence *sequence = gantt->view->sequence;
    mpq_srcptr largest = numbers_extreme(&sequence->input.size, 1);
    mpq_set(to_scale, gantt->to_scale);
    if (sequence->problem.speeds.count)
        mpq_mul(to_scale, to_scale, numbers_extreme(&sequence->problem.speeds, 1));
    if (gantt->is_cut && mpq_cmp(largest, to_scale) > 0)
        return true;
    mpq_set(to_scale, largest);
    return false;
}

void arrivals_ticks(Numbers *ticks, const Gantt *gantt) {
    if (!gantt->view->sequence->input.size.count)
        return;
    mpq_t to_scale;
    mpq_init(to_scale);
    find_cut(to_scale, gantt);
    round_ticks(ticks, &gantt->view->units, SIZE, to_scale, 2);
    mpq_clear(to_scale);
}

static double height_of(const Strip *strip, const mpq_t size) {
    double share = gantt_share(size, strip->to_scale);
    return strip->height * (!strip->is_cut ? share : share > 1 ? 1 : share * SHARE_TO_SCALE);
}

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
        double tall = height_of(strip, numbers_extreme(&sizes, 1));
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
    arrivals_ticks(&ticks, strip->gantt);
    for (size_t i = 0; i < ticks.count; i++) {
        double y = strip->base - height_of(strip, ticks.at[i]);
        Words label = tick_label(&strip->view->units, SIZE, ticks.at[i]);
        canvas_line(canvas, (Point){left - 3, y}, (Point){left, y}, axis);
        canvas_text(canvas, (Point){left - 5, y}, font, label.text);
    }
    numbers_clear(&ticks);
    canvas_text(canvas, (Point){canvas->margin + strip->line / 2, top + strip->height / 2},
                (Font){FONT_SMALL, INK, ALIGN_CENTRE, true}, "size");
}

double arrivals_draw(const Picture *picture, double left, double top) {
    const Canvas *canvas = picture->canvas;
    const View *view = picture->view;
    const Phases *phases = &view->phases;
    const Numbers *sizes = &view->sequence->input.size;
    if (!sizes->count)
        return top;
    double line = picture->line, height = 3.6 * line, total = 0;
    Strip strip = {canvas, view, &picture->gantt, top + height + line / 2, height, .line = line};
    mpq_init(strip.to_scale);
    strip.is_cut = find_cut(strip.to_scale, strip.gantt);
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
    double cut = strip.base - height_of(&strip, strip.to_scale);
    if (strip.is_cut)
        draw_cut(canvas, (Point){left, cut}, (Point){left + room, cut});
    mpq_clear(strip.to_scale);
    Words name = words("phases and jobs, in order of arrival%s",
                       sizes->count > MOST_TO_SCALE ? " (widths not to scale)" : "");
    return canvas_paragraph(canvas, (Point){left, strip.base + line + 4},
                            (Font){.size = FONT_SMALL, INK}, name.text);
}
