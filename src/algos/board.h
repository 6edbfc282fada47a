// One schedule under construction: what a list algorithm sees when a job arrives.
#pragma once

#include "core/amount.h"
#include "core/bytes.h"
#include "core/problem.h"

// What the algorithm knows before the first job, in the same unit as the jobs.
typedef struct {
    const Amount *speed;         // of each machine; null on identical machines
    Amount known_opt, known_sum; // zero unless promised
    bool rough;                  // a search is guessing: floating point will do
    uint64_t seed;               // for an algorithm that samples
    bool samples;                // one that may sample is to play one outcome
} Setting;

// A slot is an index into `load`. On identical machines the slots ascend by load; on related ones
// slot i is machine i, and its load is work, to be divided by the speed.
typedef struct {
    int machines;
    Amount *load;
    int *machine; // the machine in each slot
    Amount total; // of the jobs placed so far
    Setting setting;
    Bytes memory; // what an algorithm with one has left; empty before the first job
} Board;

void board_init(Board *board, int machines);
void board_clear(Board *board);
void board_restart(Board *board, const Setting *setting);
void board_copy(Board *to, const Board *from);

Amount board_value(const Board *board, Objective objective);

// The slot that finishes first; the lowest such.
int board_least_loaded(const Board *board);

// On identical machines every speed is 1.
static inline Amount board_speed(const Board *board, int slot) {
    return board->setting.speed ? board->setting.speed[slot] : AMOUNT_ONE;
}

// Whether the slot is faster than `other`, or there is no other (-1).
static inline bool board_is_faster(const Board *board, int slot, int other) {
    return other < 0 || amount_lt(board_speed(board, other), board_speed(board, slot));
}

// The slow halves of the two functions below, for more slots than this.
enum { FEW_SLOTS = 32 };
Amount board_long_sum(const Board *board, int first, int end);
int board_make_way(Board *board, int slot, Amount raised);

// Of the loads in the slots from `first` to before `end`.
static inline Amount board_sum(const Board *board, int first, int end) {
    if (end - first > FEW_SLOTS)
        return board_long_sum(board, first, end);
    Amount sum = AMOUNT_ZERO;
    for (int slot = first; slot < end; slot++)
        sum = amount_add(sum, board->load[slot]);
    return sum;
}

// Puts the job in the slot and returns the machine that got it.
static inline int board_put(Board *board, int slot, Amount job) {
    Amount *load = board->load;
    int *machine = board->machine;
    int chosen = machine[slot];
    Amount raised = amount_add(load[slot], job);
    int last = board->setting.speed ? slot : board->machines - 1;
    if (last - slot > FEW_SLOTS)
        last = slot = board_make_way(board, slot, raised);
    for (; slot < last && !amount_sorts_before(raised, load[slot + 1]); slot++) {
        load[slot] = load[slot + 1];
        machine[slot] = machine[slot + 1];
    }
    load[slot] = raised;
    machine[slot] = chosen;
    board->total = amount_add(board->total, job);
    return chosen;
}
