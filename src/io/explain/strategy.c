// A strategy as its main line, which is the longest that the algorithm can hold out, and the
// positions that other replies lead to.
#include "io/explain.h"

#include "core/memory.h"
#include "io/explain/guess.h"
#include "io/explain/lost.h"

enum { MOST_ROWS = 24, MOST_ENTRIES = 8, COLUMNS = 4, ROWS_ON_A_PAGE = 26 };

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

static bool sends_only(const Step *step, const mpq_t size) {
    return step->first == step->last && step->jobs.count == 1 && mpq_equal(step->jobs.at[0], size);
}

// In a long line, steps that send one job of the same size share a row. Returns the step after it.
static size_t row_end(const Steps *steps, size_t first) {
    size_t end = first + 1;
    mpq_srcptr size = steps->at[first].jobs.at[0];
    if (steps->count > MOST_ROWS && sends_only(&steps->at[first], size))
        while (end + 1 < steps->count && sends_only(&steps->at[end], size))
            end++;
    return end;
}

static void fill_row(Words *row, const Cases *cases, const Step *first, const Step *last,
                     size_t next) {
    bool is_one = first->first == last->last;
    size_t most = is_one && cases->strategy->problem.machines <= MOST_ENTRIES ? MOST_ENTRIES : 3,
           others = 0;
    row[0] = step_name(cases, &(Step){.first = first->first, .last = last->last});
    row[1] = node_loads(cases, first->first, most);
    row[2] = step_jobs(cases, first, is_one ? MOST_ENTRIES : 3);
    row[3] = tell_other_replies(cases, last, next);
    if (first == last)
        return;
    Numbers jobs = {0};
    for (const Step *step = first; step <= last; step++) {
        numbers_append(&jobs, step->jobs.at[0]);
        others += cases->strategy->nodes[step->last].next_count - 1;
    }
    row[2] = units_list(&cases->units, SIZE, &jobs, 1);
    numbers_clear(&jobs);
    Words ending = step_ending(cases, last);
    row[3] =
        others ? words_count(others, "lost position") : words("%s", *ending.text ? "" : "none");
    if (*ending.text)
        words_add(&row[3], "%s%s %s", others ? "; else " : "",
                  objective_name(cases->strategy->problem.objective), ending.text);
}

// Returns how many rows it takes.
static size_t tell_main_line(Document *document, const Cases *cases, const Steps *steps) {
    static const char *const titles[] = {"Case", "Loads", "Jobs sent", "Other replies"};
    Words(*cells)[COLUMNS] = allocate(MOST_ROWS + 2, sizeof *cells);
    for (int column = 0; column < COLUMNS; column++)
        cells[0][column] = words("%s", titles[column]);
    size_t all = 0, rows = 1;
    for (size_t i = 0; i < steps->count; i = row_end(steps, i))
        all++;
    bool folded = false;
    for (size_t i = 0, end, row = 0; i < steps->count; i = end, row++) {
        end = row_end(steps, i);
        if (row < MOST_ROWS / 2 || row + MOST_ROWS / 2 >= all)
            fill_row(cells[rows++], cases, &steps->at[i], &steps->at[end - 1],
                     end < steps->count ? steps->at[end].first : 0);
        else if (row == MOST_ROWS / 2)
            cells[rows++][2] = words("(%s left out)", words_count(all - MOST_ROWS, "row").text);
        folded |= steps->at[i].first != steps->at[end - 1].last;
    }
    document_heading(document, "The main line");
    document_table(document, cells[0], rows, COLUMNS);
    if (folded)
        document_paragraph(
            document,
            "A row of several cases has the loads before its first job, and the values for a "
            "wrong reply to its last.");
    free(cells);
    return rows - 1;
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
        words_add(&told, " A case also stands for loads that are %s, compared %s.",
                  makespan ? "higher" : "lower", cases_comparing(strategy));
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
    size_t rows = tell_main_line(document, &cases, &steps);
    Words packing = node_packing(&cases, steps.at[steps.count - 1].last);
    if (*packing.text)
        document_paragraph(document,
                           words("Offline the machines then hold %s.", packing.text).text);
    size_t room = (size_t)MAX(ROWS_ON_A_PAGE - (int)rows, 6);
    explain_lost_positions(document, &(MainLine){&cases, &steps, is_main, length}, room);
    steps_free(&steps);
    free(is_main);
    free(length);
    cases_clear(&cases);
}
