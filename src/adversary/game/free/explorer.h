// The search of a game with free sizes. It finds ever better strategies, and never shows that there
// is none.
#pragma once

#include "adversary/game/verdict.h"
#include "core/bytes.h"
#include "core/strategy.h"

enum { FREE_MAX_MACHINES = 1000 };

typedef struct {
    GameLimits limits;
    int max_jobs; // 0 for no limit
    uint64_t seed;
    double target; // it stops there; 0 for none
} ExplorerSettings;

typedef struct {
    double ratio;          // 0 without a strategy
    const char *found_by;  // the method
    uint64_t improvements; // so far
    uint64_t nodes;        // of this process
    size_t packed_jobs;    // in the strategy, which is what exporting it costs
    bool has_target;       // as far as floats can tell
} ExplorerReport;

typedef struct Explorer Explorer;

// Null if the problem is no such game.
Explorer *explorer_new(const Problem *problem, const ExplorerSettings *settings, Error *error);
void explorer_free(Explorer *explorer);

// Starts that were made for another machine count are stretched. Each returns whether it proved
// anything as it stands; the next run goes on from it.
bool explorer_start_from_jobs(Explorer *explorer, const Numbers *jobs, int machines);
bool explorer_start_from_strategy(Explorer *explorer, const Strategy *strategy);
void explorer_inherit(Explorer *explorer, const Explorer *earlier);

// On all threads, for about so long. No step goes on past the deadline. In a cluster every process
// calls it, and they trade what they have found.
void explorer_run(Explorer *explorer, double seconds, double deadline, uint64_t most_nodes);
// For when the best has turned out a hair below the target.
void explorer_pass_target(Explorer *explorer);
ExplorerReport explorer_report(const Explorer *explorer);
// The best strategy, not yet checked. False if there is none that can be written.
bool explorer_export(const Explorer *explorer, Strategy *strategy);

void explorer_save(const Explorer *explorer, Bytes *bytes);
bool explorer_restore(Explorer *explorer, Reader *reader);
