// The moves that the adversary may make. A hand is the jobs sent so far, in any order, and a move
// leads from one hand to another. The cost of all this follows the jobs, and not their digits.
#pragma once

#include "adversary/game/free/desk.h"

// Sizes that are not whole are scaled to about this total.
#define HAND_TOTAL 0x1p46

typedef struct Hand Hand;

typedef struct {
    int64_t size;
    Hand *next;
} HandMove;

// Loads, times Desk.sign, one row after another.
typedef struct {
    int64_t *at;
    size_t count, room;
} LoadRows;

struct Hand {
    int count;
    int64_t total;
    int64_t *size;       // ascending
    int *machine;        // an offline schedule, or null
    bool is_packed;      // as well as the packer can
    int64_t work, speed; // then its value is the one over the other

    HandMove *moves;
    int move_count;
    int menu_depth; // so many more jobs may come from the menu
    bool has_menu_moves;
    bool goes_on; // play may not stop here

    // For minimax.c.
    uint64_t solved_in;
    LoadRows won, lost;
    int64_t *threshold;
    bool threshold_is_final;

    uint64_t key;
    Hand *in_bucket;
};

typedef struct {
    Desk *desk;
    int64_t *speed;
    mpq_t promise; // the optimum or the sum
    double slack;  // the share by which sizes that were rounded may miss it
    uint64_t packing_work;
    bool packed_roughly; // some packing is not known to be the best

    // Further moves for the hands with a menu_depth, within these limits.
    const int64_t *menu;
    int menu_count, most_copies;
    int64_t most_total;
    bool ascending;
    bool is_cut_off; // a play has met the engine's limit on jobs

    Hand *empty;
    Hand **buckets;
    size_t count, bucket_count, bytes;
    uint64_t solves;
} Hands;

void hands_init(Hands *hands, Desk *desk, const double *speed);
void hands_clear(Hands *hands);
// Turns a promised optimum from the time of this problem's speeds into that of the hands' whole
// ones.
void hands_convert_promise(Hands *hands, const Problem *stated);

// Adds the move, unless it is there, and returns the hand that it leads to. Null if `from` is, or
// if the move breaks the order, a promised sum or the limit on jobs.
Hand *hands_add_move(Hands *hands, Hand *from, int64_t size);

// A schedule to start from, as each job's size and machine. It sorts them.
typedef struct {
    int64_t size;
    int machine;
} SizedJob;
void hand_suggest(Hands *hands, Hand *hand, SizedJob *jobs);

void hand_list_moves(Hands *hands, Hand *hand);
void hand_pack(Hands *hands, Hand *hand);
