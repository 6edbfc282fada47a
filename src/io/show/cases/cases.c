#include "io/show/cases/cases.h"

#include "core/memory.h"
#include "core/text.h"
#include "io/summary.h"

enum { MOST_SPELLED_OUT = 10 };

// The shape of the strategy bounds the depth of this recursion.
static void visit(Cases *cases, size_t at) {
    const StrategyNode *node = &cases->strategy->nodes[at];
    cases->node[cases->count++] = at;
    cases->number[at] = cases->count;
    for (size_t i = 0; i < node->next_count; i++) {
        if (!cases->number[node->next[i]]) {
            cases->parent[node->next[i]] = at;
            visit(cases, node->next[i]);
        }
    }
}

Cases cases_of(const Strategy *strategy) {
    size_t count = strategy->count;
    Cases cases = {strategy, NEW(size_t, count), NEW(size_t, count), NEW(size_t, count), 0};
    visit(&cases, 0);
    return cases;
}

void cases_clear(Cases *cases) {
    free(cases->node);
    free(cases->number);
    free(cases->parent);
}

char *cases_title(const Strategy *strategy) {
    char *ratio = summary_ratio(&strategy->ratio);
    char *title = format_text("Ratio %s against every deterministic algorithm", ratio);
    free(ratio);
    return title;
}

const char *cases_relation(const Strategy *strategy) {
    if (!strategy->dominance)
        return "";
    return strategy->problem.objective == MAKESPAN ? ">= " : "<= ";
}

char *cases_rules(const Strategy *strategy) {
    char *problem = problem_text(&strategy->problem);
    if (!strategy->dominance)
        return problem;
    char *rules = format_text("%s; loads are compared one by one, in sorted order%s", problem,
                              strategy->problem.speeds.count ? " among machines of one speed" : "");
    free(problem);
    return rules;
}

static void print_list(FILE *out, const Numbers *numbers, const char *between) {
    if (numbers->count > MOST_SPELLED_OUT)
        summary_print_numbers(out, numbers, SIZE_MAX);
    for (size_t i = 0; numbers->count <= MOST_SPELLED_OUT && i < numbers->count; i++)
        gmp_fprintf(out, "%s%Qd", i ? between : "", numbers->at[i]);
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
    if (case_limit(strategy, node, optimum, limit)) {
        char *online = summary_number(limit);
        char *offline = summary_number(optimum);
        ending = format_text(
            "%s %s against %s",
            strategy->problem.objective == MAKESPAN ? "makespan >=" : "cover <=", online, offline);
        free(online);
        free(offline);
    }
    mpq_clears(optimum, limit, NULL);
    return ending;
}
