#include "verify/strategy_node.h"

#include "core/budget.h"
#include "core/memory.h"
#include "verify/strategy_dominance.h"

#include <string.h>

enum { MOST_OUTCOMES = 1 << 24, SHOWN_BYTES = 400, OUTCOMES_BETWEEN_CLOCKS = 64 };

// The online value that gives the claimed ratio against some optimum. A worse one gives more.
typedef struct {
    bool exists;
    Amount value;
} Threshold;

typedef struct {
    const Strategy *strategy;
    const Problem *problem;
    const Machines *machines;
    const StrategyNode *node;
    size_t schedules, width; // an outcome has `width` loads
    Threshold offline;       // where the node has an offline schedule
    Threshold promised;      // where a makespan is promised
    Rows next;               // the loads of each node in `next`, then its place in that list
    bool *followed;
    StrategyVerdict failure; // what it means if the check fails
    Error *error;
} NodeCheck;

static Threshold threshold_against(const Strategy *strategy, Amount optimum) {
    bool infinite = strategy->ratio.infinite;
    Amount ratio = amount_from_mpq(strategy->ratio.value);
    if (strategy->problem.objective == MAKESPAN)
        return (Threshold){!infinite, amount_mul(optimum, ratio)};
    if (amount_eq(optimum, AMOUNT_ZERO)) // 0/0 counts as 1
        return (Threshold){!infinite && amount_le(ratio, AMOUNT_ONE), AMOUNT_ZERO};
    return (Threshold){true, infinite ? AMOUNT_ZERO : amount_div(optimum, ratio)};
}

static bool is_as_good(const Problem *problem, Amount value, Amount other) {
    return problem->objective == MAKESPAN ? amount_le(value, other) : amount_le(other, value);
}

static bool time_reaches(const NodeCheck *check, Amount time, Threshold threshold) {
    return threshold.exists && is_as_good(check->problem, threshold.value, time);
}

// The best schedule counts, so all must reach it.
static bool reaches(const NodeCheck *check, const Amount *loads, Threshold threshold) {
    for (size_t first = 0; first < check->width; first += check->machines->count)
        if (!time_reaches(check, outcome_value(check->machines, loads + first), threshold))
            return false;
    return true;
}

// Whether a node in `next` has these loads. That node must then be checked too.
static bool follow(NodeCheck *check, const Amount *loads) {
    size_t row;
    if (!rows_find(&check->next, loads, check->width, &row))
        return false;
    check->followed[amount_small(rows_at(&check->next, row)[check->width])] = true;
    return true;
}

static bool no_answer(const NodeCheck *check, const Amount *loads) {
    char text[SHOWN_BYTES] = "";
    mpq_t load;
    mpq_init(load);
    size_t used = 0;
    for (size_t i = 0; i < check->width && used < sizeof text; i++) {
        amount_to_mpq(load, loads[i]);
        used += gmp_snprintf(text + used, sizeof text - used, "%s %Qd",
                             i && i % check->machines->count == 0 ? " |" : "", load);
    }
    mpq_clear(load);
    return FAIL(check->error, "it has no answer to the loads%s", text);
}

static bool check_outcome(NodeCheck *check, const Amount *loads) {
    if (reaches(check, loads, check->offline))
        return true;
    if (follow(check, loads))
        return true;
    // This stop is sound only if the jobs fit within the promise, which check_witness shows.
    if (reaches(check, loads, check->promised))
        return true;
    return no_answer(check, loads);
}

// A schedule reaches a threshold when one of its machines does.
static void answer_by_stopping(const NodeCheck *check, Placements *last, Threshold threshold) {
    const Machines *machines = check->machines;
    size_t reaching = 0, which = 0; // before the job
    for (size_t i = 0; i < machines->count; i++)
        if (time_reaches(check, machine_time(machines, i, last->before[i]), threshold)) {
            reaching++;
            which = i;
        }
    for (size_t i = 0; i < machines->count; i++)
        if (reaching > 1 || (reaching == 1 && which != i) ||
            time_reaches(check, machine_time(machines, i, last->raised[i]), threshold))
            last->answered[i] = true;
}

// Under dominance: the steps of check_outcome, for all placements of the node's last job at once.
static bool check_last_job(NodeCheck *check, Amount *loads) {
    const Numbers *jobs = &check->node->jobs;
    size_t count = check->machines->count, open = 0;
    Amount job = amount_borrow(jobs->at[jobs->count - 1]);
    Placements last = {check->machines, loads, NEW(Amount, count), NEW(bool, count)};
    for (size_t i = 0; i < count; i++)
        last.raised[i] = amount_add(loads[i], job);
    answer_by_stopping(check, &last, check->offline);
    for (size_t link = 0; link < check->next.count; link++)
        check->followed[link] |= placements_answer_by_node(&last, rows_at(&check->next, link));
    answer_by_stopping(check, &last, check->promised);
    while (open < count && last.answered[open])
        open++;
    if (open < count)
        outcome_raise(check->machines, loads, open, last.raised[open]);
    free(last.raised);
    free(last.answered);
    return open == count || no_answer(check, loads);
}

// Every node has an offline schedule or goes on to another node, so it leads to a schedule of its
// jobs and perhaps later ones. With the later ones taken out, that still keeps a promised makespan.
static bool check_witness(const NodeCheck *check) {
    return check->node->offline_count || memchr(check->followed, true, check->node->next_count) ||
           FAIL(check->error, "no offline schedule shows that its jobs keep the promise");
}

