#include "core/amount.h"

#include "core/memory.h"
#include "core/tape.h"

#include <math.h>
#include <string.h>

enum { BLOCK_SIZE = 256 };

typedef struct {
    mpq_t numbers[BLOCK_SIZE];
} Block;

// Blocks never move and their numbers stay initialised, so a reused slot needs no allocation.
static _Thread_local struct {
    Block **blocks;
    size_t block_count, block_room, used;
} stack;

static const Amount minus_one = {-2};

size_t amount_mark(void) {
    return stack.used;
}

void amount_release(size_t mark) {
    if (stack.used != mark && !tape_is_recording())
        stack.used = mark;
}

static mpq_ptr push(void) {
    if (stack.used == stack.block_count * BLOCK_SIZE) {
        Block *block = NEW(Block, 1);
        for (int i = 0; i < BLOCK_SIZE; i++)
            mpq_init(block->numbers[i]);
        stack.blocks =
            reserve(stack.blocks, &stack.block_room, stack.block_count + 1, sizeof(void *));
        stack.blocks[stack.block_count++] = block;
    }
    size_t slot = stack.used++;
    return stack.blocks[slot / BLOCK_SIZE]->numbers[slot % BLOCK_SIZE];
}

Amount amount_borrow(const mpq_t number) {
    int64_t whole = 0;
    Amount a;
    if (rational_to_int64(number, &whole) && !__builtin_add_overflow(whole, whole, &a.bits))
        return a;
    return (Amount){(int64_t)(intptr_t)number | 1};
}

static mpq_srcptr promoted(Amount a) {
    mpq_srcptr number = NULL;
    int64_t address = a.bits - 1;
    memcpy(&number, &address, sizeof address);
    return number;
}

// An untaped amount as a GMP number, which may take a slot on the stack.
static mpq_srcptr exact(Amount a) {
    if (!amount_is_small(a))
        return promoted(a);
    mpq_ptr number = push();
    mpq_set_si(number, amount_small(a), 1);
    return number;
}

Amount amount_from_mpq(const mpq_t number) {
    Amount a = amount_borrow(number);
    if (amount_is_small(a))
        return a;
    mpq_ptr copy = push();
    mpq_set(copy, number);
    return amount_borrow(copy);
}

Amount amount_promote(int64_t whole) {
    mpq_ptr number = push();
    mpq_set_si(number, whole, 1);
    return amount_borrow(number);
}

void amount_to_mpq(mpq_t number, Amount a) {
    a = tape_value(a);
    if (amount_is_small(a))
        mpq_set_si(number, amount_small(a), 1);
    else
        mpq_set(number, promoted(a));
}

Amount amount_from_double(double value) {
    if (fabs(value) < 0x1p62 && value == floor(value))
        return amount_of((int64_t)value);
    mpq_ptr number = push();
    mpq_set_d(number, isfinite(value) ? value : 0);
    return amount_borrow(number);
}

char *amount_text(Amount a) {
    size_t mark = stack.used;
    char *text = rational_text(exact(tape_value(a)));
    stack.used = mark;
    return text;
}

int amount_order(const void *a, const void *b) {
    const Amount *first = a, *second = b;
    return amount_lt(*second, *first) - amount_lt(*first, *second);
}

double amount_slow_to_double(Amount a) {
    if (amount_is_taped(a))
        a = tape_value(a);
    return amount_is_small(a) ? (double)amount_small(a) : mpq_get_d(promoted(a));
}

static Amount compute(void (*operation)(mpq_ptr, mpq_srcptr, mpq_srcptr), Amount a, Amount b) {
    size_t mark = stack.used;
    mpq_ptr result = push();
    operation(result, exact(a), exact(b));
    Amount outcome = amount_borrow(result);
    stack.used = mark + !amount_is_small(outcome);
    return outcome;
}

static bool either_taped(Amount a, Amount b) {
    return amount_is_taped(a) || amount_is_taped(b);
}

Amount amount_slow_add(Amount a, Amount b) {
    if (!either_taped(a, b))
        return compute(mpq_add, a, b);
    if (a.bits == 0 || b.bits == 0)
        return a.bits == 0 ? b : a;
    return tape_record(amount_add(tape_value(a), tape_value(b)), a, AMOUNT_ONE, b, AMOUNT_ONE);
}

Amount amount_slow_sub(Amount a, Amount b) {
    if (!either_taped(a, b))
        return compute(mpq_sub, a, b);
    return tape_record(amount_sub(tape_value(a), tape_value(b)), a, AMOUNT_ONE, b, minus_one);
}

Amount amount_slow_mul(Amount a, Amount b) {
    if (!either_taped(a, b))
        return compute(mpq_mul, a, b);
    tape_note_curve(amount_is_taped(a) && amount_is_taped(b));
    Amount x = tape_value(a);
    Amount y = tape_value(b);
    return tape_record(amount_mul(x, y), a, y, b, x);
}

Amount amount_div(Amount a, Amount b) {
    if (amount_is_small(a) && amount_is_small(b) && a.bits % b.bits == 0)
        return amount_of(a.bits / b.bits);
    if (!either_taped(a, b))
        return compute(mpq_div, a, b);
    tape_note_curve(amount_is_taped(b));
    Amount inverse = amount_div(AMOUNT_ONE, tape_value(b));
    Amount quotient = amount_mul(tape_value(a), inverse);
    Amount slope = AMOUNT_ZERO;
    if (amount_is_taped(b))
        slope = amount_mul(amount_mul(quotient, inverse), minus_one);
    return tape_record(quotient, a, inverse, b, slope);
}

bool amount_slow_le(Amount a, Amount b, bool only_sorting) {
    if (either_taped(a, b))
        return tape_compare(a, b, only_sorting);
    size_t mark = stack.used;
    bool holds = mpq_cmp(exact(a), exact(b)) <= 0;
    stack.used = mark;
    return holds;
}

bool amount_slow_scaled_le(Amount a, Amount p, Amount b, Amount q) {
    return amount_le(amount_mul(a, p), amount_mul(b, q));
}
