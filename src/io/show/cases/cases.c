#include "io/show/cases/cases.h"

#include "core/memory.h"
#include "core/text.h"
#include "io/summary.h"
#include "io/view/names.h"

#include <string.h>

enum { MOST_SPELLED_OUT = 10 };

// Gives each node the fewest links from `root`, plus 1, and returns how many it reaches.
static size_t find_levels(const Strategy *strategy, size_t root, size_t *level) {
    size_t *queue = NEW(size_t, strategy->count), reached = 0;
    memset(level, 0, strategy->count * sizeof *level);
    level[queue[reached++] = root] = 1;
    for (size_t done = 0; done < reached; done++) {
        const StrategyNode *node = &strategy->nodes[queue[done]];
        for (size_t i = 0; i < node->next_count; i++)
            if (!level[node->next[i]])
                level[queue[reached++] = node->next[i]] = level[queue[done]] + 1;
    }
    free(queue);
    return reached;
}

bool case_is_cut_off(const Cases *cases, size_t node) {
    return cases->level[node] > cases->depth && cases->strategy->nodes[node].next_count;
}

// The shape of the strategy bounds the depth of this recursion.
static void visit(Cases *cases, size_t at, bool *listed) {
    const StrategyNode *node = &cases->strategy->nodes[at];
    cases->node[cases->count++] = at;
    listed[at] = true;
    for (size_t i = 0; !case_is_cut_off(cases, at) && i < node->next_count; i++) {
        if (!listed[node->next[i]]) {
            cases->parent[node->next[i]] = at;
            visit(cases, node->next[i], listed);
        }
    }
}

static void list_from(Cases *cases, size_t root, size_t depth) {
    bool *listed = NEW(bool, cases->strategy->count);
    cases->count = 0;
    cases->depth = depth;
    find_levels(cases->strategy, root, cases->level);
    visit(cases, root, listed);
    free(listed);
}

Cases cases_of(const Strategy *strategy) {
    size_t count = strategy->count;
    Cases cases = {strategy, .number = NEW(size_t, count), .node = NEW(size_t, count),
                   .parent = NEW(size_t, count), .level = NEW(size_t, count)};
    units_of_strategy(&cases.units, strategy);
    list_from(&cases, 0, SIZE_MAX);
    for (; cases.total < cases.count; cases.total++)
        cases.number[cases.node[cases.total]] = cases.total + 1;
    return cases;
}

void cases_clear(Cases *cases) {
    units_clear(&cases->units);
    free(cases->number);
    free(cases->node);
    free(cases->parent);
    free(cases->level);
}

void cases_narrow(Cases *cases, size_t from, size_t depth) {
    size_t root = 0;
    while (cases->number[root] != from)
        root++;
    list_from(cases, root, depth);
}

size_t cases_under(const Cases *cases, size_t node) {
    size_t *level = NEW(size_t, cases->strategy->count);
    size_t reached = find_levels(cases->strategy, node, level);
    free(level);
    return reached;
}

Words cases_title(const Cases *cases) {
    return name_of_bound(&cases->strategy->ratio, &cases->units, "Ratio", EVERY_ALGORITHM);
}

Words cases_setting(const Cases *cases) {
    return words("%s%s", name_of_problem(&cases->strategy->problem, &cases->units).text,
                 units_note(&cases->units, NULL).text);
}

Words promised_limit(const Cases *cases) {
    mpq_t optimum, limit;
    mpq_inits(optimum, limit, NULL);
    case_limit(cases->strategy, cases->strategy->nodes, optimum, limit);
    Words written = units_one(&cases->units, TIME, limit);
    mpq_clears(optimum, limit, NULL);
    return written;
}

Words cases_extent(const Cases *cases) {
    if (cases->count == cases->total)
        return (Words){""};
    Words extent = words("This is %zu of %zu cases, from case %zu", cases->count, cases->total,
                         cases->number[cases->node[0]]);
    if (cases->count < cases_under(cases, cases->node[0]))
        words_add(&extent, " to depth %zu", cases->depth);
    words_add(&extent, ".");
    return extent;
}

