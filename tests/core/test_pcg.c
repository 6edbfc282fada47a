#include "core/pcg.h"

#include <criterion/criterion.h>

Test(pcg, gives_the_reference_outputs) {
    const uint32_t expected[] = {0xa15c02b7, 0x7b47f409, 0xba1d3330,
                                 0x83d2f293, 0xbfa4784b, 0xcbed606e};
    Pcg pcg = pcg_seeded(42, 54);
    for (int i = 0; i < 6; i++)
        cr_assert_eq(pcg_next(&pcg), expected[i]);
}

Test(pcg, streams_of_one_seed_are_unrelated) {
    enum { DRAWS = 20000 };
    Pcg first = pcg_seeded(7, 0);
    Pcg second = pcg_seeded(7, 1);
    int agreeing_bits = 0;
    for (int i = 0; i < DRAWS; i++)
        agreeing_bits += __builtin_popcount(~(pcg_next(&first) ^ pcg_next(&second)));
    cr_assert_lt(abs(agreeing_bits - 16 * DRAWS), 2000); // five standard deviations
}

Test(pcg, bounded_draws_are_even) {
    int seen[7] = {0};
    Pcg pcg = pcg_seeded(1, 1);
    for (int i = 0; i < 70000; i++)
        seen[pcg_below(&pcg, 7)]++;
    for (int value = 0; value < 7; value++)
        cr_assert_lt(abs(seen[value] - 10000), 500);
}
