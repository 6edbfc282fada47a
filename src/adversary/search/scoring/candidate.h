// An input on machine integers, with an offline schedule for it. Zeroed is empty.
#pragma once

#include "adversary/search/scoring/space.h"
#include "core/bytes.h"

typedef struct {
    int count, room;
    int64_t *size;
    int64_t *release; // in order; all zero unless in real time
    int *offline;     // the machine of each job
    int speed_count;
    int64_t *speed; // on related machines
    double ratio;   // from the last score; 0 if there is none
    double optimum; // the offline schedule's value, likewise
} Candidate;

void candidate_reserve(Candidate *candidate, int count);
void candidate_restart(Candidate *candidate, const Space *space); // no jobs; the space's speeds
void candidate_copy(Candidate *to, const Candidate *from);
void candidate_swap(Candidate *a, Candidate *b);
void candidate_clear(Candidate *candidate);

void candidate_insert(Candidate *candidate, int at, int64_t size, int64_t release, int offline);
void candidate_remove(Candidate *candidate, int at);

static inline void candidate_append(Candidate *candidate, int64_t size, int offline) {
    candidate_insert(candidate, candidate->count, size, 0, offline);
}

static inline int64_t candidate_speed(const Candidate *candidate, int machine) {
    return candidate->speed_count > 0 ? candidate->speed[machine] : 1;
}

int64_t candidate_top_speed(const Candidate *candidate);

// Sorts the jobs as the promises and release times demand.
void candidate_put_in_order(Candidate *candidate, const Space *space);

// Brings a scored candidate near the space's unit; exactly, if it has to grow.
void candidate_rescale(Candidate *candidate, const Space *space);

void candidate_save(const Candidate *candidate, Bytes *bytes);
void candidate_load(Candidate *candidate, const Space *space, Reader *reader);
