#include "adversary/game/grid/model.h"

#include "core/memory.h"

// value * target or value / target, rounded as asked, and held below INT_MAX.
static int scaled(const mpq_t target, int value, bool divide, bool up) {
    mpz_t product;
    mpz_init(product);
    mpz_mul_si(product, divide ? mpq_denref(target) : mpq_numref(target), value);
    (up ? mpz_cdiv_q : mpz_fdiv_q)(product, product,
                                   divide ? mpq_numref(target) : mpq_denref(target));
    int result = mpz_cmp_si(product, INT_MAX / 2) < 0 ? (int)mpz_get_si(product) : INT_MAX / 2;
    mpz_clear(product);
    return result;
}

// Some optimal packing has no load above the mean plus the largest job, or a job could move from
// its fullest machine to its emptiest; and the earlier jobs, packed alike, load no machine more.
static bool set_extent(Rules *rules) {
    const Game *game = rules->game;
    int64_t machines = rules->machines, largest = game_largest(game), horizon, last, cap;
    if (rules->knows_opt) {
        cap = game->promised;
        last = horizon = machines * cap;
    } else {
        if (rules->knows_sum)
            last = horizon = game->promised;
        else if (game->reach)
            last = horizon = machines * game->reach;
        else
            horizon = (last = game_last_total(game)) + largest;
        cap = game->reach && !rules->cover ? game->reach : horizon / machines + largest;
        cap = MIN(cap, horizon);
    }
    int64_t depth = horizon / game->sizes[0];
    if (cap > GAME_MAX_LOAD || MIN(depth, game->max_jobs ? game->max_jobs : depth) > GAME_MAX_DEPTH)
        return false;
    rules->cap = (int)cap;
    rules->horizon = (int)horizon;
    rules->last_total = (int)last;
    if (rules->cover)
        rules->top = scaled(game->target, (int)(horizon / machines), true, false) + 1;
    else
        rules->top = MIN(scaled(game->target, rules->cap, false, true), rules->horizon + 1);
    return (int64_t)rules->top * machines <= 8 * GAME_MAX_LOAD;
}

int *rules_number_loads(const Rules *rules, int top) {
    int *number = NEW(int, top + 1), count = 0;
    for (int load = 0; load <= top; load++) {
        bool is_sum = load == 0 || load == top;
        for (int i = 0; !is_sum && i < rules->size_count && rules->sizes[i] <= load; i++)
            is_sum = number[load - rules->sizes[i]] >= 0;
        number[load] = is_sum ? count++ : -1;
    }
    return number;
}

// The combinatorial number system: a load's term counts the ascending lists that stay below it.
static bool number_schedules(Rules *rules) {
    int width = rules->top + 1, *number = rules_number_loads(rules, rules->top);
    uint64_t *choose = rules->choose = NEW(uint64_t, (size_t)rules->machines * width);
    bool overflow = false;
    for (int i = 0; i < rules->machines; i++, choose += width) {
        uint64_t below = 0;
        for (int load = 0; load < width; load++) {
            if (number[load] < 0)
                continue;
            choose[load] = below;
            // Lists of i + 1 loads that end in this one: those of i loads that do not pass it.
            uint64_t ending = 1;
            for (int lower = 1; lower <= i; lower++)
                overflow |= __builtin_add_overflow(ending, choose[load - lower * width], &ending);
            overflow |= __builtin_add_overflow(below, ending, &below);
        }
        rules->schedule_count = below;
    }
    free(number);
    uint64_t keys = (uint64_t)rules->total_count * (rules->game->max_jobs + 1) *
                    (rules->game->problem.decreasing ? rules->size_count : 1);
    for (int k = 0; k < rules->schedules; k++)
        overflow |= __builtin_mul_overflow(keys, rules->schedule_count, &keys);
    return !overflow;
}

