#include "adversary/game/play.h"

#include "algos/player.h"
#include "core/memory.h"
#include "opt/opt.h"

enum { MOST_CUTS = 10000 }; // in trim_to_promise, each of which solves for the optimum

typedef struct {
    const Strategy *strategy;
    const Algorithm *algorithm;
    Player player;
    Problem problem; // the strategy's, at the algorithm's scale
    mpq_t scale;
    Input *input;
    size_t machines, schedules;
    // Play goes on from a node's own loads, on a shadow of the algorithm's schedule. This is each
    // real machine's load less that of its partner there: 0 but for dominance.
    Numbers excess;
} Match;

// One load among those of all schedules, and where it stood before they were put in order.
typedef struct {
    mpq_srcptr speed, load; // the speed is null on identical machines
    size_t place;
} Seat;

static bool keeps_promises(const Problem *ours, const Problem *theirs) {
    return (ours->knows_opt || !theirs->knows_opt) && (ours->knows_sum || !theirs->knows_sum) &&
           (ours->decreasing || !theirs->decreasing);
}

static bool check_opponent(const Strategy *strategy, const Algorithm *algorithm, Error *error) {
    const Problem *ours = &strategy->problem, *theirs = &algorithm->problem;
    if (algorithm->traits & (ALGO_MIXTURE | ALGO_SAMPLED | ALGO_OFFLINE))
        return FAIL(error, "a strategy holds against deterministic online algorithms only");
    bool alike = ours->objective == theirs->objective && ours->machines == theirs->machines &&
                 !theirs->realtime &&
                 (theirs->speeds_open || ours->speeds.count == theirs->speeds.count) &&
                 keeps_promises(ours, theirs);
    for (size_t i = 0; alike && i < theirs->speeds.count; i++)
        alike = mpq_equal(ours->speeds.at[i], theirs->speeds.at[i]);
    if (!alike) {
        char *played = problem_text(ours), *wanted = problem_text(theirs);
        error_set(error, "the strategy is for %s, but the algorithm plays %s", played, wanted);
        free(played);
        free(wanted);
        return false;
    }
    if (algorithm->schedules > (size_t)strategy_schedules(strategy))
        return FAIL(error, "the algorithm keeps %zu schedules, and the strategy beats only %d",
                    algorithm->schedules, strategy_schedules(strategy));
    if (strategy->dominance && strategy_schedules(strategy) > 1)
        return FAIL(error, "dominance is defined for one schedule only");
    return strategy_check_shape(strategy, NULL, error);
}

static int compare_seats(const void *a, const void *b, void *count) {
    const Seat *left = a, *right = b;
    int order = 0;
    for (size_t i = 0; !order && i < *(size_t *)count; i++) {
        order = left[i].speed ? mpq_cmp(left[i].speed, right[i].speed) : 0;
        order = order ? order : mpq_cmp(left[i].load, right[i].load);
    }
    return order;
}

// By speed and load within a schedule, and then schedule by schedule. The caller frees them.
static Seat *seats_in_order(const Match *match, const Numbers *loads) {
    const Numbers *speeds = &match->problem.speeds;
    size_t one = 1, machines = match->machines;
    Seat *seats = NEW(Seat, loads->count);
    for (size_t i = 0; i < loads->count; i++)
        seats[i] = (Seat){speeds->count ? speeds->at[i % machines] : NULL, loads->at[i], i};
    for (size_t k = 0; k < match->schedules; k++)
        qsort_r(seats + k * machines, machines, sizeof(Seat), compare_seats, &one);
    qsort_r(seats, match->schedules, machines * sizeof(Seat), compare_seats, &machines);
    return seats;
}

static Amount *borrow_all(const Numbers *numbers) {
    Amount *amounts = NEW(Amount, numbers->count + 1);
    for (size_t i = 0; i < numbers->count; i++)
        amounts[i] = amount_borrow(numbers->at[i]);
    return amounts;
}

// Gives the shadow's loads. An algorithm with fewer schedules than the strategy allows keeps copies
// of its last.
static bool observe(Match *match, Numbers *loads, Error *error) {
    const Numbers *jobs = &match->input->size, *speeds = &match->problem.speeds;
    size_t kept = MAX(match->algorithm->schedules, 1), mark = amount_mark();
    Amount *size = borrow_all(jobs), *speed = borrow_all(speeds);
    Feed feed = {.count = jobs->count, .size = size};
    feed.setting.speed = speeds->count ? speed : NULL;
    feed.setting.known_opt = amount_borrow(match->problem.known_opt);
    feed.setting.known_sum = amount_borrow(match->problem.known_sum);
    Outcome outcome = {.machine = NEW(int, jobs->count + 1)};
    outcome.every = kept > 1 ? NEW(int, kept * jobs->count + 1) : NULL;
    bool ok = player_play(&match->player, &feed, &outcome, error);
    for (size_t i = 0; i < match->schedules * match->machines; i++)
        mpq_neg(numbers_push(loads), match->excess.at[i]);
    for (size_t k = 0; ok && k < match->schedules; k++) {
        const int *machine =
            kept > 1 ? outcome.every + MIN(k, kept - 1) * jobs->count : outcome.machine;
        for (size_t job = 0; job < jobs->count; job++) {
            mpq_ptr load = loads->at[k * match->machines + machine[job]];
            mpq_add(load, load, jobs->at[job]);
        }
    }
    free(outcome.every);
    free(outcome.machine);
    free(size);
    free(speed);
    amount_release(mark);
    return ok;
}

