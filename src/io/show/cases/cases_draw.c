// A small strategy as an outline: a row for each case, under the case that leads to it.
#include "io/show/cases/cases.h"

#include "core/memory.h"
#include "core/text.h"

enum { MOST_CASES = 150, MARGIN = 20, TOP = 76, ROW = 22, INDENT = 18, FONT = 11, WIDEST = 2000 };

typedef struct {
    double x;
    char *state, *move;
} Row;

static Row row_of(const Cases *cases, size_t index, const Row *rows) {
    const Strategy *strategy = cases->strategy;
    size_t at = cases->node[index];
    const StrategyNode *node = &strategy->nodes[at];
    char *loads = case_loads(strategy, node), *jobs = case_jobs(node);
    char *ending = case_ending(strategy, node), *packing = case_packing(node);
    Text move;
    text_open(&move);
    fprintf(move.out, "send %s", jobs);
    for (size_t i = 0; i < node->next_count; i++)
        if (cases->parent[node->next[i]] != at)
            fprintf(move.out, "; may lead to case %zu", cases->number[node->next[i]]);
    if (ending)
        fprintf(move.out, "%s %s (%s)", node->next_count ? "; else" : ":", ending, packing);
    Row row = {index ? rows[cases->number[cases->parent[at]] - 1].x + INDENT : MARGIN,
               format_text("%zu. loads %s%s", index + 1, cases_relation(strategy), loads),
               text_close(&move)};
    free(loads);
    free(jobs);
    free(ending);
    free(packing);
    return row;
}

static double state_width(const Row *row) {
    return MIN(text_width(row->state, FONT) + 12, WIDEST / 2.0);
}

static void draw_row(const Canvas *canvas, const Cases *cases, const Row *rows, size_t index) {
    const Row *row = &rows[index];
    double y = TOP + (double)index * ROW, width = state_width(row);
    size_t above = cases->number[cases->parent[cases->node[index]]] - 1;
    double stem = rows[above].x + INDENT / 2.0;
    Point elbow[] = {{stem, TOP + (double)above * ROW + 9}, {stem, y}, {row->x, y}};
    if (index)
        canvas->pen->path(canvas->out, elbow, LENGTH(elbow), (Stroke){MUTED, 1, false});
    bool is_leaf = !cases->strategy->nodes[cases->node[index]].next_count;
    canvas->pen->box(canvas->out, (Box){row->x, y - 9, width, 18},
                     is_leaf ? LAST_CASE_COLOUR : CASE_COLOUR);
    Font font = {FONT, INK, ALIGN_LEFT, false};
    canvas_text(canvas, (Point){row->x + 6, y}, font, width, "%s", row->state);
    canvas_text(canvas, (Point){row->x + width + 8, y}, font, WIDEST / 2.0, "%s", row->move);
}

bool cases_draw(const Canvas *canvas, const Cases *cases, Error *error) {
    if (cases->count > MOST_CASES)
        return FAIL(error,
                    "the strategy has %zu cases, and a picture at most %d; write its graph with "
                    "-o graph.dot, or a page to play with -o page.html",
                    cases->count, MOST_CASES);
    Row *rows = NEW(Row, cases->count);
    char *title = cases_title(cases->strategy), *problem = cases_rules(cases->strategy);
    double width =
        MAX(text_width(title, TITLE_FONT.size), text_width(problem, SUBTITLE_FONT.size)) + MARGIN;
    for (size_t i = 0; i < cases->count; i++) {
        rows[i] = row_of(cases, i, rows);
        width = MAX(width, rows[i].x + state_width(&rows[i]) + 8 +
                               MIN(text_width(rows[i].move, FONT), WIDEST / 2.0));
    }
    canvas->pen->begin(canvas->out, width + MARGIN, TOP + (double)cases->count * ROW);
    canvas_text(canvas, (Point){MARGIN, 24}, TITLE_FONT, width, "%s", title);
    canvas_text(canvas, (Point){MARGIN, 46}, SUBTITLE_FONT, width, "%s", problem);
    for (size_t i = 0; i < cases->count; i++) {
        draw_row(canvas, cases, rows, i);
        free(rows[i].state);
        free(rows[i].move);
    }
    canvas->pen->end(canvas->out);
    free(rows);
    free(title);
    free(problem);
    return true;
}
