#include "core/strategy.h"

#include "core/limits.h"
#include "core/memory.h"

void strategy_init(Strategy *strategy) {
    *strategy = (Strategy){0};
    problem_init(&strategy->problem, MAKESPAN, 1);
    ratio_init(&strategy->ratio);
}

static void drop_offline(StrategyNode *node) {
    for (size_t i = 0; i < node->offline_count; i++)
        numbers_clear(&node->offline[i]);
    free(node->offline);
}

void strategy_clear(Strategy *strategy) {
    for (size_t i = 0; i < strategy->count; i++) {
        StrategyNode *node = &strategy->nodes[i];
        numbers_clear(&node->loads);
        numbers_clear(&node->jobs);
        free(node->next);
        drop_offline(node);
    }
    free(strategy->nodes);
    problem_clear(&strategy->problem);
    ratio_clear(&strategy->ratio);
}

size_t strategy_add_node(Strategy *strategy) {
    strategy->nodes =
        reserve(strategy->nodes, &strategy->capacity, strategy->count + 1, sizeof(StrategyNode));
    strategy->nodes[strategy->count] = (StrategyNode){0};
    return strategy->count++;
}

void strategy_link(Strategy *strategy, size_t from, size_t to) {
    StrategyNode *node = &strategy->nodes[from];
    for (size_t i = 0; i < node->next_count; i++)
        if (node->next[i] == to)
            return;
    node->next = reserve(node->next, &node->next_capacity, node->next_count + 1, sizeof(size_t));
    node->next[node->next_count++] = to;
}

Numbers *strategy_node_open_offline(StrategyNode *node, size_t machines) {
    drop_offline(node);
    node->offline = NEW(Numbers, machines);
    node->offline_count = machines;
    return node->offline;
}

void strategy_span(const Strategy *strategy, mpq_t unit, mpq_t largest) {
    for (size_t at = 0; at < strategy->count; at++) {
        const Numbers *jobs = &strategy->nodes[at].jobs;
        numbers_refine_unit(unit, jobs);
        if (mpq_cmp(numbers_extreme(jobs, 1), largest) > 0)
            mpq_set(largest, numbers_extreme(jobs, 1));
    }
}

void strategy_scale(Strategy *strategy, const mpq_t factor) {
    if (!mpz_cmp(mpq_numref(factor), mpq_denref(factor)))
        return;
    Problem *problem = &strategy->problem;
    mpq_mul(problem->known_opt, problem->known_opt, factor);
    mpq_mul(problem->known_sum, problem->known_sum, factor);
    for (size_t i = 0; i < strategy->count; i++) {
        StrategyNode *node = &strategy->nodes[i];
        numbers_scale(&node->loads, factor);
        numbers_scale(&node->jobs, factor);
        for (size_t machine = 0; machine < node->offline_count; machine++)
            numbers_scale(&node->offline[machine], factor);
    }
}

// Takes away nodes that nothing points to until none is left; what remains holds a cycle.
static bool peel(const Strategy *strategy, size_t *parents, size_t *depth, Error *error) {
    size_t *ready = NEW(size_t, strategy->count), *above = NEW(size_t, strategy->count);
    size_t found = 0;
    for (size_t i = 0; i < strategy->count; i++)
        if (!parents[i])
            ready[found++] = i;
    for (size_t taken = 0; taken < found; taken++) {
        const StrategyNode *node = &strategy->nodes[ready[taken]];
        size_t sent = above[ready[taken]] + MAX(node->jobs.count, 1);
        *depth = MAX(*depth, sent);
        for (size_t i = 0; i < node->next_count; i++) {
            size_t child = node->next[i];
            above[child] = MAX(above[child], sent);
            if (!--parents[child])
                ready[found++] = child;
        }
    }
    free(ready);
    free(above);
    for (size_t i = 0; i < strategy->count; i++)
        if (parents[i])
            return FAIL(error, "node %zu lies on or after a cycle, but a strategy must end", i);
    return true;
}

static bool count_parents(const Strategy *strategy, size_t *parents, Error *error) {
    for (size_t at = 0; at < strategy->count; at++) {
        const StrategyNode *node = &strategy->nodes[at];
        for (size_t i = 0; i < node->next_count; i++) {
            if (node->next[i] >= strategy->count)
                return FAIL(error, "node %zu leads to node %zu, but the last node is %zu", at,
                            node->next[i], strategy->count - 1);
            parents[node->next[i]]++;
        }
    }
    return true;
}

bool strategy_check_shape(const Strategy *strategy, size_t *depth, Error *error) {
    if (!strategy->count)
        return FAIL(error, "the strategy has no nodes");
    size_t *parents = NEW(size_t, strategy->count), deepest = 0;
    bool ok = count_parents(strategy, parents, error) && peel(strategy, parents, &deepest, error);
    free(parents);
    if (depth)
        *depth = deepest;
    if (ok && deepest > MAX_STRATEGY_DEPTH)
        return FAIL(error, "the strategy is %zu jobs deep; the limit is %d", deepest,
                    MAX_STRATEGY_DEPTH);
    return ok;
}
