// No lattice is needed: results have at most a dozen good digits, and the polynomials that so few
// can single out are few enough to try.
#include "io/explain/guess.h"

#include "core/memory.h"

#include <math.h>

enum { MOST_TRIES = 20000 }; // for each degree

// Fix all coefficients but the constant. For a random number, the chance that some whole constant
// leaves less than r is 2r. The n-th choice may take chance / n^steepness of the risk, which adds
// up to 5 * chance for each degree.
static const double chance = 5e-6, steepness = 1.2;

typedef struct {
    double power[MOST_DEGREE + 1];
    Guess trial, best;
    double least; // the best one's remainder
    long tries;
} Trials;

static void try_polynomial(Trials *trials) {
    double sum = 0, magnitude = 0;
    for (int i = 1; i <= trials->trial.degree; i++) {
        sum += (double)trials->trial.coefficient[i] * trials->power[i];
        magnitude += fabs((double)trials->trial.coefficient[i] * trials->power[i]);
    }
    double remainder = fabs(sum - rint(sum)) + 1e-15 * magnitude;
    trials->tries++;
    if (remainder < trials->least) {
        trials->least = remainder;
        trials->best = trials->trial;
        trials->best.coefficient[0] = -lrint(sum);
    }
}

// Every choice of the coefficients from `power` down to 1 whose sizes add up to `length`.
static void try_length(Trials *trials, int power, long length) {
    long least = power == trials->trial.degree ? 1 : -length;
    for (long value = length; value >= least; value -= power == 1 ? MAX(2 * length, 1) : 1) {
        trials->trial.coefficient[power] = value;
        if (power == 1)
            try_polynomial(trials);
        else
            try_length(trials, power - 1, length - labs(value));
    }
}

// False at a double root, where a small remainder comes cheap.
static bool find_root(Guess *guess, double number) {
    guess->root = number;
    for (int step = 0; step < 4; step++) {
        double value = 0, slope = 0;
        for (int i = guess->degree; i >= 0; i--) {
            slope = slope * guess->root + value;
            value = value * guess->root + (double)guess->coefficient[i];
        }
        if (fabs(slope) < 0.05)
            return false;
        guess->root -= value / slope;
    }
    return true;
}

static Guess guess_of_degree(double number, int degree) {
    Trials trials = {.trial = {.degree = degree}};
    for (int i = 0; i <= degree; i++)
        trials.power[i] = pow(number, i);
    for (long length = 1; trials.tries < MOST_TRIES; length++) {
        trials.least = 1;
        try_length(&trials, degree, length);
        if (2 * trials.least * pow((double)trials.tries, steepness) <= chance &&
            find_root(&trials.best, number))
            return trials.best;
    }
    return (Guess){0};
}

// A polynomial whose root has a simpler one is not minimal, and that simpler one was too far off.
static bool is_minimal(const Guess *guess) {
    for (int degree = 1; degree < guess->degree; degree++)
        if (guess_of_degree(guess->root, degree).degree)
            return false;
    return true;
}

Guess guess_polynomial(double number) {
    for (int degree = 1; number > 0 && number < 1e4 && degree <= MOST_DEGREE; degree++) {
        Guess guess = guess_of_degree(number, degree);
        if (guess.degree && is_minimal(&guess))
            return guess;
    }
    return (Guess){0};
}
