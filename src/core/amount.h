// The number type in which every algorithm is written, once, to run fast, exactly and traced.
//
// An Amount is one word: a machine integer below 2^62, a pointer to a GMP rational, or a pointer to
// a node on a tape (core/tape.h). Operations on two integers are inline. Overflow and inexact
// division promote to GMP, and an operand on a tape puts the result or the comparison on it.
#pragma once

#include "core/rational.h"

typedef struct {
    int64_t bits; // even: twice the integer; odd: a tagged pointer
} Amount;

// A constant, split so that comparing against a multiple of it needs no division.
typedef struct {
    Amount numerator, denominator;
} Factor;

#define AMOUNT_ZERO ((Amount){0})
#define AMOUNT_ONE ((Amount){2})
#define LIKELY(condition) __builtin_expect_with_probability(!!(condition), 1, 0.9999)

// Promoted values live on a stack that each thread owns. Releasing a mark frees all that were made
// since, unless a tape is recording.
size_t amount_mark(void);
void amount_release(size_t mark);

Amount amount_from_mpq(const mpq_t number);
Amount amount_borrow(const mpq_t number); // no copy: valid, on any thread, as long as `number`

Amount amount_from_double(double value); // exactly; it must be finite

// These look at a value behind the tape's back, so an algorithm must not branch on them.
void amount_to_mpq(mpq_t number, Amount a);
char *amount_text(Amount a); // the caller frees it
static inline double amount_to_double(Amount a);

int amount_order(const void *a, const void *b); // for qsort, ascending

// The slow halves of the functions below.
Amount amount_promote(int64_t whole);
double amount_slow_to_double(Amount a);
Amount amount_slow_add(Amount a, Amount b);
Amount amount_slow_sub(Amount a, Amount b);
Amount amount_slow_mul(Amount a, Amount b);
bool amount_slow_le(Amount a, Amount b, bool only_sorting);
bool amount_slow_scaled_le(Amount a, Amount p, Amount b, Amount q);

static inline bool amount_is_small(Amount a) {
    return !(a.bits & 1);
}

static inline int64_t amount_small(Amount a) {
    return a.bits >> 1;
}

static inline double amount_to_double(Amount a) {
    return LIKELY(amount_is_small(a)) ? (double)amount_small(a) : amount_slow_to_double(a);
}

static inline Amount amount_of(int64_t whole) {
    Amount a;
    return LIKELY(!__builtin_add_overflow(whole, whole, &a.bits)) ? a : amount_promote(whole);
}

static inline Amount amount_add(Amount a, Amount b) {
    Amount sum;
    if (LIKELY(!((a.bits | b.bits) & 1) && !__builtin_add_overflow(a.bits, b.bits, &sum.bits)))
        return sum;
    return amount_slow_add(a, b);
}

static inline Amount amount_sub(Amount a, Amount b) {
    Amount rest;
    if (LIKELY(!((a.bits | b.bits) & 1) && !__builtin_sub_overflow(a.bits, b.bits, &rest.bits)))
        return rest;
    return amount_slow_sub(a, b);
}

static inline Amount amount_mul(Amount a, Amount b) {
    Amount product;
    if (LIKELY(!((a.bits | b.bits) & 1) &&
               !__builtin_mul_overflow(a.bits, b.bits >> 1, &product.bits)))
        return product;
    return amount_slow_mul(a, b);
}

static inline Amount amount_times(Amount a, int64_t whole) {
    Amount product;
    if (LIKELY(amount_is_small(a) && !__builtin_mul_overflow(a.bits, whole, &product.bits)))
        return product;
    return amount_slow_mul(a, amount_of(whole));
}

// Exact, and slow unless it comes out whole: prefer amount_scaled_le. `b` must not be zero.
Amount amount_div(Amount a, Amount b);

static inline bool amount_le(Amount a, Amount b) {
    return LIKELY(!((a.bits | b.bits) & 1)) ? a.bits <= b.bits : amount_slow_le(a, b, false);
}

static inline bool amount_lt(Amount a, Amount b) {
    return !amount_le(b, a);
}

static inline bool amount_eq(Amount a, Amount b) {
    return amount_le(a, b) && amount_le(b, a);
}

// a <= b where either answer does as well at a tie, as in sorting. Polishing may sit on such a tie.
static inline bool amount_sorts_before(Amount a, Amount b) {
    return LIKELY(!((a.bits | b.bits) & 1)) ? a.bits <= b.bits : amount_slow_le(a, b, true);
}

static inline Amount amount_max(Amount a, Amount b) {
    return amount_sorts_before(a, b) ? b : a;
}

static inline Amount amount_min(Amount a, Amount b) {
    return amount_sorts_before(a, b) ? a : b;
}

// a * p <= b * q, in 128 bits.
static inline bool amount_scaled_le(Amount a, Amount p, Amount b, Amount q) {
    if (LIKELY(!((a.bits | p.bits | b.bits | q.bits) & 1)))
        return (__int128)a.bits * p.bits <= (__int128)b.bits * q.bits;
    return amount_slow_scaled_le(a, p, b, q);
}

// a <= factor * b
static inline bool amount_le_times(Amount a, Factor factor, Amount b) {
    return amount_scaled_le(a, factor.denominator, b, factor.numerator);
}

// a < factor * b
static inline bool amount_lt_times(Amount a, Factor factor, Amount b) {
    return !amount_scaled_le(b, factor.numerator, a, factor.denominator);
}
