// One published result, rebuilt: what was claimed and what came out.
#pragma once

#include "adversary/published/adversary.h"
#include "runner/options.h"

typedef enum { ONE_ALGORITHM, EVERY_REPLY, BEST_DETERMINISTIC } Opposition;

// Zero and null stand for the adversary's defaults.
typedef struct {
    const char *name;
    int machines;
    Opposition opposition;
    const char *algo, *objective;
    int schedules;
    const char *expected; // a value known from elsewhere, which replaces the source's claim
} Case;

// Rebuilds the case and returns its row: name, source, machines, opponent, claimed, computed and
// verdict. Null on failure. If `deliver`, the result also goes to the user, as the options ask.
json_t *reproduce_case(const Case *which, const Options *options, bool deliver, Error *error);

// The rows for the paper's claims about the ceiling.
void reproduce_ceilings(json_t *rows);

bool reproduction_matches(const json_t *row);
const char *reproduction_field(const json_t *row, const char *key);
