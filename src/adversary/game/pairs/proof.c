#include "adversary/game/pairs/proof.h"

#include "adversary/game/free/minimax.h"
#include "core/rational.h"
#include "core/visited.h"

enum { NODES_FOR_LOST_WINS = 5000000 }; // the table hardly ever loses one

// The seeker's moves become those of hands, which are then played against every reply.
typedef struct {
    Seeker *seeker;
    Hands hands;
    Visited visited;
    int optimum;
} Script;

// These leave the algorithm one machine short, if the optimum has covered one more than it has.
static void send_optima(Script *script, Hand *hand, int covered_offline) {
    for (int i = covered_offline; i < script->seeker->opening->machines; i++)
        hand = hands_add_move(&script->hands, hand, script->optimum);
}

static bool is_new(Script *script, const Hand *hand, const Stock *stock, const Bins *bins) {
    uint64_t key = hand->key + position_key(stock, bins);
    size_t count = script->visited.count;
    return visited_intern(&script->visited, (int[]){(int)(key >> 32), (int)(uint32_t)key}, 2,
                          count) == count;
}

static void follow(Script *script, Hand *hand, Stock stock, const Bins *bins) {
    const Opening *opening = script->seeker->opening;
    if (!hand || !is_new(script, hand, &stock, bins))
        return;
    int job = seeker_solve(script->seeker, &stock, bins, WORTH_MAX_DEPTH);
    if (job == FINISHES) {
        int fillers[WORTH_MAX_LIMIT];
        for (int left = position_finish(opening, &stock, bins, script->seeker->solver, fillers);
             left > 0; left--)
            hand = hands_add_move(&script->hands, hand, fillers[left - 1]);
        send_optima(script, hand, opening->pairs + bins->covered + 1);
    } else if (job > NO_WIN && stock_add(opening, &stock, job)) {
        Bins replies[MOST_OPEN + 1];
        hand = hands_add_move(&script->hands, hand, job);
        for (int left = bins_replies(opening, bins, job, replies); left > 0; left--)
            follow(script, hand, stock, &replies[left - 1]);
    }
}

static void write_moves(Script *script) {
    const Opening *opening = script->seeker->opening;
    Hand *hand = script->hands.empty;
    for (int pair = 1; pair <= opening->pairs; pair++) {
        hand = hands_add_move(&script->hands, hand, opening->worth.limit);
        hand = hands_add_move(&script->hands, hand, opening->worth.limit);
        send_optima(script, hand, pair);
    }
    follow(script, hand, (Stock){0}, &(Bins){0});
}

GameVerdict proof_write(Seeker *seeker, const Game *game, const GameLimits *limits,
                        Strategy *strategy) {
    Desk desk;
    desk_open(&desk, &game->problem, 0);
    desk.deadline = limits->deadline;
    Script script = {seeker, .optimum = (int)game->promised};
    hands_init(&script.hands, &desk, desk.speed);
    rational_set(script.hands.promise, game->promised, 1);
    script.hands.packing_work = 0;
    seeker->node_limit = seeker->nodes + NODES_FOR_LOST_WINS;
    seeker->clutter = CLUTTERS - 1;
    write_moves(&script);
    Minimaxer minimaxer;
    minimaxer_init(&minimaxer, &script.hands, false, limits->memory);
    minimaxer_aim(&minimaxer, game->target);
    GameVerdict verdict = minimaxer_run(&minimaxer, UINT64_MAX);
    if (verdict == GAME_WON)
        verdict = minimaxer_export(&minimaxer, game->unit, strategy);
    minimaxer_clear(&minimaxer);
    hands_clear(&script.hands);
    visited_clear(&script.visited);
    desk_close(&desk);
    return verdict == GAME_LOST ? GAME_UNDECIDED : verdict;
}
