// The algebraic number that a ratio seems to approach.
#pragma once

#include "core/ratio.h"
#include "io/view/words.h"

enum { MOST_DEGREE = 4 };

typedef struct {
    int degree;                        // 0 for no guess
    long coefficient[MOST_DEGREE + 1]; // of x^0 first; the leading one is positive
    double root;
} Guess;

// The simplest minimal polynomial with a root so near that chance is all but ruled out: about one
// random number in 10,000 gets a guess. Degree 1 is a fraction.
Guess guess_polynomial(double number);

// A sentence that is marked as a guess. Empty if there is none, or if it is the ratio itself.
Words guess_words(const Ratio *ratio);
