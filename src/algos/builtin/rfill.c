// RFill and RFill-Greedy of Azar and Epstein. RFill guesses the optimum as the first job times 2^i,
// with i uniform where 1/(2F) <= 2^i <= 2F, and runs Fill with beta = 1/2. Every guess is played,
// so the value is the exact expectation; the schedule shown is that of the largest guess.
#include "algos/builtin/member.h"
#include "algos/constants.h"
#include "algos/player.h"
#include "core/memory.h"

#include <string.h>

typedef struct {
    bool told_truth; // F is that of the input
    Factor spread;
    Algorithm *fill, *greedy; // the second is null in plain RFill
} Rfill;

typedef struct {
    Player fill, greedy;
} RfillPlayers;

static bool prepare(Algorithm *algorithm, Error *error) {
    Rfill *rfill = algorithm->rule;
    rfill->told_truth = strcmp(spec_get(&algorithm->spec, "f"), "any") == 0;
    if (!rfill->told_truth &&
        !algorithm_parameter(algorithm, "f", "1", "1e300", &rfill->spread, error))
        return false;
    rfill->fill = member_new(algorithm, "fill:beta=1/2", &algorithm->problem, error);
    return rfill->fill != NULL;
}

static bool prepare_with_greedy(Algorithm *algorithm, Error *error) {
    Rfill *rfill = algorithm->rule;
    rfill->greedy = member_new(algorithm, "list", &algorithm->problem, error);
    return rfill->greedy && prepare(algorithm, error);
}

static void dispose(void *rule) {
    algorithm_free(((Rfill *)rule)->fill);
    algorithm_free(((Rfill *)rule)->greedy);
}

static void close_players(void *workspace) {
    RfillPlayers *players = workspace;
    player_close(&players->fill);
    player_close(&players->greedy);
    free(players);
}

static void *open_players(const Algorithm *algorithm, Error *error) {
    const Rfill *rfill = algorithm->rule;
    RfillPlayers *players = NEW(RfillPlayers, 1);
    if (player_open(&players->fill, rfill->fill, error) &&
        (!rfill->greedy || player_open(&players->greedy, rfill->greedy, error)))
        return players;
    close_players(players);
    return NULL;
}

typedef struct {
    Amount smallest, largest, total;
    bool whole;
} Survey;

static Survey survey(const Feed *feed) {
    Survey jobs = {feed->size[0], feed->size[0], AMOUNT_ZERO, true};
    for (size_t job = 0; job < feed->count; job++) {
        jobs.smallest = amount_min(jobs.smallest, feed->size[job]);
        jobs.largest = amount_max(jobs.largest, feed->size[job]);
        jobs.total = amount_add(jobs.total, feed->size[job]);
        jobs.whole &= amount_is_small(feed->size[job]);
    }
    return jobs;
}

// The largest i with 2^i <= 2F.
static int doublings_of(Factor spread) {
    int doublings = 1;
    if (amount_le(spread.denominator, AMOUNT_ZERO))
        return doublings;
    for (Amount power = amount_of(2); amount_le_times(power, spread, AMOUNT_ONE); doublings++)
        power = amount_times(power, 2);
    return doublings;
}

// Adds the values of the `doublings` guesses above or below the first job. Once half the guess is
// above the total, or no job is below it, all further guesses play alike.
static bool add_guesses(Player *fill, Feed feed, const Survey *jobs, int doublings, bool upwards,
                        Outcome *outcome, Amount *sum, Error *error) {
    Amount guess = feed.size[0];
    for (int alike = 1; doublings > 0; doublings -= alike) {
        if (upwards)
            guess = amount_times(guess, 2);
        else if (jobs->whole) // a whole number is below the guess just if it is below its ceiling
            guess = amount_of((amount_small(guess) + 1) / 2);
        else
            guess = amount_div(guess, amount_of(2));
        if (upwards ? amount_lt(amount_times(jobs->total, 2), guess)
                    : amount_le(guess, amount_times(jobs->smallest, 2)))
            alike = doublings;
        feed.setting.known_opt = guess;
        if (!player_play(fill, &feed, outcome, error))
            return false;
        *sum = amount_add(*sum, amount_times(outcome->value, alike));
    }
    return true;
}

static bool play(const Algorithm *algorithm, void *workspace, const Feed *feed, Outcome *outcome,
                 Error *error) {
    const Rfill *rfill = algorithm->rule;
    RfillPlayers *players = workspace;
    outcome->value = AMOUNT_ZERO;
    if (feed->count == 0)
        return true;
    Survey jobs = survey(feed);
    int doublings =
        doublings_of(rfill->told_truth ? (Factor){jobs.largest, jobs.smallest} : rfill->spread);
    int guesses = 2 * doublings + 1;
    if (rfill->greedy && !player_play(&players->greedy, feed, outcome, error))
        return false;
    Amount sum = amount_times(outcome->value, guesses);
    Feed middle = *feed;
    middle.setting.known_opt = feed->size[0];
    if (!player_play(&players->fill, &middle, outcome, error))
        return false;
    sum = amount_add(sum, outcome->value);
    if (!add_guesses(&players->fill, *feed, &jobs, doublings, false, outcome, &sum, error) ||
        !add_guesses(&players->fill, *feed, &jobs, doublings, true, outcome, &sum, error))
        return false;
    outcome->value = amount_div(sum, amount_of(rfill->greedy ? 2 * guesses : guesses));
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
    .open = open_players,
    .close = close_players,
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
    .open = open_players,
    .close = close_players,
    .play = play,
};
