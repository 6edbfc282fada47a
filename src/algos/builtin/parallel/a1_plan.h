// What A1 works out before the first job: an optimal schedule for every guess of the large jobs.
#pragma once

#include "algos/constants.h"

enum { A1_MOST_CLASSES = 64 };

// What one machine holds: how many jobs of each class, and their rounded sizes' sum times `scale`.
typedef struct {
    Amount load;
    uint16_t count[A1_MOST_CLASSES];
} Pattern;

// `repeat` machines with one pattern, on top of the lighter machines of another layout.
typedef struct {
    int pattern, repeat, below; // layout 0 is the empty one
} Layout;

typedef struct {
    int machines;
    int classes; // of large jobs; class c here is I_(c+1) of the paper
    Amount scale;
    Factor upper[A1_MOST_CLASSES + 1]; // of the small jobs, then of each class
    Pattern *patterns;                 // by ascending load; the first is empty
    Layout *layouts;
    uint16_t *guesses; // `classes` counts for each member
    int *layout_of;    // each member
    int *index;        // a hash table of members, counted from 1
    size_t pattern_count, layout_count, members, index_size;
    size_t pattern_room, layout_room, guess_room, member_room;
} A1Plan;

// Null, with the family's size in the message, if it is too large.
A1Plan *a1_plan_new(Algorithm *algorithm, Amount epsilon, Error *error);
void a1_plan_free(void *untyped);

// The member with this guess, or -1.
int a1_plan_find(const A1Plan *plan, const uint16_t *guess);
