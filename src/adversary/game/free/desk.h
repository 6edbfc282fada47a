// What one thread needs to work on a game with free sizes: its rules, a packer, dice and a budget.
#pragma once

#include "adversary/game/game.h"
#include "core/budget.h"
#include "core/pcg.h"
#include "opt/solver.h"

typedef struct {
    const Problem *problem; // one schedule, and game_check_rules has passed it
    int machines, max_jobs;
    bool limits_jobs; // the user has set that, and not the engine
    // Times a load, it gives a number that the adversary wants large: 1 for makespan, -1 for cover.
    int sign;
    bool related, promised;
    bool exact_sum; // a promised sum must be met by the moves; otherwise fillers may make it up
    double *speed;  // whole and ascending: all 1, the given ones, or a start if they are open
    int *stated_as; // each machine's place in the problem's list of speeds
    Solver *solver;
    Pcg pcg;
    uint64_t nodes; // positions, packings and pivots
    double deadline;
} Desk;

void desk_open(Desk *desk, const Problem *problem, int max_jobs);
void desk_close(Desk *desk);

static inline bool desk_is_late(const Desk *desk) {
    return out_of_time(desk->deadline);
}

// Speeds for the packer: these if they are whole, and else scaled up and rounded.
void whole_speeds(const double *speed, int machines, int64_t *whole);
