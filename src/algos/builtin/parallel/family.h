// A family of schedulers that know the optimum and share nothing while they run. So they are played
// one after another, and each only until it falls behind the best so far.
#pragma once

#include "algos/constants.h"

enum { MOST_SCHEDULES = 2000000 };

// A `desk` is one thread's workspace for one plan.
typedef struct {
    void *(*open)(const void *plan, Error *error);
    void (*close)(void *desk);
    void (*dispose)(void *plan);
    // Takes the jobs and the optimum, and returns the member that is made for them.
    size_t (*load)(void *desk, const Amount *size, size_t count, Amount optimum);
    // Optional: true only if the member's makespan would be `limit` or more.
    bool (*hopeless)(const void *desk, size_t member, Amount limit);
    void (*start)(void *desk, size_t member);
    int (*assign)(void *desk, size_t job); // each job in turn; returns its machine
} FamilyKind;

typedef struct {
    const FamilyKind *kind;
    void *plan;
    size_t members;
    Factor ratio;
} Family;

// The members in the order of play: the likely one first.
static inline size_t family_turn(size_t turn, size_t likely) {
    return turn == 0 ? likely : turn - (turn <= likely);
}

// The loads of one schedule, which are cleared in time linear in its jobs.
typedef struct {
    Amount *load;
    int *machine; // of each job placed
    size_t placed, capacity;
    Amount makespan;
} Draft;

void draft_init(Draft *draft, int machines);
void draft_clear(Draft *draft);
void draft_restart(Draft *draft, size_t jobs);

static inline void draft_put(Draft *draft, int machine, Amount job) {
    draft->machine[draft->placed++] = machine;
    draft->load[machine] = amount_add(draft->load[machine], job);
    draft->makespan = amount_max(draft->makespan, draft->load[machine]);
}

// The best of the schedules that were played so far.
typedef struct {
    const Feed *feed;
    Outcome *outcome;
    int machines;
    bool found, unbeatable;
} Race;

static inline bool race_is_lost(const Race *race, Amount makespan) {
    return race->found && !race->outcome->every && amount_le(race->outcome->value, makespan);
}

// Enters schedule number `index`, finished or given up. Amounts made since `mark` are released
// unless the outcome holds one.
void race_enter(Race *race, const Draft *draft, size_t index, size_t mark);

// Jobs sorted into classes by size. Class c reaches up to upper[c] times the optimum.
typedef struct {
    int *band;
    Amount *scaled; // each size times the scale, to be compared with whole multiples of the optimum
    size_t class_room, scaled_room;
} Classes;

void classes_assign(Classes *classes, const Factor *upper, int count, Amount scale,
                    const Amount *size, size_t jobs, Amount optimum);
void classes_clear(Classes *classes);

// Reads the parameter "eps", which lies in (0, 1], and refuses any objective but makespan.
bool family_epsilon(Algorithm *algorithm, Amount *epsilon, Error *error);

// These fill the algorithm's rule, a Family. The first reads or sets the parameter "keep".
bool a1_prepare(Algorithm *algorithm, Amount epsilon, Error *error);
bool a2_prepare(Algorithm *algorithm, Amount epsilon, Error *error);
double a2_least_machines(Amount epsilon);

// The algorithm as a family, if it is one or is memoryless; the plan stays the algorithm's.
bool family_of(Algorithm *algorithm, Family *family);
