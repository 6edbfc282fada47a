#include "core/tape.h"

#include "core/memory.h"

#include <math.h>

static _Thread_local Tape *recording;
static _Thread_local int node_limit;

void tape_start(Tape *tape, size_t memory) {
    tape->variables = tape->node_count = tape->constraint_count = 0;
    tape->overflowed = tape->curved = false;
    recording = tape;
    // A node may also hold a promoted value, a constraint and scratch space.
    node_limit = (int)MIN(memory / (4 * sizeof(TapeNode)), INT32_MAX);
}

void tape_stop(void) {
    recording = NULL;
}

void tape_clear(Tape *tape) {
    free(tape->nodes);
    free(tape->constraints);
    *tape = (Tape){0};
}

bool tape_is_recording(void) {
    return recording != NULL;
}

void tape_note_curve(bool curved) {
    recording->curved |= curved;
}

int tape_node(Amount a) {
    return amount_is_taped(a) ? (int)(a.bits >> 2) : -1;
}

Amount tape_value(Amount a) {
    return amount_is_taped(a) ? recording->nodes[tape_node(a)].value : a;
}

Amount tape_record(Amount value, Amount a, Amount a_weight, Amount b, Amount b_weight) {
    Tape *tape = recording;
    tape->overflowed |= tape->node_count >= node_limit;
    if (tape->overflowed)
        return value;
    size_t count = (size_t)tape->node_count;
    if (count == tape->node_room)
        tape->nodes = reserve(tape->nodes, &tape->node_room, count + 1, sizeof(TapeNode));
    tape->nodes[count] = (TapeNode){
        .value = value,
        .weight = {a_weight, b_weight},
        .rough_value = amount_to_double(value),
        .rough_weight = {amount_to_double(a_weight), amount_to_double(b_weight)},
        .parent = {tape_node(a), tape_node(b)},
    };
    return (Amount){(int64_t)tape->node_count++ << 2 | 3};
}

Amount tape_variable(Amount value) {
    recording->variables++;
    return tape_record(value, AMOUNT_ZERO, AMOUNT_ZERO, AMOUNT_ZERO, AMOUNT_ZERO);
}

static void constrain(Amount difference, Relation relation, bool answer) {
    Tape *tape = recording;
    if (!amount_is_taped(difference))
        return;
    tape->constraints = reserve(tape->constraints, &tape->constraint_room,
                                (size_t)tape->constraint_count + 1, sizeof(Constraint));
    tape->constraints[tape->constraint_count++] =
        (Constraint){tape_node(difference), relation, answer};
}

void tape_require(Amount at_most_zero) {
    constrain(at_most_zero, GIVEN, true);
}

bool tape_compare(Amount a, Amount b, bool only_sorting) {
    const Tape *guide = recording->guide;
    int asked = recording->constraint_count;
    bool holds = guide && asked < guide->constraint_count ? guide->constraints[asked].answer
                                                          : amount_le(tape_value(a), tape_value(b));
    Relation relation = holds ? AT_MOST_ZERO : BELOW_ZERO;
    constrain(holds ? amount_sub(a, b) : amount_sub(b, a), only_sorting ? SORTED : relation, holds);
    return holds;
}

void tape_evaluate(const Tape *tape, const double *move, double *values) {
    for (int i = 0; i < tape->node_count; i++) {
        const TapeNode *node = &tape->nodes[i];
        double moved = i < tape->variables ? move[i] : 0;
        for (int side = 0; side < 2; side++)
            if (node->parent[side] >= 0)
                moved += node->rough_weight[side] * values[node->parent[side]];
        values[i] = moved;
    }
    for (int i = 0; i < tape->node_count; i++)
        values[i] += tape->nodes[i].rough_value;
}

void tape_gradient(const Tape *tape, int node, double *scratch, double *gradient) {
    scratch[node] = 1;
    for (int i = node; i >= tape->variables; i--) {
        if (scratch[i] == 0)
            continue;
        const TapeNode *from = &tape->nodes[i];
        for (int side = 0; side < 2; side++)
            if (from->parent[side] >= 0)
                scratch[from->parent[side]] += scratch[i] * from->rough_weight[side];
        scratch[i] = 0;
    }
    for (int i = 0; i < tape->variables; i++) {
        gradient[i] = scratch[i];
        scratch[i] = 0;
    }
}

static void exact_gradient(const Tape *tape, int node, Numbers *gradient) {
    size_t mark = amount_mark();
    Amount *share = NEW(Amount, MAX(node + 1, tape->variables));
    share[node] = AMOUNT_ONE;
    for (int i = node; i >= tape->variables; i--)
        for (int side = 0; side < 2 && share[i].bits != 0; side++) {
            const TapeNode *from = &tape->nodes[i];
            int parent = from->parent[side];
            if (parent >= 0)
                share[parent] = amount_add(share[parent], amount_mul(share[i], from->weight[side]));
        }
    numbers_truncate(gradient, 0);
    for (int i = 0; i < tape->variables; i++)
        amount_to_mpq(numbers_push(gradient), share[i]);
    free(share);
    amount_release(mark);
}

void tape_linear_form(const Tape *tape, int node, Numbers *gradient, mpq_t constant) {
    exact_gradient(tape, node, gradient);
    mpq_t term;
    mpq_init(term);
    amount_to_mpq(constant, tape->nodes[node].value);
    for (int i = 0; i < tape->variables; i++) {
        amount_to_mpq(term, tape->nodes[i].value);
        mpq_mul(term, term, gradient->at[i]);
        mpq_sub(constant, constant, term);
    }
    mpq_clear(term);
}

void tape_estimate_steepness(const Tape *tape, double *steepness) {
    for (int i = 0; i < tape->node_count; i++) {
        steepness[i] = i < tape->variables;
        for (int side = 0; side < 2; side++)
            if (tape->nodes[i].parent[side] >= 0)
                steepness[i] = MAX(steepness[i], fabs(tape->nodes[i].rough_weight[side]) *
                                                     steepness[tape->nodes[i].parent[side]]);
    }
}
