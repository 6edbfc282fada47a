#include "io/explain/lost.h"

#include "core/memory.h"

#include <string.h>

enum { MOST_ENTRIES = 8, MOST_NAMED = 4, MOST_SHARING = 3 };

// Cover: the machines that are still at the limit or below. Makespan: how many of the node's
// smallest job the machines take and stay below the limit, counted up to the node's jobs.
static size_t count_places(const Strategy *strategy, const StrategyNode *node, const mpq_t limit) {
    const Problem *problem = &strategy->problem;
    size_t places = 0;
    mpq_t room;
    mpq_init(room);
    for (size_t i = 0; i < node->loads.count; i++) {
        mpq_set(room, limit);
        if (problem->speeds.count)
            mpq_mul(room, room, problem->speeds.at[i]);
        mpq_sub(room, room, node->loads.at[i]);
        if (problem->objective == COVER) {
            places += mpq_sgn(room) >= 0;
        } else if (mpq_sgn(room) > 0) {
            mpq_div(room, room, numbers_extreme(&node->jobs, -1));
            rational_round(room, true);
            places += (size_t)MIN(mpq_get_d(room) - 1, (double)node->jobs.count);
        }
    }
    mpq_clear(room);
    return places;
}

// For cover on identical machines: the fewest of the largest jobs that, even if each lifts one of
// the lowest machines, leave the other jobs too little to lift some more. False if there is no such
// count.
static bool count_lifting(const StrategyNode *node, const mpq_t limit, size_t *large) {
    Numbers loads = {0}, jobs = {0};
    numbers_copy(&loads, &node->loads);
    numbers_copy(&jobs, &node->jobs);
    numbers_sort(&loads);
    numbers_sort(&jobs);
    mpq_t spare;
    mpq_init(spare);
    bool enough = true;
    for (*large = 0; *large < MIN(jobs.count, loads.count); ++*large) {
        numbers_sum(spare, &(Numbers){jobs.at, jobs.count - *large, 0});
        for (size_t i = *large; enough && i < loads.count && mpq_cmp(loads.at[i], limit) <= 0;
             i++) {
            mpq_add(spare, spare, loads.at[i]);
            mpq_sub(spare, spare, limit);
            enough = mpq_sgn(spare) > 0;
        }
        if (!enough)
            break;
    }
    mpq_clear(spare);
    numbers_clear(&loads);
    numbers_clear(&jobs);
    return !enough;
}

Words why_lost(const Cases *cases, size_t at) {
    const Strategy *strategy = cases->strategy;
    const StrategyNode *node = &strategy->nodes[at];
    bool makespan = strategy->problem.objective == MAKESPAN,
         one = strategy_schedules(strategy) == 1;
    mpq_t online, offline;
    mpq_inits(online, offline, NULL);
    bool counts = node_ending(strategy, at, online, offline) && one;
    size_t jobs = node->jobs.count, large = 0,
           places = counts ? count_places(strategy, node, online) : jobs;
    Words why = words("%s %s%s", objective_name(strategy->problem.objective),
                      step_ending(cases, &(Step){.first = at, .last = at}).text,
                      one ? "" : " in each schedule");
    if (!makespan && places > jobs)
        words_add(&why, ": more machines are that low than jobs come");
    else if (!makespan && counts && !strategy->problem.speeds.count &&
             count_lifting(node, online, &large))
        words_add(&why, large ? ": the large jobs lift a machine each, and the rest add too little"
                              : ": the jobs add too little");
    else if (makespan && places < jobs && jobs > 1)
        words_add(&why, ": not all the jobs fit below that");
    mpq_clears(online, offline, NULL);
    return why;
}

Words replies_beside(const Cases *cases, const Step *step, size_t except) {
    const StrategyNode *node = &cases->strategy->nodes[step->last];
    Words told = {""}, ending = step_ending(cases, step);
    size_t others = node->next_count - (except > 0);
    for (size_t i = 0, named = 0; i < node->next_count && named < MOST_NAMED; i++)
        if (node->next[i] != except)
            words_add(&told, "%s%zu",
                      named++      ? ", "
                      : others > 1 ? "cases "
                                   : "case ",
                      cases->number[node->next[i]]);
    if (others > MOST_NAMED)
        words_add(&told, " and %zu more", others - MOST_NAMED);
    const char *fault = step->in_layers ? "two on one machine: "
                        : step->spread  ? "not least loaded: "
                                        : "";
    if (*ending.text)
        words_add(&told, "%s%s %s", others ? "; else " : fault,
                  objective_name(cases->strategy->problem.objective), ending.text);
    return told;
}

enum { CASES, LOADS, JOBS, WHY, COLUMNS };

typedef struct {
    const MainLine *line;
    Words (*rows)[COLUMNS]; // the first has the titles
    size_t *alike;          // how many positions each row has
    bool *told;             // of each node
    bool *is_last;          // of each row: no case follows its positions
    size_t count, most;
    size_t spare;             // rows that the positions next to the main line do not need
    size_t left_out, longest; // positions, and the most jobs that they last
} Listing;

