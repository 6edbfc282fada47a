#include "io/show/cases/steps.h"

#include "core/memory.h"

#include <string.h>

enum { MOST_PACKED = 40, MOST_ON_A_MACHINE = 8, MOST_SCHEDULES = 4 };

Words step_name(const Cases *cases, const Step *step) {
    size_t first = cases->number[step->first], last = cases->number[step->last];
    return first == last ? words("%zu", first) : words("%zu–%zu", first, last);
}

Words step_jobs(const Cases *cases, const Step *step, size_t most) {
    Words list = units_list(&cases->units, SIZE, &step->jobs, most);
    Words told = phase_sizes(&step->phase, &step->jobs, &cases->units, most);
    if (*list.text || step->phase.shape == PHASE_ROUNDS)
        return told;
    if (most < 3)
        return words("%zu jobs, %s", step->jobs.count,
                     units_range(&cases->units, SIZE, &step->jobs, 1).text);
    return words("%zu jobs%s %s", step->jobs.count, *told.text == '$' ? ":" : "", told.text);
}

Words node_loads(const Cases *cases, size_t node, size_t most) {
    const Strategy *strategy = cases->strategy;
    size_t machines = (size_t)strategy->problem.machines;
    size_t schedules = (size_t)strategy_schedules(strategy);
    Numbers loads = {0};
    numbers_copy(&loads, &strategy->nodes[node].loads);
    Words told = {""};
    for (size_t i = 0; i < MIN(schedules, MOST_SCHEDULES); i++) {
        Numbers part = {loads.at + i * machines, machines, 0};
        if (!strategy->problem.speeds.count)
            numbers_sort(&part);
        words_add(&told, "%s%s", i ? " | " : "",
                  units_range(&cases->units, SIZE, &part, most).text);
    }
    if (schedules > MOST_SCHEDULES)
        words_add(&told, " | and %zu more", schedules - MOST_SCHEDULES);
    numbers_clear(&loads);
    return told;
}

static Words sum_of(const Units *units, const Numbers *jobs) {
    Words sum = words("%s", jobs->count ? "" : "0");
    for (size_t i = 0; i < jobs->count; i++) {
        Words size = units_write(units, SIZE, jobs->at[i], LIST_DIGITS);
        words_add(&sum, strchr(size.text, ' ') ? "%s(%s)" : "%s%s", i ? "+" : "", size.text);
    }
    return sum;
}

Words node_packing(const Cases *cases, size_t at) {
    const StrategyNode *node = &cases->strategy->nodes[at];
    size_t entries = 0;
    for (size_t i = 0; i < node->offline_count; i++)
        entries += node->offline[i].count > MOST_ON_A_MACHINE ? MOST_PACKED + 1
                                                              : MAX(node->offline[i].count, 1);
    Words packing = {""};
    for (size_t i = 0; entries <= MOST_PACKED && i < node->offline_count; i++)
        words_add(&packing, "%s$%s$", i ? " | " : "",
                  sum_of(&cases->units, &node->offline[i]).text);
    return packing;
}

Words step_ending(const Cases *cases, const Step *step) {
    const Strategy *strategy = cases->strategy;
    mpq_t online, offline;
    mpq_inits(online, offline, NULL);
    size_t at = step->last;
    if (!strategy->nodes[at].offline_count)
        for (size_t node = step->first; node != step->last; node = strategy->nodes[node].next[0])
            at = strategy->nodes[node].offline_count ? node : at;
    Words ending = {""};
    if (node_ending(strategy, at, online, offline)) {
        ending = words("$%s %s$", strategy->problem.objective == MAKESPAN ? "≥" : "≤",
                       units_write(&cases->units, TIME, online, LIST_DIGITS).text);
        if (!strategy->problem.knows_opt)
            words_add(&ending, " against %s", units_one(&cases->units, TIME, offline).text);
        if (at != step->last)
            words_add(&ending, " in case %zu", cases->number[at]);
    }
    mpq_clears(online, offline, NULL);
    return ending;
}
