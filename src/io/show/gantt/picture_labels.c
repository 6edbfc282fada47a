// What is written in and around the panels of a picture, each only where it fits.
#include "io/show/gantt/picture.h"

#include "core/memory.h"

#include <math.h>
#include <string.h>

enum { MOST_NUMBERED = 99 }; // jobs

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
void label_job(const Picture *picture, Box box, size_t job, Colour fill) {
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

static bool is_alike(const Picture *picture, const Block *a, const Block *b) {
    return a->column == b->column &&
           view_phase_of(picture->view, a->job) == view_phase_of(picture->view, b->job);
}

// Where jobs are too narrow for labels, each phase that covers some area gets its letter there,
// unless another stands in the way.
void label_phases(const Frame *frame) {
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

static Words machine_name(const Picture *picture, int machine) {
    const Numbers *speeds = &picture->view->sequence->problem.speeds;
    return speeds->count ? label_of(picture, SPEED, speeds->at[machine], picture->digits)
                         : words("%d", machine);
}

// Names the machines if every name fits, and returns what to call them.
Words name_machines(const Frame *frame) {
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

// Above each machine that ends past the cut, when it does.
void label_cut_machines(const Frame *frame) {
    const Picture *picture = frame->picture;
    for (size_t i = 0; !picture->sideways && i < picture->gantt.columns; i++) {
        mpq_srcptr finish = frame->panel->finish.at[frame->panel->machine[i]];
        if (mpq_cmp(finish, picture->gantt.to_scale) <= 0)
            continue;
        Point at = point_at(frame, (double)i + 0.5, 1);
        at.y -= picture->line * 0.55;
        for (int longest = LIST_DIGITS; longest >= 4; longest--) {
            Words label = label_of(picture, TIME, finish, longest);
            if (canvas_text_width(picture->canvas, FONT_TINY, label.text) > frame->pitch - 1)
                continue;
            canvas_text(picture->canvas, at, (Font){FONT_TINY, INK, ALIGN_CENTRE, false},
                        label.text);
            break;
        }
    }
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
void draw_releases(const Frame *frame, bool labelled) {
    const Picture *picture = frame->picture;
    const Canvas *canvas = picture->canvas;
    const Numbers *release = &picture->view->sequence->input.release;
    for (size_t job = 0, next; job < release->count; job = next) {
        Point at = point_at(frame, 0, gantt_share(release->at[job], picture->gantt.top));
        double until = at.x;
        for (next = job; next < release->count && until < at.x + 2;)
            until = ++next < release->count
                        ? point_at(frame, 0, gantt_share(release->at[next], picture->gantt.top)).x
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

void choose_labels(Picture *picture, double width) {
    const Gantt *gantt = &picture->gantt;
    double column = 0.88 * (width - PANEL_GAP) / (double)(gantt->panel_count * gantt->columns) - 1;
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
