// The online schedule beside the offline one. Times are shares of the latest finish in either.
#pragma once

#include "core/sequence.h"
#include "io/show/canvas/canvas.h"

#define UNREPLAYED_WARNING "Not verified: the algorithm was not replayed."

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
    const Sequence *sequence; // the one given, or `rescaled`
    Sequence rescaled;        // in units of the offline value, if that is too long to read
    Panel panels[2];
    size_t panel_count;
    size_t columns; // fewer than the machines if those are sampled, evenly in order of load
    mpq_t latest;
} Gantt;

void gantt_init(Gantt *gantt, const Sequence *sequence, size_t most_columns);
void gantt_clear(Gantt *gantt);

static inline bool gantt_is_rescaled(const Gantt *gantt) {
    return gantt->sequence == &gantt->rescaled;
}

double gantt_share(const Gantt *gantt, const mpq_t time);

// The caller frees both.
char *gantt_title(const Sequence *sequence); // "Ratio 3/2 = 1.500000 against list"
char *gantt_panel_title(const Gantt *gantt, const Panel *panel); // "online: makespan 3"

void gantt_print(FILE *out, const Sequence *sequence, int columns);
void gantt_draw(const Canvas *canvas, const Sequence *sequence);
