#include "algos/user/script/decisions.h"

#include "core/memory.h"
#include "core/pcg.h"

#include <string.h>

enum { ROOT_SLOTS = 1 << 15, MOST_BYTES = 24 << 20 };

typedef struct {
    uint64_t flags;
    const void *data; // the shape of the memory
    size_t size;
    const int *rolls;
    size_t roll_bytes;
} Key;

typedef struct {
    Key key;
    const Step *first;
} Root;

// What the trees are made of. Nothing moves or goes before all does.
typedef struct Block {
    struct Block *earlier;
    bool is_number;
    max_align_t data[];
} Block;

struct Decisions {
    atomic_int holders;
    Block *blocks;
    size_t bytes, root_count;
    _Atomic(const Root *) roots[ROOT_SLOTS];
};

Decisions *decisions_new(void) {
    return decisions_hold(NEW(Decisions, 1));
}

Decisions *decisions_hold(Decisions *decisions) {
    decisions->holders++;
    return decisions;
}

void decisions_let_go(Decisions *decisions) {
    if (!decisions || --decisions->holders > 0)
        return;
    for (Block *block = decisions->blocks, *earlier; block; block = earlier) {
        earlier = block->earlier;
        if (block->is_number)
            mpq_clear((mpq_ptr)block->data);
        free(block);
    }
    free(decisions);
}

bool decisions_are_full(const Decisions *decisions) {
    return decisions->bytes > MOST_BYTES || decisions->root_count > ROOT_SLOTS / 2;
}

static void *keep(Decisions *decisions, const void *data, size_t size) {
    if (size == 0)
        return NULL;
    Block *block = allocate(1, sizeof(Block) + size);
    block->earlier = decisions->blocks;
    decisions->blocks = block;
    decisions->bytes += sizeof(Block) + size;
    return memcpy(block->data, data, size);
}

static Amount keep_amount(Decisions *decisions, Amount amount) {
    if (amount_is_small(amount))
        return amount;
    mpq_t number;
    mpq_init(number);
    amount_to_mpq(number, amount);
    mpq_ptr kept = keep(decisions, number, sizeof number);
    decisions->blocks->is_number = true;
    decisions->bytes += (mpz_size(mpq_numref(kept)) + mpz_size(mpq_denref(kept))) * 8;
    return amount_borrow(kept);
}

static bool has_constant(const Step *step) {
    return step->kind == OP_CONSTANT || step->kind == STEP_SCALE;
}

static const Step *keep_steps(Decisions *decisions, const Steps *steps, int first, bool exact) {
    int count = steps->count - first;
    Step *kept = keep(decisions, steps->at + first, count * sizeof(Step));
    for (Step *step = kept; exact && step < kept + count; step++)
        if (has_constant(step))
            step->constant.exact = keep_amount(decisions, step->constant.exact);
    Reply reply = steps->reply;
    reply.machines = keep(decisions, reply.machines, reply.machine_count * sizeof(int));
    reply.numbers = keep(decisions, reply.numbers, reply.number_count * sizeof(int));
    reply.shape = keep(decisions, reply.shape, reply.shape_size);
    kept[count - 1].reply = keep(decisions, &reply, sizeof reply);
    return kept;
}

static Key key_of(const Call *call) {
    uint64_t flags =
        (uint64_t)call->jobs << 3 | call->whole << 2 | call->exact << 1 | (call->ranked_loads > 0);
    return (Key){flags, call->shape, call->shape_size, call->rolls, call->roll_count * sizeof(int)};
}

static bool are_same(const Key *a, const Key *b) {
    return a->flags == b->flags && a->size == b->size && a->roll_bytes == b->roll_bytes &&
           (a->size == 0 || memcmp(a->data, b->data, a->size) == 0) &&
           (a->roll_bytes == 0 || memcmp(a->rolls, b->rolls, a->roll_bytes) == 0);
}

// The key's root and its place, or null and a free place.
static const Root *find(const Decisions *decisions, Key key, size_t *slot) {
    uint64_t hash = key.flags + key.size, word = 0;
    size_t at = 0;
    for (; at + sizeof word <= key.size; at += sizeof word) {
        memcpy(&word, (const char *)key.data + at, sizeof word);
        hash = (hash ^ word ^ hash >> 29) * 0x9e3779b97f4a7c15;
    }
    for (; at < key.size; at++)
        hash = hash * 257 + ((const uint8_t *)key.data)[at];
    for (size_t i = 0; i < key.roll_bytes / sizeof(int); i++)
        hash = hash * 65599 + (uint64_t)key.rolls[i] + 1;
    for (*slot = scramble(hash) % ROOT_SLOTS;; *slot = (*slot + 1) % ROOT_SLOTS) {
        const Root *root = atomic_load_explicit(&decisions->roots[*slot], memory_order_acquire);
        if (!root || are_same(&root->key, &key))
            return root;
    }
}

const Step *decisions_root(const Decisions *decisions, const Call *call) {
    size_t slot;
    const Root *root = find(decisions, key_of(call), &slot);
    return root ? root->first : NULL;
}

static bool do_the_same(const Step *a, const Step *b, bool exact) {
    if (a->kind != b->kind || a->kind == STEP_END)
        return false;
    return !has_constant(a) || (exact ? amount_eq(a->constant.exact, b->constant.exact)
                                      : a->constant.rough == b->constant.rough);
}

// A path that is there already, or that contradicts one, is left out. An audit finds out whether
// the script is at fault.
static void graft(Decisions *decisions, const Step *known, const Steps *steps, bool exact) {
    for (int i = 0; known->a == steps->at[i].a && known->b == steps->at[i].b; i++) {
        const Step *step = &steps->at[i];
        if (do_the_same(known, step, exact)) {
            known++;
        } else if (!operation_compares(step->kind) ||
                   known->kind != operation_negated(step->kind)) {
            return;
        } else if (known->other) {
            known = known->other;
        } else {
            ((Step *)known)->other = keep_steps(decisions, steps, i + 1, exact);
            return;
        }
    }
}

void decisions_add(Decisions *decisions, const Call *call, const Steps *steps) {
    size_t slot;
    Key key = key_of(call);
    const Root *known = find(decisions, key, &slot);
    if (known) {
        graft(decisions, known->first, steps, call->exact);
        return;
    }
    key.data = keep(decisions, key.data, key.size);
    key.rolls = keep(decisions, key.rolls, key.roll_bytes);
    Root root = {key, keep_steps(decisions, steps, 0, call->exact)};
    decisions->roots[slot] = keep(decisions, &root, sizeof root);
    decisions->root_count++;
}
