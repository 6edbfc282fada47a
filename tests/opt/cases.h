// Seeded instances, and a brute force that shares nothing with the solver.
#pragma once

#include "core/pcg.h"
#include "core/schedule.h"
#include "opt/solver.h"

enum { MOST_JOBS = 64, MOST_MACHINES = 32 };

typedef struct {
    Instance instance;
    int64_t size[MOST_JOBS], release[MOST_JOBS], speed[MOST_MACHINES];
    int machine[MOST_JOBS]; // a random assignment
} Case;

typedef struct {
    int64_t work, speed;
} Value;

// Sizes of one of several kinds: tiny with zeros and repeats, close together, sand, 40 bits.
void case_draw(Case *drawn, Pcg *pcg, int machines, int count);
void case_add_speeds(Case *drawn, Pcg *pcg);
void case_add_releases(Case *drawn, Pcg *pcg);

// The same case in exact numbers. Initialises both.
void case_export(const Case *drawn, Problem *problem, Input *input);

Value value_of(const Instance *instance, const int *machine);
Value brute_force(const Instance *instance); // over all subsets, so for a dozen jobs at most
bool value_equal(Value a, Value b);
bool value_worse(const Instance *instance, Value a, Value b);

// How many times the usual number of cases to try: $ADVERSARY_TEST_SCALE, or 1.
int test_scale(void);
