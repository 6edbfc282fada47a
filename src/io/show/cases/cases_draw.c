// A strategy as an outline: a row for each step, under the one that leads to it.
#include "io/show/cases/steps.h"

#include "core/memory.h"

#include <math.h>

enum { MOST_ROWS = 400, ROWS_ON_A_SCREEN = 150, ROWS_ON_A_PAGE = 56 };
enum { MOST_ENTRIES = 10, MOST_LINKS = 4, MOST_BARS = 16, GAP = 9 };
enum { LOADS, JOBS, ENDING, PACKING, COLUMNS };

typedef struct {
    size_t above; // the row that leads to it
    int indent;
    Words cell[COLUMNS];
} Row;

typedef struct {
    Canvas *canvas;
    const Cases *cases;
    Steps steps;
    Row *rows; // and one more, for the titles
    double pitch, indent, name_width, bars_width;
    double width[COLUMNS]; // 0 for a column that is left out
} Outline;

static void list_steps(Steps *steps, const Cases *cases) {
    steps_free(steps);
    for (size_t first = 0, end; first < cases->count; first = end) {
        for (end = first + 1;
             end < cases->count && cases->parent[cases->node[end]] == cases->node[end - 1];)
            end++;
        steps_add_line(steps, cases->strategy, cases->node + first, end - first);
    }
}

// To the greatest depth at which the rows are few enough.
static void narrow_to_fit(Steps *steps, Cases *cases, size_t most) {
    size_t from = cases->number[cases->node[0]], fits = 0, too_deep = cases->total;
    while (fits + 1 < too_deep) {
        size_t depth = MIN(2 * fits + 1, (fits + too_deep) / 2);
        cases_narrow(cases, from, depth);
        list_steps(steps, cases);
        *(steps->count <= most ? &fits : &too_deep) = depth;
    }
    cases_narrow(cases, from, fits);
    list_steps(steps, cases);
}

// A row stands further in than the one that leads to it, unless it is the only one to follow that.
static void arrange_rows(Outline *outline) {
    const Cases *cases = outline->cases;
    int deepest = 1;
    for (size_t i = 1; i < outline->steps.count; i++) {
        size_t parent = cases->parent[outline->steps.at[i].first];
        Row *row = &outline->rows[i];
        while (outline->steps.at[row->above].last != parent)
            row->above++;
        row->indent =
            outline->rows[row->above].indent + (cases->strategy->nodes[parent].next_count > 1);
        deepest = MAX(deepest, row->indent);
    }
    outline->indent = MAX(4, MIN(outline->pitch * 0.7, outline->canvas->width / 5 / deepest));
}

// Where else the step leads than to the rows under it.
static Words links_of(const Cases *cases, const Step *step) {
    const StrategyNode *node = &cases->strategy->nodes[step->last];
    if (case_is_cut_off(cases, step->last))
        return words(" $→$ %zu more", cases_under(cases, step->last) - 1);
    Words links = {""};
    size_t count = 0;
    for (size_t i = 0; i < node->next_count; i++)
        if (cases->parent[node->next[i]] != step->last && ++count <= MOST_LINKS)
            words_add(&links, "%s%zu", count > 1 ? ", " : " $→$ case ",
                      cases->number[node->next[i]]);
    if (count > MOST_LINKS)
        words_add(&links, " and %zu more", count - MOST_LINKS);
    return links;
}

static double loads_offset(const Outline *outline, const Row *row) {
    return row->indent * outline->indent + outline->name_width + outline->bars_width + 8;
}

