#include "algos/player.h"

#include "core/memory.h"

#include <string.h>

bool player_open(Player *player, const Algorithm *algorithm, Error *error) {
    *player = (Player){.algorithm = algorithm};
    board_init(&player->board, algorithm->problem.machines);
    if (!algorithm->type->open)
        return true;
    player->workspace = algorithm->type->open(algorithm, error);
    return player->workspace != NULL;
}

void player_close(Player *player) {
    if (player->workspace)
        player->algorithm->type->close(player->workspace);
    board_clear(&player->board);
    *player = (Player){0};
}

static bool place_each(Player *player, const Feed *feed, Outcome *outcome, Error *error) {
    Board *board = &player->board;
    board_restart(board, &feed->setting);
    for (size_t job = 0; job < feed->count; job++) {
        if (!player_may_go_on(job, error))
            return false;
        // Dropping each decision's temporaries keeps a long exact replay linear in memory.
        size_t mark = feed->setting.rough ? 0 : amount_mark();
        int slot = player_choose(player, board, feed->size[job], error);
        if (slot < 0)
            return false;
        if (!feed->setting.rough)
            amount_release(mark);
        outcome->machine[job] = board_put(board, slot, feed->size[job]);
    }
    outcome->value = board_value(board, player->algorithm->problem.objective);
    return true;
}

bool player_play(Player *player, const Feed *feed, Outcome *outcome, Error *error) {
    const Algorithm *algorithm = player->algorithm;
    bool played = algorithm_places(algorithm) && !(algorithm->traits & ALGO_USERS)
                      ? place_each(player, feed, outcome, error)
                      : algorithm->type->play(algorithm, player->workspace, feed, outcome, error);
    if (played && outcome->every && !(algorithm->traits & ALGO_PARALLEL))
        for (size_t job = 0; job < feed->count; job++)
            outcome->every[job] = outcome->machine[job];
    return played;
}

Amount feed_value(const Feed *feed, const int *machine, const Problem *problem, Amount *work) {
    memset(work, 0, (size_t)problem->machines * sizeof *work);
    for (size_t job = 0; job < feed->count; job++)
        work[machine[job]] = amount_add(work[machine[job]], feed->size[job]);
    if (feed->setting.speed)
        return board_value(&(Board){problem->machines, work, .setting = feed->setting},
                           problem->objective);
    Amount value = work[0];
    for (int i = 1; i < problem->machines; i++)
        value = (problem->objective == COVER ? amount_min : amount_max)(value, work[i]);
    return value;
}

static OnlineKind kind_of(const Algorithm *algorithm, const Outcome *outcome) {
    if (outcome->unlisted || algorithm->traits & ALGO_SAMPLED)
        return ONLINE_ESTIMATE;
    bool mixes =
        algorithm->traits & ALGO_MAY_SAMPLE ? outcome->drew : algorithm->traits & ALGO_MIXTURE;
    return mixes ? ONLINE_EXPECTATION : ONLINE_SCHEDULE;
}

// The unit in which all numbers are whole, so that most replays never leave machine integers.
static void choose_unit(mpq_t unit, const Player *player, const Problem *problem,
                        const Input *input) {
    if (!(player->algorithm->traits & ALGO_ABSOLUTE_SIZES)) {
        Numbers promised = {0};
        numbers_append(&promised, problem->known_opt);
        numbers_append(&promised, problem->known_sum);
        numbers_refine_unit(unit, &promised);
        numbers_refine_unit(unit, &input->size);
        numbers_refine_unit(unit, &input->release);
        numbers_clear(&promised);
    }
    if (mpq_sgn(unit) == 0)
        mpq_set_ui(unit, 1, 1);
}

static Amount in_units(const mpq_t number, const mpq_t unit) {
    return amount_div(amount_borrow(number), amount_borrow(unit));
}

static Amount *list_in_units(const Numbers *numbers, const mpq_t unit) {
    Amount *amounts = NEW(Amount, numbers->count);
    for (size_t i = 0; i < numbers->count; i++)
        amounts[i] = unit ? in_units(numbers->at[i], unit) : amount_borrow(numbers->at[i]);
    return amounts;
}

bool player_replay(Player *player, const Problem *problem, const Input *input, uint64_t seed,
                   Schedule *online, Error *error) {
    size_t count = input->size.count;
    if (problem->realtime && input->release.count != count)
        return FAIL(error, "real-time arrival needs one release time for each job");
    size_t mark = amount_mark();
    mpq_t unit;
    mpq_init(unit);
    choose_unit(unit, player, problem, input);
    Amount *size = list_in_units(&input->size, unit);
    Amount *release = problem->realtime ? list_in_units(&input->release, unit) : NULL;
    Amount *speed = problem->speeds.count > 0 ? list_in_units(&problem->speeds, NULL) : NULL;
    Setting setting = {.speed = speed, .seed = seed, .samples = seed != 0};
    setting.known_opt = in_units(problem->known_opt, unit);
    setting.known_sum = in_units(problem->known_sum, unit);
    Feed feed = {count, size, release, setting};
    schedule_resize(online, count);
    Outcome outcome = {.machine = online->machine, .start = release ? NEW(Amount, count) : NULL};

    const Algorithm *algorithm = player->algorithm;
    bool played = player_play(player, &feed, &outcome, error);
    player->replayed = kind_of(algorithm, &outcome);
    if (played && !outcome.unlisted) {
        amount_to_mpq(online->value, amount_mul(outcome.value, amount_borrow(unit)));
        for (size_t job = 0; outcome.start && job < count; job++)
            amount_to_mpq(numbers_push(&online->start), outcome.start[job]);
        numbers_scale(&online->start, unit);
    }
    if (played && algorithm->type->audit)
        played = algorithm->type->audit(algorithm, player->workspace, &feed, &outcome,
                                        player->scrutiny, error);
    free(outcome.start);
    free(speed);
    free(release);
    free(size);
    mpq_clear(unit);
    amount_release(mark);
    return played;
}
