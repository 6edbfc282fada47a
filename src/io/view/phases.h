// The phases of a list of jobs, read from their sizes and places alone, so that any input has them.
#pragma once

#include "io/view/units.h"

typedef enum {
    PHASE_EQUAL,
    PHASE_STEADY, // sizes rise or fall by steps that are alike
    PHASE_ROUNDS, // one round of jobs again and again, each time larger by one factor
    PHASE_LAYER,  // one job on each machine
    PHASE_MIXED,  // short phases, gathered to keep their number low
} PhaseShape;

typedef struct {
    PhaseShape shape;
    size_t first, count; // its jobs
    size_t round;        // how many of them make a round
} Phase;

typedef struct {
    Phase *at; // the caller frees it
    size_t count;
} Phases;

// At most `most` phases, which is 2 or more. The jobs are in order of arrival. A job's machine may
// be -1 if it is not known.
Phases phases_of(const Input *input, const int *machine, int machines, size_t most);

// The phase's part of a list with an entry for each job. It borrows the entries.
static inline Numbers phase_part(const Phase *phase, const Numbers *numbers) {
    return (Numbers){numbers->at + phase->first, phase->count, 0};
}

// "$4 × 1$, $2$" if that has at most so many entries; otherwise "rising from $1$ to $2$" or the
// like.
Words phase_sizes(const Phase *phase, const Numbers *sizes, const Units *units, size_t most);

Words phase_jobs(const Phase *phase); // "5–12", counting from 1
