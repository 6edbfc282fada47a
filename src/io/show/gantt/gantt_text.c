// Schedules in the terminal: a row for each machine, with time running to the right.
#include "io/show/gantt/gantt.h"

#include "core/memory.h"
#include "io/view/document.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { MOST_ROWS = 24, WIDEST_BAR = 80, LOAD_WIDTH = 8, CELLS_A_TICK = 7 };

typedef struct {
    FILE *out;
    const View *view;
    Gantt gantt;
    int name_width, bar_width;
    size_t next_block[2];
    bool has_sand;
} Rows;

// In ASCII, so that a byte is a cell.
static Numeral scaled(const Rows *rows, Quantity quantity, const mpq_t number, int longest) {
    mpq_t shown;
    mpq_init(shown);
    mpq_mul(shown, number, rows->view->units.factor[quantity]);
    Numeral written = numeral_within(shown, longest);
    mpq_clear(shown);
    return written;
}

// "[A--7--]", or the phase's small letter where a job has no room for brackets.
static void paint_block(Rows *rows, char *bar, const Block *block) {
    int from = (int)lround(block->start * rows->bar_width);
    int cells = (int)lround(block->end * rows->bar_width) - from;
    char letter = phase_letter(view_phase_of(rows->view, block->job));
    memset(bar + from, cells < 3 ? tolower(letter) : '-', (size_t)cells);
    rows->has_sand |= cells < 3;
    if (cells < 3)
        return;
    bar[from] = '[';
    bar[from + 1] = letter;
    bar[from + cells - 1] = ']';
    Numeral label = scaled(rows, SIZE, rows->view->sequence->input.size.at[block->job],
                           MAX(MIN(cells - 4, LIST_DIGITS), 4));
    int length = (int)strlen(label.text);
    if (length <= cells - 4)
        memcpy(bar + from + MAX((cells - length) / 2, 3), label.text, (size_t)length);
}

static Numeral name_of(const Rows *rows, int machine) {
    const Numbers *speeds = &rows->view->sequence->problem.speeds;
    Numeral name = {0};
    if (speeds->count)
        snprintf(name.text, sizeof name.text, "x%.20s",
                 scaled(rows, SPEED, speeds->at[machine], 5).text);
    else
        snprintf(name.text, sizeof name.text, "%d", machine);
    return name;
}

// One panel's part of a line. The last panel ends the line.
static void print_part(const Rows *rows, size_t panel, const char *name, const char *bar,
                       const char *load) {
    Words part =
        words("%*s %-*s %-*s", rows->name_width, name, rows->bar_width, bar, LOAD_WIDTH, load);
    bool last = panel + 1 == rows->gantt.panel_count;
    int length =
        last ? (int)strlen(part.text) : rows->name_width + rows->bar_width + 2 + LOAD_WIDTH;
    while (last && length && part.text[length - 1] == ' ')
        length--;
    fprintf(rows->out, "%.*s%s", length, part.text, last ? "\n" : "");
}

static void print_row(Rows *rows, size_t column) {
    for (size_t i = 0; i < rows->gantt.panel_count; i++) {
        const Panel *panel = &rows->gantt.panels[i];
        char bar[WIDEST_BAR + 1] = "";
        memset(bar, ' ', (size_t)rows->bar_width);
        for (size_t *at = &rows->next_block[i];
             *at < panel->count && panel->blocks[*at].column == column; ++*at)
            paint_block(rows, bar, &panel->blocks[*at]);
        int machine = panel->machine[column];
        Numeral load = scaled(rows, TIME, panel->finish.at[machine], LIST_DIGITS);
        if (strlen(load.text) >= LOAD_WIDTH) // it would touch the next panel
            load = scaled(rows, TIME, panel->finish.at[machine], 4);
        print_part(rows, i, name_of(rows, machine).text, bar, load.text);
    }
}

static int cell_of(const Rows *rows, const mpq_t time) {
    int cell = (int)lround(gantt_share(time, rows->gantt.top) * rows->bar_width);
    return MIN(cell, rows->bar_width - 1);
}

static void print_under_each(const Rows *rows, const char *bar) {
    for (size_t i = 0; i < rows->gantt.panel_count; i++)
        print_part(rows, i, "", bar, "");
}

