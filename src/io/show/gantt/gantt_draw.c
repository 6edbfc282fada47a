// Schedules as a picture: a column for each machine, with time running upwards.
#include "io/show/gantt/gantt.h"

#include "core/memory.h"
#include "io/summary.h"

#include <math.h>

enum { WIDTH = 680, HEIGHT = 440, MARGIN = 20, TOP = 112, BOTTOM = 380, GAP = 36 };
enum { MOST_COLUMNS = 150, MOST_NAMED = 24, SHADES = 16 };

static const double thinnest_job = 3; // pixels; thinner ones merge with their neighbours

typedef struct {
    const Canvas *canvas;
    Gantt gantt;
    double *sizes; // the distinct ones, ascending, as shares of the latest finish
    size_t size_count;
} Picture;

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

// On a fast machine a job's size may be any multiple of its time, so it is kept finite.
static double size_share(const Picture *picture, size_t job) {
    return fmin(gantt_share(&picture->gantt, picture->gantt.sequence->input.size.at[job]), 1e100);
}

static void list_sizes(Picture *picture) {
    const Numbers *jobs = &picture->gantt.sequence->input.size;
    double *sizes = picture->sizes = NEW(double, jobs->count);
    for (size_t job = 0; job < jobs->count; job++)
        sizes[job] = size_share(picture, job);
    qsort(sizes, jobs->count, sizeof *sizes, ascending);
    for (size_t i = 0; i < jobs->count; i++)
        if (!i || sizes[i] > sizes[picture->size_count - 1])
            sizes[picture->size_count++] = sizes[i];
}

// Size alone would give close sizes one shade, and rank alone would hide how far apart they are.
static int shade_of(const Picture *picture, size_t job) {
    double size = size_share(picture, job);
    const double *found =
        bsearch(&size, picture->sizes, picture->size_count, sizeof size, ascending);
    size_t last = picture->size_count - 1;
    if (!last || !found)
        return SHADES / 2;
    double rank = (double)(found - picture->sizes) / (double)last;
    double weight = last < SHADES ? 0.6 : 0.2;
    return (int)lround((SHADES - 1) * (weight * rank + (1 - weight) * size / picture->sizes[last]));
}

static Colour colour_of(int shade) {
    static const Colour stops[] = {0xcfe8e2, 0x7fc4d4, 0x3f7fbf, 0x252f7a};
    int step = (SHADES - 1) / 3, stop = MIN(shade / step, 2), part = shade - stop * step;
    Colour mixed = 0;
    for (int shift = 0; shift < 24; shift += 8)
        mixed |= ((stops[stop] >> shift & 255) * (step - part) +
                  (stops[stop + 1] >> shift & 255) * part) /
                     step
                 << shift;
    return mixed;
}

static double height_of(double share) {
    return BOTTOM - share * (BOTTOM - TOP);
}

static void draw_label(const Canvas *canvas, Box box, const mpq_t size, int shade) {
    Font font = {box.width < 24 ? 9 : 11, shade > SHADES / 2 ? PAPER : INK, ALIGN_CENTRE, false};
    char *label = summary_rounded(size, (int)(box.width / font.size / 0.62));
    if (box.height >= font.size + 1 && text_width(label, font.size) <= box.width)
        canvas_text(canvas, (Point){box.x + box.width / 2, box.y + box.height / 2}, font, box.width,
                    "%s", label);
    free(label);
}

static bool is_thin(const Block *block) {
    return height_of(block->start) - height_of(block->end) < thinnest_job;
}

// Draws one job, or a run of thin ones as one box, and returns the block after them.
static const Block *draw_run(const Picture *picture, const Panel *panel, const Block *block,
                             Box area) {
    const Block *last = block, *end = panel->blocks + panel->count;
    int shade = shade_of(picture, block->job);
    while (is_thin(block) && last + 1 < end && last[1].column == block->column &&
           is_thin(last + 1) && height_of(last->end) - height_of(last[1].start) < 0.5 &&
           (height_of(block->start) - height_of(last->end) < 4 ||
            abs(shade_of(picture, last[1].job) - shade) <= 1))
        last++;
    double pitch = area.width / (double)picture->gantt.columns;
    // Narrow columns overlap a little, or rounding would leave pale lines between them.
    double side = pitch < 5 ? -0.1 : MIN(pitch * 0.08, 5), seam = is_thin(block) ? 0 : 1;
    Box box = {area.x + pitch * (double)block->column + side, height_of(last->end) + seam,
               pitch - 2 * side, height_of(block->start) - height_of(last->end) - seam};
    if (box.height > 0.01)
        picture->canvas->pen->box(picture->canvas->out, box, colour_of(shade));
    if (!is_thin(block))
        draw_label(picture->canvas, box, picture->gantt.sequence->input.size.at[block->job], shade);
    return last + 1;
}

