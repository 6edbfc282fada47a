// A strategy as its main line, which is the longest that the algorithm can hold out, and the
// positions that other replies lead to.
#include "io/explain.h"

#include "core/memory.h"
#include "io/explain/guess.h"
#include "io/explain/lost.h"

enum { MOST_STEPS = 25, MOST_ENTRIES = 8, COLUMNS = 4, ROWS_ON_A_PAGE = 26 };

// The most jobs that are sent from the node on. The strategy's shape bounds this recursion.
static size_t measure(const Strategy *strategy, size_t at, size_t *length) {
    const StrategyNode *node = &strategy->nodes[at];
    size_t longest = 0;
    for (size_t i = 0; !length[at] && i < node->next_count; i++)
        longest = MAX(longest, measure(strategy, node->next[i], length));
    return length[at] = length[at] ? length[at] : longest + node->jobs.count;
}

static void find_main_line(Steps *steps, const Strategy *strategy, const size_t *length,
                           bool *is_main) {
    size_t *line = NEW(size_t, strategy->count), count = 0;
    for (size_t at = 0;;) {
        const StrategyNode *node = &strategy->nodes[at];
        is_main[line[count++] = at] = true;
        if (!node->next_count)
            break;
        at = node->next[0];
        for (size_t i = 1; i < node->next_count; i++)
            at = length[node->next[i]] > length[at] ? node->next[i] : at;
    }
    steps_add_line(steps, strategy, line, count);
    free(line);
}

// `next` is the node with which the main line goes on.
static Words tell_other_replies(const Cases *cases, const Step *step, size_t next) {
    if (!cases->strategy->nodes[step->last].next_count)
        return words("any reply gives %s", why_lost(cases, step->last).text);
    Words told = replies_beside(cases, step, next);
    return *told.text ? told : words("none");
}

static void tell_main_line(Document *document, const Cases *cases, const Steps *steps) {
    Words(*cells)[COLUMNS] = allocate(MOST_STEPS + 2, sizeof *cells);
    size_t rows = 0, skipped = steps->count > MOST_STEPS ? steps->count - MOST_STEPS : 0;
    bool folded = false;
    Words *row = cells[rows++];
    row[0] = words("Case");
    row[1] = words("Loads");
    row[2] = words("Jobs sent");
    row[3] = words("Other replies");
    for (size_t i = 0; i < steps->count; i++) {
        if (skipped && i == MOST_STEPS / 2) {
            cells[rows++][2] = words("(%s left out)", words_count(skipped, "step").text);
            i += skipped;
        }
        const Step *step = &steps->at[i];
        folded |= step->first != step->last;
        row = cells[rows++];
        row[0] = step_name(cases, step);
        row[1] = node_loads(cases, step->first, step->first == step->last ? MOST_ENTRIES : 3);
        row[2] = step_jobs(cases, step, step->first == step->last ? MOST_ENTRIES : 3);
        row[3] = tell_other_replies(cases, step, i + 1 < steps->count ? step[1].first : 0);
    }
    document_heading(document, "The main line");
    document_table(document, cells[0], rows, COLUMNS);
    if (folded)
        document_paragraph(document, "In a run of cases, any other reply ends the game. "
                                     "The numbers are for its last job.");
    free(cells);
}

static Words tell_rules(const Cases *cases, size_t longest) {
    const Strategy *strategy = cases->strategy;
    const Problem *problem = &strategy->problem;
    bool makespan = problem->objective == MAKESPAN;
    Words told = words("%s The strategy has %s, and wins within %s.", cases_setting(cases).text,
                       words_count(cases->total, "case").text, words_count(longest, "job").text);
    if (problem->knows_opt && !strategy->ratio.infinite)
        words_add(&told,
                  makespan ? " The algorithm has lost once its makespan is %s or more; such "
                             "replies are not listed."
                           : " The algorithm has lost if it ends with a cover of %s or less.",
                  promised_limit(cases).text);
    if (problem->speeds.count)
        words_add(&told, " Loads are work, in the order of the speeds.");
    if (strategy->dominance)
        words_add(&told, " A case also stands for loads that are %s, one by one in sorted order.",
                  makespan ? "higher" : "lower");
    words_add(&told, "%s", cases->units.scaled ? " " CUT_OFF_NOTE : "");
    return told;
}

void explain_strategy(Document *document, const Strategy *strategy) {
    Cases cases = cases_of(strategy);
    size_t *length = NEW(size_t, strategy->count);
    bool *is_main = NEW(bool, strategy->count);
    document_title(document, cases_title(&cases).text);
    document_paragraph(document, tell_rules(&cases, measure(strategy, 0, length)).text);
    Words guess = guess_words(&strategy->ratio);
    if (*guess.text)
        document_paragraph(document, guess.text);
    Steps steps = {0};
    find_main_line(&steps, strategy, length, is_main);
    tell_main_line(document, &cases, &steps);
    Words packing = node_packing(&cases, steps.at[steps.count - 1].last);
    if (*packing.text)
        document_paragraph(document,
                           words("Offline the machines then hold %s.", packing.text).text);
    size_t room = (size_t)MAX(ROWS_ON_A_PAGE - (int)MIN(steps.count, MOST_STEPS), 6);
    explain_lost_positions(document, &(MainLine){&cases, &steps, is_main, length}, room);
    steps_free(&steps);
    free(is_main);
    free(length);
    cases_clear(&cases);
}
