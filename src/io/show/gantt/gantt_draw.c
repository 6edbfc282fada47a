// Schedules as a picture. Loads grow upwards, in panels side by side. Real time runs to the right,
// in panels one above the other. A job has the colour of its phase.
#include "io/show/gantt/picture.h"

#include "core/memory.h"

#include <math.h>
#include <string.h>

enum { MOST_COLUMNS = 150, MOST_TICKS = 6 };

static const double thinnest_job = 2.5, narrowest_column = 6; // pixels; below, neighbours merge

static Box box_of(const Frame *frame, const Block *first, const Block *last) {
    // Narrow columns overlap a little, or rounding would leave pale lines between them.
    bool narrow = frame->pitch < narrowest_column;
    double side = (narrow ? -0.15 : MAX(MIN(frame->pitch * 0.06, 4), 0.5)) / frame->pitch;
    double length = length_of(frame, last->end - first->start);
    double seam = length < thinnest_job ? 0 : (narrow ? 0.4 : 0.8) / length_of(frame, 1);
    Point a = point_at(frame, (double)first->column + side, first->start);
    Point b = point_at(frame, (double)first->column + 1 - side, last->end - seam);
    return (Box){a.x, MIN(a.y, b.y), b.x - a.x, fabs(b.y - a.y)};
}

static bool is_thin(const Frame *frame, const Block *block) {
    return length_of(frame, block->end - block->start) < thinnest_job;
}

// Draws one job, or as one box a run of thin ones, and returns the block after them.
static const Block *draw_run(const Frame *frame, const Block *block) {
    const Picture *picture = frame->picture;
    const Block *last = block, *end = frame->panel->blocks + frame->panel->count;
    size_t phase = view_phase_of(picture->view, block->job);
    while (is_thin(frame, block) && last + 1 < end && last[1].column == block->column &&
           is_thin(frame, last + 1) && length_of(frame, last[1].start - last->end) < 0.5 &&
           (view_phase_of(picture->view, last[1].job) == phase ||
            length_of(frame, last->end - block->start) < 0.3))
        last++;
    Box box = box_of(frame, block, last);
    Colour fill = phase_colour(phase, picture->view->phases.count);
    if (MIN(box.width, box.height) > 0.02)
        picture->canvas->pen->box(picture->canvas, box, fill);
    // A label keeps clear of the cut, on the side that has more of the job.
    Block part = *block;
    if (picture->gantt.is_cut && part.start < SHARE_TO_SCALE && part.end > SHARE_TO_SCALE)
        *(part.start + part.end < 2 * SHARE_TO_SCALE ? &part.end : &part.start) = SHARE_TO_SCALE;
    if (last == block)
        label_job(picture, box_of(frame, &part, &part), block->job, fill);
    return last + 1;
}

static void draw_time_axis(const Frame *frame, bool labelled) {
    const Picture *picture = frame->picture;
    const Canvas *canvas = picture->canvas;
    bool sideways = picture->sideways;
    double columns = (double)picture->gantt.columns, edge = sideways ? columns : 0;
    Stroke axis = {INK, 0.6, SOLID};
    for (size_t i = 0; i < picture->ticks.count; i++) {
        double share = gantt_share(picture->ticks.at[i], picture->gantt.top);
        Point at = point_at(frame, edge, share);
        Point out = sideways ? (Point){at.x, at.y + 3} : (Point){at.x - 3, at.y};
        canvas_line(canvas, point_at(frame, 0, share), point_at(frame, columns, share),
                    (Stroke){FAINT, 0.5, SOLID});
        canvas_line(canvas, at, out, axis);
        *(sideways ? &out.y : &out.x) += sideways ? picture->line * 0.6 : -2;
        if (labelled)
            canvas_text(canvas, out,
                        (Font){FONT_SMALL, INK, sideways ? ALIGN_CENTRE : ALIGN_RIGHT, false},
                        tick_label(&picture->view->units, TIME, picture->ticks.at[i]).text);
    }
    canvas_line(canvas, point_at(frame, edge, 0), point_at(frame, edge, 1), axis);
    canvas_line(canvas, point_at(frame, 0, 0), point_at(frame, columns, 0), axis);
}

static void draw_value(const Frame *frame, const Panel *panel) {
    Stroke stroke = {panel->is_online ? ONLINE_COLOUR : OFFLINE_COLOUR, 1,
                     panel->is_online ? SOLID : DASHED};
    canvas_line(frame->picture->canvas, point_at(frame, 0, panel->value),
                point_at(frame, (double)frame->picture->gantt.columns, panel->value), stroke);
}