// Above 0 if the first is worse for whoever schedules.
static int how_much_worse(const Match *match, mpq_srcptr a, mpq_srcptr b) {
    return match->problem.objective == MAKESPAN ? mpq_cmp(a, b) : mpq_cmp(b, a);
}

static void schedule_value_of(const Match *match, mpq_t *loads, mpq_t value) {
    mpq_t time;
    mpq_init(time);
    for (size_t i = 0; i < match->machines; i++) {
        mpq_set(time, loads[i]);
        if (match->problem.speeds.count)
            mpq_div(time, time, match->problem.speeds.at[i]);
        if (i == 0 || how_much_worse(match, time, value) > 0)
            mpq_set(value, time);
    }
    mpq_clear(time);
}

// A stop comes before a link, since the checker passes over a node that only such loads lead to.
static bool stops(const Match *match, const StrategyNode *node, const Numbers *loads) {
    if (node->offline_count != match->machines)
        return false;
    Numbers packed = {0};
    for (size_t i = 0; i < match->machines; i++)
        numbers_sum(numbers_push(&packed), &node->offline[i]);
    numbers_scale(&packed, match->scale);
    mpq_t online, offline;
    mpq_inits(online, offline, NULL);
    schedule_value_of(match, packed.at, offline);
    Ratio ratio;
    ratio_init(&ratio);
    bool reached = true;
    for (size_t first = 0; reached && first < loads->count; first += match->machines) {
        schedule_value_of(match, loads->at + first, online);
        ratio_of(&ratio, match->problem.objective, online,
                 match->problem.knows_opt ? match->problem.known_opt : offline);
        reached = ratio_compare(&ratio, &match->strategy->ratio) >= 0;
    }
    ratio_clear(&ratio);
    mpq_clears(online, offline, NULL);
    numbers_clear(&packed);
    return reached;
}

// If the shadow's loads lead to the node, they give way to the node's.
static bool move_to(Match *match, const Seat *ours, const StrategyNode *node) {
    size_t width = match->excess.count;
    if (node->loads.count != width)
        return false;
    Numbers loads = {0};
    numbers_copy(&loads, &node->loads);
    numbers_scale(&loads, match->scale);
    Seat *theirs = seats_in_order(match, &loads);
    bool leads = true;
    for (size_t i = 0; leads && i < width; i++) {
        int worse = how_much_worse(match, ours[i].load, theirs[i].load);
        leads = worse == 0 || (worse > 0 && match->strategy->dominance);
    }
    for (size_t i = 0; leads && i < width; i++) {
        mpq_ptr excess = match->excess.at[ours[i].place];
        mpq_add(excess, excess, ours[i].load);
        mpq_sub(excess, excess, theirs[i].load);
    }
    free(theirs);
    numbers_clear(&loads);
    return leads;
}

// The node that follows with these loads, or 0: the loads have then reached the ratio.
static size_t next_node(Match *match, const StrategyNode *node, const Numbers *loads) {
    if (stops(match, node, loads))
        return 0;
    Seat *ours = seats_in_order(match, loads);
    size_t found = 0;
    for (size_t i = 0; !found && i < node->next_count; i++)
        found = move_to(match, ours, &match->strategy->nodes[node->next[i]]) ? node->next[i] : 0;
    free(ours);
    return found;
}

static bool walk(Match *match, Error *error) {
    size_t at = 0;
    bool ok = true;
    do {
        const StrategyNode *node = &match->strategy->nodes[at];
        for (size_t i = 0; i < node->jobs.count; i++) {
            if (mpq_sgn(node->jobs.at[i]) <= 0)
                return FAIL(error, "node %zu: job sizes must be positive", at);
            mpq_mul(numbers_push(&match->input->size), node->jobs.at[i], match->scale);
        }
        Numbers loads = {0};
        ok = observe(match, &loads, error);
        at = ok ? next_node(match, node, &loads) : 0;
        numbers_clear(&loads);
    } while (at);
    return ok;
}