// Fills the cells with lists of at most so many entries, and returns the width without packings.
static double fill_cells(Outline *outline, size_t most) {
    const Cases *cases = outline->cases;
    const Problem *problem = &cases->strategy->problem;
    size_t count = outline->steps.count;
    outline->rows[count] =
        (Row){.cell = {words("loads%s", !cases->strategy->dominance      ? ""
                                        : problem->objective == MAKESPAN ? ", at least"
                                                                         : ", at most"),
                       {"jobs sent"},
                       words("or else, %s", objective_name(problem->objective)),
                       {"offline schedule"}}};
    for (size_t i = 0; i < count; i++) {
        const Step *step = &outline->steps.at[i];
        Words *cell = outline->rows[i].cell;
        cell[LOADS] = node_loads(cases, step->first, most);
        cell[JOBS] = words("%s%s", step_jobs(cases, step, most).text, links_of(cases, step).text);
        cell[ENDING] = step_ending(cases, step);
        cell[PACKING] = step->first == step->last && *cell[ENDING].text
                            ? node_packing(cases, step->last)
                            : (Words){""};
        if (problem->knows_opt) // every ending is the same
            *cell[ENDING].text = '\0';
    }
    double total = 2 * outline->canvas->margin;
    for (int column = 0; column < COLUMNS; column++) {
        double *width = &outline->width[column];
        *width = 0;
        for (size_t i = 0; i < count + (*width > 0); i++)
            *width =
                MAX(*width, canvas_text_width(outline->canvas, FONT_SMALL,
                                              outline->rows[i].cell[column].text) +
                                (column == LOADS ? loads_offset(outline, &outline->rows[i]) : 0));
        total += *width > 0 && column != PACKING ? *width + GAP : 0;
    }
    return total;
}

// Packings go first, then the detail of lists. A screen may scroll, and takes some more.
static void fit_cells(Outline *outline) {
    Canvas *canvas = outline->canvas;
    double room = canvas->width * (canvas->paper ? 1.05 : 1.4),
           total = fill_cells(outline, MOST_ENTRIES);
    for (size_t most = MOST_ENTRIES - 2; total > room && most >= 2; most -= 2)
        total = fill_cells(outline, most);
    if (total + outline->width[PACKING] > room)
        outline->width[PACKING] = 0;
    canvas->width = MAX(canvas->width, ceil(total + outline->width[PACKING]));
}

// The first schedule's loads, against a promised optimum or else the highest of them.
static void draw_bars(const Outline *outline, size_t node, Box area) {
    const Problem *problem = &outline->cases->strategy->problem;
    const Numbers *loads = &outline->cases->strategy->nodes[node].loads;
    size_t machines = (size_t)problem->machines, bars = MIN(machines, MOST_BARS);
    Numbers part = {0};
    numbers_copy(&part, &(Numbers){loads->at, machines, 0});
    if (!problem->speeds.count)
        numbers_sort(&part);
    mpq_t share;
    mpq_init(share);
    bool promised = problem->knows_opt && !problem->speeds.count;
    mpq_srcptr top = promised ? problem->known_opt : numbers_extreme(&part, 1);
    double pitch = area.width / (double)bars;
    for (size_t i = 0; i < bars && mpq_sgn(top); i++) {
        mpq_div(share, part.at[bars > 1 ? i * (machines - 1) / (bars - 1) : 0], top);
        double tall = area.height * MIN(mpq_get_d(share), 1);
        if (tall > 0)
            outline->canvas->pen->box(
                outline->canvas,
                (Box){area.x + pitch * (double)i, area.y + area.height - tall, pitch * 0.8, tall},
                0x3b78b8);
    }
    canvas_line(outline->canvas, (Point){area.x, area.y + area.height},
                (Point){area.x + area.width, area.y + area.height}, (Stroke){MUTED, 0.4, SOLID});
    mpq_clear(share);
    numbers_clear(&part);
}

static void draw_cells(const Outline *outline, const Row *row, double y, Colour colour) {
    const Canvas *canvas = outline->canvas;
    double x = canvas->margin, spare = canvas->width - 2 * canvas->margin + GAP, shown = 0;
    for (int column = 0; column < COLUMNS; column++) {
        spare -= outline->width[column] > 0 ? outline->width[column] + GAP : 0;
        shown += outline->width[column] > 0;
    }
    for (int column = 0; column < COLUMNS; column++) {
        if (outline->width[column] > 0 && *row->cell[column].text)
            canvas_text(canvas, (Point){x + (column == LOADS ? loads_offset(outline, row) : 0), y},
                        (Font){.size = FONT_SMALL, colour}, row->cell[column].text);
        x += outline->width[column] > 0 ? outline->width[column] + GAP + spare / shown : 0;
    }
}

