// The proof. The adversary starts at node 0 and sends a node's jobs. However the algorithm places
// them, strategy_node.c finds that play stops with the ratio reached, or goes on at a node with
// those loads. The graph has no cycle, so every play stops, and no algorithm does better than the
// ratio.
//
// At a stop, the offline schedule is no better than the optimum, so the true ratio is no lower.
//
// Under dominance, play goes on at a node whose loads may be better than the algorithm's: lower for
// makespan, higher for cover. The adversary then plays against a shadow schedule with the node's
// loads, and pairs each real machine with a shadow machine of its speed that is no worse. A job on
// a real machine goes on its partner too, which keeps that so. At the next node the shadow gives
// way to one that is no worse again, and the pairings compose. So where the shadow reaches the
// ratio, the real schedule does. Both get the same jobs, and every promise is about the jobs alone.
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
// Both keep a non-increasing order, and hold at any speeds and for each of several schedules. They
// need only that the strategy beats every algorithm, so they hold under dominance too.
#include "verify/strategy.h"

#include "core/budget.h"
#include "core/memory.h"
#include "verify/strategy_node.h"
#include "verify/tally.h"

// Fewer nodes are not worth a second thread. A thread takes about this part of its share at a time.
enum { LEAST_SHARED_NODES = 32, BATCHES_A_THREAD = 256 };

static const size_t UNREACHED = SIZE_MAX;

// What is known about one node.
typedef struct {
    StrategyVerdict verdict;
    char *flaw;     // unless it is proved
    bool *followed; // for each entry of `next`
    size_t parent;  // on the first path to it; 0 for node 0
} Finding;

// No check of a node waits for that of another, so the threads share them in any order.
typedef struct {
    const Strategy *strategy;
    int threads;
    Machines machines;
    Finding *findings;
    size_t *queue, queued; // the nodes that play reaches, in the order in which it first does
} Walk;

static void note(Finding *finding, StrategyVerdict verdict, const Error *error) {
    free(finding->flaw);
    finding->verdict = verdict;
    finding->flaw = verdict == STRATEGY_PROVED ? NULL : copy_text(error->message);
}

static void check_alone(const Walk *walk, size_t at) {
    Finding *finding = &walk->findings[at];
    Error error;
    finding->followed = NEW(bool, walk->strategy->nodes[at].next_count);
    finding->parent = at ? UNREACHED : 0;
    note(finding,
         check_in_time(&error)
             ? verify_strategy_node(walk->strategy, &walk->machines, at, finding->followed, &error)
             : STRATEGY_UNFINISHED,
         &error);
}

// It ends with the first node that has failed.
static void find_paths(Walk *walk) {
    walk->queued = 1;
    for (size_t i = 0; i < walk->queued; i++) {
        size_t at = walk->queue[i];
        const StrategyNode *node = &walk->strategy->nodes[at];
        if (walk->findings[at].verdict != STRATEGY_PROVED) {
            walk->queued = i + 1;
            return;
        }
        for (size_t link = 0; link < node->next_count; link++) {
            Finding *child = &walk->findings[node->next[link]];
            if (walk->findings[at].followed[link] && child->parent == UNREACHED) {
                child->parent = at;
                walk->queue[walk->queued++] = node->next[link];
            }
        }
    }
}

// The jobs along the first path to a node, its own included.
static void tally_path(Tally *tally, const Walk *walk, size_t at, int times) {
    for (; at != 0; at = walk->findings[at].parent)
        tally_add(tally, &walk->strategy->nodes[at].jobs, times);
    tally_add(tally, &walk->strategy->nodes[0].jobs, times);
}

// Under this promise the job before a node is the smallest so far, and so the same on every path.
static bool check_order(const Walk *walk, size_t at, Error *error) {
    const Numbers *jobs = &walk->strategy->nodes[at].jobs;
    const Numbers *earlier = &walk->strategy->nodes[walk->findings[at].parent].jobs;
    mpq_srcptr last = at ? earlier->at[earlier->count - 1] : NULL;
    for (size_t i = 0; i < jobs->count; last = jobs->at[i++])
        if (last && mpq_cmp(jobs->at[i], last) > 0)
            return FAIL(error, "a job is larger than an earlier one, against the promise");
    return true;
}

