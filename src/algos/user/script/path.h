// One run of a script: its arithmetic on the inputs, the comparisons that steered it, and its
// reply. Any other input on which those comparisons come out alike gets the same reply.
#pragma once

#include "core/amount.h"
#include "core/bytes.h"

typedef union {
    double rough;
    Amount exact;
} Word;

// python/sizes.py has these numbers too.
typedef enum {
    OP_ADD,
    OP_SUB,
    OP_MUL,
    OP_DIV,
    OP_MIN,
    OP_MAX,
    OP_LT, // a comparison that held
    OP_LE,
    OP_EQ,
    OP_NOT_LT, // and one that did not
    OP_NOT_LE,
    OP_NOT_EQ,
    OP_CONSTANT,
    OP_INPUT,
} Operation;

static inline bool operation_compares(Operation operation) {
    return operation >= OP_LT && operation <= OP_NOT_EQ;
}

static inline Operation operation_negated(Operation comparison) {
    return comparison >= OP_NOT_LT ? comparison - (OP_NOT_LT - OP_LT)
                                   : comparison + (OP_NOT_LT - OP_LT);
}

// Rounding down is told by comparisons with whole numbers, and escapes from this size up.
enum { PATH_LARGEST_FLOOR = 1 << 12 };

typedef struct {
    Operation operation;
    int a, b; // earlier nodes
    Word constant;
} PathNode;

typedef struct {
    int *at;
    int count;
    size_t room;
} Indexes;

void indexes_append(Indexes *indexes, int index);

// Zeroed is empty. The first nodes are the inputs.
typedef struct {
    bool exact;
    PathNode *nodes;
    int count, input_count;
    size_t room;
    // How many nodes there were when the script first used a size in a way that no node can hold,
    // as in a square root; negative if it never did.
    int escaped_at;

    bool wants_roll;  // the numbers are the weights of problem.choose, and there is no other reply
    Indexes machines; // one, or one for each job
    Indexes numbers;  // nodes: those in the memory, or the start times
    Bytes shape;      // of the memory

    int *slots; // a hash table of the nodes, from 1
    size_t slot_count;
} Path;

void path_begin(Path *path, bool exact, int input_count);
void path_clear(Path *path);

// Each gives the node's index, which is that of an equal earlier node if there is one. An exact
// constant must outlive the use of the path.
int path_constant(Path *path, Word value);
int path_operate(Path *path, Operation operation, int a, int b);

static inline void path_escape(Path *path) {
    if (path->escaped_at < 0)
        path->escaped_at = path->count;
}
