// Inside a Solver: scratch memory and the meter of work. Private to src/opt.
#pragma once

#include "core/memory.h"
#include "core/pcg.h"
#include "opt/solver.h"
#include "opt/switches.h"

#include <stdatomic.h>
#include <string.h>

enum { SCRATCH_BLOCKS = 40, SCRATCH_FIRST_BYTES = 1 << 16 };

// The numbers of an Instance sum to less than the first, so adding a slack to a load cannot wrap.
#define TOTAL_LIMIT (INT64_C(1) << 61)
#define MOST_SLACK (INT64_C(1) << 62)

typedef struct {
    int block;
    size_t used;
} ScratchMark;

// The costs that are still of interest to any thread: from `low` to before `high`.
typedef struct {
    _Atomic int64_t low, high;
} SharedRange;

#define NO_COST INT64_MIN

struct Solver {
    size_t memory;
    unsigned without; // a set of rules
    double deadline;
    Pcg pcg; // seeded at each call

    uint64_t nodes;
    uint64_t stop_at;    // the node count at which the current step must give up
    uint64_t next_check; // when to look at `stop_at`, the clock and the other threads again
    bool interrupted;    // by the clock

    const SharedRange *shared; // null unless other threads work beside this one
    int64_t asked; // the cost in question, or NO_COST. Once it is settled, there is no work left.
    Solver **helpers; // one for each thread
    int helper_count;

    char *blocks[SCRATCH_BLOCKS]; // each twice as large as the one before
    ScratchMark top;
};

// From now on long searches are shared among so many threads, which share the memory too.
void solver_add_threads(Solver *solver, int threads);

static inline bool uses(const Solver *solver, Rule rule) {
    return !(solver->without & rule);
}

// Uninitialised memory from a stack. Setting `top` back to an earlier value releases it.
void *scratch_next_block(Solver *solver, size_t bytes) __attribute__((returns_nonnull));

static inline void *scratch_take(Solver *solver, size_t bytes) {
    bytes = (bytes + 15) & ~(size_t)15;
    ScratchMark *top = &solver->top;
    if (top->used + bytes > (size_t)SCRATCH_FIRST_BYTES << top->block)
        return scratch_next_block(solver, bytes);
    top->used += bytes;
    return solver->blocks[top->block] + top->used - bytes;
}

#define SCRATCH(solver, Type, count) ((Type *)scratch_take(solver, (size_t)(count) * sizeof(Type)))
#define SCRATCH_ZEROS(solver, Type, count)                                                         \
    ((Type *)memset(SCRATCH(solver, Type, count), 0, (size_t)(count) * sizeof(Type)))

// Begins a call that may do `work` nodes for every 64 jobs; 0 is no limit.
void work_start(Solver *solver, uint64_t work, int jobs);

bool work_check(Solver *solver);

// Counts work, and says whether more may follow. The unit is a node of a search; a pass over jobs,
// machines or words is charged a fraction of its length.
static inline bool spend(Solver *solver, uint64_t nodes) {
    solver->nodes += nodes;
    return solver->nodes < solver->next_check || work_check(solver);
}

static inline uint64_t work_left(const Solver *solver) {
    return solver->stop_at > solver->nodes ? solver->stop_at - solver->nodes : 0;
}

// Allows at most `nodes` more, until work_widen is given the value returned.
static inline uint64_t work_narrow(Solver *solver, uint64_t nodes) {
    uint64_t outer = solver->stop_at;
    if (nodes < work_left(solver))
        solver->stop_at = solver->nodes + nodes;
    solver->next_check = MIN(solver->next_check, solver->stop_at);
    return outer;
}

static inline void work_widen(Solver *solver, uint64_t outer) {
    solver->stop_at = outer;
}
