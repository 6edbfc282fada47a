// Runs the rows of a search one after another, and keeps each safe on disk as it goes.
// A row is one leg of search, or under --refute several, each with its own parameter value.
#pragma once

#include "adversary/search/search.h"
#include "runner/search/climb.h"
#include "runner/search/opponents.h"
#include "runner/session.h"

typedef struct {
    const Options *options;
    const Opponents *opponents;
    const Sweep *sweep; // theirs
    Session *session;

    json_t *results; // of the rows up to this one; null for a row that has none
    int row, leg;
    Climb climb;
    uint64_t evals_before;    // of the searches that are over
    uint64_t leg_evals_began; // of this search, when the leg began

    Algorithm *algorithm;
    Search *search;
    uint64_t improvements_kept;
} Campaign;

// Clear it afterwards, even on failure.
bool campaign_run(Campaign *campaign, Error *error);
void campaign_clear(Campaign *campaign);
