// What a game search may spend, and what it finds.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    size_t memory; // bytes
    int threads;
    double deadline; // see core/budget.h
    bool clustered;  // every process of the cluster makes the same calls
} GameLimits;

typedef enum {
    GAME_UNDECIDED,
    GAME_WON,       // the adversary reaches the target against every algorithm
    GAME_LOST,      // some algorithm holds it off
    GAME_TOO_LARGE, // for the memory, or for the engine's numbering
} GameVerdict;
