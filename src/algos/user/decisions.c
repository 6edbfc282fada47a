#include "algos/user/decisions.h"

#include "core/memory.h"

enum { MAX_STEPS = 1 << 17 }; // about 4 MB a thread

void decisions_init(Decisions *tree, int inputs) {
    *tree = (Decisions){.cells = NEW(double, inputs), .cell_room = inputs, .cell_count = inputs};
}

void decisions_clear(Decisions *tree) {
    free(tree->steps);
    free(tree->cells);
    *tree = (Decisions){0};
}

// A jump from the end of each case predicts far better than the one jump of a switch.
int decisions_follow(Decisions *tree) {
    static const void *const code[] = {&&add, &&sub, &&mul, &&div, &&lt, &&le, &&eq, &&end};
    if (tree->off || tree->step_count == 0)
        return tree->off ? DECISION_OPAQUE : DECISION_UNSEEN;
    double *cell = tree->cells;
    const Step *step = tree->steps;
    goto *code[step->kind];

#define COMPUTE(kind_)                                                                             \
    cell[step->target] = step_apply(kind_, cell[step->a], cell[step->b]);                          \
    goto *code[(++step)->kind]
#define COMPARE(kind_)                                                                             \
    if ((step_apply(kind_, cell[step->a], cell[step->b]) != 0) != step->outcome)                   \
        goto turn;                                                                                 \
    goto *code[(++step)->kind]

add:
    COMPUTE(STEP_ADD);
sub:
    COMPUTE(STEP_SUB);
mul:
    COMPUTE(STEP_MUL);
div:
    COMPUTE(STEP_DIV);
lt:
    COMPARE(STEP_LT);
le:
    COMPARE(STEP_LE);
eq:
    COMPARE(STEP_EQ);
turn:
    if (!step->target)
        return tree->step_count < MAX_STEPS ? DECISION_UNSEEN : DECISION_OPAQUE;
    step = &tree->steps[step->target];
    goto *code[step->kind];
end:
    return step->a;
}

void decisions_begin(Decisions *tree) {
    tree->cursor = 0;
}

static int cell_for(Decisions *tree, Operand operand) {
    if (operand.cell >= 0)
        return operand.cell;
    tree->cells = reserve(tree->cells, &tree->cell_room, tree->cell_count + 1, sizeof(double));
    tree->cells[tree->cell_count] = operand.value;
    return tree->cell_count++;
}

static void append(Decisions *tree, Step step) {
    tree->steps = reserve(tree->steps, &tree->step_room, tree->step_count + 1, sizeof(Step));
    tree->steps[tree->step_count++] = step;
}

static bool is_in_cell(const Decisions *tree, Operand operand, int cell) {
    return operand.cell < 0 ? tree->cells[cell] == operand.value : operand.cell == cell;
}

bool decisions_step(Decisions *tree, StepKind kind, Operand a, Operand b, Operand *result) {
    *result = (Operand){-1, step_apply(kind, a.value, b.value)};
    bool compares = kind >= STEP_LT, outcome = result->value != 0;
    if (tree->cursor == tree->step_count) {
        if (tree->step_count >= MAX_STEPS)
            return false;
        Step step = {.kind = kind, .outcome = outcome, .a = cell_for(tree, a)};
        step.b = cell_for(tree, b);
        step.target = compares ? 0 : cell_for(tree, *result);
        append(tree, step);
    }
    Step *step = &tree->steps[tree->cursor];
    if (step->kind != kind || !is_in_cell(tree, a, step->a) || !is_in_cell(tree, b, step->b))
        return false;
    tree->cursor++;
    if (!compares) {
        result->cell = step->target;
    } else if (outcome != step->outcome) {
        if (!step->target)
            step->target = tree->step_count;
        tree->cursor = step->target;
    }
    return true;
}

void decisions_end(Decisions *tree, int answer) {
    if (tree->cursor == tree->step_count)
        append(tree, (Step){.kind = STEP_END, .a = answer});
    else
        tree->off = true;
}
