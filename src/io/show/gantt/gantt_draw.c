// Schedules as a picture. Loads grow upwards, in panels side by side. Real time runs to the right,
// in panels one above the other. A job has the colour of its phase.
#include "io/show/gantt/gantt.h"

#include "core/memory.h"

#include <math.h>
#include <string.h>

enum { MOST_COLUMNS = 150, MOST_NUMBERED = 99, MOST_TICKS = 6, GAP = 14 };

static const double thinnest_job = 2.5, narrowest_column = 6; // pixels; below, neighbours merge

typedef struct {
    const Canvas *canvas;
    const View *view;
    Gantt gantt;
    Numbers ticks;
    bool sideways, numbered;
    int digits;  // of a decimal in a box
    double line; // the height of a line of small text
} Picture;

typedef struct {
    const Picture *picture;
    const Panel *panel;
    Box area;
    double pitch; // from one machine to the next
} Frame;

static double length_of(const Frame *frame, double share) {
    return share * (frame->picture->sideways ? frame->area.width : frame->area.height);
}

// `across` counts machines.
static Point point_at(const Frame *frame, double across, double share) {
    Box area = frame->area;
    return frame->picture->sideways
               ? (Point){area.x + length_of(frame, share), area.y + across * frame->pitch}
               : (Point){area.x + across * frame->pitch, area.y + area.height * (1 - share)};
}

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

static Words tight(Words maths) {
    Words packed = {"$"};
    for (const char *at = maths.text; *at; at++)
        words_add(&packed, "%.*s", *at != ' ', at);
    words_add(&packed, "$");
    return packed;
}

static Words job_names(size_t first, size_t end) {
    return first + 1 == end ? words("$J_{%zu}$", end)
                            : words("$J_{%zu}$–$J_{%zu}$", first + 1, end);
}

// A label of at most so many characters, or with 3 a short one without its leading zero.
static Words label_of(const Picture *picture, Quantity quantity, const mpq_t number, int longest) {
    Words label = tight(units_write(&picture->view->units, quantity, number, MAX(longest, 4)));
    return longest == 3 && !strncmp(label.text, "$0.", 3) ? words("$%s", label.text + 2) : label;
}

// The longest form of the size that fits the room, and its font. Empty if none does.
static Words size_label(const Picture *picture, size_t job, double room, Font *font) {
    mpq_srcptr size = picture->view->sequence->input.size.at[job];
    for (int longest = LIST_DIGITS; longest >= 3; longest--) {
        Words label = label_of(picture, SIZE, size, longest);
        // A cut decimal is as long in every column, and a short one is better than a small one.
        if (strchr(label.text, '.') && longest > picture->digits)
            continue;
        for (font->size = FONT_SMALL;; font->size = FONT_TINY) {
            if (canvas_text_width(picture->canvas, font->size, label.text) <= room)
                return label;
            if (font->size == FONT_TINY || (longest > 4 && strchr(label.text, '.')))
                break;
        }
    }
    return (Words){""};
}

// Its size, across the box or else along it; and its number, if there is room for that too.
static void label_job(const Picture *picture, Box box, size_t job, Colour fill) {
    const Canvas *canvas = picture->canvas;
    double least = 0.85 * canvas_font_size(canvas, FONT_SMALL);
    Font font = {FONT_SMALL, ink_on(fill), ALIGN_CENTRE, false};
    Point middle = {box.x + box.width / 2, box.y + box.height / 2};
    if (box.height < least || box.width < least)
        return;
    Words label = size_label(picture, job, box.width - 1, &font);
    if (!*label.text && !picture->sideways) {
        font.upwards = true;
        label = size_label(picture, job, box.height - 2, &font);
    }
    if (!*label.text)
        return;
    Words number = job_names(job, job + 1);
    double width = canvas_text_width(canvas, font.size, label.text);
    double number_width = canvas_text_width(canvas, FONT_TINY, number.text);
    Font small = {FONT_TINY, font.colour, ALIGN_CENTRE, false};
    if (picture->numbered && picture->sideways && width + 2 * number_width + 10 <= box.width) {
        canvas_text(canvas, (Point){box.x + 3 + number_width / 2, middle.y}, small, number.text);
    } else if (picture->numbered && number_width <= box.width + 1 &&
               (font.upwards ? width + 3 : picture->line) + picture->line <= box.height) {
        canvas_text(canvas, (Point){middle.x, box.y + picture->line / 2 + 1}, small, number.text);
        middle.y += picture->line * 0.4;
    }
    canvas_text(canvas, middle, font, label.text);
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
    if (last == block)
        label_job(picture, box, block->job, fill);
    return last + 1;
}

static bool is_alike(const Picture *picture, const Block *a, const Block *b) {
    return a->column == b->column &&
           view_phase_of(picture->view, a->job) == view_phase_of(picture->view, b->job);
}

