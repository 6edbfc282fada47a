// Schedules in the terminal: a row for each machine, with time running to the right.
#include "io/show/gantt/gantt.h"

#include "core/memory.h"
#include "io/summary.h"

#include <math.h>
#include <string.h>

enum { MOST_ROWS = 24, WIDEST_BAR = 80, LOAD_WIDTH = 8 };

// Returns false for a job that is too small to have a cell of its own.
static bool paint_block(char *bar, int width, const Block *block, const mpq_t size) {
    int from = (int)lround(block->start * width), cells = (int)lround(block->end * width) - from;
    if ((block->end - block->start) * width < 1) {
        memset(bar + from, ':', (size_t)cells);
        return false;
    }
    memset(bar + from, cells > 1 ? '-' : '|', (size_t)cells);
    if (cells > 1) {
        bar[from] = '[';
        bar[from + cells - 1] = ']';
    }
    char *label = summary_rounded(size, MAX(cells - 2, 1));
    int length = (int)strlen(label);
    for (int i = 0; length <= cells - 2 && i < length; i++)
        bar[from + (cells - length) / 2 + i] = label[i];
    free(label);
    return true;
}

typedef struct {
    int name_width, bar_width;
    size_t next_block[2];
    bool has_sand;
} Rows;

static void print_row(FILE *out, const Gantt *gantt, Rows *rows, size_t column) {
    for (size_t i = 0; i < gantt->panel_count; i++) {
        const Panel *panel = &gantt->panels[i];
        char bar[WIDEST_BAR + 1] = "";
        memset(bar, ' ', (size_t)rows->bar_width);
        for (size_t *at = &rows->next_block[i];
             *at < panel->count && panel->blocks[*at].column == column; ++*at)
            rows->has_sand |= !paint_block(bar, rows->bar_width, &panel->blocks[*at],
                                           gantt->sequence->input.size.at[panel->blocks[*at].job]);
        char *load = summary_rounded(panel->finish.at[panel->machine[column]], LOAD_WIDTH - 1);
        fprintf(out, "%*d %s %-*s", rows->name_width, panel->machine[column], bar,
                i + 1 < gantt->panel_count ? LOAD_WIDTH : 0, load);
        free(load);
    }
    fputc('\n', out);
}

void gantt_print(FILE *out, const Sequence *sequence, int columns) {
    Gantt gantt;
    gantt_init(&gantt, sequence, MOST_ROWS);
    int machines = sequence->problem.machines;
    Rows rows = {.name_width = snprintf(NULL, 0, "%d", machines - 1)};
    int margins = rows.name_width + 2 + LOAD_WIDTH;
    rows.bar_width = MAX(10, MIN(columns / (int)gantt.panel_count - margins, WIDEST_BAR));

    summary_print_input(out, &sequence->problem, &sequence->algorithm, &sequence->input);
    fputc('\n', out);
    for (size_t i = 0; i < gantt.panel_count; i++) {
        char *title = gantt_panel_title(&gantt, &gantt.panels[i]);
        fprintf(out, "%-*s", i + 1 < gantt.panel_count ? rows.bar_width + margins : 0, title);
        free(title);
    }
    fputc('\n', out);
    for (size_t column = 0; column < gantt.columns; column++)
        print_row(out, &gantt, &rows, column);
    if (gantt.columns < (size_t)machines)
        fprintf(out, "(%zu of %d machines, evenly spaced from the fullest to the emptiest)\n",
                gantt.columns, machines);
    if (gantt_is_rescaled(&gantt))
        fputs("(the bars are labelled in units of the offline value)\n", out);
    if (rows.has_sand)
        fputs("(':' stands for jobs that are too small to draw)\n", out);
    if (sequence->unreplayed)
        fputs(UNREPLAYED_WARNING "\n", out);
    if (sequence->algorithm.name) {
        fputc('\n', out);
        summary_print_ratio(out, sequence, NULL);
    }
    gantt_clear(&gantt);
}
