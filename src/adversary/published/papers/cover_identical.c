// The adversaries of Azar and Epstein for covering identical machines.
#include "adversary/game/grid/prove.h"
#include "adversary/published/adversary.h"
#include "core/memory.h"

static bool open_greedy(Duel *duel, Error *error) {
    duel_claim_whole(duel, AT_LEAST, duel->machines, 1);
    return true;
}

static bool move_greedy(Duel *duel) {
    int m = duel->machines;
    if (duel->round == 0)
        duel_send_whole(duel, m, 1);
    else if (!duel_is_empty(duel, 0))
        duel_send_whole(duel, m - 1, m);
    return duel->round == 0;
}

const Adversary adversary_cover_greedy = {
    .name = "cover-greedy",
    .source = "AE 3",
    .summary = "m jobs of size 1 and, if they are spread out, m-1 of size m",
    .traits = ADAPTIVE | UNIVERSAL | FOR_COVER,
    .opponent = "list",
    .machines = 4,
    .least_machines = 2,
    .most_machines = 100000,
    .quick_machines = 3000,
    .open = open_greedy,
    .move = move_greedy,
};

// Each bound of section 2 is 2 - 1/k, for the fewest machines k that it takes.
static bool open_known(Duel *duel, int optimum) {
    int k = duel->adversary->least_machines;
    duel->optimum = amount_of(optimum);
    duel_claim_whole(duel, AT_LEAST, 2 * k - 1, k);
    return true;
}

// Lemma 5: whole jobs cover all but k machines, and the game goes on with those; it starts in round
// 1. If two whole jobs share a machine, k more leave one empty.
static bool lift(Duel *duel, bool (*game)(Duel *)) {
    int k = duel->adversary->least_machines;
    if (duel->round == 0) {
        duel_send(duel, (size_t)(duel->machines - k), duel->optimum);
        return true;
    }
    if (duel->round > 1 || duel->machines == k || !duel_is_empty(duel, k))
        return game(duel);
    duel_send(duel, (size_t)k, duel->optimum);
    return false;
}

// Here and below, a job on a machine that is covered already counts as the reply that wastes least.
static bool game_m2(Duel *duel) {
    if (duel->round == 1)
        duel_send_whole(duel, 2, 2);
    else if (duel_is_empty(duel, 0))
        duel_send_whole(duel, 2, 1);
    else
        duel_send_whole(duel, 1, 3);
    return duel->round == 1;
}

static bool game_m3(Duel *duel) {
    if (duel->round == 1) {
        duel_send_whole(duel, 2, 6);
        return true;
    }
    bool spread = !duel_is_empty(duel, duel->round == 2 ? 1 : 0);
    if (!spread && duel->round < 4) {
        duel_send_whole(duel, duel->round == 2 ? 2 : 1, duel->round == 2 ? 3 : 6);
        return true;
    }
    if (!spread)
        duel_send_whole(duel, 1, 4);
    if (!spread || duel->round == 3)
        duel_send_whole(duel, 2, 1);
    if (spread)
        duel_send_whole(duel, duel->round == 2 ? 2 : 1, 10);
    return false;
}

// The child whose loads are at least those of the four shortest machines, as far as they matter.
static bool follow(Duel *duel, const Strategy *strategy) {
    const StrategyNode *node = &strategy->nodes[duel->note];
    for (size_t i = 0; i < node->next_count; i++) {
        const Numbers *loads = &strategy->nodes[node->next[i]].loads;
        bool dominates = true;
        for (size_t slot = 0; slot < loads->count; slot++) {
            size_t lower = 0;
            for (size_t other = 0; other < loads->count; other++)
                lower += amount_lt(amount_borrow(loads->at[other]),
                                   amount_min(duel->load[slot], duel->optimum));
            dominates &= lower <= slot;
        }
        if (dominates) {
            duel->note = (int)node->next[i];
            return true;
        }
    }
    return false;
}

// The job that brings the optimum up to the promise is the last, and is cut so as not to pass it.
// The rest of the strategy could only raise the algorithm's value.
static bool game_m4(Duel *duel) {
    const Strategy *strategy = duel->script;
    if (duel->round > 1 && !follow(duel, strategy))
        return false;
    const Numbers *jobs = &strategy->nodes[duel->note].jobs;
    for (size_t job = 0; job < jobs->count; job++) {
        duel_send(duel, 1, amount_borrow(jobs->at[job]));
        Amount *last = &duel->size[duel->count - 1];
        while (amount_lt(duel->optimum, duel_offline_value(duel)))
            *last = amount_sub(*last, AMOUNT_ONE);
        if (amount_eq(duel->optimum, duel_offline_value(duel)))
            return false;
    }
    return true;
}

static bool open_m2(Duel *duel, Error *error) {
    return open_known(duel, 3);
}

static bool open_m3(Duel *duel, Error *error) {
    return open_known(duel, 10);
}

// The paper omits this proof, so the game solver finds one.
static bool open_m4(Duel *duel, Error *error) {
    enum { OPTIMUM = 7 };
    open_known(duel, OPTIMUM);
    Problem problem;
    problem_init(&problem, COVER, 4);
    problem.knows_opt = true;
    rational_set(problem.known_opt, OPTIMUM, 1);
    Ratio target;
    ratio_init(&target);
    mpq_set(target.value, duel->claim.value);
    duel->script = NEW(Strategy, 1);
    strategy_init(duel->script);
    bool found = game_prove(duel->script, &problem, OPTIMUM, &target, error);
    ratio_clear(&target);
    problem_clear(&problem);
    return found;
}

static void close_m4(void *script) {
    strategy_clear(script);
    free(script);
}

static bool move_m2(Duel *duel) {
    return lift(duel, game_m2);
}

static bool move_m3(Duel *duel) {
    return lift(duel, game_m3);
}

static bool move_m4(Duel *duel) {
    return lift(duel, game_m4);
}

enum { KNOWN_COVER = ADAPTIVE | UNIVERSAL | FOR_COVER | TELLS_OPTIMUM };

const Adversary adversary_cover_m2 = {
    .name = "cover-m2",
    .source = "AE Theorem 2",
    .summary = "3/2 with a known optimum, from two machines up",
    .traits = KNOWN_COVER,
    .opponent = "fill",
    .machines = 2,
    .least_machines = 2,
    .most_machines = 100000,
    .quick_machines = 3000,
    .open = open_m2,
    .move = move_m2,
};

const Adversary adversary_cover_m3 = {
    .name = "cover-m3",
    .source = "AE Theorem 3",
    .summary = "5/3 with a known optimum, from three machines up",
    .traits = KNOWN_COVER,
    .opponent = "fill",
    .machines = 3,
    .least_machines = 3,
    .most_machines = 100000,
    .quick_machines = 3000,
    .open = open_m3,
    .move = move_m3,
};

const Adversary adversary_cover_m4 = {
    .name = "cover-m4",
    .source = "AE Theorem 4",
    .summary = "7/4 with a known optimum, from four machines up",
    .traits = KNOWN_COVER,
    .opponent = "fill",
    .machines = 4,
    .least_machines = 4,
    .most_machines = 100000,
    .quick_machines = 3000,
    .open = open_m4,
    .close = close_m4,
    .move = move_m4,
};
