// The (1+1) evolution strategy with covariance adaptation. It learns the direction of a ridge,
// which is where the best inputs lie: several bounds on the optimum meet there.
#pragma once

#include "core/pcg.h"

#include <stdbool.h>

enum { MOST_GENES = 32 };

typedef struct {
    int genes;
    double step, success_rate;
    double shape[MOST_GENES][MOST_GENES]; // a square root of the covariance
    double normal[MOST_GENES];            // the last draw
    double offset[MOST_GENES];            // that, shaped
} Evolution;

void evolution_start(Evolution *evolution, int genes, double step);

// The next change to try, one entry a gene; then whether it was kept.
void evolution_propose(Evolution *evolution, Pcg *pcg, double *change);
void evolution_learn(Evolution *evolution, bool kept);
