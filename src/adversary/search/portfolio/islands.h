// Each rank searches on its own, and now and then all trade what they have found.
#pragma once

#include "adversary/search/portfolio/state.h"

typedef struct {
    Bytes *news; // one a rank
    double began, next_trade;
    bool stopping; // some rank was asked to stop
    bool all_idle;
} Islands;

void islands_start(Islands *islands);
void islands_clear(Islands *islands);

bool islands_due(const Islands *islands);

// A trade in three steps, so that the search need not be locked while the ranks wait for each
// other. `failure` may be null. Unpacking fails if some rank has failed.
void islands_pack(const Search *search, bool idle, const Error *failure, Bytes *mine);
void islands_exchange(Islands *islands, const Bytes *mine);
bool islands_unpack(Islands *islands, Search *search, Error *error);
