#include "adversary/search/polish/vertex.h"

#include "adversary/search/polish/cell.h"
#include "adversary/search/polish/linear.h"
#include "adversary/search/scoring/proof.h"
#include "core/memory.h"

enum { MOST_VARIABLES = 250, INSIDE = 1000000000 }; // a margin of 1/INSIDE of the scale

// The solution of the linear program as a function of its margin: corner + margin * inward.
typedef struct {
    Numbers corner, inward;
} Ray;

static void add_product(mpq_t sum, const Numbers *a, const Numbers *b) {
    mpq_t term;
    mpq_init(term);
    for (size_t i = 0; i < a->count; i++) {
        mpq_mul(term, a->at[i], b->at[i]);
        mpq_add(sum, sum, term);
    }
    mpq_clear(term);
}

// A binding row as an equation in the basic variables. The ray holds the others, and zeros.
static void equation_of(const Cell *cell, int row, const Ray *ray, Numbers *equation) {
    const Constraint *constraint = &cell->tape.constraints[cell->row_constraint[row]];
    Numbers gradient = {0};
    mpq_t constant, margin, size;
    mpq_inits(constant, margin, size, NULL);
    tape_linear_form(&cell->tape, constraint->node, &gradient, constant);
    for (size_t i = 0; i < gradient.count; i++) {
        if (lp_column_place(&cell->program, (int)i + 1) == LP_BASIC)
            numbers_append(equation, gradient.at[i]);
        mpq_abs(size, gradient.at[i]);
        if (constraint->relation == BELOW_ZERO && mpq_cmp(size, margin) > 0)
            mpq_set(margin, size);
    }
    add_product(constant, &gradient, &ray->corner);
    add_product(margin, &gradient, &ray->inward);
    mpq_neg(numbers_push(equation), constant);
    mpq_neg(numbers_push(equation), margin);
    mpq_clears(constant, margin, size, NULL);
    numbers_clear(&gradient);
}

// GLPK says which constraints bind; solving them again exactly removes its rounding.
static bool solve_basis(const Cell *cell, Ray *ray) {
    int variables = cell->tape.variables;
    int basic = 0;
    for (int i = 0; i < variables; i++) {
        LpPlace place = lp_column_place(&cell->program, i + 1);
        basic += place == LP_BASIC;
        numbers_append_whole(&ray->corner, place == LP_AT_HIGH ? cell->ceiling[i] : 0);
        numbers_append_whole(&ray->inward, place == LP_AT_LOW && i < cell->candidate->count);
    }
    Numbers *equations = NEW(Numbers, basic);
    int binding = 0;
    for (int row = 1; row <= lp_rows(&cell->program) && binding < basic; row++)
        if (lp_row_place(&cell->program, row) != LP_BASIC)
            equation_of(cell, row, ray, &equations[binding++]);
    bool solved = binding == basic && linear_solve(equations, basic, cell->arena);
    for (int i = 0, row = 0; solved && i < variables && row < basic; i++)
        if (lp_column_place(&cell->program, i + 1) == LP_BASIC) {
            mpq_set(ray->corner.at[i], equations[row].at[basic]);
            mpq_set(ray->inward.at[i], equations[row++].at[basic + 1]);
        }
    for (int row = 0; row < basic; row++)
        numbers_clear(&equations[row]);
    free(equations);
    return solved;
}

static void predict(const Cell *cell, const Numbers *point, Ratio *ratio) {
    Numbers gradient = {0};
    mpq_t online, offline;
    mpq_inits(online, offline, NULL);
    tape_linear_form(&cell->tape, cell->objective, &gradient, online);
    add_product(online, &gradient, point);
    amount_to_mpq(offline, cell->optimum);
    ratio_of(ratio, cell->arena->space->problem->objective, online, offline);
    mpq_clears(online, offline, NULL);
    numbers_clear(&gradient);
}

