// The sizes that make the least of many ratios of sums as large as it can be.
//
// For a fixed R, "above >= R * below" is linear in the sizes. A linear program gives every
// condition the same relative room, R rises to what that point reaches, and so on (Dinkelbach's
// method). Each variable is measured in its own present value, since sizes span many decades. Of
// the conditions, only those that a solution breaches are ever written down.
#pragma once

#include "adversary/game/free/desk.h"

typedef struct Fit Fit;

enum { NO_SPEED = -1, ALL_SPEEDS = -2 }; // or a machine, by whose speed a side is divided

typedef struct {
    int variables;     // a point has these and then the speeds
    int pinned;        // one that keeps its value, to fix the scale
    const bool *fixed; // unless it is null, those that do in its place
    bool rough;        // five digits will do
    // Tells the fit, for each place where the ratio is at stake, the condition that is worst there.
    void (*examine)(void *subject, const double *point, Fit *fit);
    void *subject;
} Fitting;

// Adds so many of a variable to the two sides of the condition in hand.
void fit_term(Fit *fit, int variable, int above, int below);

// Ends it. A hard condition is "above >= below", whatever R is.
void fit_require(Fit *fit, int above_speed, int below_speed, bool hard);

// Improves the point, and returns its ratio. It gives up early if `rival` is out of reach.
double fit_improve(Desk *desk, const Fitting *fitting, double *point, double rival);
