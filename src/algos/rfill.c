// RFill and RFill-Greedy of Azar and Epstein. RFill guesses the optimum as the first job times 2^i,
// with i uniform where 1/(2F) <= 2^i <= 2F, and runs Fill with beta = 1/2. Every guess is played,
// so the value is the exact expectation; the schedule shown is that of the largest guess.
#include "algos/player.h"
#include "algos/rules.h"
#include "core/memory.h"

#include <string.h>

typedef struct {
    bool told_truth; // F is that of the input
    Factor spread;
    Algorithm *fill, *greedy; // the second is null in plain RFill
} Rfill;

typedef struct {
    Player fill, greedy;
    Amount *scaled;
    size_t capacity;
} Table;

static bool prepare(Algorithm *algorithm, Error *error) {
    Rfill *rfill = algorithm->rule;
    rfill->told_truth = strcmp(spec_get(&algorithm->spec, "f"), "any") == 0;
    if (!rfill->told_truth && !rule_parameter(algorithm, "f", "1", "1e300", &rfill->spread, error))
        return false;
    rfill->fill = rule_member(algorithm, "fill:beta=1/2", &algorithm->problem, error);
    return rfill->fill != NULL;
}

static bool prepare_with_greedy(Algorithm *algorithm, Error *error) {
    Rfill *rfill = algorithm->rule;
    rfill->greedy = rule_member(algorithm, "list", &algorithm->problem, error);
    return rfill->greedy && prepare(algorithm, error);
}

static void dispose(void *rule) {
    algorithm_free(((Rfill *)rule)->fill);
    algorithm_free(((Rfill *)rule)->greedy);
}

static void close_table(void *workspace) {
    Table *table = workspace;
    player_close(&table->fill);
    player_close(&table->greedy);
    free(table->scaled);
    free(table);
}

static void *open_table(const Algorithm *algorithm, Error *error) {
    const Rfill *rfill = algorithm->rule;
    Table *table = NEW(Table, 1);
    if (player_open(&table->fill, rfill->fill, error) &&
        (!rfill->greedy || player_open(&table->greedy, rfill->greedy, error)))
        return table;
    close_table(table);
    return NULL;
}

static Factor spread_of(const Feed *feed) {
    Factor spread = {feed->size[0], feed->size[0]};
    for (size_t job = 1; job < feed->count; job++) {
        spread.numerator = amount_max(spread.numerator, feed->size[job]);
        if (amount_lt(AMOUNT_ZERO, feed->size[job]))
            spread.denominator = amount_min(spread.denominator, feed->size[job]);
    }
    return amount_lt(AMOUNT_ZERO, spread.denominator) ? spread : factor_of(1, 1);
}

static bool play(const Algorithm *algorithm, void *workspace, const Feed *feed, Outcome *outcome,
                 Error *error) {
    const Rfill *rfill = algorithm->rule;
    Table *table = workspace;
    outcome->value = AMOUNT_ZERO;
    if (feed->count == 0)
        return true;
    if (rfill->greedy && !player_play(&table->greedy, feed, outcome, error))
        return false;
    Amount greedy = outcome->value;

    // The jobs are multiplied by the largest 2^i, so that the smallest guess is whole too.
    Factor spread = rfill->told_truth ? spread_of(feed) : rfill->spread;
    Amount top = amount_of(2);
    int guesses = 3;
    for (; amount_le_times(top, spread, AMOUNT_ONE); guesses += 2)
        top = amount_times(top, 2);
    table->scaled = reserve(table->scaled, &table->capacity, feed->count, sizeof(Amount));
    for (size_t job = 0; job < feed->count; job++)
        table->scaled[job] = amount_mul(feed->size[job], top);
    Feed scaled = {feed->count, table->scaled, NULL, feed->setting};
    scaled.setting.known_opt = feed->size[0];
    Amount sum = AMOUNT_ZERO;
    for (int guess = 0; guess < guesses; guess++) {
        if (!player_play(&table->fill, &scaled, outcome, error))
            return false;
        sum = amount_add(sum, outcome->value);
        scaled.setting.known_opt = amount_times(scaled.setting.known_opt, 2);
    }
    Amount divisor = amount_times(top, guesses);
    if (rfill->greedy) {
        sum = amount_add(sum, amount_mul(greedy, divisor));
        divisor = amount_times(divisor, 2);
    }
    outcome->value = amount_div(sum, divisor);
    return true;
}

static const Parameter SPREAD[] = {
    {"f", "any", "the largest job over the smallest, as it is told; any: the input's own"}, {0}};

const AlgorithmType algo_rfill = {
    .name = "rfill",
    .summary = "fill with a random power of two as its guess of the optimum",
    .source = "Azar and Epstein",
    .guarantee = "O(log F) if the optimum is at most 2F first jobs",
    .traits = ALGO_COVER | ALGO_MIXTURE,
    .parameters = SPREAD,
    .rule_size = sizeof(Rfill),
    .prepare = prepare,
    .dispose = dispose,
    .open = open_table,
    .close = close_table,
    .play = play,
};

const AlgorithmType algo_rfill_greedy = {
    .name = "rfill-greedy",
    .summary = "rfill or list, by a fair coin",
    .source = "Azar and Epstein",
    .guarantee = "O(log F)",
    .traits = ALGO_COVER | ALGO_MIXTURE,
    .parameters = SPREAD,
    .rule_size = sizeof(Rfill),
    .prepare = prepare_with_greedy,
    .dispose = dispose,
    .open = open_table,
    .close = close_table,
    .play = play,
};
