#include "adversary/search/polish/cell.h"

#include "core/memory.h"

#include <math.h>
#include <string.h>

enum { MOST_ROUNDS = 200, PIVOTS_A_STEP = 100, TRACE_COST = 30 };

static const double tolerance = 5e-10;

// Ties in sorting are overstepped by this much, so that the next trace starts in the cell beyond.
static const double overstep = CELL_MARGIN / 8;

static void require_offline(Cell *cell, const Feed *feed, bool even) {
    const Candidate *candidate = cell->candidate;
    const Space *space = cell->arena->space;
    Amount *work = NEW(Amount, space->machines);
    // Backwards, because a job must leave time for those that follow it on its machine.
    for (int job = candidate->count - 1; job >= 0; job--) {
        int machine = candidate->offline[job];
        work[machine] = amount_add(work[machine], feed->size[job]);
        if (!feed->release)
            continue;
        Amount left = amount_sub(cell->optimum, feed->release[job]);
        tape_require(
            amount_sub(work[machine], amount_times(left, candidate_speed(candidate, machine))));
    }
    for (int i = 0; !feed->release && i < space->machines; i++) {
        Amount room = amount_times(cell->optimum, candidate_speed(candidate, i));
        if (even || !space->cover)
            tape_require(amount_sub(work[i], room));
        if (even || space->cover)
            tape_require(amount_sub(room, work[i]));
    }
    free(work);
    for (int job = 1; space->problem->decreasing && job < candidate->count; job++)
        tape_require(amount_sub(feed->size[job], feed->size[job - 1]));
}

static bool trace(Arena *arena, const Candidate *candidate, Aim aim, Tape *tape, Feed *feed,
                  Amount *value) {
    *feed = arena_feed(arena, candidate);
    feed->setting.rough = false;
    tape_start(tape, arena->memory / 2);
    for (int job = 0; job < candidate->count; job++)
        arena->size[job] = tape_variable(arena->size[job]);
    for (int job = 0; feed->release && job < candidate->count; job++)
        arena->release[job] = tape_variable(arena->release[job]);
    feed->setting.known_sum = AMOUNT_ZERO;
    for (int job = 0; arena->space->problem->knows_sum && job < candidate->count; job++)
        feed->setting.known_sum = amount_add(feed->setting.known_sum, arena->size[job]);
    return arena_play(arena, feed, aim, value) && !arena->unlisted;
}

bool cell_open(Cell *cell, Arena *arena, const Candidate *candidate, Aim aim, bool even,
               Arena *guide) {
    *cell = (Cell){.arena = arena, .candidate = candidate, .mark = amount_mark()};
    cell->optimum = arena_exact_offline_value(arena, candidate);
    double work = amount_to_double(cell->optimum) * (double)candidate_top_speed(candidate);
    if (work < 1 || work > 0x1p58)
        return false;
    cell->scale = (int64_t)ceil(work);
    Tape guiding = {0};
    Feed feed;
    Amount value = AMOUNT_ZERO;
    if (guide && trace(guide, candidate, aim, &guiding, &feed, &value))
        cell->tape.guide = &guiding;
    bool traced = trace(arena, candidate, aim, &cell->tape, &feed, &value);
    if (traced)
        require_offline(cell, &feed, even);
    tape_stop();
    cell->tape.guide = NULL;
    tape_clear(&guiding);
    arena->effort.work += (uint64_t)cell->tape.node_count * TRACE_COST;
    cell->objective = tape_node(value);
    return traced && !cell->tape.overflowed && cell->objective >= 0;
}

void cell_close(Cell *cell) {
    lp_close(&cell->program);
    tape_clear(&cell->tape);
    free(cell->ceiling);
    free(cell->row_constraint);
    free(cell->point);
    amount_release(cell->mark);
}

typedef struct {
    double violation;
    int constraint;
} Breach;

// The rows are added only as solutions breach them: of the thousands, about one a variable binds.
typedef struct {
    Cell *cell;
    Margins margins;
    double *steepness, *values, *scratch; // one a node
    double *gradient, *move, *entries;    // one a variable
    int *columns;
    bool *added; // one a constraint
    Breach *breaches;
} Rows;

static double margin_of(const Rows *rows, const Constraint *constraint) {
    if (constraint->relation == BELOW_ZERO)
        return CELL_MARGIN;
    if (constraint->relation == GIVEN || rows->margins == KEEP_STRICT)
        return 0;
    if (constraint->relation == SORTED)
        return rows->margins == KEEP_CLEAR ? -overstep : 0;
    bool tied = rows->cell->tape.nodes[constraint->node].rough_value == 0;
    return tied && rows->margins == KEEP_TIES ? 0 : CELL_MARGIN;
}

static void add_row(Rows *rows, int index) {
    Cell *cell = rows->cell;
    const Tape *tape = &cell->tape;
    const Constraint *constraint = &tape->constraints[index];
    rows->added[index] = true;
    tape_gradient(tape, constraint->node, rows->scratch, rows->gradient);
    cell->arena->effort.work += (uint64_t)constraint->node + 2000;
    double norm = 0;
    long double constant = tape->nodes[constraint->node].rough_value;
    for (int i = 0; i < tape->variables; i++) {
        norm = MAX(norm, fabs(rows->gradient[i]));
        constant -= (long double)rows->gradient[i] * tape->nodes[i].rough_value;
    }
    if (norm <= 1e-12 * rows->steepness[constraint->node])
        return;
    int length = 0;
    for (int i = 0; i < tape->variables; i++)
        if (fabs(rows->gradient[i]) > 1e-13 * norm) {
            rows->columns[++length] = i + 1;
            rows->entries[length] = rows->gradient[i] / norm;
        }
    double bound = (double)-constant / norm / (double)cell->scale - margin_of(rows, constraint);
    int row = lp_add_row(&cell->program, (LpBounds){-INFINITY, bound},
                         &(LpVector){length, rows->columns, rows->entries});
    cell->row_constraint[row] = index;
}