void draw_cut(const Canvas *canvas, Point from, Point to) {
    enum { TOOTH = 4 }; // pixels
    double length = MAX(hypot(to.x - from.x, to.y - from.y), TOOTH);
    Point unit = {(to.x - from.x) / length, (to.y - from.y) / length};
    size_t count = (size_t)(length / TOOTH) + 1;
    Point *corners = NEW(Point, count);
    for (size_t i = 0; i < count; i++) {
        double along = length * (double)i / (double)(count - 1), aside = i % 2 ? 1 : -1;
        corners[i] = (Point){from.x + along * unit.x + aside * unit.y,
                             from.y + along * unit.y + aside * unit.x};
    }
    canvas->pen->path(canvas, corners, count, (Stroke){WHITE, 2.4, SOLID});
    canvas->pen->path(canvas, corners, count, (Stroke){MUTED, 0.5, SOLID});
    free(corners);
}

// Among narrow columns the machine that is left short would pass for a margin.
static bool mark_least_machine(const Frame *frame) {
    const Panel *panel = frame->panel;
    const Picture *picture = frame->picture;
    if (!panel->is_online || picture->view->sequence->problem.objective != COVER ||
        frame->pitch >= narrowest_column)
        return false;
    mpq_srcptr least = numbers_extreme(&panel->finish, -1);
    size_t column = picture->gantt.columns - 1;
    while (column > 0 && !mpq_equal(panel->finish.at[panel->machine[column]], least))
        column--;
    Point at = point_at(frame, (double)column + 0.5, gantt_share(least, picture->gantt.top));
    picture->canvas->pen->dot(picture->canvas, at, 4.5, WHITE);
    picture->canvas->pen->dot(picture->canvas, at, 3.2, ONLINE_COLOUR);
    return true;
}

// Returns what to call its machines.
static Words draw_panel(Frame *frame, bool labelled) {
    const Picture *picture = frame->picture;
    const Panel *panel = frame->panel;
    frame->pitch = (picture->sideways ? frame->area.height : frame->area.width) /
                   (double)picture->gantt.columns;
    draw_time_axis(frame, labelled);
    // Under the jobs, so that it crosses no label.
    if (panel->is_online && !picture->sideways)
        draw_value(frame, panel + 1);
    for (const Block *block = panel->blocks; block < panel->blocks + panel->count;)
        block = draw_run(frame, block);
    if (picture->gantt.is_cut) {
        draw_cut(picture->canvas, point_at(frame, 0, SHARE_TO_SCALE),
                 point_at(frame, (double)picture->gantt.columns, SHARE_TO_SCALE));
        label_cut_machines(frame);
    }
    draw_value(frame, panel);
    if (frame->pitch < picture->line * 0.8 && panel->schedule == picture->view->played)
        label_phases(frame);
    Words machines = name_machines(frame);
    if (mark_least_machine(frame))
        words_add(&machines, " (dot: the least)");
    return machines;
}

static double draw_title(const Picture *picture, const Panel *panel, Box room) {
    Font font = {.size = FONT_NORMAL, panel->is_online ? ONLINE_COLOUR : OFFLINE_COLOUR};
    Canvas narrowed = {.out = picture->canvas->out,
                       .pen = picture->canvas->pen,
                       .paper = picture->canvas->paper,
                       .width = room.x + room.width};
    font.colour = picture->canvas->paper ? INK : font.colour;
    return canvas_paragraph(&narrowed, (Point){room.x, room.y}, font,
                            gantt_panel_title(&picture->gantt, panel).text);
}

static void name_axis(const Picture *picture, Point at, bool upwards, const char *name) {
    canvas_text(picture->canvas, at, (Font){FONT_SMALL, INK, ALIGN_CENTRE, upwards}, name);
}

static double draw_side_by_side(const Picture *picture, Box room) {
    const Gantt *gantt = &picture->gantt;
    double width = (room.width + PANEL_GAP) / (double)gantt->panel_count - PANEL_GAP, top = room.y;
    double height = MAX(room.width * 0.42, 140);
    for (size_t i = 0; i < gantt->panel_count; i++)
        top = MAX(
            top, 5 + draw_title(picture, &gantt->panels[i],
                                (Box){room.x + (double)i * (width + PANEL_GAP), room.y, width, 0}));
    top += gantt->is_cut ? picture->line * 0.8 : 0; // for the loads above the machines
    for (size_t i = 0; i < gantt->panel_count; i++) {
        Frame frame = {picture,
                       &gantt->panels[i],
                       {room.x + (double)i * (width + PANEL_GAP), top, width, height},
                       0};
        Words machines = draw_panel(&frame, i == 0);
        double below = strchr(machines.text, ' ') ? 0.9 : 1.7;
        name_axis(picture, (Point){frame.area.x + width / 2, top + height + below * picture->line},
                  false, machines.text);
    }
    name_axis(picture, (Point){picture->canvas->margin + picture->line / 2, top + height / 2}, true,
              picture->view->sequence->problem.speeds.count ? "time" : "load");
    return top + height + 2.2 * picture->line;
}

