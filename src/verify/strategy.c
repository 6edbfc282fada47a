#include "verify/strategy.h"

#include "core/memory.h"
#include "verify/strategy_outcomes.h"

#include <string.h>

enum { MAX_COMBINATIONS = 1 << 24 };

// Nodes are checked in the order in which they are first reached. Each leads on to an offline
// schedule of exactly the jobs sent, so all paths to one node must send the same jobs.
typedef struct {
    const Strategy *strategy;
    const Problem *problem;
    size_t machines, schedules;
    size_t *queue, queued;
    size_t *parent; // on the first path to each node, plus one; 0 while it is not reached
    bool too_large;
    Error *error;
} Checker;

// One node under examination.
typedef struct {
    size_t at;
    const StrategyNode *node;
    Rows sent;      // ascending, this node's jobs included
    Rows children;  // the loads of a node in `next`, then its index
    Rows *outcomes; // of each schedule
    bool may_stop;  // the offline schedule allows a claim
    Amount limit;   // the online value that reaches the ratio
    bool goes_on, needs_sibling;
} Visit;

static void append_numbers(Rows *rows, const Numbers *numbers) {
    for (size_t i = 0; i < numbers->count; i++)
        *rows_push(rows) = amount_from_mpq(numbers->at[i]);
}

// The jobs along the first path to a node, its own included, ascending.
static Rows jobs_through(const Checker *checker, size_t at) {
    Rows jobs = {.width = 1};
    for (;; at = checker->parent[at] - 1) {
        append_numbers(&jobs, &checker->strategy->nodes[at].jobs);
        if (at == 0)
            break;
    }
    row_sort(jobs.at, jobs.count);
    return jobs;
}

static bool same_jobs(const Rows *a, const Rows *b) {
    return a->count == b->count && !row_compare(a->at, b->at, a->count);
}

static void read_loads(const Checker *checker, size_t at, Amount *loads) {
    const Numbers *given = &checker->strategy->nodes[at].loads;
    for (size_t i = 0; i < given->count; i++)
        loads[i] = amount_from_mpq(given->at[i]);
    outcome_normalise(checker->problem, loads, checker->schedules);
}

static bool check_jobs(const Checker *checker, const Visit *visit) {
    const Numbers *jobs = &visit->node->jobs;
    if (!jobs->count)
        return FAIL(checker->error, "it sends no job");
    mpq_srcptr last = NULL;
    if (visit->at) {
        const Numbers *before = &checker->strategy->nodes[checker->parent[visit->at] - 1].jobs;
        last = before->at[before->count - 1];
    }
    for (size_t i = 0; i < jobs->count; last = jobs->at[i++]) {
        if (mpq_sgn(jobs->at[i]) <= 0)
            return FAIL(checker->error, "job sizes must be positive");
        if (checker->problem->decreasing && last && mpq_cmp(jobs->at[i], last) > 0)
            return FAIL(checker->error, "a job is larger than an earlier one, against the promise");
    }
    return true;
}

static void set_limit(const Checker *checker, Visit *visit, Amount optimum) {
    const Ratio *ratio = &checker->strategy->ratio;
    Amount claimed = amount_from_mpq(ratio->value);
    if (checker->problem->objective == MAKESPAN) {
        visit->limit = amount_mul(optimum, claimed);
        visit->may_stop &= !ratio->infinite;
    } else {
        visit->limit = ratio->infinite ? AMOUNT_ZERO : amount_div(optimum, claimed);
        if (amount_eq(optimum, AMOUNT_ZERO)) // 0/0 counts as 1
            visit->may_stop &= !ratio->infinite && amount_le(claimed, AMOUNT_ONE);
    }
}

static bool check_offline(const Checker *checker, Visit *visit) {
    const Problem *problem = checker->problem;
    if (visit->node->offline_count != checker->machines)
        return FAIL(checker->error, "the offline schedule has %zu machines, not %zu",
                    visit->node->offline_count, checker->machines);
    Rows held = {.width = 1};
    Amount *loads = NEW(Amount, checker->machines), total = AMOUNT_ZERO;
    for (size_t i = 0; i < checker->machines; i++) {
        size_t job = held.count;
        for (append_numbers(&held, &visit->node->offline[i]); job < held.count; job++)
            loads[i] = amount_add(loads[i], held.at[job]);
        total = amount_add(total, loads[i]);
    }
    row_sort(held.at, held.count);
    bool same = same_jobs(&held, &visit->sent);
    Amount value = outcome_value(problem, loads), promised = amount_from_mpq(problem->known_opt);
    free(held.at);
    free(loads);
    if (!same)
        return FAIL(checker->error, "the offline schedule holds other jobs than were sent");
    if (problem->knows_sum && !amount_eq(total, amount_from_mpq(problem->known_sum)))
        return FAIL(checker->error, "the jobs do not add up to the promised sum");
    if (problem->knows_opt &&
        (problem->objective == MAKESPAN ? amount_lt(promised, value) : amount_lt(value, promised)))
        return FAIL(checker->error, "the offline schedule is worse than the promised optimum");
    visit->may_stop = true;
    set_limit(checker, visit, problem->knows_opt ? promised : value);
    return true;
}

