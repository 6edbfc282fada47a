// The expected value of an algorithm that samples, from many independent runs.
#pragma once

#include "algos/player.h"
#include "core/sequence.h"

enum { LEAST_SAMPLES = 2, MOST_SAMPLES = 1000000 };

// As many as take about a second or less, or a tenth of that for brief scrutiny.
uint64_t estimate_default_samples(const Player *player, const Input *input);

// Draws estimate->samples runs from estimate->seed and fills in the interval. `online` gets the
// first run's schedule and the exact mean of all. No run uses the seed itself, so an input that a
// search fitted to that seed meets fresh random numbers.
bool estimate_online(Player *player, const Problem *problem, const Input *input, Estimate *estimate,
                     Schedule *online, Error *error);
