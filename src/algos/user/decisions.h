// A script's decisions so far, as a tree of floating-point steps and comparisons.
//
// A pure function that has seen the same outcomes of its comparisons does the same next, so each
// path through it need run in Lua only once. The tree does the very operations that Lua would, in
// the same order: what it has recorded changes the speed and never the answer.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    STEP_ADD,
    STEP_SUB,
    STEP_MUL,
    STEP_DIV,
    STEP_LT,
    STEP_LE,
    STEP_EQ,
    STEP_END
} StepKind;

enum { DECISION_UNSEEN = -1, DECISION_OPAQUE = -2 };

typedef struct {
    StepKind kind : 8;
    bool outcome; // of a comparison, on the path that goes on with the next step
    int a, b;     // cells; at an end, `a` is the answer
    int target;   // the cell of a result, or the step after the other outcome (0 if unseen)
} Step;

typedef struct {
    Step *steps;
    double *cells; // the inputs, then constants and results
    size_t step_room, cell_room;
    int step_count, cell_count;
    int cursor; // while recording: the step that should come next
    bool off;   // the script did not repeat itself, so the tree cannot be trusted
} Decisions;

// A cell, or a constant if `cell` is negative.
typedef struct {
    int cell;
    double value;
} Operand;

void decisions_init(Decisions *tree, int inputs);
void decisions_clear(Decisions *tree);

// The answer for the inputs in the first cells. DECISION_OPAQUE: only Lua can tell.
int decisions_follow(Decisions *tree);

// After DECISION_UNSEEN: run the script, report each step, and end with its answer, or with
// DECISION_OPAQUE at the first thing that is not a step. False means: end now.
void decisions_begin(Decisions *tree);
bool decisions_step(Decisions *tree, StepKind kind, Operand a, Operand b, Operand *result);
void decisions_end(Decisions *tree, int answer);

// A comparison gives 0 or 1.
static inline double step_apply(StepKind kind, double a, double b) {
    switch (kind) {
    case STEP_ADD:
        return a + b;
    case STEP_SUB:
        return a - b;
    case STEP_MUL:
        return a * b;
    case STEP_DIV:
        return a / b;
    case STEP_LT:
        return a < b;
    case STEP_LE:
        return a <= b;
    default:
        return a == b;
    }
}
