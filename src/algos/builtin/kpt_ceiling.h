// The upper bound for ALG_alpha by the linear programs of Karger, Phillips and Torng (Lemma 3.7,
// Corollary 3.3 and section 4), at beta = epsilon. They are solved in floating point, with every
// comparison leaning against the proof by far more than its rounding error.
#pragma once

#include <stdbool.h>

enum { CEILING_STEPS = 1000000 }; // alpha is found to one part in this many

// The programs for `size` machines, or, if `blocks`, for that many blocks: x in the paper, which
// covers every machine count above x(x-2).
typedef struct {
    int size;
    bool blocks;
} CeilingCase;

bool ceiling_proves(CeilingCase which, double alpha);

// The least alpha that they prove, in steps; 0 if none up to 2.
int ceiling_least(CeilingCase which);

// Lemma 3.8, which lets beta = epsilon stand for every beta, needs at least this alpha.
#define CEILING_LEAST_COVERED 1.8
