// A strategy for Graphviz. Its labels hold only numbers and our own words, so none needs escaping.
#include "io/show/cases/cases.h"

#include "core/memory.h"

static void print_case(FILE *out, const Cases *cases, size_t index) {
    const StrategyNode *node = &cases->strategy->nodes[cases->node[index]];
    char *loads = case_loads(cases->strategy, node), *jobs = case_jobs(node);
    char *ending = case_ending(cases->strategy, node), *packing = case_packing(node);
    fprintf(out, "  %zu [label=\"loads %s\\nsend %s", index + 1, loads, jobs);
    if (ending)
        fprintf(out, "\\n%s%s\\noffline %s", node->next_count ? "else " : "", ending, packing);
    if (node->next_count)
        fputs("\"];\n", out);
    else
        fprintf(out, "\", fillcolor=\"#%06x\"];\n", LAST_CASE_COLOUR);
    for (size_t i = 0; i < node->next_count; i++)
        fprintf(out, "  %zu -> %zu;\n", index + 1, cases->number[node->next[i]]);
    free(loads);
    free(jobs);
    free(ending);
    free(packing);
}

void cases_print_dot(FILE *out, const Cases *cases) {
    char *title = cases_title(cases->strategy), *problem = problem_text(&cases->strategy->problem);
    fprintf(out,
            "digraph strategy {\n"
            "  graph [label=\"%s\\n%s\", labelloc=t, rankdir=LR, fontname=Helvetica];\n"
            "  node [shape=box, style=\"rounded,filled\", fillcolor=\"#%06x\", color=\"#%06x\", "
            "fontname=Helvetica, fontsize=11];\n"
            "  edge [color=\"#%06x\", arrowsize=0.7];\n",
            title, problem, CASE_COLOUR, MUTED, MUTED);
    for (size_t index = 0; index < cases->count; index++)
        print_case(out, cases, index);
    fputs("}\n", out);
    free(title);
    free(problem);
}
