// The costly states from which a search has failed, kept from turn to turn and shared by threads.
// So a search that is cut short picks up where it stopped. Threads also mark the states that they
// are in, and put off those that another is in, which spreads them over one tree (Weill's ABDADA).
#pragma once

#include "opt/common/workspace.h"

typedef struct Ledger Ledger;

// For keys of at most `words`, within `memory` bytes.
Ledger *ledger_new(int words, size_t memory);
void ledger_free(Ledger *ledger);

// A state, with as many machines left, of the question that `topic` stands for.
typedef struct {
    Ledger *ledger; // may be null
    int64_t topic;
    const uint64_t *key;
    int words, machines;
    uint64_t tag, entered_at;
} Visit;

typedef enum { VISIT_ENTERED, VISIT_FAILS, VISIT_TAKEN } Admittance;

// A state is never called taken unless `may_wait`. Only one that was entered is to be left, and its
// key must then be what it was.
Admittance ledger_enter(Visit *visit, const Solver *solver, bool may_wait);
void ledger_leave(const Visit *visit, const Solver *solver, bool failed);