// Jobs of size zero are left out.
static bool prove_point(const Cell *cell, const Numbers *point, Sequence *sequence) {
    const Space *space = cell->arena->space;
    const Candidate *candidate = cell->candidate;
    draft_from_candidate(sequence, space, candidate);
    Input *input = &sequence->input;
    mpq_t clock;
    mpq_init(clock);
    rational_set(clock, candidate_speed(candidate, 0), 1);
    if (space->related)
        mpq_div(clock, clock, sequence->problem.speeds.at[0]);
    size_t kept = 0;
    for (int job = 0; job < candidate->count && (size_t)job < point->count; job++) {
        mpq_set(input->size.at[kept], point->at[job]);
        if (space->realtime)
            mpq_mul(input->release.at[kept], point->at[candidate->count + job], clock);
        sequence->offline.machine[kept] = candidate->offline[job];
        kept += mpq_sgn(point->at[job]) != 0;
    }
    mpq_clear(clock);
    numbers_truncate(&input->size, kept);
    numbers_truncate(&input->release, kept);
    sequence->offline.count = kept;
    draft_make_whole(sequence);
    Error unproved;
    return draft_prove(sequence, space, PROOF_PACKING_WORK, 0, &unproved);
}

// Whether the corner lies in the closure of the cell. Then it is the limit of points inside.
static bool corner_is_limit(const Cell *cell, const Ray *ray) {
    const Tape *tape = &cell->tape;
    Amount *move = NEW(Amount, tape->node_count);
    for (int i = 0; i < tape->node_count; i++) {
        const TapeNode *node = &tape->nodes[i];
        if (i < tape->variables)
            move[i] = amount_sub(amount_borrow(ray->corner.at[i]), node->value);
        for (int side = 0; side < 2; side++)
            if (node->parent[side] >= 0)
                move[i] =
                    amount_add(move[i], amount_mul(node->weight[side], move[node->parent[side]]));
    }
    bool inside = !tape->curved;
    for (int i = 0; inside && i < tape->constraint_count; i++) {
        int node = tape->constraints[i].node;
        inside = amount_le(amount_add(tape->nodes[node].value, move[node]), AMOUNT_ZERO);
    }
    for (int i = 0; i < tape->variables; i++)
        inside &= mpq_sgn(ray->corner.at[i]) >= 0;
    free(move);
    return inside;
}

static void take_best_point(const Cell *cell, const Ray *ray, Sequence *best) {
    Sequence found;
    sequence_init(&found);
    Ratio limit, expected;
    ratio_init(&limit);
    ratio_init(&expected);
    predict(cell, &ray->corner, &limit);
    bool proved = prove_point(cell, &ray->corner, &found);
    if (!proved || ratio_compare(&found.ratio, &limit) < 0) {
        Numbers inside = {0};
        mpq_t margin;
        mpq_init(margin);
        rational_set(margin, cell->scale, INSIDE);
        numbers_copy(&inside, &ray->inward);
        numbers_scale(&inside, margin);
        for (size_t i = 0; i < inside.count; i++)
            mpq_add(inside.at[i], inside.at[i], ray->corner.at[i]);
        predict(cell, &inside, &expected);
        proved = prove_point(cell, &inside, &found);
        if (proved && ratio_compare(&found.ratio, &expected) == 0 &&
            ratio_compare(&expected, &limit) < 0 && corner_is_limit(cell, ray))
            ratio_copy(&found.limit, &limit);
        mpq_clear(margin);
        numbers_clear(&inside);
    }
    int gain = proved ? ratio_compare(&found.ratio, &best->ratio) : -1;
    if (gain > 0 || (gain == 0 && found.input.size.count <= best->input.size.count))
        sequence_swap(best, &found);
    ratio_clear(&limit);
    ratio_clear(&expected);
    sequence_clear(&found);
}

void vertex_improve(Arena *arena, const Candidate *candidate, Aim aim, Sequence *best) {
    const Space *space = arena->space;
    if (!space->polishable || candidate->count * (1 + space->realtime) > MOST_VARIABLES)
        return;
    for (int even = 0; even <= space->problem->knows_opt; even++) {
        Cell cell;
        Ray ray = {0};
        if (cell_open(&cell, arena, candidate, aim, even, NULL) && cell_solve(&cell, KEEP_STRICT) &&
            solve_basis(&cell, &ray))
            take_best_point(&cell, &ray, best);
        cell_close(&cell);
        numbers_clear(&ray.corner);
        numbers_clear(&ray.inward);
    }
}
