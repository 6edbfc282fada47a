// The proof. The adversary starts at node 0 and sends a node's jobs. However the algorithm places
// them, check_outcome finds that play stops with the ratio reached, or goes on at a node with those
// loads. The graph has no cycle, so every play stops, and no algorithm does better than the ratio.
//
// At a stop, the offline schedule is no better than the optimum, so the true ratio is no lower.
//
// A promised optimum V means that the optimum is exactly V, yet a schedule at least as good as V is
// enough, with the ratio taken against V. The adversary can make the promise exact at no loss:
//
// - Makespan. After the stop it fills each machine of the offline schedule up to the time V, with
//   jobs no larger than the last. All machines then end together, so the optimum is V. The
//   algorithm's makespan cannot fall.
// - Cover. Some job of the play is the first that lifts the optimum to V or more. The optimum is
//   continuous in that job's size, so the adversary cuts it down until the optimum is V, and sends
//   no more. Wherever the algorithm puts it, the strategy also beats one that puts the whole job
//   there and plays on; and that one ends with every load at least as high.
//
// Both keep a non-increasing order, and hold at any speeds and for each of several schedules.
#include "verify/strategy.h"

#include "core/memory.h"
#include "verify/strategy_outcomes.h"

enum { MOST_OUTCOMES = 1 << 24, SHOWN_BYTES = 400 };

// The online value that gives the claimed ratio against some optimum. A worse one gives more.
typedef struct {
    bool exists;
    Amount value;
} Threshold;