const char *cases_relation(const Strategy *strategy) {
    if (!strategy->dominance)
        return "";
    return strategy->problem.objective == MAKESPAN ? ">= " : "<= ";
}

const char *cases_comparing(const Strategy *strategy) {
    return strategy->problem.speeds.count
               ? "one by one, in sorted order among machines of one speed"
               : "one by one, in sorted order";
}

char *cases_rules(const Strategy *strategy) {
    char *problem = problem_text(&strategy->problem);
    if (!strategy->dominance)
        return problem;
    char *rules = format_text("%s; loads are compared %s", problem, cases_comparing(strategy));
    free(problem);
    return rules;
}

static void print_list(FILE *out, const Numbers *numbers, const char *between) {
    if (numbers->count > MOST_SPELLED_OUT)
        summary_print_numbers(out, numbers, SIZE_MAX);
    for (size_t i = 0; numbers->count <= MOST_SPELLED_OUT && i < numbers->count; i++)
        fprintf(out, "%s%s", i ? between : "", numeral(numbers->at[i]).text);
}

char *case_loads(const Strategy *strategy, const StrategyNode *node) {
    Text text;
    text_open(&text);
    size_t machines = (size_t)strategy->problem.machines;
    for (size_t first = 0; first < node->loads.count; first += machines) {
        fputs(first ? " | " : "", text.out);
        print_list(text.out, &(Numbers){node->loads.at + first, machines, 0}, " ");
    }
    return text_close(&text);
}

char *case_jobs(const StrategyNode *node) {
    Text text;
    text_open(&text);
    print_list(text.out, &node->jobs, ", ");
    return text_close(&text);
}

char *case_packing(const StrategyNode *node) {
    Text text;
    text_open(&text);
    for (size_t i = 0; i < node->offline_count; i++) {
        fprintf(text.out, "%s%s", i ? " | " : "", node->offline[i].count ? "" : "0");
        print_list(text.out, &node->offline[i], "+");
    }
    return text_close(&text);
}

static void offline_value(mpq_t value, const Problem *problem, const StrategyNode *node) {
    mpq_t time;
    mpq_init(time);
    for (size_t i = 0; i < node->offline_count; i++) {
        numbers_sum(time, &node->offline[i]);
        if (i < problem->speeds.count)
            mpq_div(time, time, problem->speeds.at[i]);
        if (!i || (mpq_cmp(time, value) > 0) == (problem->objective == MAKESPAN))
            mpq_set(value, time);
    }
    mpq_clear(time);
}

bool case_limit(const Strategy *strategy, const StrategyNode *node, mpq_t optimum, mpq_t limit) {
    const Problem *problem = &strategy->problem;
    bool makespan = problem->objective == MAKESPAN;
    if (problem->knows_opt)
        mpq_set(optimum, problem->known_opt);
    else
        offline_value(optimum, problem, node);
    if (strategy->ratio.infinite)
        mpq_set_ui(limit, 0, 1);
    else if (makespan)
        mpq_mul(limit, optimum, strategy->ratio.value);
    else
        mpq_div(limit, optimum, strategy->ratio.value);
    return node->offline_count && !(makespan && strategy->ratio.infinite);
}

char *case_ending(const Strategy *strategy, const StrategyNode *node) {
    mpq_t optimum, limit;
    mpq_inits(optimum, limit, NULL);
    char *ending = NULL;
    if (case_limit(strategy, node, optimum, limit))
        ending = format_text("%s %s against %s",
                             strategy->problem.objective == MAKESPAN ? "makespan >=" : "cover <=",
                             numeral(limit).text, numeral(optimum).text);
    mpq_clears(optimum, limit, NULL);
    return ending;
}
