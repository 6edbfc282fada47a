// Sequences for makespan on identical machines whose sizes are fixed in advance.
#include "adversary/published/adversary.h"

#include "core/memory.h"

typedef struct {
    int copies, size; // 0 copies stand for m
} Batch;

// One batch a round; the last is followed by a size of 0.
static bool send_batch(Duel *duel, const Batch *batches) {
    Batch batch = batches[duel->round];
    duel_send_whole(duel, batch.copies ? batch.copies : duel->machines, batch.size);
    return batches[duel->round + 1].size > 0;
}

static bool send_batches(Duel *duel, const Batch *batches) {
    while (send_batch(duel, batches))
        duel->round++;
    return false;
}

static bool open_graham(Duel *duel, Error *error) {
    if (duel_is_against(duel, "list"))
        duel_claim_whole(duel, EXACTLY, 2 * duel->machines - 1, duel->machines);
    return true;
}

static bool move_graham(Duel *duel) {
    int64_t m = duel->machines;
    duel_send_whole(duel, m * (m - 1), 1);
    duel_send_whole(duel, 1, m);
    return false;
}

const Adversary adversary_graham = {
    .name = "graham",
    .source = "KPT 2",
    .summary = "m(m-1) jobs of size 1, then one of size m",
    .traits = MANY_JOBS,
    .opponent = "list",
    .machines = 4,
    .least_machines = 1,
    .most_machines = 2000,
    .quick_machines = 100,
    .open = open_graham,
    .move = move_graham,
};

enum { EQUAL_JOBS_A_MACHINE = 500 };

// A job that goes below the tallest machine finds it within one job of alpha times the mean of the
// others. So the ratio is within a few jobs of alpha * m / (alpha + m - 1).
static bool open_equal(Duel *duel, Error *error) {
    Amount alpha;
    if (!duel_is_against_plain_kpt(duel, &alpha) || amount_lt(amount_of(3), alpha))
        return true;
    duel_claim(
        duel, AT_LEAST, amount_times(alpha, (EQUAL_JOBS_A_MACHINE - 2LL) * duel->machines),
        amount_times(amount_add(alpha, amount_of(duel->machines - 1)), EQUAL_JOBS_A_MACHINE));
    duel->claim.limit = amount_to_double(alpha);
    return true;
}

static bool move_equal(Duel *duel) {
    duel_send_whole(duel, (int64_t)EQUAL_JOBS_A_MACHINE * duel->machines, 1);
    return false;
}

const Adversary adversary_kpt_equal = {
    .name = "kpt-equal",
    .source = "KPT 5, 7",
    .summary = "many equal jobs",
    .traits = MANY_JOBS,
    .opponent = "kpt",
    .machines = 100,
    .least_machines = 2,
    .most_machines = 8000,
    .quick_machines = 20,
    .open = open_equal,
    .move = move_equal,
};

// Below a certain alpha the algorithm acts like List on these.
static bool open_small(Duel *duel, Error *error) {
    int m = duel->machines;
    Amount alpha;
    Factor below = {amount_of(m == 4 ? 15 : 52), amount_of(m == 4 ? 7 : 27)};
    if (duel_is_against(duel, "list") ||
        (duel_is_against_plain_kpt(duel, &alpha) && amount_lt_times(alpha, below, AMOUNT_ONE)))
        duel_claim_whole(duel, EXACTLY, 2 * m - 1, m);
    return true;
}

static bool move_m4(Duel *duel) {
    return send_batches(duel, (const Batch[]){{4, 1}, {4, 2}, {1, 4}, {0}});
}

static bool move_m5(Duel *duel) {
    return send_batches(duel, (const Batch[]){{5, 1}, {5, 2}, {5, 5}, {1, 10}, {0}});
}

const Adversary adversary_kpt_m4 = {
    .name = "kpt-m4",
    .source = "KPT Lemma 5.1",
    .summary = "four jobs each of sizes 1 and 2, then 4",
    .opponent = "kpt:alpha=1.75",
    .machines = 4,
    .least_machines = 4,
    .most_machines = 4,
    .quick_machines = 4,
    .open = open_small,
    .move = move_m4,
};

