// The rules of the contest: objective, machines, and what the algorithm is promised.
#pragma once

#include "core/numbers.h"

typedef enum { MAKESPAN, COVER } Objective;

typedef struct {
    Objective objective;
    int machines;
    Numbers speeds;   // empty on identical machines
    bool speeds_open; // the adversary picks the speeds; never set in a finished result
    // A promise whose value is 0 is open: the input decides it. A finished result has none open.
    bool knows_opt, knows_sum;
    mpq_t known_opt, known_sum;
    bool decreasing; // jobs arrive in non-increasing order
    bool realtime;   // jobs have release times
    int schedules;   // how many the algorithm may keep; 0 leaves it to the algorithm
} Problem;

void problem_init(Problem *problem, Objective objective, int machines);
void problem_copy(Problem *to, const Problem *from); // `to` is initialised
void problem_clear(Problem *problem);

const char *objective_name(Objective objective);
bool objective_parse(Objective *objective, const char *name);

static inline bool problem_is_related(const Problem *problem) {
    return problem->speeds.count > 0 || problem->speeds_open;
}

// "makespan on 4 machines, known optimum 7". The caller frees it.
char *problem_text(const Problem *problem);
