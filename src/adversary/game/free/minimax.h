// Plays the moves of some hands against every reply, in whole numbers.
#pragma once

#include "adversary/game/free/hands.h"
#include "adversary/game/free/shape.h"
#include "adversary/game/verdict.h"
#include "core/strategy.h"

// One position that the adversary wins, and any that is no better for the algorithm.
typedef struct {
    const Hand *hand; // after its job
    int64_t size;
} Win;

// Zeroed is fresh. The lemmas in the hands are for one target.
typedef struct {
    Hands *hands;
    mpq_t target;
    bool merges; // first try one position that is as good for the algorithm as all its replies
    Win *wins;   // each after those that it leads to
    Route *routes;
    size_t win_count, win_room, route_room;
    int root;
    int64_t **frames; // one for each depth
    size_t frame_room;
    uint64_t node_limit, next_look;
    size_t memory;
} Minimaxer;

void minimaxer_init(Minimaxer *minimaxer, Hands *hands, bool merges, size_t memory);
void minimaxer_clear(Minimaxer *minimaxer);

// Forgets all that was learnt about another target.
void minimaxer_aim(Minimaxer *minimaxer, const mpq_t target);

size_t minimaxer_spare_bytes(const Minimaxer *minimaxer);

// Searches so many more nodes at most; if that leaves it undecided, it can go on.
GameVerdict minimaxer_run(Minimaxer *minimaxer, uint64_t nodes);

// After a win. Jobs at different nodes get different variables as far as the size of it allows.
void minimaxer_shape(const Minimaxer *minimaxer, Shape *shape);
// The same as a strategy, whose sizes are so many of `unit`. GAME_WON if it can be written.
GameVerdict minimaxer_export(const Minimaxer *minimaxer, mpq_srcptr unit, Strategy *strategy);

// The best ratio between `least` and `most` that the hands prove, to within `precision`, with at
// most so many nodes a try. False if not even the least.
bool hands_best_shape(Hands *hands, double least, double most, double precision, uint64_t nodes,
                      Shape *shape);
