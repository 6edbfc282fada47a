// The comparisons that an algorithm made on one input and that were all but ties.
#pragma once

#include "core/rational.h"

typedef enum {
    TERM_LOAD,    // before the job in hand: by rank from the lowest, or by machine on related ones
    TERM_JOB,     // the size of the job in hand
    TERM_SIZE,    // of a job by its place in the input
    TERM_RELEASE, // likewise
    TERM_CONSTANT,
} TermKind;

// The weight times the sum of the entries first..last, which count from 0.
typedef struct {
    TermKind kind;
    size_t first, last;
    mpq_t weight;
} Term;

enum { MOST_TERMS = 8 };

// The terms add up to at most zero, or to less.
typedef struct {
    size_t job; // in hand, if it was traced job by job
    bool strict;
    Term terms[MOST_TERMS];
    size_t count;
    // The last job to take part, alone or in a load, and how far its size lies above the one that
    // makes a tie. Both are 0 in real time.
    size_t latest;
    double above_limit;
} Comparison;

// Zeroed is empty.
typedef struct {
    Comparison *at;
    size_t count, capacity;
    size_t traced;        // how many jobs were traced one by one; 0 if the input was as a whole
    size_t left_out;      // for having too many terms
    bool curved;          // some are only tangents of what was compared
    const char *obstacle; // why nothing was traced, or null
} Comparisons;

void comparison_clear(Comparison *comparison);
void comparisons_clear(Comparisons *comparisons);
