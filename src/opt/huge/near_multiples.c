// Huge sizes that are near multiples of one base, mapped to small ones without loss.
#include "opt/huge/huge.h"

enum { MULTIPLE_BITS = 30 }; // a remainder so many bits below the largest size is taken for zero

// number = multiple * base + rest, with the rest as near zero as can be.
static void divide_nearest(mpz_t multiple, mpz_t rest, const mpz_t number, const mpz_t base) {
    mpz_mul_2exp(multiple, number, 1);
    mpz_add(multiple, multiple, base);
    mpz_fdiv_q(multiple, multiple, base);
    mpz_fdiv_q_2exp(multiple, multiple, 1);
    mpz_set(rest, number);
    mpz_submul(rest, multiple, base);
}

// Euclid's algorithm, with tiny remainders taken for zero. It is a guess, which the caller checks.
static void guess_base(mpz_t base, const Numbers *whole) {
    mpz_srcptr largest = mpq_numref(whole->at[0]);
    for (size_t job = 1; job < whole->count; job++)
        if (mpz_cmp(mpq_numref(whole->at[job]), largest) > 0)
            largest = mpq_numref(whole->at[job]);
    mpz_t tiny;
    mpz_t multiple;
    mpz_t rest;
    mpz_inits(tiny, multiple, rest, NULL);
    mpz_fdiv_q_2exp(tiny, largest, MULTIPLE_BITS);
    mpz_set(base, largest);
    for (size_t job = 0; job < whole->count; job++) {
        divide_nearest(multiple, rest, mpq_numref(whole->at[job]), base);
        if (mpz_cmpabs(rest, tiny) <= 0)
            continue;
        while (mpz_cmpabs(rest, tiny) > 0) {
            mpz_abs(rest, rest);
            mpz_swap(base, rest);
            divide_nearest(multiple, rest, rest, base);
        }
        // The steps have magnified the remainders, so the base is measured again.
        divide_nearest(multiple, rest, largest, base);
        mpz_fdiv_q(base, largest, multiple);
    }
    mpz_clears(tiny, multiple, rest, NULL);
}

bool huge_compress(const Numbers *exact, const mpq_t unit, int64_t *size) {
    Numbers whole = {0};
    for (size_t job = 0; job < exact->count; job++)
        mpq_div(numbers_push(&whole), exact->at[job], unit);
    mpz_t base;
    mpz_t small_base;
    mpz_t multiple;
    mpz_t rest;
    mpz_inits(base, small_base, multiple, rest, NULL);
    guess_base(base, &whole);
    // Two subsets differ in their remainders by less than either base, so where they differ in
    // their multiples, those decide.
    mpz_set_ui(small_base, 1);
    for (size_t job = 0; job < whole.count; job++) {
        divide_nearest(multiple, rest, mpq_numref(whole.at[job]), base);
        mpz_abs(rest, rest);
        mpz_add(small_base, small_base, rest);
    }
    bool fits = mpz_cmp(small_base, base) < 0;
    for (size_t job = 0; job < whole.count && fits; job++) {
        divide_nearest(multiple, rest, mpq_numref(whole.at[job]), base);
        mpz_addmul(rest, multiple, small_base);
        mpq_set_z(whole.at[job], rest);
    }
    mpq_t one;
    mpq_init(one);
    mpq_set_ui(one, 1, 1);
    fits = fits && numbers_in_units(&whole, one, size);
    mpq_clear(one);
    mpz_clears(base, small_base, multiple, rest, NULL);
    numbers_clear(&whole);
    return fits;
}