static bool give_up(NodeCheck *check) {
    check->failure = check_in_time(check->error) ? STRATEGY_TOO_LARGE : STRATEGY_UNFINISHED;
    return check->failure == STRATEGY_TOO_LARGE &&
           FAIL(check->error,
                "its jobs can be placed in too many ways to list; send them from several nodes");
}

static bool all_stop(const NodeCheck *check, const Outcomes *outcomes) {
    for (size_t k = 0; k < check->schedules; k++) {
        const Rows *rows = &outcomes->of_schedule[k];
        for (size_t i = 0; i < rows->count; i++)
            if (!time_reaches(check, outcome_value(check->machines, rows_at(rows, i)),
                              check->offline))
                return false;
    }
    return true;
}

// `loads` holds the node's, and then serves for each outcome.
static bool check_outcomes(NodeCheck *check, Outcomes *outcomes, Amount *loads) {
    bool dominance = check->strategy->dominance;
    Numbers listed = check->node->jobs;
    listed.count -= dominance;
    // A makespan never falls, so a schedule that has reached the threshold need not be extended.
    bool drop = check->offline.exists && check->problem->objective == MAKESPAN;
    if (!outcomes_list(outcomes, loads, &listed, drop ? &check->offline.value : NULL))
        return give_up(check);
    if (check->schedules > 1 && all_stop(check, outcomes))
        return true;
    // When one schedule escapes, `next` must match the loads of the others as well.
    if (check->schedules > 1 && drop && !outcomes_list(outcomes, loads, &listed, NULL))
        return give_up(check);
    bool ok = true;
    for (size_t i = 0; ok && outcomes_get(outcomes, i, loads); i++) {
        if (i > MOST_OUTCOMES || (i % OUTCOMES_BETWEEN_CLOCKS == 0 && past_cutoff()))
            return give_up(check);
        size_t mark = amount_mark();
        ok = dominance ? check_last_job(check, loads) : check_outcome(check, loads);
        amount_release(mark);
    }
    return ok;
}

static void read_loads(const NodeCheck *check, const StrategyNode *node, Amount *loads) {
    for (size_t i = 0; i < check->width; i++)
        loads[i] = amount_borrow(node->loads.at[i]);
    outcome_normalise(check->machines, loads, check->schedules);
}

static bool check_placements(NodeCheck *check) {
    for (size_t link = 0; link < check->node->next_count; link++) {
        Amount *row = rows_push(&check->next);
        read_loads(check, &check->strategy->nodes[check->node->next[link]], row);
        row[check->width] = amount_of((int64_t)link);
    }
    if (!check->strategy->dominance)
        rows_sort(&check->next);
    Amount *loads = NEW(Amount, check->width);
    read_loads(check, check->node, loads);
    Outcomes outcomes;
    outcomes_init(&outcomes, check->machines, check->schedules);
    bool ok = check_outcomes(check, &outcomes, loads);
    outcomes_clear(&outcomes);
    free(loads);
    free(check->next.at);
    return ok;
}

// Sets the node's threshold.
static bool check_offline(NodeCheck *check) {
    const Problem *problem = check->problem;
    size_t count = check->machines->count;
    if (check->node->offline_count != count)
        return FAIL(check->error, "the offline schedule has %zu machines, not %zu",
                    check->node->offline_count, count);
    Amount *loads = NEW(Amount, count), total = AMOUNT_ZERO;
    mpq_t load;
    mpq_init(load);
    for (size_t i = 0; i < count; i++) {
        numbers_sum(load, &check->node->offline[i]);
        loads[i] = amount_from_mpq(load);
        total = amount_add(total, loads[i]);
    }
    Amount value = outcome_value(check->machines, loads);
    Amount promised = amount_borrow(problem->known_opt);
    mpq_clear(load);
    free(loads);
    if (problem->knows_sum && !amount_eq(total, amount_borrow(problem->known_sum)))
        return FAIL(check->error, "the jobs do not add up to the promised sum");
    if (problem->knows_opt && !is_as_good(problem, value, promised))
        return FAIL(check->error, "the offline schedule is worse than the promised optimum");
    check->offline = threshold_against(check->strategy, problem->knows_opt ? promised : value);
    return true;
}

static bool check_jobs(const NodeCheck *check) {
    const Numbers *jobs = &check->node->jobs;
    if (!jobs->count)
        return FAIL(check->error, "it sends no job");
    return mpq_sgn(numbers_extreme(jobs, -1)) > 0 ||
           FAIL(check->error, "job sizes must be positive");
}

StrategyVerdict verify_strategy_node(const Strategy *strategy, const Machines *machines, size_t at,
                                     bool *followed, Error *error) {
    const Problem *problem = &strategy->problem;
    const StrategyNode *node = &strategy->nodes[at];
    size_t mark = amount_mark();
    NodeCheck check = {.strategy = strategy,
                       .problem = problem,
                       .machines = machines,
                       .node = node,
                       .schedules = strategy_schedules(strategy),
                       .width = node->loads.count,
                       .next = {.width = node->loads.count + 1},
                       .followed = followed,
                       .failure = STRATEGY_REJECTED,
                       .error = error};
    if (problem->knows_opt && problem->objective == MAKESPAN)
        check.promised = threshold_against(strategy, amount_borrow(problem->known_opt));
    bool ok = check_jobs(&check) && (!node->offline_count || check_offline(&check)) &&
              check_placements(&check) && check_witness(&check);
    amount_release(mark);
    return ok ? STRATEGY_PROVED : check.failure;
}
