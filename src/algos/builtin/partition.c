// Partition of Azar and Epstein. It sees each size rounded down to a power of two. By a fair coin
// it is greedy, or sets 2^i machines aside for the jobs below a threshold, which each larger job
// raises to its own size with probability 1/(2m). The paper takes m to be a power of four;
// otherwise i runs while 4^i <= m.
#include "algos/algorithm.h"
#include "algos/heap.h"
#include "core/pcg.h"

#include <limits.h>

typedef struct {
    long exponent;
    int next;
} Turn; // of the round robin for one weight

typedef struct {
    Amount *load;
    Heap right;
    Turn *turns;
    size_t turn_count, turn_capacity;
} Halves;

static void *open_halves(const Algorithm *algorithm, Error *error) {
    Halves *halves = NEW(Halves, 1);
    halves->load = NEW(Amount, algorithm->problem.machines);
    return halves;
}

static void close_halves(void *workspace) {
    Halves *halves = workspace;
    free(halves->load);
    free(halves->right.at);
    free(halves->turns);
    free(halves);
}

static Amount round_down(Amount size, long *exponent) {
    if (amount_is_small(size)) {
        *exponent = 63 - __builtin_clzll((uint64_t)amount_small(size) | 1);
        return amount_of((int64_t)1 << *exponent);
    }
    mpq_t exact, power;
    mpq_inits(exact, power, NULL);
    amount_to_mpq(exact, size);
    *exponent =
        (long)mpz_sizeinbase(mpq_numref(exact), 2) - (long)mpz_sizeinbase(mpq_denref(exact), 2);
    mpq_set_ui(power, 1, 1);
    (*exponent < 0 ? mpq_div_2exp : mpq_mul_2exp)(power, power, (mp_bitcnt_t)labs(*exponent));
    if (mpq_cmp(power, exact) > 0) {
        mpq_div_2exp(power, power, 1);
        --*exponent;
    }
    Amount rounded = amount_from_mpq(power);
    mpq_clears(exact, power, NULL);
    return rounded;
}

static int take_turn(Halves *halves, long exponent, int left) {
    size_t i = 0;
    while (i < halves->turn_count && halves->turns[i].exponent != exponent)
        i++;
    if (i == halves->turn_count) {
        halves->turns = reserve(halves->turns, &halves->turn_capacity, i + 1, sizeof(Turn));
        halves->turns[halves->turn_count++] = (Turn){exponent, 0};
    }
    return halves->turns[i].next++ % left;
}

static bool play(const Algorithm *algorithm, void *workspace, const Feed *feed, Outcome *outcome,
                 Error *error) {
    Halves *halves = workspace;
    int m = algorithm->problem.machines;
    Pcg coins = pcg_seeded(feed->setting.seed, 1);
    int choices = (31 - __builtin_clz((unsigned)m)) / 2 + 1;
    int left = m > 1 && pcg_below(&coins, 2) ? 1 << pcg_below(&coins, choices) : 0;
    halves->right.count = halves->turn_count = 0;
    for (int i = 0; i < m; i++) {
        halves->load[i] = AMOUNT_ZERO;
        if (i >= left)
            heap_push(&halves->right, AMOUNT_ZERO, (size_t)i);
    }
    long threshold = LONG_MIN;
    for (size_t job = 0; job < feed->count; job++) {
        long exponent = 0;
        Amount weight = round_down(feed->size[job], &exponent);
        if (left > 0 && exponent > threshold && pcg_below(&coins, 2 * m) == 0)
            threshold = exponent;
        int machine = left > 0 && exponent <= threshold
                          ? take_turn(halves, exponent, left)
                          : (int)heap_raise_top(&halves->right, weight);
        halves->load[machine] = amount_add(halves->load[machine], feed->size[job]);
        outcome->machine[job] = machine;
    }
    outcome->value = halves->load[0];
    for (int i = 1; i < m; i++)
        outcome->value = (algorithm->problem.objective == COVER ? amount_min : amount_max)(
            outcome->value, halves->load[i]);
    return true;
}

const AlgorithmType algo_partition = {
    .name = "partition",
    .summary = "greedy, or a few machines set aside for the jobs below a random threshold",
    .source = "Azar and Epstein",
    .guarantee = "O(sqrt(m) log m)",
    .traits = ALGO_COVER | ALGO_SAMPLED | ALGO_ABSOLUTE_SIZES | ALGO_UNTRACED,
    .open = open_halves,
    .close = close_halves,
    .play = play,
};
