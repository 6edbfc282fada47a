// The offline optimum on machine integers, for inner loops.
//
// Outcomes depend on the arguments alone, never on earlier calls. A solver allocates only when it
// meets a larger instance than before. `work` limits the search nodes; 0 is no limit. It counts
// once for every 64 jobs, so that a value buys as many greedy passes (about 8 each) at any size.
#pragma once

#include "core/problem.h"

// Sizes and release times are non-negative, in any order, and together sum to less than 2^61.
typedef struct {
    Objective objective;
    int machines, count;
    const int64_t *size;
    const int64_t *speed;   // null on identical machines; else positive and below 2^31
    const int64_t *release; // null unless in real time; each machine runs in order of release
} Instance;

typedef enum { OPT_NO, OPT_YES, OPT_UNKNOWN } OptAnswer;

typedef struct Solver Solver; // one thread's workspace

Solver *solver_new(size_t memory); // a cap in bytes for its caches; 0 for a modest default
void solver_free(Solver *solver);
uint64_t solver_nodes(const Solver *solver); // work done over its life, heuristics included
void solver_switch_off(Solver *solver, unsigned rules); // see switches.h

// Writes the best assignment found to `machine`, and returns whether it is proved optimal. If
// `warm`, `machine` holds an assignment to start from, and the outcome is no worse.
bool solver_optimise(Solver *solver, const Instance *instance, int *machine, bool warm,
                     uint64_t work);

// Identical machines without release times only: can the makespan be at most `limit`, or the cover
// at least `limit`? `machine` changes only on a yes, to the witness.
OptAnswer solver_decide(Solver *solver, const Instance *instance, int64_t limit, int *machine,
                        bool warm, uint64_t work);