// Where jobs are too narrow for labels, each phase that covers some area gets its letter there,
// unless another stands in the way.
static void label_phases(const Frame *frame) {
    const Picture *picture = frame->picture;
    const Panel *panel = frame->panel;
    Point placed[MOST_PHASES];
    for (size_t phase = 0, count = 0; phase < picture->view->phases.count; phase++) {
        double area = 0, passed = 0;
        for (const Block *at = panel->blocks; at < panel->blocks + panel->count; at++)
            area += (at->end - at->start) * (view_phase_of(picture->view, at->job) == phase);
        if (length_of(frame, area) * frame->pitch < 2 * picture->line * picture->line)
            continue;
        const Block *median = panel->blocks;
        for (; median + 1 < panel->blocks + panel->count; median++) {
            passed += (median->end - median->start) *
                      (view_phase_of(picture->view, median->job) == phase);
            if (passed >= area / 2)
                break;
        }
        const Block *first = median, *last = median, *end = panel->blocks + panel->count;
        while (first > panel->blocks && is_alike(picture, first - 1, median))
            first--;
        while (last + 1 < end && is_alike(picture, last + 1, median))
            last++;
        Point at = point_at(frame, (double)median->column + 0.5, (first->start + last->end) / 2);
        Colour fill = phase_colour(phase, picture->view->phases.count);
        double radius = picture->line / 2;
        at.x = MAX(frame->area.x + radius, MIN(at.x, frame->area.x + frame->area.width - radius));
        size_t other = 0;
        while (other < count &&
               hypot(placed[other].x - at.x, placed[other].y - at.y) > 2 * radius + 1)
            other++;
        if (other < count)
            continue;
        placed[count++] = at;
        picture->canvas->pen->dot(picture->canvas, at, radius + 0.7, ink_on(fill));
        picture->canvas->pen->dot(picture->canvas, at, radius, fill);
        canvas_text(picture->canvas, at, (Font){FONT_SMALL, ink_on(fill), ALIGN_CENTRE, false},
                    words("%c", phase_letter(phase)).text);
    }
}

