// Runs the rows of a search one after another, and keeps each safe on disk as it goes.
// A row is one leg of search, or under --refute several, each with its own parameter value.
#pragma once

#include "adversary/search/search.h"
#include "runner/search/climb.h"
#include "runner/search/opponents.h"
#include "runner/session.h"
#include "runner/start_file.h"

typedef struct {
    const Options *options;
    Opponents *opponents;
    const Sweep *sweep; // theirs
    Session *session;
    StartFile *start;

    json_t *results; // of the rows so far: a result, null, or why the row was not run
    int row, leg;
    double deadline; // of the leg
    Climb climb;
    uint64_t evals_before;    // of the searches that are over
    uint64_t leg_evals_began; // of this search, when the leg began

    Algorithm *algorithm;
    Search *search;
    uint64_t improvements_kept;
    double opened_at; // the search
} Campaign;

// Why a row was not run, if it is no fault of its algorithm's.
#define NO_TIME_LEFT "no time was left"

// Clear it afterwards, even on failure.
bool campaign_run(Campaign *campaign, Error *error);
void campaign_clear(Campaign *campaign);
