// The hot path of a score: a memoryless algorithm on identical machines, played from the first job
// that differs from the last input that was kept.
#pragma once

#include "adversary/search/scoring/candidate.h"
#include "algos/player.h"

// The ascending loads before each job and after the last, a row each.
typedef struct {
    Amount *rows;
    int64_t *size;
    int count; // jobs
    Amount known_opt, known_sum;
} Course;

typedef struct {
    Course kept, trial; // the trial's own rows and sizes begin at `forked`
    int forked;
} History;

void history_init(History *history, int machines);
void history_clear(History *history);
void history_forget(History *history);

bool history_has_room(int jobs, int machines);

// The final loads after the first `count` jobs. It gives up, with null, as soon as the least of
// them is sure to lie outside `least`..`most`; or on failure, and then sets `failed`.
const Amount *history_play(History *history, Player *player, const Setting *setting,
                           const int64_t *size, int count, int64_t least, int64_t most,
                           bool *failed, Error *error);

// The last play is one that later inputs will be changed from.
void history_keep(History *history, int machines);
