#include "adversary/published/duel.h"

#include "adversary/score.h"
#include "algos/player.h"
#include "core/budget.h"
#include "core/memory.h"

#include <string.h>

static bool check_model(const Duel *duel, Error *error) {
    const Adversary *adversary = duel->adversary;
    const Problem *problem = &duel->problem;
    const char *name = duel->opponent ? duel->opponent->type->name : "the algorithm";
    if (problem->realtime && !(adversary->traits & IN_REALTIME))
        return FAIL(error, "%s has no release times, which %s needs", adversary->name, name);
    bool varies = adversary->traits & ADAPTIVE || adversary->distribution.draws;
    bool can_tell = !amount_eq(duel->optimum, AMOUNT_ZERO);
    if (varies && (problem->knows_sum || (problem->knows_opt && !can_tell)))
        return FAIL(error, "%s cannot make in advance the promise that %s needs", adversary->name,
                    name);
    if (problem->decreasing && adversary->traits & ADAPTIVE && !(adversary->traits & KEEPS_ORDER))
        return FAIL(error, "%s does not keep the order that %s needs", adversary->name, name);
    return true;
}

bool duel_open(Duel *duel, const Adversary *adversary, const Problem *problem,
               const Algorithm *opponent, const Ratio *target, Error *error) {
    *duel = (Duel){adversary, opponent, .machines = problem->machines, .target = target};
    duel->schedules = opponent ? opponent->schedules : (size_t)MAX(1, problem->schedules);
    mpq_init(duel->claim.value);
    problem_init(&duel->problem, problem->objective, problem->machines);
    problem_copy(&duel->problem, problem);
    if (!adversary->open(duel, error) || !check_model(duel, error))
        return false;
    if (duel->problem.knows_opt)
        amount_to_mpq(duel->problem.known_opt, duel->optimum);
    mpq_set_ui(duel->problem.known_sum, 0, 1);
    bool randomised = opponent && opponent->traits & (ALGO_MIXTURE | ALGO_SAMPLED);
    bool many = duel->schedules > 1 && !(adversary->traits & SEES_EVERY_SCHEDULE);
    if (adversary->traits & UNIVERSAL && (randomised || many))
        duel->claim.kind = NO_CLAIM;
    return true;
}

void duel_clear(Duel *duel) {
    if (duel->script)
        duel->adversary->close(duel->script);
    free(duel->size);
    free(duel->release);
    free(duel->offline);
    problem_clear(&duel->problem);
    mpq_clear(duel->claim.value);
}

void duel_input(const Duel *duel, size_t count, Input *input) {
    for (size_t job = 0; job < count; job++) {
        amount_to_mpq(numbers_push(&input->size), duel->size[job]);
        if (duel->release)
            amount_to_mpq(numbers_push(&input->release), duel->release[job]);
    }
}

bool claim_holds(const Claim *claim, const Ratio *computed) {
    int order = computed->infinite ? 1 : mpq_cmp(computed->value, claim->value);
    if (claim->kind == NO_CLAIM || order == 0)
        return true;
    return claim->kind == (order > 0 ? AT_LEAST : AT_MOST);
}

// What the adversary sees of the algorithm.
typedef struct {
    Player player;
    Setting setting;
    Amount *speed, *load, *start;
    size_t seen; // jobs on the player's board
    Amount value;
} View;

static bool look_at_board(Duel *duel, View *view, Error *error) {
    Board *board = &view->player.board;
    for (; view->seen < duel->count; view->seen++) {
        int slot = player_may_go_on(view->seen, error)
                       ? player_choose(&view->player, board, duel->size[view->seen], error)
                       : -1;
        if (slot < 0)
            return false;
        player_put(&view->player, board, slot, duel->size[view->seen]);
    }
    duel->load = board->load;
    view->value = board_value(board, duel->problem.objective);
    return true;
}

// Any other algorithm is asked again from the first job.
static bool look_by_replay(Duel *duel, View *view, Error *error) {
    size_t m = (size_t)duel->machines;
    size_t shown = duel->adversary->traits & SEES_EVERY_SCHEDULE ? duel->schedules : 1;
    view->start = reallocate(view->start, duel->count, sizeof(Amount));
    Outcome outcome = {.machine = NEW(int, duel->count),
                       .start = duel->release ? view->start : NULL,
                       .every = shown > 1 ? NEW(int, shown * duel->count) : NULL};
    Feed feed = {duel->count, duel->size, duel->release, view->setting};
    bool played = player_play(&view->player, &feed, &outcome, error);
    free(view->load);
    view->load = NEW(Amount, shown * m);
    for (size_t k = 0; played && k < shown; k++) {
        const int *machine = shown > 1 ? outcome.every + k * duel->count : outcome.machine;
        Amount *load = view->load + k * m;
        for (size_t job = 0; job < duel->count; job++)
            load[machine[job]] = amount_add(load[machine[job]], duel->size[job]);
        if (!view->speed)
            qsort(load, m, sizeof *load, amount_order);
    }
    duel->load = view->load;
    duel->start = view->start;
    view->value = outcome.value;
    free(outcome.every);
    free(outcome.machine);
    return played;
}

static bool has_reached_claim(const Duel *duel, Amount online) {
    Amount needed = amount_mul(amount_borrow(duel->claim.value), duel_offline_value(duel));
    return amount_le(needed, online);
}

static bool send_rounds(Duel *duel, View *view, double deadline, Error *error) {
    const Adversary *adversary = duel->adversary;
    board_restart(&view->player.board, &view->setting);
    duel->load = view->player.board.load;
    duel->count = 0;
    duel->note = 0;
    for (duel->round = 0; adversary->move(duel); duel->round++) {
        if (out_of_time(deadline))
            return FAIL(error, TIME_RAN_OUT " while %s was being built", adversary->name);
        if (duel->count == 0)
            continue;
        bool memoryless = algorithm_is_memoryless(duel->opponent);
        if (!(memoryless ? look_at_board : look_by_replay)(duel, view, error))
            return false;
        if (adversary->traits & STOPS_EARLY && has_reached_claim(duel, view->value))
            break;
    }
    return true;
}

static bool send_all(Duel *duel, double deadline, uint64_t seed, Error *error) {
    const Numbers *speeds = &duel->problem.speeds;
    View view = {.speed = speeds->count > 0 ? NEW(Amount, speeds->count) : NULL};
    for (size_t i = 0; view.speed && i < speeds->count; i++)
        view.speed[i] = amount_borrow(speeds->at[i]);
    view.setting = (Setting){view.speed, amount_borrow(duel->problem.known_opt), .seed = seed,
                             .samples = true};
    bool sent = player_open(&view.player, duel->opponent, error) &&
                send_rounds(duel, &view, deadline, error);
    player_close(&view.player);
    free(view.speed);
    free(view.load);
    free(view.start);
    duel->load = duel->start = NULL;
    return sent;
}

bool duel_play(Duel *duel, const OptLimits *limits, uint64_t seed, Sequence *sequence,
               Error *error) {
    if (!send_all(duel, limits->deadline, seed, error))
        return false;
    problem_copy(&sequence->problem, &duel->problem);
    input_clear(&sequence->input);
    duel_input(duel, duel->count, &sequence->input);
    OptLimits from_plan = *limits;
    from_plan.warm = duel->offline != NULL;
    if (duel->offline) {
        schedule_resize(&sequence->offline, duel->count);
        memcpy(sequence->offline.machine, duel->offline, duel->count * sizeof(int));
    }
    return score_sequence(sequence, duel->opponent, &from_plan, duel->scrutiny, seed, error);
}
