// A record of one run of an algorithm: every number as a linear form of the input, and every
// comparison as a constraint. Inputs that meet the constraints are played in the same way.
//
// A product or quotient of two recorded numbers is replaced by its tangent, so the constraints of
// an algorithm that is not linear hold only near the recorded input.
#pragma once

#include "core/amount.h"
#include "core/numbers.h"

// It moves by weight[0] times the move of parent[0] plus weight[1] times that of parent[1].
typedef struct {
    Amount value, weight[2];
    double rough_value, rough_weight[2];
    int parent[2]; // -1 for none
} TapeNode;

typedef enum {
    AT_MOST_ZERO,
    BELOW_ZERO,
    SORTED, // at most zero, and nothing jumps at a tie
    GIVEN,  // at most zero; added by the reader of the tape, not asked by the algorithm
} Relation;

typedef struct {
    int node;
    Relation relation;
    bool answer; // of the comparison
} Constraint;

// Zeroed is empty. The first nodes are the variables.
typedef struct Tape {
    TapeNode *nodes;
    Constraint *constraints;
    int variables, node_count, constraint_count;
    size_t node_room, constraint_room;
    bool curved;     // some node is only a tangent
    bool overflowed; // the run was too long, and the record is incomplete
    // If set, comparisons get the answers on this tape, true or not. That carries a way of playing
    // over to the same algorithm with another parameter.
    const struct Tape *guide;
} Tape;

// Empties the tape and records this thread's operations on it. Its values live on the thread's
// stack of amounts, until the next amount_release after tape_stop.
void tape_start(Tape *tape, size_t memory);
void tape_stop(void);
void tape_clear(Tape *tape);

Amount tape_variable(Amount value); // all of them before any operation
int tape_node(Amount a);            // -1 for a constant

// Each node's value when the variables move by `move`.
void tape_evaluate(const Tape *tape, const double *move, double *values);

// How a node moves with each variable. `scratch` has one zero a node, and is left so.
void tape_gradient(const Tape *tape, int node, double *scratch, double *gradient);

// Exactly: node(x) = constant + gradient . x
void tape_linear_form(const Tape *tape, int node, Numbers *gradient, mpq_t constant);

// Roughly the largest entry of each node's gradient, to compare constraints without the gradients.
void tape_estimate_steepness(const Tape *tape, double *steepness);

void tape_require(Amount at_most_zero);

// For core/amount.c.
bool tape_is_recording(void);
void tape_note_curve(bool curved);
Amount tape_value(Amount a);
Amount tape_record(Amount value, Amount a, Amount a_weight, Amount b, Amount b_weight);
bool tape_compare(Amount a, Amount b, bool only_sorting);

static inline bool amount_is_taped(Amount a) {
    return (a.bits & 3) == 3;
}