// More jobs only raise a makespan, so fill every offline machine up to the promise.
static void pad_to_promise(Match *match, const Schedule *offline) {
    Numbers *jobs = &match->input->size, finish = {0};
    schedule_finish_times(&finish, offline, &match->problem, match->input);
    mpq_t room, piece;
    mpq_inits(room, piece, NULL);
    for (size_t i = 0; i < finish.count; i++) {
        mpq_sub(room, match->problem.known_opt, finish.at[i]);
        if (match->problem.speeds.count)
            mpq_mul(room, room, match->problem.speeds.at[i]);
        while (mpq_sgn(room) > 0) {
            mpq_set(piece, room);
            if (match->problem.decreasing && mpq_cmp(piece, jobs->at[jobs->count - 1]) > 0)
                mpq_set(piece, jobs->at[jobs->count - 1]);
            numbers_append(jobs, piece);
            mpq_sub(room, room, piece);
        }
    }
    mpq_clears(room, piece, NULL);
    numbers_clear(&finish);
}

// The strategy wins however its last job is placed, so also if that job is smaller. Cutting the
// excess off it lowers the cover by at most that much: repeat until the promise is exact.
static void trim_to_promise(Match *match, Schedule *offline) {
    Numbers *jobs = &match->input->size;
    const Numbers *speeds = &match->problem.speeds;
    mpq_t excess, slowest;
    mpq_inits(excess, slowest, NULL);
    rational_set(slowest, 1, 1);
    for (size_t i = 0; i < speeds->count; i++)
        if (i == 0 || mpq_cmp(speeds->at[i], slowest) < 0)
            mpq_set(slowest, speeds->at[i]);
    for (int cuts = 0; cuts < MOST_CUTS && mpq_cmp(offline->value, match->problem.known_opt) > 0;
         cuts++) {
        mpq_ptr last = jobs->at[jobs->count - 1];
        mpq_sub(excess, offline->value, match->problem.known_opt);
        mpq_mul(excess, excess, slowest);
        mpq_sub(last, last, excess);
        if (mpq_sgn(last) <= 0)
            numbers_truncate(jobs, jobs->count - 1);
        opt_solve(&match->problem, match->input, &(OptLimits){0}, offline, NULL);
    }
    mpq_clears(excess, slowest, NULL);
}

static bool keep_promise(Match *match, Error *error) {
    Schedule offline;
    schedule_init(&offline);
    opt_solve(&match->problem, match->input, &(OptLimits){0}, &offline, NULL);
    int order = mpq_cmp(offline.value, match->problem.known_opt);
    bool cover = match->problem.objective == COVER;
    if (cover && order > 0)
        trim_to_promise(match, &offline);
    if (!cover && order < 0)
        pad_to_promise(match, &offline);
    schedule_clear(&offline);
    return (cover ? order >= 0 : order <= 0) ||
           FAIL(error, "the strategy breaks its promise here; check it with 'adversary verify'");
}

static void set_scale(Match *match) {
    const Problem *theirs = &match->algorithm->problem;
    Problem *ours = &match->problem;
    rational_set(match->scale, 1, 1);
    if (mpq_sgn(theirs->known_opt) > 0 && mpq_sgn(ours->known_opt) > 0)
        mpq_div(match->scale, theirs->known_opt, ours->known_opt);
    else if (mpq_sgn(theirs->known_sum) > 0 && mpq_sgn(ours->known_sum) > 0)
        mpq_div(match->scale, theirs->known_sum, ours->known_sum);
    mpq_mul(ours->known_opt, ours->known_opt, match->scale);
    mpq_mul(ours->known_sum, ours->known_sum, match->scale);
}

bool strategy_play(const Strategy *strategy, const Algorithm *algorithm, Input *input,
                   Error *error) {
    if (!check_opponent(strategy, algorithm, error))
        return false;
    Match match = {.strategy = strategy,
                   .algorithm = algorithm,
                   .input = input,
                   .machines = strategy->problem.machines,
                   .schedules = strategy_schedules(strategy)};
    problem_init(&match.problem, MAKESPAN, 1);
    problem_copy(&match.problem, &strategy->problem);
    mpq_init(match.scale);
    set_scale(&match);
    for (size_t i = 0; i < match.schedules * match.machines; i++)
        numbers_push(&match.excess);
    bool ok = player_open(&match.player, algorithm, error) && walk(&match, error) &&
              (input->size.count || FAIL(error, "the strategy sends no job")) &&
              (!algorithm->problem.knows_opt || keep_promise(&match, error));
    player_close(&match.player);
    problem_clear(&match.problem);
    numbers_clear(&match.excess);
    mpq_clear(match.scale);
    return ok;
}
