// A strategy as a proof that a reader can follow with a pencil.
#include "io/show/cases/cases.h"

#include "core/memory.h"

enum { MOST_CASES = 300 };

// What stands before a case's loads.
static const char *relation(const Strategy *strategy) {
    if (!strategy->dominance)
        return "";
    return strategy->problem.objective == MAKESPAN ? "at least " : "at most ";
}

static bool has_equal_speeds(const Numbers *speeds) {
    for (size_t i = 0; i < speeds->count; i++)
        for (size_t k = 0; k < i; k++)
            if (mpq_equal(speeds->at[i], speeds->at[k]))
                return true;
    return false;
}

static void print_rules(FILE *out, const Strategy *strategy) {
    const Problem *problem = &strategy->problem;
    fputs("Proof. In each case the adversary sends the jobs named, one by one. Loads are listed\n",
          out);
    fputs(problem->speeds.count ? "as work, in the order of the speeds" : "in any order", out);
    if (strategy_schedules(strategy) > 1)
        fputs(", with | between the schedules, of which the best counts", out);
    fputs(". An offline schedule holds all the jobs so far, with | between machines.\n", out);
    if (has_equal_speeds(&problem->speeds))
        fputs("Machines of one speed may trade places.\n", out);
    if (strategy->dominance)
        fprintf(out,
                "Loads are compared %s. It is enough to\nargue from "
                "the loads listed: %s ones give no better %s in the end.\n",
                cases_comparing(strategy), problem->objective == MAKESPAN ? "higher" : "lower",
                objective_name(problem->objective));
    if (problem->objective != MAKESPAN || !problem->knows_opt || strategy->ratio.infinite)
        return;
    mpq_t optimum, limit;
    mpq_inits(optimum, limit, NULL);
    case_limit(strategy, &strategy->nodes[0], optimum, limit);
    fprintf(out,
            "Placements that are not listed make the makespan at least %s, which ends the "
            "game: the\njobs fit within %s, as the offline schedules of later cases show.\n",
            numeral(limit).text, numeral(optimum).text);
    mpq_clears(optimum, limit, NULL);
}

static void print_ending(FILE *out, const Strategy *strategy, const StrategyNode *node) {
    bool makespan = strategy->problem.objective == MAKESPAN;
    mpq_t optimum, limit;
    mpq_inits(optimum, limit, NULL);
    if (case_limit(strategy, node, optimum, limit)) {
        char *packing = case_packing(node);
        const char *kept = makespan ? " at most" : " at least";
        fprintf(out, "  %s the %s is at %s %s, while offline %s has%s %s.\n",
                node->next_count ? "Otherwise" : "However they are placed,",
                objective_name(strategy->problem.objective), makespan ? "least" : "most",
                numeral(limit).text, packing, strategy->problem.knows_opt ? kept : "",
                numeral(optimum).text);
        free(packing);
    }
    mpq_clears(optimum, limit, NULL);
}

static void print_case(FILE *out, const Cases *cases, size_t index) {
    const Strategy *strategy = cases->strategy;
    const StrategyNode *node = &strategy->nodes[cases->node[index]];
    char *loads = case_loads(strategy, node), *jobs = case_jobs(node);
    fprintf(out, "\nCase %zu. The loads are %s%s. Send %s.\n", cases->number[cases->node[index]],
            relation(strategy), loads, jobs);
    free(loads);
    free(jobs);
    for (size_t i = 0; i < node->next_count; i++) {
        loads = case_loads(strategy, &strategy->nodes[node->next[i]]);
        fprintf(out, "  If they become %s%s, go to case %zu.\n", relation(strategy), loads,
                cases->number[node->next[i]]);
        free(loads);
    }
    print_ending(out, strategy, node);
}

void cases_print_proof(FILE *out, const Cases *cases) {
    const Strategy *strategy = cases->strategy;
    char *problem = problem_text(&strategy->problem);
    fprintf(out, "Theorem. For %s,\nno deterministic algorithm has a %s%s.\n\n", problem,
            strategy->ratio.infinite ? "finite ratio" : "ratio below ",
            strategy->ratio.infinite ? "" : ratio_numeral(&strategy->ratio).text);
    free(problem);
    if (cases->count > MOST_CASES && cases->depth == SIZE_MAX) {
        fprintf(out,
                "The proof has been checked, and its %zu cases are too many to read. 'adversary\n"
                "explain' tells the main line, and --from and --depth choose a part. Play against\n"
                "it with -o page.html, or write its graph with -o graph.dot.\n",
                cases->count);
        return;
    }
    print_rules(out, strategy);
    for (size_t index = 0; index < cases->count; index++)
        print_case(out, cases, index);
    fprintf(out, "\n%s\n",
            cases->count < cases->total ? cases_extent(cases).text
                                        : "Every game ends at the ratio or above. QED");
}
