// The best candidates and programs so far, one of each kind so that they stay varied.
// Both are sorted, best first. Zeroed is empty.
#pragma once

#include "adversary/search/phases/program.h"

enum { POOL_SIZE = 24, SHELF_SIZE = 12 };

typedef enum { REFUSED, ENTERED, NEW_BEST } Admission;

// No two candidates have the same ratio or the same number of jobs.
typedef struct {
    int count;
    Candidate members[POOL_SIZE];
} Pool;

Admission pool_offer(Pool *pool, const Candidate *candidate);
void pool_clear(Pool *pool);

// The kind of a program is its list of moves without their numbers.
typedef struct {
    int count;
    Program members[SHELF_SIZE];
} Shelf;

Admission shelf_offer(Shelf *shelf, const Program *program);

// An index below `count`, the lower the likelier.
int pick_rank(Pcg *pcg, int count);