static bool past_limit(const Checker *checker, const Visit *visit, const Amount *loads) {
    for (size_t k = 0; k < checker->schedules; k++) {
        Amount value = outcome_value(checker->problem, loads + k * checker->machines);
        if (checker->problem->objective == MAKESPAN ? amount_lt(value, visit->limit)
                                                    : amount_lt(visit->limit, value))
            return false;
    }
    return true;
}

static bool go_on(Checker *checker, Visit *visit, size_t child) {
    visit->goes_on = true;
    if (!checker->parent[child]) {
        checker->parent[child] = visit->at + 1;
        checker->queue[checker->queued++] = child;
    }
    if (checker->parent[child] == visit->at + 1)
        return true;
    Rows other = jobs_through(checker, checker->parent[child] - 1);
    bool same = same_jobs(&other, &visit->sent);
    free(other.at);
    return same || FAIL(checker->error, "node %zu is also reached after other jobs", child);
}

static bool no_answer(const Checker *checker, const Amount *loads) {
    char text[400] = "";
    mpq_t load;
    mpq_init(load);
    size_t used = 0;
    for (size_t i = 0; i < checker->machines * checker->schedules && used < sizeof text; i++) {
        amount_to_mpq(load, loads[i]);
        used += gmp_snprintf(text + used, sizeof text - used, "%s %Qd",
                             i && i % checker->machines == 0 ? " |" : "", load);
    }
    mpq_clear(load);
    return FAIL(checker->error, "it has no answer to the loads%s", text);
}

static bool check_outcome(Checker *checker, Visit *visit, const Amount *loads) {
    if (visit->may_stop && past_limit(checker, visit, loads))
        return true;
    const Rows *children = &visit->children;
    size_t width = children->width - 1;
    for (size_t low = 0, high = children->count; low < high;) {
        size_t middle = (low + high) / 2;
        int order = row_compare(rows_at(children, middle), loads, width);
        if (!order)
            return go_on(checker, visit, amount_small(rows_at(children, middle)[width]));
        if (order < 0)
            low = middle + 1;
        else
            high = middle;
    }
    // Past the promised limit: the packing that ends any other branch holds these jobs too.
    const Problem *problem = checker->problem;
    visit->needs_sibling = problem->objective == MAKESPAN && problem->knows_opt &&
                           !checker->strategy->ratio.infinite && past_limit(checker, visit, loads);
    return visit->needs_sibling || no_answer(checker, loads);
}

// Every choice of one outcome for each schedule, counted through like an odometer.
static bool check_combinations(Checker *checker, Visit *visit) {
    size_t machines = checker->machines, schedules = checker->schedules;
    size_t *choice = NEW(size_t, schedules), turning = 0;
    Amount *loads = NEW(Amount, machines * schedules);
    bool ok = true;
    for (size_t tried = 0; ok && turning < schedules; tried++) {
        size_t mark = amount_mark();
        for (size_t k = 0; k < schedules; k++)
            memcpy(loads + k * machines, rows_at(&visit->outcomes[k], choice[k]),
                   machines * sizeof(Amount));
        if (schedules > 1)
            outcome_normalise(checker->problem, loads, schedules);
        checker->too_large = tried > MAX_COMBINATIONS;
        ok = !checker->too_large && check_outcome(checker, visit, loads);
        amount_release(mark);
        for (turning = 0; turning < schedules; choice[turning++] = 0)
            if (++choice[turning] < visit->outcomes[turning].count)
                break;
    }
    free(choice);
    free(loads);
    return ok;
}

static bool list_outcomes(Checker *checker, Visit *visit, const Amount *loads, bool drop) {
    const Numbers *jobs = &visit->node->jobs;
    for (size_t k = 0; k < checker->schedules && !checker->too_large; k++) {
        Rows *outcomes = &visit->outcomes[k];
        outcomes->width = checker->machines;
        outcomes->count = 0;
        memcpy(rows_push(outcomes), loads + k * checker->machines,
               checker->machines * sizeof(Amount));
        for (size_t i = 0; i < jobs->count && !checker->too_large; i++)
            checker->too_large = !outcomes_place(
                checker->problem, outcomes, amount_from_mpq(jobs->at[i]), drop ? &visit->limit : 0);
    }
    return !checker->too_large;
}

