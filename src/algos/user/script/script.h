// A user's script as an algorithm: what all its players share.
#pragma once

#include "algos/algorithm.h"
#include "algos/user/script/decisions.h"

#include "algos/user/stock.h"

// How a search shows the machines to a script. Sorting them takes the script a different path for
// each order, so its paths seldom repeat unless they come sorted. That is sound, because a search
// only guesses; and it is used only while the script is seen to build the same loads either way.
typedef enum {
    VIEW_RANKED, // by load, and compared with each other as if no two were equal
    VIEW_SORTED, // by load
    VIEW_TRUE,   // as the script is promised; every exact replay has this view
} View;

typedef struct {
    const Language *language;
    Source source;
    Function function;
    atomic_int view;
    atomic_uint brief_audits;
    uint64_t operations_a_job; // roughly; 0 until it has been studied

    Stock copies;
    omp_lock_t lock;      // for the rest
    Decisions *decisions; // the newest
    int64_t credit[2];    // for recording paths, on floats and exactly; see oracle.c
} Script;

extern const char *const function_names[FUNCTION_COUNT];

bool script_prepare(Algorithm *algorithm, const Language *language, Error *error);
void script_dispose(void *rule);

// On any copy that is idle, or a new one.
bool script_call(Script *script, const Call *call, Path *path, Error *error);