static void draw_row(const Outline *outline, size_t index, double top) {
    const Canvas *canvas = outline->canvas;
    const Step *step = &outline->steps.at[index];
    const Row *row = &outline->rows[index], *above = &outline->rows[row->above];
    double y = top + ((double)index + 0.5) * outline->pitch, half = outline->pitch * 0.42;
    double x = canvas->margin + row->indent * outline->indent;
    double stem = canvas->margin + above->indent * outline->indent + 2;
    if (index % 2)
        canvas->pen->box(
            canvas,
            (Box){x, y - outline->pitch / 2, canvas->width - canvas->margin - x, outline->pitch},
            0xf6f7f8);
    Point elbow[] = {
        {stem, top + ((double)row->above + 0.5) * outline->pitch + half}, {stem, y}, {x, y}};
    if (index)
        canvas->pen->path(canvas, elbow, row->indent > above->indent ? 3 : 2,
                          (Stroke){MUTED, 0.7, SOLID});
    bool is_last = !outline->cases->strategy->nodes[step->last].next_count;
    Colour fill = is_last ? 0x5b6470 : 0xd5e4f2;
    canvas->pen->box(canvas, (Box){x, y - half, outline->name_width, 2 * half}, fill);
    canvas_text(canvas, (Point){x + outline->name_width / 2, y},
                (Font){FONT_TINY, ink_on(fill), ALIGN_CENTRE, false},
                step_name(outline->cases, step).text);
    draw_bars(outline, step->first,
              (Box){x + outline->name_width + 3, y - half, outline->bars_width, 2 * half});
    draw_cells(outline, row, y, INK);
}

static Words how_to_read(const Cases *cases) {
    const Strategy *strategy = cases->strategy;
    Words told = words("Each reply leads to another case or reaches the ratio");
    if (strategy->problem.knows_opt && !strategy->ratio.infinite)
        words_add(&told, ", with %s %s %s", objective_name(strategy->problem.objective),
                  strategy->problem.objective == MAKESPAN ? "at least" : "at most",
                  promised_limit(cases).text);
    words_add(&told, ". No case follows a dark one.");
    if (strategy->dominance)
        words_add(&told, " Loads are compared %s.", cases_comparing(strategy));
    words_add(&told, " %s", cases_extent(cases).text);
    return told;
}

static void draw_outline(Outline *outline) {
    Canvas *canvas = outline->canvas;
    const Cases *cases = outline->cases;
    size_t count = outline->steps.count;
    outline->pitch =
        canvas_font_size(canvas, FONT_SMALL) * (canvas->paper && count > 30 ? 1.25 : 1.6);
    outline->bars_width = MIN(cases->strategy->problem.machines, 6) * (canvas->paper ? 3 : 4);
    for (size_t i = 0; i < count; i++)
        outline->name_width = MAX(
            outline->name_width,
            4 + canvas_text_width(canvas, FONT_TINY, step_name(cases, &outline->steps.at[i]).text));
    arrange_rows(outline);
    fit_cells(outline);
    double y = canvas_heading(canvas, cases_title(cases).text, cases_setting(cases).text);
    canvas_text(canvas, (Point){canvas->margin, y + outline->pitch / 2},
                (Font){.size = FONT_SMALL, MUTED}, "case");
    draw_cells(outline, &outline->rows[count], y + outline->pitch / 2, MUTED);
    y += outline->pitch + 3;
    canvas_line(canvas, (Point){canvas->margin, y - 2},
                (Point){canvas->width - canvas->margin, y - 2}, (Stroke){INK, 0.6, SOLID});
    for (size_t i = 0; i < count; i++)
        draw_row(outline, i, y);
    y += (double)count * outline->pitch;
    y = canvas_paragraph(canvas, (Point){canvas->margin, y + 4}, (Font){.size = FONT_SMALL, MUTED},
                         how_to_read(cases).text);
    canvas_close(canvas, y);
}

bool cases_draw(Canvas *canvas, Cases *cases, Error *error) {
    Outline outline = {.canvas = canvas, .cases = cases};
    size_t enough = canvas->paper ? ROWS_ON_A_PAGE : ROWS_ON_A_SCREEN;
    list_steps(&outline.steps, cases);
    if (cases->depth == SIZE_MAX && outline.steps.count > enough)
        narrow_to_fit(&outline.steps, cases, enough);
    size_t count = outline.steps.count;
    if (count <= MOST_ROWS) {
        outline.rows = NEW(Row, count + 1);
        draw_outline(&outline);
    } else {
        free(text_close(&canvas->body));
    }
    free(outline.rows);
    steps_free(&outline.steps);
    return count <= MOST_ROWS ||
           FAIL(error,
                "that depth gives %zu rows, and a picture has at most %d; lower --depth, or write "
                "the graph with -o graph.dot",
                count, MOST_ROWS);
}
