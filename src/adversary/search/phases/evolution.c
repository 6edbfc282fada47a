#include "adversary/search/phases/evolution.h"

#include <math.h>

static const double wanted_success = 2.0 / 11;

void evolution_start(Evolution *evolution, int genes, double step) {
    *evolution = (Evolution){.genes = genes, .step = step, .success_rate = wanted_success};
    for (int i = 0; i < genes; i++)
        evolution->shape[i][i] = 1;
}

void evolution_propose(Evolution *evolution, Pcg *pcg, double *change) {
    for (int i = 0; i < evolution->genes; i++)
        evolution->normal[i] = pcg_gaussian(pcg);
    for (int i = 0; i < evolution->genes; i++) {
        evolution->offset[i] = 0;
        for (int j = 0; j < evolution->genes; j++)
            evolution->offset[i] += evolution->shape[i][j] * evolution->normal[j];
        change[i] = evolution->step * evolution->offset[i];
    }
}

void evolution_learn(Evolution *evolution, bool kept) {
    int genes = evolution->genes;
    evolution->success_rate += (kept - evolution->success_rate) / 12;
    double surplus = (evolution->success_rate - wanted_success) / (1 - wanted_success);
    evolution->step = fmin(evolution->step * exp(surplus / (2 + genes)), 0.5);
    if (!kept || evolution->success_rate > 0.44)
        return;
    // The covariance gains a rank-one term along the kept offset.
    double rate = 1.0 / (genes + 3);
    double length = 0;
    for (int i = 0; i < genes; i++)
        length += evolution->normal[i] * evolution->normal[i];
    double keep = sqrt(1 - rate);
    double gain = keep / length * (sqrt(1 + rate * length / (1 - rate)) - 1);
    for (int i = 0; i < genes; i++)
        for (int j = 0; j < genes; j++)
            evolution->shape[i][j] =
                keep * evolution->shape[i][j] + gain * evolution->offset[i] * evolution->normal[j];
}
