// The online schedule beside the offline one. Times are shares of the latest finish in either.
// Where that would leave the optimum too small to see, the axis is cut: it is to scale up to a
// little above the optimum, and the jobs that end later share the rest of their column equally.
#pragma once

#include "io/show/canvas/canvas.h"
#include "io/view/view.h"

typedef struct {
    size_t job, column;
    double start, end;
} Block;

typedef struct {
    const Schedule *schedule;
    bool is_online;
    double value;
    Numbers finish; // of every machine
    int *machine;   // of each column
    Block *blocks;  // by column, then by start
    size_t count;
} Panel;

typedef struct {
    const View *view;
    Panel panels[2];
    size_t panel_count;
    size_t columns; // fewer than the machines if those are sampled, evenly in their order
    mpq_t latest;   // finish of any machine
    bool is_cut;
    mpq_t to_scale; // where the axis is cut, or else ends
    mpq_t top;      // the time that the whole axis would stand for, if all of it were to scale
} Gantt;

#define SHARE_TO_SCALE 0.75 // of an axis that is cut

void gantt_init(Gantt *gantt, const View *view, size_t most_columns);
void gantt_clear(Gantt *gantt);

double gantt_share(const mpq_t part, const mpq_t whole); // 0 if the whole is

// At most so many steps from 0 to `end`, in the file's units, that are round in the view's.
void round_ticks(Numbers *ticks, const Units *units, Quantity quantity, const mpq_t end, int most);

Words tick_label(const Units *units, Quantity quantity, const mpq_t tick);

// "Past 1.5 the axis is not to scale, and the last machine ends at 90.", if it is cut.
Words gantt_cut_note(const Gantt *gantt);

Words gantt_panel_title(const Gantt *gantt, const Panel *panel); // "online: makespan 3"

void gantt_print(FILE *out, const View *view, int columns);
void gantt_draw(Canvas *canvas, const View *view);
