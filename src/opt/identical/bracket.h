// The optimum on identical machines, held between a bound and the best schedule so far.
#pragma once

#include "opt/identical/question.h"

typedef struct Crew Crew;

// Only costs from `low` up to but not including `high` are still of interest. To decide a limit,
// start with just that one. Then `low` rises by proof, and `high` falls with each better schedule.
typedef struct {
    Solver *solver;
    Jobs jobs;
    int64_t low, high;
    int64_t cost; // of `machine`; INT64_MAX before there is one
    int *machine, *trial;
    // Up to here `low` may only have been asked for, and the optimum of these jobs lie below it.
    int64_t asked_low;
    // These are there for the long turns; see crew.h.
    Crew *crew; // only beside other threads
    Ledger *ledger;
    struct PatternLp *patterns;
} Bracket;

static inline bool bracket_is_open(const Bracket *bracket) {
    return bracket->low < bracket->high;
}

// Whether there is reason, and work, to go on.
bool bracket_goes_on(Bracket *bracket);

// Keeps the schedule in `trial` if its cost is better.
void bracket_offer(Bracket *bracket, int64_t cost);

// Improves the best schedule by local search.
void bracket_polish(Bracket *bracket, int width);

// Anneals a copy of the best schedule towards this cost. True if it gets there.
bool bracket_anneal(Bracket *bracket, int64_t cost, uint64_t effort);

// Asks a search whether this cost can be met, and narrows the bracket.
OptAnswer bracket_probe(Bracket *bracket, Search *search, int64_t cost);

// The same for a search whose tables are about all the jobs, so that none may be left out.
OptAnswer bracket_probe_all(Bracket *bracket, Search *search, const void *tables, int64_t cost);
