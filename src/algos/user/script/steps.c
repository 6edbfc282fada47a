#include "algos/user/script/steps.h"

#include "core/memory.h"

void steps_clear(Steps *steps) {
    free(steps->at);
    free(steps->numbers.at);
    free(steps->cell_of.at);
    free(steps->pending.at);
}

static Step *append(Steps *steps, unsigned kind, int a, int b) {
    steps->at = reserve(steps->at, &steps->room, (size_t)steps->count + 1, sizeof(Step));
    steps->at[steps->count] =
        (Step){.kind = kind & UINT8_MAX, .a = (unsigned)a & (MOST_CELLS - 1U), .b = b};
    return &steps->at[steps->count++];
}

// A product with a constant, the commonest step after a sum, needs no cell for the constant.
static PathNode fused(const Path *path, int index) {
    PathNode node = path->nodes[index];
    for (int side = 0; side < 2 && node.operation == OP_MUL; side++) {
        const PathNode *factor = &path->nodes[side ? node.a : node.b];
        int other = side ? node.b : node.a;
        if (factor->operation == OP_CONSTANT)
            return (PathNode){(Operation)STEP_SCALE, other, other, factor->constant};
    }
    return node;
}

// Emits a node after its operands. A chain of sums can be too long for recursion.
static int emit(Steps *steps, const Path *path, int wanted) {
    int *cell_of = steps->cell_of.at;
    Indexes *pending = &steps->pending;
    for (indexes_append(pending, wanted); pending->count > 0;) {
        int index = pending->at[pending->count - 1];
        if (cell_of[index] >= 0) {
            pending->count--;
            continue;
        }
        PathNode node = fused(path, index);
        bool has_operands = node.operation != OP_CONSTANT;
        if (has_operands && (cell_of[node.a] < 0 || cell_of[node.b] < 0)) {
            indexes_append(pending, cell_of[node.a] < 0 ? node.a : node.b);
            continue;
        }
        Step *step = has_operands ? append(steps, node.operation, cell_of[node.a], cell_of[node.b])
                                  : append(steps, node.operation, 0, 0);
        step->constant = node.constant;
        cell_of[index] = operation_compares(node.operation) ? 0 : steps->cell_count++;
    }
    return cell_of[wanted];
}

bool steps_compile(Steps *steps, const Path *path, bool to_escape) {
    bool escapes = to_escape && path->escaped_at >= 0;
    steps->count = steps->numbers.count = steps->cell_of.count = 0;
    steps->cell_count = path->input_count;
    for (int i = 0; i < path->count; i++)
        indexes_append(&steps->cell_of, i < path->input_count ? i : -1);
    for (int i = path->input_count; i < (escapes ? path->escaped_at : path->count); i++)
        if (operation_compares(path->nodes[i].operation))
            emit(steps, path, i);
    for (int i = 0; !escapes && i < path->numbers.count; i++)
        indexes_append(&steps->numbers, emit(steps, path, path->numbers.at[i]));
    steps->reply = escapes ? (Reply){.escapes = true}
                           : (Reply){.wants_roll = path->wants_roll,
                                     .machine_count = path->machines.count,
                                     .number_count = steps->numbers.count,
                                     .shape_size = path->shape.size,
                                     .machines = path->machines.at,
                                     .numbers = steps->numbers.at,
                                     .shape = path->shape.data};
    append(steps, STEP_END, 0, 0)->reply = &steps->reply;
    return steps->cell_count <= MOST_CELLS;
}

// A jump from the end of each case predicts far better than the one jump of a switch.
const Reply *steps_follow_rough(const Step *step, Word *cells, int input_count) {
    static const void *const code[] = {&&add,    &&sub,     &&mul,      &&div,   &&min,
                                       &&max,    &&lt,      &&le,       &&eq,    &&not_lt,
                                       &&not_le, && not_eq, &&constant, &&scale, &&end};
    Word *next = cells + input_count;
    goto *code[step->kind];
#define A cells[step->a].rough
#define B cells[step->b].rough
#define COMPUTE(value)                                                                             \
    next++->rough = (value);                                                                       \
    goto *code[(++step)->kind]
#define EXPECT(holds)                                                                              \
    if (!(holds))                                                                                  \
        goto turn;                                                                                 \
    goto *code[(++step)->kind]
    // clang-format off
add:      COMPUTE(A + B);
sub:      COMPUTE(A - B);
mul:      COMPUTE(A * B);
div:      COMPUTE(A / B);
min:      COMPUTE(B < A ? B : A);
max:      COMPUTE(A < B ? B : A);
constant: COMPUTE(step->constant.rough);
scale:    COMPUTE(A * step->constant.rough);
lt:       EXPECT(A < B);
le:       EXPECT(A <= B);
eq:       EXPECT(A == B);
not_lt:   EXPECT(!(A < B));
not_le:   EXPECT(!(A <= B));
not_eq:   EXPECT(A != B);
    // clang-format on
turn:
    step = atomic_load_explicit(&step->other, memory_order_acquire);
    if (!step)
        return NULL;
    goto *code[step->kind];
end:
    return step->reply;
}

static bool holds(unsigned comparison, Amount a, Amount b) {
    if (comparison >= OP_NOT_LT)
        return !holds(operation_negated(comparison), a, b);
    return comparison == OP_EQ   ? amount_eq(a, b)
           : comparison == OP_LT ? amount_lt(a, b)
                                 : amount_le(a, b);
}

static Amount compute(const Step *step, Amount a, Amount b) {
    switch (step->kind) {
    case OP_ADD:
        return amount_add(a, b);
    case OP_SUB:
        return amount_sub(a, b);
    case OP_MUL:
        return amount_mul(a, b);
    case OP_DIV: // a guiding tape can lead past the comparison that rules out zero
        return amount_to_double(b) == 0 && amount_eq(b, AMOUNT_ZERO) ? b : amount_div(a, b);
    case OP_MIN:
        return amount_min(a, b);
    case OP_MAX:
        return amount_max(a, b);
    case STEP_SCALE:
        return amount_mul(a, step->constant.exact);
    default:
        return step->constant.exact;
    }
}

const Reply *steps_follow_exact(const Step *step, Word *cells, int input_count) {
    Word *next = cells + input_count;
    while (step && step->kind != STEP_END) {
        Amount a = cells[step->a].exact, b = cells[step->b].exact;
        if (!operation_compares(step->kind))
            next++->exact = compute(step++, a, b);
        else if (holds(step->kind, a, b))
            step++;
        else
            step = atomic_load_explicit(&step->other, memory_order_acquire);
    }
    return step ? step->reply : NULL;
}
