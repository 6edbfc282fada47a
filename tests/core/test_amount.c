#include "core/pcg.h"
#include "core/tape.h"

#include <criterion/criterion.h>

// Of every width, so that many land on each side of the overflow.
static int64_t any_whole(Pcg *pcg) {
    int64_t whole = (int64_t)pcg_next64(pcg);
    return whole >> (pcg_below(pcg, 2) ? pcg_below(pcg, 4) : pcg_below(pcg, 64));
}

static void expect_equal(Amount amount, const mpq_t exact) {
    mpq_t value;
    mpq_init(value);
    amount_to_mpq(value, amount);
    cr_assert(mpq_equal(value, exact));
    mpq_clear(value);
}

Test(amount, agrees_with_gmp_across_overflow) {
    Amount (*const fast[])(Amount, Amount) = {amount_add, amount_sub, amount_mul, amount_div};
    void (*const exact[])(mpq_ptr, mpq_srcptr, mpq_srcptr) = {mpq_add, mpq_sub, mpq_mul, mpq_div};
    Pcg pcg = pcg_seeded(1, 0);
    mpq_t value, operand, product;
    mpq_inits(value, operand, product, NULL);
    for (int round = 0; round < 5000; round++) {
        size_t mark = amount_mark();
        int64_t whole = any_whole(&pcg);
        Amount amount = amount_of(whole);
        rational_set(value, whole, 1);
        for (int step = 0; step < 3; step++) {
            whole = any_whole(&pcg);
            rational_set(operand, whole, 1);
            cr_assert_eq(amount_le(amount, amount_of(whole)), mpq_cmp(value, operand) <= 0);
            mpq_mul(product, value, operand);
            expect_equal(amount_times(amount, whole), product);
            cr_assert_eq(amount_scaled_le(amount, amount_of(whole), amount, AMOUNT_ONE),
                         mpq_cmp(product, value) <= 0);
            int operation = pcg_below(&pcg, whole == 0 ? 3 : 4);
            amount = fast[operation](amount, amount_of(whole));
            exact[operation](value, value, operand);
            expect_equal(amount, value);
        }
        amount_release(mark);
    }
    mpq_clears(value, operand, product, NULL);
}

Test(tape, turns_a_comparison_into_a_linear_constraint) {
    Tape tape = {0};
    tape_start(&tape, 1 << 20);
    Amount x = tape_variable(amount_of(5));
    Amount y = tape_variable(amount_of(2));
    cr_assert_not(amount_le(amount_add(x, y), amount_times(y, 3)));
    tape_stop();
    cr_assert_eq(tape.constraint_count, 1);
    cr_assert_eq(tape.constraints[0].relation, BELOW_ZERO);
    Numbers gradient = {0};
    mpq_t constant;
    mpq_init(constant);
    tape_linear_form(&tape, tape.constraints[0].node, &gradient, constant); // of 3y - (x + y)
    cr_assert_eq(mpq_sgn(constant), 0);
    mpq_clear(constant);
    cr_assert_eq(mpq_cmp_si(gradient.at[0], -1, 1), 0);
    cr_assert_eq(mpq_cmp_si(gradient.at[1], 2, 1), 0);
    cr_assert_not(tape.curved);
    numbers_clear(&gradient);
    tape_clear(&tape);
}

Test(tape, notes_a_product_of_variables) {
    Tape tape = {0};
    tape_start(&tape, 1 << 20);
    Amount x = tape_variable(amount_of(5));
    cr_assert_eq(amount_to_double(amount_mul(x, x)), 25);
    tape_stop();
    cr_assert(tape.curved);
    tape_clear(&tape);
}
