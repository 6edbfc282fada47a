// The two input distributions of Azar and Epstein, Theorems 12 and 15. Each has a common first
// phase, and then some equal jobs that depend on the draw. An algorithm's value on one is
// E[online/optimum], and the inverse of the best such value bounds every randomised ratio.
#include "adversary/published/adversary.h"

#include <math.h>
#include <string.h>

// The bounds hold for a mixture too, unless it is told something about the draw.
static bool is_bound_by_yao(const Duel *duel) {
    if (!duel->opponent)
        return true;
    const char *spread = spec_get(&duel->opponent->spec, "f");
    return duel->schedules == 1 && !(duel->opponent->traits & ALGO_SAMPLED) &&
           !(spread && strcmp(spread, "any") == 0);
}

static int log_draws(int m) {
    return (m & (m - 1)) == 0 ? __builtin_ctz((unsigned)m) + 1 : 0;
}

static bool open_log(Duel *duel, Error *error) {
    int draws = log_draws(duel->machines);
    if (draws == 0)
        return FAIL(error, "cover-yao-log needs a power of two as its machine count");
    if (is_bound_by_yao(duel))
        duel_claim_whole(duel, AT_MOST, 2, draws);
    return true;
}

// `note` is the length of the first phase.
static bool move_log(Duel *duel) {
    int m = duel->machines;
    duel_send_whole(duel, m, 1);
    duel->note = m;
    duel_send_whole(duel, m - (m >> duel->draw), 1 << duel->draw);
    return false;
}

const Adversary adversary_yao_log = {
    .name = "cover-yao-log",
    .source = "AE Theorem 12",
    .summary = "a distribution that costs any algorithm about log m",
    .traits = FOR_COVER,
    .opponent = "list",
    .machines = 8,
    .least_machines = 2,
    .most_machines = 65536,
    .quick_machines = 64,
    .open = open_log,
    .move = move_log,
    .distribution = {log_draws, 64},
};

static int sqrt_draws(int m) {
    int k = (int)lround(sqrt(m));
    return k * k == m ? k : 0;
}

static bool open_sqrt(Duel *duel, Error *error) {
    int k = sqrt_draws(duel->machines);
    if (k == 0)
        return FAIL(error, "cover-yao-sqrt needs a square as its machine count");
    if (is_bound_by_yao(duel))
        duel_claim_whole(duel, AT_MOST, 4, k);
    return true;
}

static bool move_sqrt(Duel *duel) {
    int k = sqrt_draws(duel->machines);
    Amount size = AMOUNT_ONE;
    Amount ending = AMOUNT_ZERO;
    for (int part = 0; part < k; part++) {
        size = amount_times(size, k * k);
        duel_send(duel, (size_t)k, size);
        if (part == duel->draw)
            ending = amount_times(size, k);
    }
    duel->note = k * k;
    duel_send(duel, (size_t)(k * (duel->draw + 1) - 1), ending);
    return false;
}

const Adversary adversary_yao_sqrt = {
    .name = "cover-yao-sqrt",
    .source = "AE Theorem 15",
    .summary = "a distribution that costs any algorithm about sqrt m",
    .traits = FOR_COVER,
    .opponent = "list",
    .machines = 9,
    .least_machines = 4,
    .most_machines = 2500,
    .quick_machines = 16,
    .open = open_sqrt,
    .move = move_sqrt,
    .distribution = {sqrt_draws, 16},
};
