// A run of `game`: for each machine count, the grids and the targets in turn.
#pragma once

#include "adversary/game/attempt.h"
#include "adversary/game/free/explorer.h"
#include "runner/session.h"

typedef enum {
    ROW_OPEN,            // not finished
    ROW_COMPLETE,        // the target is reached, or all that was asked is refuted
    ROW_GAME_TOO_LARGE,  // the game did not fit
    ROW_PROOF_TOO_LARGE, // a win was found, and its strategy did not fit
} RowEnd;

// What is known for one machine count.
typedef struct {
    RowEnd end;
    mpq_t best;     // 0 without a strategy
    int grid;       // of the best
    size_t nodes;   // of its strategy
    size_t grid_at; // in Series.grids: the one to play next
    mpq_t refuted;  // the least target lost on that grid, or 0
} Standing;

typedef struct {
    const Options *options;
    const Sweep *sweep;
    Session *session;
    Range grids;
    Standing *rows;
    size_t row;      // the one in hand
    double deadline; // of its turn
    json_t *result;  // the best strategy of the row in hand, on the first rank
    Game game;       // initialised while there is an attempt
    Attempt *attempt;
    Explorer *explorer; // in its place, with free sizes
    bool free_sizes;
    bool is_proving;  // the attempt has won, and its strategy is not yet built and checked
    uint64_t nodes;   // searched by this rank in the attempts that are over
    uint64_t foreign; // searched by the other ranks
} Series;

void series_init(Series *series, const Options *options, const Sweep *sweep, Session *session,
                 bool free_sizes);
void series_clear(Series *series);

// Starts the next attempt of the row in hand; false if its grid has none left.
bool series_begin_attempt(Series *series, mpq_srcptr target);
void series_end_attempt(Series *series);

uint64_t series_nodes(const Series *series);
// Every rank calls these two together.
void series_count_foreign_nodes(Series *series);
void series_share_best(Series *series); // of the row in hand, from the first rank
// Makes a checked strategy the best of the row in hand, and writes it. `found_by` may be null.
void series_keep(Series *series, const Strategy *strategy, const char *found_by);

// The grid that an unfinished row had come to; else 0.
int series_grid_reached(const Series *series, size_t row);

const char *standing_verdict(const Standing *standing); // "bound", "none" or "unfinished"
json_t *series_table(const Series *series);             // see runner/table.h
