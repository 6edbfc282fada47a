// Where one thread scores candidates: a player, a solver, buffers, and the effort that is left.
// A score is a guess in floating point; only adversary/score.h makes proofs.
#pragma once

#include "adversary/search/scoring/history.h"
#include "algos/player.h"
#include "core/pcg.h"
#include "opt/solver.h"

typedef enum {
    AIM_VALUE, // the ratio itself
    // The last job on top of the least loaded machine, over the optimum. No reply does better, so
    // it is a lower bound on the ratio, and it has no plateau where the algorithm piles jobs up to
    // its own threshold by choice.
    AIM_FLOOR,
    AIM_COUNT,
} Aim;

// Work is counted by a model and not by the clock, so that limits on it are reproducible.
typedef struct {
    uint64_t evals, work, eval_limit, work_limit;
    double deadline;
    bool (*interrupted)(void *context); // asked now and then; may be null
    void *context;
    uint64_t next_poll;
    bool halted; // by the clock, an interruption or a failure
    bool failed;
    Error error;
} Effort;

typedef struct {
    const Space *space;
    Player player;
    Solver *solver;
    Effort effort;
    Pcg pcg;
    uint64_t packing_work; // the solver's limit for one score; 0 makes scores exact
    uint64_t sample_seed;
    size_t memory;

    int room; // jobs in each of the next four
    Amount *size, *release, *start;
    int *online;
    bool unlisted; // the last play had too many outcomes, and so no value
    Amount *speed;
    int64_t *load; // one a machine

    History history;
} Arena;

// Close it afterwards, even on failure. `memory` caps its caches.
bool arena_open(Arena *arena, const Space *space, size_t memory, Error *error);
void arena_close(Arena *arena);

// Starts a task, whose course depends on these arguments and on nothing that came before.
void arena_begin(Arena *arena, const Effort *effort, uint64_t seed, uint64_t stream);

bool arena_poll(Arena *arena);

static inline bool arena_halted(Arena *arena) {
    Effort *effort = &arena->effort;
    return effort->halted || (effort->work >= effort->next_poll && arena_poll(arena));
}

static inline bool arena_spent(Arena *arena) {
    const Effort *effort = &arena->effort;
    return effort->evals >= effort->eval_limit || effort->work >= effort->work_limit ||
           arena_halted(arena);
}

static inline void arena_fail(Arena *arena) {
    arena->effort.failed = arena->effort.halted = true;
}

// Sets the candidate's ratio and optimum, and returns the ratio; or 0 if the candidate is outside
// the space or falls short of `threshold`. The offline schedule is improved only as far as that
// takes, and with a threshold of 0 as far as arena->packing_work allows.
double arena_score(Arena *arena, Candidate *candidate, Aim aim, double threshold);

// The same with a threshold of 0 and more effort on the offline schedule.
double arena_settle(Arena *arena, Candidate *candidate, Aim aim);

// The offline schedule's value; arena->load is left with each machine's work.
double arena_offline_value(Arena *arena, const Candidate *candidate);
Amount arena_exact_offline_value(Arena *arena, const Candidate *candidate);

// Charged calls of the solver, on the first `machines` machines.
bool arena_optimise(Arena *arena, Candidate *candidate, int machines, bool warm, uint64_t work);
OptAnswer arena_decide(Arena *arena, Candidate *candidate, const Instance *question, int64_t limit,
                       bool warm, uint64_t work);
Instance arena_instance(const Arena *arena, const Candidate *candidate, int machines);

// Fills the arena's buffers from the candidate, whose optimum it takes from the offline schedule.
Feed arena_feed(Arena *arena, const Candidate *candidate);

// Plays a feed and gives what `aim` measures; false after a failure.
bool arena_play(Arena *arena, const Feed *feed, Aim aim, Amount *value);

// What `aim` measures for the candidate; a mean, for an algorithm that samples. It may be negative
// if it is sure to be better for the algorithm than `wanted`, unless that is 0.
double arena_online_value(Arena *arena, const Candidate *candidate, Aim aim, double wanted);

// On a stepwise space: plays the candidate as a whole, and leaves its machines in arena->online.
bool arena_watch(Arena *arena, const Candidate *candidate, const Setting *setting);

// On a stepwise space: the slot for `job` after the jobs of `prefix` made `board`; -1 on failure.
int arena_reply(Arena *arena, const Candidate *prefix, const Board *board, int64_t job);
