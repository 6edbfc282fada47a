// A partial schedule in the general model, with the time at which each machine finishes.
#pragma once

#include "opt/any_model/branch_and_bound.h"

// The time work / speed, kept apart so that comparing needs no division.
typedef struct {
    Amount work, speed;
} Time;

static inline bool time_before(Time a, Time b) {
    return !amount_scaled_le(b.work, a.speed, a.work, b.speed);
}

static inline bool time_better(const General *general, Time a, Time b) {
    return general->cover ? time_before(b, a) : time_before(a, b);
}

typedef struct {
    Solver *solver;
    const General *general;
    int *machine;
    Amount *work;      // of each machine: its finishing time times its speed
    Amount *volume;    // the same without idle time
    int *first, *next; // in real time, each machine's jobs in order of release, ended by -1
    int *release_rank;
} Shop;

// Empty, on scratch.
Shop shop_new(Solver *solver, const General *general);
void shop_empty(Shop *shop);

// The work of a machine if it took one job and gave up another; either may be -1.
Amount shop_work_if(const Shop *shop, int machine, int taken, int given);

// Promoted Amounts that these make must outlive their use in the shop.
void shop_add(Shop *shop, int job, int machine);
void shop_remove(Shop *shop, int job);
void shop_fill(Shop *shop, const int *machine);

static inline Time shop_finish(const Shop *shop, int machine) {
    return (Time){shop->work[machine], shop->general->speed[machine]};
}

// The machine that gives the schedule its value.
int shop_worst(const Shop *shop);

// A time that no schedule can beat. `rest` is the total size from each job of by_size on.
Time shop_bound(const Shop *shop, const Amount *rest);

// Fills an empty shop greedily, largest job first.
void shop_fill_greedily(Shop *shop);

// Moves and swaps jobs while that relieves the worst machine and its time is worse than `enough`.
void shop_improve(Shop *shop, Time enough);