const Adversary adversary_kpt_m5 = {
    .name = "kpt-m5",
    .source = "KPT Lemma 5.1",
    .summary = "five jobs each of sizes 1, 2 and 5, then 10",
    .opponent = "kpt:alpha=1.8",
    .machines = 5,
    .least_machines = 5,
    .most_machines = 5,
    .quick_machines = 5,
    .open = open_small,
    .move = move_m5,
};

// 29, 70 and 140 stand for (sqrt 2 - 1)/2, 1/2 and 1.
static bool open_fkt(Duel *duel, Error *error) {
    int m = duel->machines;
    duel_claim_whole(duel, AT_LEAST, m < 4 ? 2 * m - 1 : 169, m < 4 ? m : 99);
    return true;
}

static bool move_fkt(Duel *duel) {
    static const Batch batches[][4] = {
        {{0, 1}, {1, 2}}, {{0, 1}, {0, 3}, {1, 6}}, {{0, 29}, {0, 70}, {1, 140}}};
    return send_batch(duel, batches[MIN(duel->machines, 4) - 2]);
}

const Adversary adversary_fkt = {
    .name = "fkt",
    .source = "Faigle, Kern, Turan",
    .summary = "m small jobs, m larger ones, then one larger still",
    .traits = ADAPTIVE | UNIVERSAL | STOPS_EARLY,
    .opponent = "list",
    .machines = 4,
    .least_machines = 2,
    .most_machines = 100000,
    .quick_machines = 3000,
    .open = open_fkt,
    .move = move_fkt,
};

static bool open_albers(Duel *duel, Error *error) {
    duel_claim_whole(duel, AT_LEAST, 1852, 1000);
    return true;
}

static bool move_albers(Duel *duel) {
    static const Batch batches[] = {{80, 10},  {80, 60}, {76, 282}, {4, 400},  {40, 500},
                                    {20, 600}, {6, 718}, {6, 840},  {9, 1000}, {0}};
    return send_batch(duel, batches);
}

const Adversary adversary_albers_80 = {
    .name = "albers-80",
    .source = "Albers (recalled)",
    .summary = "nine batches of growing jobs on 80 machines",
    .traits = ADAPTIVE | UNIVERSAL | STOPS_EARLY,
    .opponent = "albers",
    .machines = 80,
    .least_machines = 80,
    .most_machines = 80,
    .quick_machines = 80,
    .open = open_albers,
    .move = move_albers,
};

static bool open_sorted(Duel *duel, Error *error) {
    int64_t m = duel->machines;
    bool cover = duel->problem.objective == COVER;
    if (duel_is_against(duel, "list") || duel_is_against(duel, "lpt"))
        duel_claim_whole(duel, EXACTLY, 4 * m - 1 - cover, 3 * m - cover);
    return true;
}

// Two jobs of each size from 2m-1 down to m, then more of size m. Offline, one machine takes three
// of the smallest jobs, or for cover the two largest; the others pair the rest from both ends.
static bool move_sorted(Duel *duel) {
    int m = duel->machines;
    bool cover = duel->problem.objective == COVER;
    for (int size = 2 * m - 1; size >= m; size--)
        duel_send_whole(duel, 2, size);
    duel_send_whole(duel, cover ? m - 1 : 1, m);
    int *offline = duel_plan_offline(duel);
    int first = cover ? 2 : 0;
    for (int i = 1; i < m; i++) {
        offline[first + i - 1] = offline[first + 2 * m - 2 - i] = i;
        if (cover)
            offline[2 * m + i - 1] = i;
    }
    return false;
}

const Adversary adversary_lpt_offline = {
    .name = "lpt-offline",
    .source = "Graham; AE 1",
    .summary = "the tight non-increasing input, for either objective",
    .traits = EITHER_OBJECTIVE | KEEPS_ORDER,
    .opponent = "lpt",
    .machines = 4,
    .least_machines = 1,
    .most_machines = 100000,
    .quick_machines = 3000,
    .open = open_sorted,
    .move = move_sorted,
};
