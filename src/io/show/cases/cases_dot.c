// A strategy for Graphviz. Its labels hold only numbers and our own words, so none needs escaping.
#include "io/show/cases/cases.h"

#include "core/memory.h"

#include <string.h>

// Graphviz refuses a quoted string of over 16,384 bytes, and a box of over 65,535 points a side.
enum { LINE_BYTES = 120, MOST_LINES = 200 };

// Within a label. Long text is folded, each line in a string of its own, and at last cut short.
static void print_folded(FILE *out, const char *before, const char *text) {
    fputs(before, out);
    for (int lines = 1; strnlen(text, LINE_BYTES + 1) > LINE_BYTES; lines++) {
        const char *space = memrchr(text + LINE_BYTES / 2, ' ', LINE_BYTES / 2);
        int length = space ? (int)(space - text) : LINE_BYTES;
        fprintf(out, "%.*s\\n\" +\n    \"", length, text);
        text = lines < MOST_LINES ? text + length + (space != NULL) : "... (the text form has all)";
    }
    fputs(text, out);
}

static void print_case(FILE *out, const Cases *cases, size_t index) {
    const StrategyNode *node = &cases->strategy->nodes[cases->node[index]];
    size_t number = cases->number[cases->node[index]];
    char *loads = case_loads(cases->strategy, node), *jobs = case_jobs(node);
    char *ending = case_ending(cases->strategy, node), *packing = case_packing(node);
    fprintf(out, "  %zu [label=\"%zu: loads ", number, number);
    print_folded(out, cases_relation(cases->strategy), loads);
    print_folded(out, "\\nsend ", jobs);
    if (ending) {
        print_folded(out, node->next_count ? "\\nelse " : "\\n", ending);
        print_folded(out, "\\noffline ", packing);
    }
    bool cut_off = case_is_cut_off(cases, cases->node[index]);
    if (cut_off)
        fputs("\\nand so on\", style=\"rounded,dashed\"];\n", out);
    else if (node->next_count)
        fputs("\"];\n", out);
    else
        fprintf(out, "\", fillcolor=\"#%06x\"];\n", LAST_CASE_COLOUR);
    for (size_t i = 0; !cut_off && i < node->next_count; i++)
        fprintf(out, "  %zu -> %zu;\n", number, cases->number[node->next[i]]);
    free(loads);
    free(jobs);
    free(ending);
    free(packing);
}

void cases_print_dot(FILE *out, const Cases *cases) {
    char *problem = cases_rules(cases->strategy);
    print_folded(out, "digraph strategy {\n  graph [label=\"",
                 words_plain(cases_title(cases).text).text);
    print_folded(out, "\\n", problem);
    if (cases->count < cases->total)
        print_folded(out, "\\n", cases_extent(cases).text);
    fprintf(out,
            "\", labelloc=t, rankdir=LR, fontname=Helvetica];\n"
            "  node [shape=box, style=\"rounded,filled\", fillcolor=\"#%06x\", color=\"#%06x\", "
            "fontname=Helvetica, fontsize=11];\n"
            "  edge [color=\"#%06x\", arrowsize=0.7];\n",
            CASE_COLOUR, MUTED, MUTED);
    for (size_t index = 0; index < cases->count; index++)
        print_case(out, cases, index);
    fputs("}\n", out);
    free(problem);
}
