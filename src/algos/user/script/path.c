#include "algos/user/script/path.h"

#include "core/memory.h"
#include "core/pcg.h"

#include <string.h>

enum { LEAST_SLOTS = 64 };

void indexes_append(Indexes *indexes, int index) {
    indexes->at = reserve(indexes->at, &indexes->room, (size_t)indexes->count + 1, sizeof(int));
    indexes->at[indexes->count++] = index;
}

void path_begin(Path *path, bool exact, int input_count) {
    path->exact = exact;
    path->nodes = reserve(path->nodes, &path->room, (size_t)input_count, sizeof(PathNode));
    for (int i = 0; i < input_count; i++)
        path->nodes[i] = (PathNode){.operation = OP_INPUT};
    path->count = path->input_count = input_count;
    path->escaped_at = -1;
    path->wants_roll = false;
    path->machines.count = path->numbers.count = 0;
    path->shape.size = path->slot_count = 0;
}

void path_clear(Path *path) {
    free(path->nodes);
    free(path->machines.at);
    free(path->numbers.at);
    free(path->slots);
    bytes_clear(&path->shape);
}

static uint64_t hash_of(const Path *path, const PathNode *node) {
    Word value = node->constant;
    if (path->exact && !amount_is_small(value.exact))
        value.rough = amount_to_double(value.exact);
    uint64_t operands = (uint64_t)node->a << 36 ^ (uint64_t)node->b << 4 ^ node->operation;
    return scramble(operands + (uint64_t)value.exact.bits * 3);
}

static bool are_equal(const Path *path, const PathNode *a, const PathNode *b) {
    return a->operation == b->operation && a->a == b->a && a->b == b->b &&
           (a->constant.exact.bits == b->constant.exact.bits ||
            (path->exact && amount_eq(a->constant.exact, b->constant.exact)));
}

static int *slot_for(const Path *path, const PathNode *node) {
    size_t mask = path->slot_count - 1, at = hash_of(path, node) & mask;
    while (path->slots[at] && !are_equal(path, node, &path->nodes[path->slots[at] - 1]))
        at = (at + 1) & mask;
    return &path->slots[at];
}

static void grow_slots(Path *path) {
    path->slot_count = MAX(4 * path->slot_count, LEAST_SLOTS);
    path->slots = reallocate(path->slots, path->slot_count, sizeof(int));
    memset(path->slots, 0, path->slot_count * sizeof(int));
    for (int i = path->input_count; i < path->count; i++)
        *slot_for(path, &path->nodes[i]) = i + 1;
}

static int intern(Path *path, PathNode node) {
    if (2 * (size_t)(path->count - path->input_count) >= path->slot_count)
        grow_slots(path);
    int *slot = slot_for(path, &node);
    if (!*slot) {
        path->nodes = reserve(path->nodes, &path->room, (size_t)path->count + 1, sizeof node);
        path->nodes[path->count] = node;
        *slot = ++path->count;
    }
    return *slot - 1;
}

int path_constant(Path *path, Word value) {
    return intern(path, (PathNode){.operation = OP_CONSTANT, .constant = value});
}

int path_operate(Path *path, Operation operation, int a, int b) {
    return intern(path, (PathNode){.operation = operation, .a = a, .b = b});
}