// The check of one node. It needs the jobs sent up to there, and nothing else from other checks.
typedef struct {
    const Strategy *strategy;
    const Problem *problem;
    const StrategyNode *node;
    size_t machines, schedules, width; // an outcome has `width` loads
    Rows sent;                         // ascending, this node's jobs included
    Threshold offline;                 // where the node has an offline schedule
    Threshold promised;                // where a makespan is promised
    Rows next;                         // the loads of each node in `next`, then its index; sorted
    bool *is_followed;                 // for each row of `next`
    size_t *followed, followed_count;  // the nodes at which play goes on
    bool too_large;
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

static bool schedule_reaches(const NodeCheck *check, const Amount *loads, Threshold threshold) {
    return threshold.exists &&
           is_as_good(check->problem, threshold.value, outcome_value(check->problem, loads));
}

// The best schedule counts, so all must reach it.
static bool reaches(const NodeCheck *check, const Amount *loads, Threshold threshold) {
    for (size_t k = 0; k < check->schedules; k++)
        if (!schedule_reaches(check, loads + k * check->machines, threshold))
            return false;
    return true;
}

// Whether a node in `next` has these loads. That node must then be checked too.
static bool follow(NodeCheck *check, const Amount *loads) {
    size_t row;
    if (!rows_find(&check->next, loads, check->width, &row))
        return false;
    if (!check->is_followed[row])
        check->followed[check->followed_count++] =
            amount_small(rows_at(&check->next, row)[check->width]);
    check->is_followed[row] = true;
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
                             i && i % check->machines == 0 ? " |" : "", load);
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

// Every node has an offline schedule or goes on to another node, so it leads to a schedule of its
// jobs and perhaps later ones. With the later ones taken out, that still keeps a promised makespan.
static bool check_witness(const NodeCheck *check) {
    return check->node->offline_count || check->followed_count ||
           FAIL(check->error, "no offline schedule shows that its jobs keep the promise");
}

static bool too_many_outcomes(NodeCheck *check) {
    check->too_large = true;
    return FAIL(check->error,
                "its jobs can be placed in too many ways to list; send them from several nodes");
}

static bool all_stop(const NodeCheck *check, const Outcomes *outcomes) {
    for (size_t k = 0; k < check->schedules; k++) {
        const Rows *rows = &outcomes->of_schedule[k];
        for (size_t i = 0; i < rows->count; i++)
            if (!schedule_reaches(check, rows_at(rows, i), check->offline))
                return false;
    }
    return true;
}

// `loads` holds the node's, and then serves for each outcome.
static bool check_outcomes(NodeCheck *check, Outcomes *outcomes, Amount *loads) {
    const Numbers *jobs = &check->node->jobs;
    // A makespan never falls, so a schedule that has reached the threshold need not be extended.
    bool drop = check->offline.exists && check->problem->objective == MAKESPAN;
    if (!outcomes_list(outcomes, loads, jobs, drop ? &check->offline.value : NULL))
        return too_many_outcomes(check);
    if (all_stop(check, outcomes))
        return true;
    // When one schedule escapes, `next` must match the loads of the others as well.
    if (drop && check->schedules > 1 && !outcomes_list(outcomes, loads, jobs, NULL))
        return too_many_outcomes(check);
    bool ok = true;
    for (size_t i = 0; ok && outcomes_get(outcomes, i, loads); i++) {
        size_t mark = amount_mark();
        ok = i <= MOST_OUTCOMES ? check_outcome(check, loads) : too_many_outcomes(check);
        amount_release(mark);
    }
    return ok;
}

static void read_loads(const NodeCheck *check, const StrategyNode *node, Amount *loads) {
    for (size_t i = 0; i < check->width; i++)
        loads[i] = amount_from_mpq(node->loads.at[i]);
    outcome_normalise(check->problem, loads, check->schedules);
}

static bool check_placements(NodeCheck *check) {
    for (size_t i = 0; i < check->node->next_count; i++) {
        size_t child = check->node->next[i];
        Amount *row = rows_push(&check->next);
        read_loads(check, &check->strategy->nodes[child], row);
        row[check->width] = amount_of((int64_t)child);
    }
    rows_sort(&check->next);
    Amount *loads = NEW(Amount, check->width);
    read_loads(check, check->node, loads);
    Outcomes outcomes;
    outcomes_init(&outcomes, check->problem, check->schedules);
    bool ok = check_outcomes(check, &outcomes, loads);
    outcomes_clear(&outcomes);
    free(loads);
    return ok;
}

// Sets the node's threshold.
static bool check_offline(NodeCheck *check) {
    const Problem *problem = check->problem;
    if (check->node->offline_count != check->machines)
        return FAIL(check->error, "the offline schedule has %zu machines, not %zu",
                    check->node->offline_count, check->machines);
    Rows held = {.width = 1};
    Amount *loads = NEW(Amount, check->machines), total = AMOUNT_ZERO;
    for (size_t i = 0; i < check->machines; i++) {
        size_t job = held.count;
        for (rows_append_numbers(&held, &check->node->offline[i]); job < held.count; job++)
            loads[i] = amount_add(loads[i], held.at[job]);
        total = amount_add(total, loads[i]);
    }
    rows_sort(&held);
    bool same = rows_equal(&held, &check->sent);
    Amount value = outcome_value(problem, loads), promised = amount_from_mpq(problem->known_opt);
    free(held.at);
    free(loads);
    if (!same)
        return FAIL(check->error, "the offline schedule holds other jobs than were sent");
    if (problem->knows_sum && !amount_eq(total, amount_from_mpq(problem->known_sum)))
        return FAIL(check->error, "the jobs do not add up to the promised sum");
    if (problem->knows_opt && !is_as_good(problem, value, promised))
        return FAIL(check->error, "the offline schedule is worse than the promised optimum");
    check->offline = threshold_against(check->strategy, problem->knows_opt ? promised : value);
    return true;
}

// `last` is the job before the node's, or null. Under the promise of order it is the smallest so
// far, and so the same on every path.
static bool check_jobs(const NodeCheck *check, mpq_srcptr last) {
    const Numbers *jobs = &check->node->jobs;
    if (!jobs->count)
        return FAIL(check->error, "it sends no job");
    for (size_t i = 0; i < jobs->count; last = jobs->at[i++]) {
        if (mpq_sgn(jobs->at[i]) <= 0)
            return FAIL(check->error, "job sizes must be positive");
        if (check->problem->decreasing && last && mpq_cmp(jobs->at[i], last) > 0)
            return FAIL(check->error, "a job is larger than an earlier one, against the promise");
    }
    return true;
}

static bool check_node(NodeCheck *check, mpq_srcptr last_job) {
    const Problem *problem = check->problem;
    if (problem->knows_opt && problem->objective == MAKESPAN)
        check->promised = threshold_against(check->strategy, amount_from_mpq(problem->known_opt));
    return check_jobs(check, last_job) && (!check->node->offline_count || check_offline(check)) &&
           check_placements(check) && check_witness(check);
}

// The walk checks each node once, in the order in which play first reaches them.
typedef struct {
    const Strategy *strategy;
    size_t *queue, queued;
    size_t *parent; // on the first path to each node; 0 for node 0
} Walk;

static const size_t UNREACHED = SIZE_MAX;

// The jobs along the first path to a node, its own included, ascending.
static Rows jobs_through(const Walk *walk, size_t at) {
    Rows jobs = {.width = 1};
    for (; at != 0; at = walk->parent[at])
        rows_append_numbers(&jobs, &walk->strategy->nodes[at].jobs);
    rows_append_numbers(&jobs, &walk->strategy->nodes[0].jobs);
    rows_sort(&jobs);
    return jobs;
}

static mpq_srcptr job_before(const Walk *walk, size_t at) {
    const Numbers *jobs = &walk->strategy->nodes[walk->parent[at]].jobs;
    return at == 0 ? NULL : jobs->at[jobs->count - 1];
}

// One check serves for every path to a node only if they all send the same jobs.
static bool arrive(Walk *walk, size_t from, size_t to, const Rows *sent, Error *error) {
    if (walk->parent[to] == UNREACHED) {
        walk->parent[to] = from;
        walk->queue[walk->queued++] = to;
        return true;
    }
    Rows first = jobs_through(walk, walk->parent[to]);
    bool same = rows_equal(&first, sent);
    free(first.at);
    return same || FAIL(error, "node %zu is also reached after other jobs", to);
}

static StrategyVerdict visit(Walk *walk, size_t at, Error *error) {
    const Strategy *strategy = walk->strategy;
    const StrategyNode *node = &strategy->nodes[at];
    size_t mark = amount_mark();
    NodeCheck check = {.strategy = strategy,
                       .problem = &strategy->problem,
                       .node = node,
                       .machines = strategy->problem.machines,
                       .schedules = strategy_schedules(strategy),
                       .width = node->loads.count,
                       .sent = jobs_through(walk, at),
                       .next = {.width = node->loads.count + 1},
                       .is_followed = NEW(bool, node->next_count),
                       .followed = NEW(size_t, node->next_count),
                       .error = error};
    bool ok = check_node(&check, job_before(walk, at));
    for (size_t i = 0; ok && i < check.followed_count; i++)
        ok = arrive(walk, at, check.followed[i], &check.sent, error);
    free(check.followed);
    free(check.is_followed);
    free(check.next.at);
    free(check.sent.at);
    amount_release(mark);
    if (ok)
        return STRATEGY_PROVED;
    error_prefix(error, "node %zu", at);
    return check.too_large ? STRATEGY_TOO_LARGE : STRATEGY_REJECTED;
}

static bool check_claim(const Strategy *strategy, Error *error) {
    const Problem *problem = &strategy->problem;
    if (problem->realtime)
        return FAIL(error, "a strategy cannot have release times");
    // To make the optimum exact, the adversary adds or cuts jobs, which would change the sum.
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
    return verify_strategy_reaching(strategy, NULL, error);
}

StrategyVerdict verify_strategy_reaching(const Strategy *strategy, bool *reached, Error *error) {
    if (!strategy_check_shape(strategy, NULL, error) || !check_claim(strategy, error))
        return STRATEGY_REJECTED;
    Walk walk = {.strategy = strategy,
                 .queue = NEW(size_t, strategy->count),
                 .queued = 1,
                 .parent = NEW(size_t, strategy->count)};
    for (size_t at = 1; at < strategy->count; at++)
        walk.parent[at] = UNREACHED;
    StrategyVerdict verdict = STRATEGY_PROVED;
    for (size_t i = 0; verdict == STRATEGY_PROVED && i < walk.queued; i++)
        verdict = visit(&walk, walk.queue[i], error);
    for (size_t i = 0; reached && i < walk.queued; i++)
        reached[walk.queue[i]] = true;
    free(walk.queue);
    free(walk.parent);
    return verdict;
}