static double draw_in_real_time(const Picture *picture, Box room) {
    const Gantt *gantt = &picture->gantt;
    double rows = (double)gantt->columns;
    double height = MAX(MIN(rows * 1.6 * picture->line, 13 * picture->line), 3.5 * picture->line);
    room.width -= picture->line; // for half of the last tick's label
    for (size_t i = 0; i < gantt->panel_count; i++) {
        room.y = draw_title(picture, &gantt->panels[i], room) + picture->line + 2;
        Frame frame = {picture, &gantt->panels[i], {room.x, room.y, room.width, height}, 0};
        draw_releases(&frame, i == 0);
        Words machines = draw_panel(&frame, true);
        name_axis(picture,
                  (Point){picture->canvas->margin + picture->line / 2, room.y + height / 2}, true,
                  machines.text);
        room.y += height + 1.6 * picture->line;
    }
    name_axis(picture, (Point){room.x + room.width / 2, room.y + 0.3 * picture->line}, false,
              "time (a triangle marks a release)");
    return room.y + picture->line;
}

// Entries follow each other like words.
static double draw_legend(const Picture *picture, double top) {
    enum { SWATCH = 18, SPACE = 6 };
    const Canvas *canvas = picture->canvas;
    const View *view = picture->view;
    double x = canvas->margin, bottom = top;
    for (size_t i = 0; i < view->phases.count; i++) {
        Words told = view_phase_entry(view, i, 6);
        double width = SWATCH + SPACE + canvas_text_width(canvas, FONT_SMALL, told.text);
        if (i && x + width > canvas->width - canvas->margin) {
            x = canvas->margin;
            top = bottom + 2;
        }
        Colour fill = phase_colour(i, view->phases.count);
        canvas->pen->box(canvas, (Box){x, top + 1, SWATCH, picture->line}, fill);
        canvas_text(canvas, (Point){x + SWATCH / 2.0, top + 1 + picture->line / 2},
                    (Font){FONT_SMALL, ink_on(fill), ALIGN_CENTRE, false},
                    words("%c", phase_letter(i)).text);
        bottom = canvas_paragraph(canvas, (Point){x + SWATCH + SPACE, top},
                                  (Font){.size = FONT_SMALL, INK}, told.text);
        x += width + SPACE;
    }
    return bottom;
}

static double widest_label(const Picture *picture, Quantity quantity, const Numbers *ticks) {
    double widest = 0;
    for (size_t i = 0; i < ticks->count; i++) {
        Words label = tick_label(&picture->view->units, quantity, ticks->at[i]);
        widest = MAX(widest, canvas_text_width(picture->canvas, FONT_SMALL, label.text));
    }
    return widest;
}

// The room to the left of the panels: for the names of the axes, a gap, and the ticks' labels.
static double gutter_of(const Picture *picture) {
    Numbers sizes = {0};
    arrivals_ticks(&sizes, &picture->gantt);
    double of_sizes = widest_label(picture, SIZE, &sizes);
    double of_times = picture->sideways ? 0 : widest_label(picture, TIME, &picture->ticks);
    double least = canvas_text_width(picture->canvas, FONT_SMALL, "0.000");
    numbers_clear(&sizes);
    return picture->canvas->margin + picture->line +
           MAX(MAX(of_sizes, of_times) + picture->line / 2, least) + 5;
}

void gantt_draw(Canvas *canvas, const View *view) {
    Picture picture = {canvas, view, .sideways = view->sequence->problem.realtime,
                       .line = 1.2 * canvas_font_size(canvas, FONT_SMALL)};
    gantt_init(&picture.gantt, view, MOST_COLUMNS);
    round_ticks(&picture.ticks, &view->units, TIME, picture.gantt.to_scale, MOST_TICKS);
    double y = canvas_heading(canvas, view_title(view).text, view_setting(view).text);
    double left = gutter_of(&picture);
    Box room = {left, y, canvas->width - canvas->margin - left, 0};
    choose_labels(&picture, room.width);
    y = (picture.sideways ? draw_in_real_time : draw_side_by_side)(&picture, room);
    y = arrivals_draw(&picture, left, y + picture.line / 2);
    y = canvas_paragraph(canvas, (Point){left, y}, (Font){.size = FONT_SMALL, INK},
                         gantt_cut_note(&picture.gantt).text);
    if (!canvas->paper)
        y = draw_legend(&picture, y + picture.line / 2);
    else if (view->sequence->unreplayed)
        y = canvas_paragraph(canvas, (Point){left, y}, (Font){.size = FONT_SMALL, INK},
                             UNREPLAYED_WARNING);
    canvas_close(canvas, y);
    gantt_clear(&picture.gantt);
    numbers_clear(&picture.ticks);
}