// Whether some schedule can stay short of the limit, given the outcomes of each.
static bool can_escape(const Checker *checker, const Visit *visit) {
    for (size_t k = 0; k < checker->schedules; k++)
        for (size_t i = 0; i < visit->outcomes[k].count; i++)
            if (checker->problem->objective == MAKESPAN ||
                amount_lt(visit->limit,
                          outcome_value(checker->problem, rows_at(&visit->outcomes[k], i))))
                return true;
    return false;
}

static bool check_placements(Checker *checker, Visit *visit, const Amount *loads) {
    // A makespan never falls, so a placement that has reached the limit need not be followed.
    bool drop = visit->may_stop && checker->problem->objective == MAKESPAN;
    if (!list_outcomes(checker, visit, loads, drop))
        return false;
    if (visit->may_stop && !can_escape(checker, visit))
        return true;
    // When one schedule escapes, `next` must match the loads of the others as well.
    if (drop && checker->schedules > 1 && !list_outcomes(checker, visit, loads, false))
        return false;
    if (!check_combinations(checker, visit))
        return false;
    if (visit->needs_sibling && !visit->goes_on && !visit->may_stop)
        return FAIL(checker->error, "no offline schedule shows that its jobs keep the promise");
    return true;
}

static bool check_node(Checker *checker, size_t at) {
    size_t width = checker->machines * checker->schedules, mark = amount_mark();
    Visit visit = {.at = at,
                   .node = &checker->strategy->nodes[at],
                   .sent = jobs_through(checker, at),
                   .children = {.width = width + 1},
                   .outcomes = NEW(Rows, checker->schedules)};
    for (size_t i = 0; i < visit.node->next_count; i++) {
        Amount *row = rows_push(&visit.children);
        read_loads(checker, visit.node->next[i], row);
        row[width] = amount_of((int64_t)visit.node->next[i]);
    }
    rows_sort(&visit.children);
    Amount *loads = NEW(Amount, width);
    read_loads(checker, at, loads);
    set_limit(checker, &visit, amount_from_mpq(checker->problem->known_opt));
    bool ok = check_jobs(checker, &visit) &&
              (!visit.node->offline_count || check_offline(checker, &visit)) &&
              check_placements(checker, &visit, loads);
    if (checker->too_large)
        error_set(checker->error, "its jobs can be placed in too many ways to list; send them "
                                  "from several nodes");
    for (size_t k = 0; k < checker->schedules; k++)
        free(visit.outcomes[k].at);
    free(visit.outcomes);
    free(visit.children.at);
    free(visit.sent.at);
    free(loads);
    amount_release(mark);
    return ok || FAIL_AT(checker->error, "node %zu", at);
}

static bool check_claim(const Strategy *strategy, Error *error) {
    const Problem *problem = &strategy->problem;
    if (problem->realtime)
        return FAIL(error, "a strategy cannot have release times");
    if (problem->knows_opt && problem->knows_sum)
        return FAIL(error, "a strategy cannot promise both the optimum and the sum");
    if (problem->knows_opt && mpq_sgn(problem->known_opt) <= 0)
        return FAIL(error, "the promised optimum must be positive");
    if (!strategy->ratio.infinite && mpq_sgn(strategy->ratio.value) <= 0)
        return FAIL(error, "the ratio must be positive");
    if (problem->speeds.count && problem->speeds.count != (size_t)problem->machines)
        return FAIL(error, "there must be one speed for each machine");
    for (size_t i = 0; i < problem->speeds.count; i++)
        if (mpq_sgn(problem->speeds.at[i]) <= 0)
            return FAIL(error, "speeds must be positive");
    size_t width = (size_t)problem->machines * strategy_schedules(strategy);
    for (size_t at = 0; at < strategy->count; at++)
        if (strategy->nodes[at].loads.count != width)
            return FAIL(error, "node %zu: it has %zu loads, not %zu", at,
                        strategy->nodes[at].loads.count, width);
    for (size_t i = 0; i < width; i++)
        if (mpq_sgn(strategy->nodes[0].loads.at[i]))
            return FAIL(error, "node 0 is not the empty schedule");
    return true;
}

StrategyVerdict verify_strategy(const Strategy *strategy, Error *error) {
    if (!strategy_check_shape(strategy, NULL, error) || !check_claim(strategy, error))
        return STRATEGY_REJECTED;
    Checker checker = {.strategy = strategy,
                       .problem = &strategy->problem,
                       .machines = strategy->problem.machines,
                       .schedules = strategy_schedules(strategy),
                       .queue = NEW(size_t, strategy->count),
                       .queued = 1,
                       .parent = NEW(size_t, strategy->count),
                       .error = error};
    bool ok = true;
    for (size_t i = 0; ok && i < checker.queued; i++)
        ok = check_node(&checker, checker.queue[i]);
    free(checker.queue);
    free(checker.parent);
    return ok ? STRATEGY_PROVED : checker.too_large ? STRATEGY_TOO_LARGE : STRATEGY_REJECTED;
}