static void print_axis(const Rows *rows) {
    char rule[WIDEST_BAR + 1] = "";
    memset(rule, '-', (size_t)rows->bar_width);
    int cut = cell_of(rows, rows->gantt.to_scale);
    if (rows->gantt.is_cut)
        memset(rule + cut, '~', (size_t)(rows->bar_width - cut));
    Numbers ticks = {0};
    round_ticks(&ticks, &rows->view->units, TIME, rows->gantt.to_scale,
                MAX(rows->bar_width / CELLS_A_TICK, 2));
    Words labels = {""};
    for (size_t i = 0; i < ticks.count; i++) {
        int cell = cell_of(rows, ticks.at[i]), used = (int)strlen(labels.text);
        rule[cell] = '+';
        Numeral label = scaled(rows, TIME, ticks.at[i], VALUE_DIGITS);
        if (!i || cell > used)
            words_add(&labels, "%*s%s", cell - used, "", label.text);
    }
    numbers_clear(&ticks);
    print_under_each(rows, rule);
    print_under_each(rows, labels.text);
}

static void print_releases(const Rows *rows) {
    const Numbers *release = &rows->view->sequence->input.release;
    char marks[WIDEST_BAR + 1] = "";
    memset(marks, ' ', (size_t)rows->bar_width);
    for (size_t job = 0; job < release->count; job++)
        marks[cell_of(rows, release->at[job])] = 'v';
    if (release->count)
        print_under_each(rows, marks);
}

static void print_panels(Rows *rows, int columns) {
    const Gantt *gantt = &rows->gantt;
    for (size_t i = 0; i < gantt->panel_count; i++)
        for (size_t column = 0; column < gantt->columns; column++)
            rows->name_width =
                MAX(rows->name_width,
                    (int)strlen(name_of(rows, gantt->panels[i].machine[column]).text));
    int margins = rows->name_width + 2 + LOAD_WIDTH;
    rows->bar_width =
        MAX(10, MIN(columns / (gantt->panel_count > 1 ? 2 : 1) - margins, WIDEST_BAR));
    for (size_t i = 0; i < gantt->panel_count; i++) {
        Words title = gantt_panel_title(gantt, &gantt->panels[i]);
        int pad = MAX(rows->bar_width + margins - (int)words_width(title.text, 0), 1);
        fprintf(rows->out, "%s%*s", words_plain(title.text).text,
                i + 1 < gantt->panel_count ? pad : 0, "");
    }
    fputc('\n', rows->out);
    print_releases(rows);
    for (size_t column = 0; column < gantt->columns; column++)
        print_row(rows, column);
    print_axis(rows);
}

static void print_phases(Document *document, const View *view) {
    Words cells[MOST_PHASES + 1][3] = {{{""}, {"Jobs"}, {"Sizes"}}};
    for (size_t i = 0; i < view->phases.count; i++) {
        cells[i + 1][0] = words("%c", phase_letter(i));
        cells[i + 1][1] = phase_jobs(&view->phases.at[i]);
        cells[i + 1][2] = view_phase_words(view, i, 8);
    }
    document_table(document, cells[0], view->phases.count + 1, 3);
}

void gantt_print(FILE *out, const View *view, int columns) {
    const Sequence *sequence = view->sequence;
    Rows rows = {.out = out, .view = view};
    gantt_init(&rows.gantt, view, MOST_ROWS);
    Document document = {.out = out, .columns = columns};
    document_title(&document, view_title(view).text);
    document_paragraph(&document, view_setting(view).text);
    fputc('\n', out);
    print_panels(&rows, columns);
    print_phases(&document, view);
    Words notes = {""};
    if (rows.gantt.columns < (size_t)sequence->problem.machines)
        words_add(&notes, " These are %zu of %d machines, evenly spaced.", rows.gantt.columns,
                  sequence->problem.machines);
    words_add(&notes, "%s%s%s", rows.has_sand ? " Small letters are short jobs of that phase." : "",
              sequence->problem.realtime ? " A v marks a release." : "",
              sequence->problem.speeds.count ? " An x stands before a speed." : "");
    if (rows.gantt.is_cut)
        words_add(&notes, " %s", gantt_cut_note(&rows.gantt).text);
    if (sequence->online_kind == ONLINE_ESTIMATE)
        words_add(&notes, " %s", view_estimate(view).text);
    if (*notes.text)
        document_paragraph(&document, notes.text + 1);
    gantt_clear(&rows.gantt);
}