static int worst_first(const void *a, const void *b) {
    const Breach *first = a;
    const Breach *second = b;
    int order = (first->violation < second->violation) - (first->violation > second->violation);
    return order ? order : first->constraint - second->constraint;
}

// Adds the worst of the rows that rows->move breaches by more than `least`; false if there is none.
static bool add_breached(Rows *rows, double least) {
    const Tape *tape = &rows->cell->tape;
    tape_evaluate(tape, rows->move, rows->values);
    rows->cell->arena->effort.work += (uint64_t)tape->node_count * 5;
    int count = 0;
    for (int i = 0; i < tape->constraint_count; i++) {
        const Constraint *constraint = &tape->constraints[i];
        double unit = rows->steepness[constraint->node] * (double)rows->cell->scale;
        if (rows->added[i] || unit == 0)
            continue;
        double violation = rows->values[constraint->node] / unit + margin_of(rows, constraint);
        if (violation > least)
            rows->breaches[count++] = (Breach){violation, i};
    }
    qsort(rows->breaches, count, sizeof(Breach), worst_first);
    for (int i = 0; i < MIN(count, tape->variables + 8); i++)
        add_row(rows, rows->breaches[i].constraint);
    return count > 0;
}

static void set_up_columns(Rows *rows) {
    Cell *cell = rows->cell;
    const Tape *tape = &cell->tape;
    tape_gradient(tape, cell->objective, rows->scratch, rows->gradient);
    double norm = 1e-300;
    for (int i = 0; i < tape->variables; i++)
        norm = MAX(norm, fabs(rows->gradient[i]));
    for (int i = 0; i < tape->variables; i++) {
        int64_t now = (int64_t)tape->nodes[i].rough_value;
        cell->ceiling[i] = cell->scale * MAX(1, (now + cell->scale - 1) / cell->scale);
        bool positive = rows->margins == KEEP_STRICT && i < cell->candidate->count;
        LpBounds bounds = {positive ? CELL_MARGIN : 0,
                           (double)cell->ceiling[i] / (double)cell->scale};
        lp_add_column(&cell->program, rows->gradient[i] / norm, bounds, NULL);
    }
}

// The simplex method runs in short steps, so that a deadline or a signal is seen.
static bool run_simplex(Cell *cell) {
    Lp *program = &cell->program;
    int give_up = lp_pivots(program) + 20 * cell->tape.variables + 200;
    LpOutcome outcome = LP_UNFINISHED;
    while (outcome == LP_UNFINISHED && lp_pivots(program) < give_up && !arena_halted(cell->arena)) {
        int before = lp_pivots(program);
        outcome = lp_solve(program, (LpMethod){PIVOTS_A_STEP, .dual = true, tolerance});
        uint64_t pivots = (uint64_t)MAX(lp_pivots(program) - before, 0);
        cell->arena->effort.work += (pivots + 20) * ((uint64_t)lp_entries(program) + 500) * 2;
    }
    return outcome == LP_OPTIMAL;
}

static bool generate_rows(Rows *rows) {
    Cell *cell = rows->cell;
    const Tape *tape = &cell->tape;
    for (int i = 0; i < tape->constraint_count; i++)
        if (tape->constraints[i].relation == GIVEN)
            add_row(rows, i);
    add_breached(rows, -0.02);
    for (int round = 0; round < MOST_ROUNDS && lp_rows(&cell->program) > 0; round++) {
        if (!run_simplex(cell))
            return false;
        for (int i = 0; i < tape->variables; i++) {
            cell->point[i] = lp_primal(&cell->program, i + 1) * (double)cell->scale;
            rows->move[i] = cell->point[i] - tape->nodes[i].rough_value;
        }
        if (!add_breached(rows, tolerance))
            return true;
    }
    return false;
}

bool cell_solve(Cell *cell, Margins margins) {
    const Tape *tape = &cell->tape;
    size_t nodes = (size_t)tape->node_count;
    size_t variables = (size_t)tape->variables;
    lp_start(&cell->program, !cell->arena->space->cover);
    if (!cell->point) {
        cell->ceiling = NEW(int64_t, variables);
        cell->point = NEW(double, variables);
        cell->row_constraint = NEW(int, tape->constraint_count + 1);
    }
    double *by_node = NEW(double, 3 * nodes);
    double *by_variable = NEW(double, 3 * variables + 1);
    Rows rows = {cell,
                 margins,
                 by_node,
                 by_node + nodes,
                 by_node + 2 * nodes,
                 by_variable,
                 by_variable + variables,
                 by_variable + 2 * variables,
                 NEW(int, variables + 1),
                 NEW(bool, tape->constraint_count),
                 NEW(Breach, tape->constraint_count)};
    tape_estimate_steepness(tape, rows.steepness);
    set_up_columns(&rows);
    bool solved = generate_rows(&rows);
    double share = rows.values[cell->objective] / amount_to_double(cell->optimum);
    cell->ratio = cell->arena->space->cover ? 1 / MAX(share, 1e-30) : share;
    free(by_node);
    free(by_variable);
    free(rows.columns);
    free(rows.added);
    free(rows.breaches);
    return solved;
}