static void draw_machine_names(const Picture *picture, const Panel *panel, Box area) {
    const Problem *problem = &picture->gantt.sequence->problem;
    size_t columns = picture->gantt.columns;
    Font font = {columns > 12 ? 8 : 10, MUTED, ALIGN_CENTRE, false};
    double pitch = area.width / (double)columns;
    for (size_t column = 0; columns <= MOST_NAMED && column < columns; column++) {
        int machine = panel->machine[column];
        Point at = {area.x + pitch * ((double)column + 0.5), BOTTOM + 11};
        char *speed =
            problem->speeds.count ? summary_rounded(problem->speeds.at[machine], 6) : NULL;
        if (speed)
            canvas_text(picture->canvas, at, font, pitch, "%s%s", pitch > 70 ? "speed " : "x",
                        speed);
        else
            canvas_text(picture->canvas, at, font, pitch + 4, "%d", machine);
        free(speed);
    }
    font.size = 10;
    Point middle = {area.x + area.width / 2, BOTTOM + 11};
    if (columns < (size_t)problem->machines)
        canvas_text(picture->canvas, middle, font, area.width,
                    "%zu of %d machines, evenly spaced by load", columns, problem->machines);
    else if (columns > MOST_NAMED)
        canvas_text(picture->canvas, middle, font, area.width, "%zu machines", columns);
}

static void draw_panel(const Picture *picture, const Panel *panel, Box area) {
    const Canvas *canvas = picture->canvas;
    char *title = gantt_panel_title(&picture->gantt, panel);
    Colour colour = panel->is_online ? ONLINE_COLOUR : OFFLINE_COLOUR;
    canvas_text(canvas, (Point){area.x, TOP - 16}, (Font){13, colour, ALIGN_LEFT, true}, area.width,
                "%s", title);
    free(title);
    for (const Block *block = panel->blocks; block < panel->blocks + panel->count;)
        block = draw_run(picture, panel, block, area);
    canvas_line(canvas, (Point){area.x, BOTTOM}, (Point){area.x + area.width, BOTTOM},
                (Stroke){INK, 1, false});
    draw_machine_names(picture, panel, area);
    canvas_line(canvas, (Point){area.x, height_of(panel->value)},
                (Point){area.x + area.width, height_of(panel->value)}, (Stroke){colour, 1.5, true});
}

static void draw_heading(const Canvas *canvas, const Gantt *gantt) {
    const Sequence *sequence = gantt->sequence;
    char *title = gantt_title(sequence), *problem = problem_text(&sequence->problem), jobs[400];
    Font font = SUBTITLE_FONT;
    double room = WIDTH - 2 * MARGIN;
    canvas_text(canvas, (Point){MARGIN, 24}, TITLE_FONT, room - 20, "%s", title);
    canvas_text(canvas, (Point){MARGIN, 46}, font, room, "%s%s%s",
                sequence->unreplayed ? UNREPLAYED_WARNING " " : "", problem,
                gantt_is_rescaled(gantt) ? "; in units of the offline value" : "");
    for (size_t runs = 30; runs >= 2; runs -= 2) {
        FILE *line = unless_no_memory(fmemopen(jobs, sizeof jobs, "w"));
        size_t count = sequence->input.size.count;
        fprintf(line, "%zu job%s: ", count, count == 1 ? "" : "s");
        summary_print_jobs(line, &sequence->input, runs);
        fclose(line);
        jobs[sizeof jobs - 1] = '\0';
        if (text_width(jobs, font.size) <= room)
            break;
    }
    canvas_text(canvas, (Point){MARGIN, 64}, font, room, "%s", jobs);
    free(title);
    free(problem);
}

static void draw_legend(const Canvas *canvas) {
    double y = HEIGHT - 22, left = WIDTH / 2.0 - SHADES * 4;
    for (int shade = 0; shade < SHADES; shade++)
        canvas->pen->box(canvas->out, (Box){left + shade * 8, y - 4, 8, 8}, colour_of(shade));
    canvas_text(canvas, (Point){left - 6, y}, (Font){10, MUTED, ALIGN_RIGHT, false}, WIDTH,
                "smallest job");
    canvas_text(canvas, (Point){WIDTH - left + 6, y}, (Font){10, MUTED, ALIGN_LEFT, false}, WIDTH,
                "largest job");
}

void gantt_draw(const Canvas *canvas, const Sequence *sequence) {
    Picture picture = {.canvas = canvas};
    gantt_init(&picture.gantt, sequence, MOST_COLUMNS);
    list_sizes(&picture);
    canvas->pen->begin(canvas->out, WIDTH, HEIGHT);
    draw_heading(canvas, &picture.gantt);
    double panels = (double)picture.gantt.panel_count;
    Box area = {MARGIN, TOP, (WIDTH - 2 * MARGIN + GAP) / panels - GAP, BOTTOM - TOP};
    for (size_t i = 0; i < picture.gantt.panel_count; i++, area.x += area.width + GAP)
        draw_panel(&picture, &picture.gantt.panels[i], area);
    draw_legend(canvas);
    canvas->pen->end(canvas->out);
    gantt_clear(&picture.gantt);
    free(picture.sizes);
}