static void add_to_row(Listing *listing, size_t at, Words jobs, Words why) {
    const Cases *cases = listing->line->cases;
    bool is_last = !cases->strategy->nodes[at].next_count;
    size_t row = is_last ? 1 : listing->count;
    while (row < listing->count && (strcmp(listing->rows[row][JOBS].text, jobs.text) != 0 ||
                                    strcmp(listing->rows[row][WHY].text, why.text) != 0))
        row++;
    if (row > listing->most) {
        listing->left_out++;
        listing->longest = MAX(listing->longest, listing->line->length[at]);
        return;
    }
    Words *cell = listing->rows[row], loads = node_loads(cases, at, MOST_ENTRIES);
    size_t before = listing->alike[row]++;
    listing->count += !before;
    listing->is_last[row] = is_last;
    cell[JOBS] = jobs;
    cell[WHY] = why;
    if (before < MOST_SHARING) {
        words_add(&cell[CASES], "%s%zu", before ? ", " : "", cases->number[at]);
        words_add(&cell[LOADS], "%s%s", before ? "; or " : "", loads.text);
    } else if (before == MOST_SHARING) {
        words_add(&cell[CASES], ", …");
        words_add(&cell[LOADS], "; or others");
    }
}

// With all that follows it, if there is room.
static void list_position(Listing *listing, size_t at, bool whole) {
    const MainLine *line = listing->line;
    const StrategyNode *node = &line->cases->strategy->nodes[at];
    if (line->is_main[at] || listing->told[at])
        return;
    listing->told[at] = true;
    size_t under = whole || listing->count > listing->most ? 0 : cases_under(line->cases, at);
    if (under && under - 1 <= listing->spare) {
        listing->spare -= under - 1;
        whole = true;
    }
    Step step = {at, at, node->jobs, {PHASE_MIXED, 0, node->jobs.count, 0}, false, false};
    Words why = !node->next_count ? why_lost(line->cases, at)
                : whole           ? replies_beside(line->cases, &step, 0)
                                  : words("within %zu jobs, in %zu cases", line->length[at], under);
    add_to_row(listing, at, step_jobs(line->cases, &step, MOST_ENTRIES), why);
    for (size_t i = 0; whole && i < node->next_count; i++)
        list_position(listing, node->next[i], true);
}

// Rows with one reason follow each other, and the first gives it.
static void group_by_reason(Listing *listing) {
    for (size_t row = 1, end; row < listing->count; row = end) {
        end = row + 1;
        for (size_t other = end; listing->is_last[row] && other < listing->count; other++) {
            if (strcmp(listing->rows[other][WHY].text, listing->rows[row][WHY].text) != 0)
                continue;
            Words moved[COLUMNS];
            memcpy(moved, listing->rows[other], sizeof moved);
            moved[WHY] = words("likewise");
            memmove(listing->rows[end + 1], listing->rows[end], (other - end) * sizeof moved);
            memmove(listing->is_last + end + 1, listing->is_last + end,
                    (other - end) * sizeof(bool));
            memcpy(listing->rows[end++], moved, sizeof moved);
        }
    }
}

void explain_lost_positions(Document *document, const MainLine *line, size_t most_rows) {
    static const char *const titles[] = {"Case", "Loads", "Jobs sent", "How it is lost"};
    const Strategy *strategy = line->cases->strategy;
    Listing listing = {line,
                       allocate(most_rows + 2, sizeof *listing.rows),
                       NEW(size_t, most_rows + 1),
                       NEW(bool, strategy->count),
                       NEW(bool, most_rows + 2),
                       .count = 1,
                       .most = most_rows,
                       .spare = most_rows};
    for (int column = 0; column < COLUMNS; column++)
        listing.rows[0][column] = words("%s", titles[column]);
    const Step *end = line->steps->at + line->steps->count;
    for (const Step *step = line->steps->at; step + 1 < end; step++)
        listing.spare -= MIN(listing.spare, strategy->nodes[step->last].next_count - 1);
    for (const Step *step = line->steps->at; step < end; step++)
        for (size_t i = 0; i < strategy->nodes[step->last].next_count; i++)
            list_position(&listing, strategy->nodes[step->last].next[i], false);
    group_by_reason(&listing);
    if (listing.count > 1)
        document_heading(document, "Lost positions");
    document_table(document, listing.rows[0], listing.count, COLUMNS);
    if (listing.left_out)
        document_paragraph(document, words("Left out: %s, each lost within %s.",
                                           words_count(listing.left_out, "more position").text,
                                           words_count(listing.longest, "job").text)
                                         .text);
    free(listing.told);
    free(listing.is_last);
    free(listing.rows);
    free(listing.alike);
}