static void draw_time_axis(const Frame *frame, bool labelled) {
    const Picture *picture = frame->picture;
    const Canvas *canvas = picture->canvas;
    bool sideways = picture->sideways;
    double columns = (double)picture->gantt.columns, edge = sideways ? columns : 0;
    Stroke axis = {INK, 0.6, SOLID};
    for (size_t i = 0; i < picture->ticks.count; i++) {
        double share = gantt_share(picture->ticks.at[i], picture->gantt.latest);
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

static Words machine_name(const Picture *picture, int machine) {
    const Numbers *speeds = &picture->view->sequence->problem.speeds;
    return speeds->count ? label_of(picture, SPEED, speeds->at[machine], picture->digits)
                         : words("%d", machine);
}

// Names the machines if every name fits, and returns what to call them.
static Words name_machines(const Frame *frame) {
    const Picture *picture = frame->picture;
    const Problem *problem = &picture->view->sequence->problem;
    size_t columns = picture->gantt.columns;
    double widest = picture->sideways ? picture->line * 0.8 : 0;
    for (size_t i = 0; !picture->sideways && i < columns; i++)
        widest = MAX(widest,
                     1 + canvas_text_width(picture->canvas, FONT_TINY,
                                           machine_name(picture, frame->panel->machine[i]).text));
    bool all = columns == (size_t)problem->machines, named = all && widest <= frame->pitch;
    Font font = {widest * 1.3 < frame->pitch ? FONT_SMALL : FONT_TINY, INK,
                 picture->sideways ? ALIGN_RIGHT : ALIGN_CENTRE, false};
    for (size_t i = 0; named && i < columns; i++) {
        Point at = point_at(frame, (double)i + 0.5, 0);
        *(picture->sideways ? &at.x : &at.y) += picture->sideways ? -4 : picture->line * 0.7;
        canvas_text(picture->canvas, at, font,
                    machine_name(picture, frame->panel->machine[i]).text);
    }
    if (named)
        return words(problem->speeds.count ? "speed" : "machine");
    if (!all)
        return words("%zu of %d machines", columns, problem->machines);
    return words("%zu machines%s", columns, problem->speeds.count ? ", fastest first" : "");
}

static void draw_value(const Frame *frame, const Panel *panel) {
    Stroke stroke = {panel->is_online ? ONLINE_COLOUR : OFFLINE_COLOUR, 1,
                     panel->is_online ? SOLID : DASHED};
    canvas_line(frame->picture->canvas, point_at(frame, 0, panel->value),
                point_at(frame, (double)frame->picture->gantt.columns, panel->value), stroke);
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
    draw_value(frame, panel);
    if (frame->pitch < picture->line * 0.8 && panel->schedule == picture->view->played)
        label_phases(frame);
    return name_machines(frame);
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
    double width = (room.width + GAP) / (double)gantt->panel_count - GAP, top = room.y;
    double height = MAX(room.width * 0.42, 140);
    for (size_t i = 0; i < gantt->panel_count; i++)
        top = MAX(top, 5 + draw_title(picture, &gantt->panels[i],
                                      (Box){room.x + (double)i * (width + GAP), room.y, width, 0}));
    for (size_t i = 0; i < gantt->panel_count; i++) {
        Frame frame = {picture,
                       &gantt->panels[i],
                       {room.x + (double)i * (width + GAP), top, width, height},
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

// "J1–J4 at 0, J5 at ε", or with more release times than that only their jobs.
static Words release_label(const View *view, size_t first, size_t end) {
    const Numbers *release = &view->sequence->input.release;
    Words label = {""};
    for (size_t job = first, next = first, times = 0; job < end; job = next) {
        if (++times > 3)
            return job_names(first, end);
        while (next < end && mpq_equal(release->at[next], release->at[job]))
            next++;
        words_add(&label, "%s%s at %s", job > first ? ", " : "", job_names(job, next).text,
                  units_one(&view->units, TIME, release->at[job]).text);
    }
    return label;
}

// A mark above the panel for each release time; those that would touch share one.
static void draw_releases(const Frame *frame, bool labelled) {
    const Picture *picture = frame->picture;
    const Canvas *canvas = picture->canvas;
    const Numbers *release = &picture->view->sequence->input.release;
    for (size_t job = 0, next; job < release->count; job = next) {
        Point at = point_at(frame, 0, gantt_share(release->at[job], picture->gantt.latest));
        double until = at.x;
        for (next = job; next < release->count && until < at.x + 2;)
            until =
                ++next < release->count
                    ? point_at(frame, 0, gantt_share(release->at[next], picture->gantt.latest)).x
                    : canvas->width;
        Point corners[] = {{at.x, at.y - 1}, {at.x - 2.5, at.y - 7}, {at.x + 2.5, at.y - 7}};
        canvas->pen->polygon(canvas, corners, LENGTH(corners), INK);
        if (release->count <= MOST_NUMBERED)
            canvas_line(canvas, at, (Point){at.x, at.y + frame->area.height},
                        (Stroke){MUTED, 0.6, DOTTED});
        Words label = labelled ? release_label(picture->view, job, next) : (Words){""};
        if (canvas_text_width(canvas, FONT_TINY, label.text) > until - at.x - 8)
            label = job_names(job, next);
        if (labelled && canvas_text_width(canvas, FONT_TINY, label.text) <= until - at.x - 8)
            canvas_text(canvas, (Point){at.x + 5, at.y - 6}, (Font){.size = FONT_TINY, INK},
                        label.text);
    }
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

// The room to the left of the panels, for the labels there.
static double gutter_of(const Picture *picture) {
    double widest = canvas_text_width(picture->canvas, FONT_SMALL, "0.000");
    for (size_t i = 0; !picture->sideways && i < picture->ticks.count; i++)
        widest = MAX(
            widest,
            canvas_text_width(picture->canvas, FONT_SMALL,
                              tick_label(&picture->view->units, TIME, picture->ticks.at[i]).text));
    return picture->canvas->margin + picture->line + widest + 5;
}

static void choose_labels(Picture *picture, double width) {
    const Gantt *gantt = &picture->gantt;
    double column = 0.88 * (width - GAP) / (double)(gantt->panel_count * gantt->columns) - 1;
    size_t jobs = picture->view->sequence->input.size.count;
    picture->digits = LIST_DIGITS;
    while (!picture->sideways && picture->digits > 4 &&
           canvas_text_width(picture->canvas, FONT_SMALL,
                             words("0.%0*d", picture->digits - 2, 0).text) > column)
        picture->digits--;
    picture->numbered =
        jobs <= MOST_NUMBERED &&
        (picture->sideways || canvas_text_width(picture->canvas, FONT_TINY,
                                                job_names(jobs - 1, jobs).text) <= column + 2);
}

void gantt_draw(Canvas *canvas, const View *view) {
    Picture picture = {canvas, view, .sideways = view->sequence->problem.realtime,
                       .line = 1.2 * canvas_font_size(canvas, FONT_SMALL)};
    gantt_init(&picture.gantt, view, MOST_COLUMNS);
    round_ticks(&picture.ticks, &view->units, TIME, picture.gantt.latest, MOST_TICKS);
    double y = canvas_heading(canvas, view_title(view).text, view_setting(view).text);
    double left = gutter_of(&picture);
    Box room = {left, y, canvas->width - canvas->margin - left, 0};
    choose_labels(&picture, room.width);
    y = (picture.sideways ? draw_in_real_time : draw_side_by_side)(&picture, room);
    y = arrivals_draw(canvas, view, left, y + picture.line / 2);
    if (!canvas->paper)
        y = draw_legend(&picture, y + picture.line / 2);
    else if (view->sequence->unreplayed)
        y = canvas_paragraph(canvas, (Point){left, y}, (Font){.size = FONT_SMALL, INK},
                             UNREPLAYED_WARNING);
    canvas_close(canvas, y);
    gantt_clear(&picture.gantt);
    numbers_clear(&picture.ticks);
}