bool rules_init(Rules *rules, const Game *game) {
    const Problem *problem = &game->problem;
    *rules = (Rules){.game = game,
                     .machines = problem->machines,
                     .schedules = MAX(problem->schedules, 1),
                     .size_count = game->size_count,
                     .sizes = game->sizes,
                     .cover = problem->objective == COVER,
                     .knows_opt = problem->knows_opt,
                     .knows_sum = problem->knows_sum};
    rules->saturates = rules->cover && rules->knows_opt;
    rules->finishes = (rules->saturates || (rules->knows_sum && !rules->cover)) &&
                      game_is_grid(game) && !game->max_jobs && rules_use(rules, GAME_FINISHERS);
    if (!set_extent(rules))
        return false;
    rules->optimum = NEW(int, rules->top + 1);
    for (int value = 0; value <= rules->top; value++) {
        int optimum = scaled(game->target, value, !rules->cover, rules->cover);
        rules->optimum[value] = rules->cover ? MAX(optimum, 1) : MIN(optimum, rules->cap);
    }
    bool hides_total = rules->cover || rules->schedules > 1 || rules->knows_sum;
    rules->total_count = hides_total ? rules->horizon + 1 : 1;
    if (rules->saturates) // jobs may overshoot, and the total saturates too
        rules->last_total = rules->horizon = INT_MAX / 2;
    return number_schedules(rules);
}

void rules_clear(Rules *rules) {
    free(rules->optimum);
    free(rules->choose);
}

uint64_t rules_key(const Rules *rules, const State *state) {
    uint64_t key = rules_schedule_number(rules, state->load);
    if (rules->schedules > 1) {
        uint64_t sorted[GAME_MAX_LOADS];
        for (int k = 0; k < rules->schedules; k++) {
            uint64_t number = rules_schedule_number(rules, state->load + k * rules->machines);
            int at = k;
            for (; at > 0 && sorted[at - 1] > number; at--)
                sorted[at] = sorted[at - 1];
            sorted[at] = number;
        }
        key = 0;
        for (int k = 0; k < rules->schedules; k++)
            key = key * rules->schedule_count + sorted[k];
    }
    if (rules->game->problem.decreasing)
        key = key * rules->size_count + state->ceiling;
    key = key * (rules->game->max_jobs + 1) + state->jobs;
    return rules->total_count > 1 ? key * rules->total_count + state->total : key;
}

int rules_sizes_allowed(const Rules *rules, int total, int ceiling) {
    int count = total > rules->last_total ? 0 : ceiling + 1;
    count = MIN(count, rules->horizon - total); // size i is at least i + 1
    while (count > 0 && rules->sizes[count - 1] > rules->horizon - total)
        count--;
    return count;
}

void rules_advance(const Rules *rules, const State *state, int size, State *next) {
    next->total = state->total + rules->sizes[size];
    if (rules->saturates)
        next->total = MIN(next->total, rules->machines * rules->cap);
    next->ceiling = rules->game->problem.decreasing ? size : state->ceiling;
    next->jobs = state->jobs + (rules->game->max_jobs > 0);
}

int rules_value(const Rules *rules, const State *state) {
    const int *load = state->load + (rules->cover ? 0 : rules->machines - 1);
    int value = *load;
    for (int k = 1; k < rules->schedules; k++) {
        load += rules->machines;
        value = rules->cover ? MAX(value, *load) : MIN(value, *load);
    }
    return value;
}

// The adversary has won if it can fill every offline machine with less than the algorithm lacks.
static int saturating_goal(const Rules *rules, const State *state) {
    int full = rules->machines * rules->cap, lacking = INT_MAX;
    for (int k = 0; k < rules->schedules; k++) {
        int missing = rules->machines * rules->top;
        for (int i = 0; i < rules->machines; i++)
            missing -= state->load[k * rules->machines + i];
        lacking = MIN(lacking, missing);
    }
    int layer = rules->finishes ? MAX(full - lacking + 1, 0) : full;
    return lacking > 0 && layer <= state->total ? layer : NO_GOAL;
}

int rules_goal(const Rules *rules, const State *state, int value, int job) {
    if (rules->saturates)
        return saturating_goal(rules, state);
    if (rules->knows_sum && !rules->finishes && state->total < rules->horizon)
        return NO_GOAL;
    int optimum = rules->optimum[value];
    if (rules->cover)
        return optimum <= state->total / rules->machines ? optimum : NO_GOAL;
    return optimum >= rules_least_makespan(rules, state->total, job) ? optimum : NO_GOAL;
}