static bool check_offline_jobs(const Walk *walk, size_t at, Error *error) {
    const StrategyNode *node = &walk->strategy->nodes[at];
    Tally tally = {0};
    tally_path(&tally, walk, at, 1);
    for (size_t i = 0; i < node->offline_count; i++)
        tally_add(&tally, &node->offline[i], -1);
    return tally_close(&tally) ||
           FAIL(error, "the offline schedule holds other jobs than were sent");
}

// One check serves for every path to a node only if they all send the same jobs.
static bool check_links(const Walk *walk, size_t at, Error *error) {
    const StrategyNode *node = &walk->strategy->nodes[at];
    for (size_t link = 0; link < node->next_count; link++) {
        size_t first = walk->findings[node->next[link]].parent;
        if (!walk->findings[at].followed[link] || first == at)
            continue;
        Tally tally = {0};
        tally_path(&tally, walk, at, 1);
        tally_path(&tally, walk, first, -1);
        if (!tally_close(&tally))
            return FAIL(error, "node %zu is also reached after other jobs", node->next[link]);
    }
    return true;
}

// A flaw that is found here may be the cause of one that check_alone found, so it takes its place.
static void check_in_play(const Walk *walk, size_t place) {
    size_t at = walk->queue[place];
    const Strategy *strategy = walk->strategy;
    Finding *finding = &walk->findings[at];
    Error error;
    if (!check_in_time(&error))
        note(finding, STRATEGY_UNFINISHED, &error);
    else if ((strategy->problem.decreasing && !check_order(walk, at, &error)) ||
             (strategy->nodes[at].offline_count && !check_offline_jobs(walk, at, &error)) ||
             (finding->verdict == STRATEGY_PROVED && !check_links(walk, at, &error)))
        note(finding, STRATEGY_REJECTED, &error);
}

static void check_each(const Walk *walk, size_t count, void (*check)(const Walk *, size_t)) {
#pragma omp parallel for num_threads(walk->threads) if (count >= LEAST_SHARED_NODES)               \
    schedule(dynamic, count / walk->threads / BATCHES_A_THREAD + 1)
    for (size_t i = 0; i < count; i++)
        check(walk, i);
}

static StrategyVerdict first_flaw(const Walk *walk, Error *error) {
    for (size_t i = 0; i < walk->queued; i++) {
        const Finding *finding = &walk->findings[walk->queue[i]];
        if (finding->verdict != STRATEGY_PROVED) {
            error_set(error, "node %zu: %s", walk->queue[i], finding->flaw);
            return finding->verdict;
        }
    }
    return STRATEGY_PROVED;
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
    if (strategy->dominance && strategy_schedules(strategy) > 1)
        return FAIL(error, "dominance is defined for one schedule only");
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

static void drop_idle_links(StrategyNode *node, const Finding *finding) {
    size_t kept = 0;
    for (size_t link = 0; finding->parent != UNREACHED && link < node->next_count; link++)
        if (finding->followed[link])
            node->next[kept++] = node->next[link];
    node->next_count = kept;
}

// `to_trim` is null or the strategy's own nodes.
static StrategyVerdict verify(const Strategy *strategy, int threads, StrategyNode *to_trim,
                              Error *error) {
    if (!strategy_check_shape(strategy, NULL, error) || !check_claim(strategy, error))
        return STRATEGY_REJECTED;
    Walk walk = {.strategy = strategy,
                 .threads = MAX(threads, 1),
                 .findings = NEW(Finding, strategy->count),
                 .queue = NEW(size_t, strategy->count)};
    machines_init(&walk.machines, &strategy->problem);
    check_each(&walk, strategy->count, check_alone);
    find_paths(&walk);
    check_each(&walk, walk.queued, check_in_play);
    StrategyVerdict verdict = first_flaw(&walk, error);
    for (size_t at = 0; at < strategy->count; at++) {
        if (to_trim && verdict == STRATEGY_PROVED)
            drop_idle_links(&to_trim[at], &walk.findings[at]);
        free(walk.findings[at].flaw);
        free(walk.findings[at].followed);
    }
    machines_clear(&walk.machines);
    free(walk.findings);
    free(walk.queue);
    return verdict;
}

StrategyVerdict verify_strategy(const Strategy *strategy, int threads, Error *error) {
    return verify(strategy, threads, NULL, error);
}

StrategyVerdict verify_strategy_and_trim(Strategy *strategy, int threads, Error *error) {
    return verify(strategy, threads, strategy->nodes, error);
}
