// Adversaries for the three lower bounds that Azar and Epstein state without proof in section 4.
// All use m - 1 slow machines and a fast one. With speeds 1 and s, the last two reach
// m * s / (s + m(m-1)), which tends to m.
#include "adversary/published/adversary.h"

typedef struct {
    Amount slow, fast;
    int fastest;
    bool alike; // all but the fastest are equally slow, as the proofs need
} Speeds;

static Speeds speeds_of(const Duel *duel) {
    const Numbers *list = &duel->problem.speeds;
    Speeds speeds = {amount_borrow(list->at[0]), amount_borrow(list->at[0]), 0, true};
    for (int i = 1; i < duel->machines; i++) {
        Amount speed = amount_borrow(list->at[i]);
        speeds.slow = amount_min(speeds.slow, speed);
        if (amount_lt(speeds.fast, speed)) {
            speeds.fast = speed;
            speeds.fastest = i;
        }
    }
    for (int i = 0; i < duel->machines; i++)
        speeds.alike &= i == speeds.fastest || amount_eq(amount_borrow(list->at[i]), speeds.slow);
    return speeds;
}

static bool open_unbounded(Duel *duel, Error *error) {
    Speeds speeds = speeds_of(duel);
    if (speeds.alike)
        duel_claim(duel, AT_LEAST, speeds.fast, speeds.slow);
    return true;
}

// Of m jobs each machine must get one, so the last has to go wherever the others did not.
static bool move_unbounded(Duel *duel) {
    Speeds speeds = speeds_of(duel);
    if (duel->round == 0) {
        duel_send(duel, (size_t)duel->machines - 1, amount_mul(speeds.slow, speeds.fast));
        return true;
    }
    Amount misfit = duel_is_empty(duel, speeds.fastest) ? speeds.slow : speeds.fast;
    duel_send(duel, 1, amount_mul(misfit, misfit));
    return false;
}

const Adversary adversary_related_unbounded = {
    .name = "related-unbounded",
    .source = "AE Lemma 16",
    .summary = "the last job is made for the wrong machine: ratio s",
    .traits = ADAPTIVE | UNIVERSAL | FOR_COVER | ON_RELATED,
    .opponent = "list",
    .machines = 2,
    .least_machines = 2,
    .most_machines = 1000,
    .quick_machines = 100,
    .open = open_unbounded,
    .move = move_unbounded,
};

// The optimum is m, which keeps the sizes whole.
static bool open_near_m(Duel *duel, Error *error) {
    int64_t m = duel->machines;
    Speeds speeds = speeds_of(duel);
    if (duel->adversary->traits & TELLS_OPTIMUM)
        duel->optimum = amount_of(m);
    if (amount_lt(speeds.fast, amount_times(speeds.slow, m)))
        return FAIL(error, "%s needs a machine at least m times as fast as the slowest",
                    duel->adversary->name);
    if (!speeds.alike)
        return FAIL(error,
                    "%s needs one fast machine and equally slow others, as in --speeds "
                    "1,1,100",
                    duel->adversary->name);
    duel_claim(duel, AT_LEAST, amount_times(speeds.fast, m),
               amount_add(speeds.fast, amount_times(speeds.slow, m * (m - 1))));
    duel->claim.limit = (double)m;
    return true;
}

// m - 1 jobs, each a 1/m share of the fast machine. If that machine takes one, a job that covers it
// alone must go to a slow one. If not, one more share comes, and jobs that just cover the slow
// ones.
static bool move_known(Duel *duel) {
    size_t m = (size_t)duel->machines;
    Speeds speeds = speeds_of(duel);
    if (duel->round == 0)
        duel_send(duel, m - 1, speeds.fast);
    else if (!duel_is_empty(duel, speeds.fastest))
        duel_send(duel, 1, amount_mul(speeds.fast, duel->optimum));
    else {
        duel_send(duel, 1, speeds.fast);
        duel_send(duel, m - 1, amount_mul(speeds.slow, duel->optimum));
    }
    return duel->round == 0;
}

const Adversary adversary_related_known = {
    .name = "related-known",
    .source = "AE Theorem 17",
    .summary = "tends to m although the optimum is known",
    .traits = ADAPTIVE | UNIVERSAL | FOR_COVER | ON_RELATED | TELLS_OPTIMUM,
    .opponent = "slow-fast",
    .machines = 3,
    .least_machines = 2,
    .most_machines = 1000,
    .quick_machines = 100,
    .open = open_near_m,
    .move = move_known,
};

// m equal jobs must be spread out. Then small jobs that cover the slow machines show that all m
// belonged on the fast one.
static bool move_decreasing(Duel *duel) {
    Speeds speeds = speeds_of(duel);
    int m = duel->machines;
    bool spread = true;
    for (int i = 0; i < m; i++)
        spread &= !duel_is_empty(duel, i);
    if (duel->round == 0)
        duel_send(duel, (size_t)m, speeds.fast);
    else if (spread)
        duel_send(duel, (size_t)m - 1, amount_times(speeds.slow, m));
    return duel->round == 0;
}

const Adversary adversary_related_decreasing = {
    .name = "related-decreasing",
    .source = "AE Theorem 19",
    .summary = "tends to m although the jobs never grow",
    .traits = ADAPTIVE | UNIVERSAL | FOR_COVER | ON_RELATED | KEEPS_ORDER,
    .opponent = "biased-greedy",
    .machines = 3,
    .least_machines = 2,
    .most_machines = 1000,
    .quick_machines = 100,
    .open = open_near_m,
    .move = move_decreasing,
};
