#include "core/memory.h"
#include "core/numeral.h"
#include "core/pcg.h"

#include <criterion/criterion.h>
#include <string.h>

Test(numeral, is_exact_where_short_and_cut_off_elsewhere) {
    // The number; in running text, within 6 characters, and as a ratio.
    const char *cases[][4] = {
        {"0", "0", "0", "0"},
        {"7/4", "7/4", "7/4", "7/4 = 1.750000"},
        {"319/1000", "0.319", "0.319", "319/1000 = 0.319000"},
        {"1499999999/1000000000", "1.499999999", "1.4999", "1.499999"},
        {"43017047252409039/22751618061920000", "1.890724...", "1.8907", "1.890724"},
        {"506635729762225975", "506635729762225975", "5.06e17", "506635729762225975"},
        {"1e400", "1e400", "1e400", "1e400"},
        {"2e400/3", "6.666666...e399", "6.66e399", "6.666666...e399"},
        {"1/3000000000000", "3.333333...e-13", "3.33e-13", "0.000000"}};
    mpq_t number;
    mpq_init(number);
    Error error;
    for (size_t i = 0; i < LENGTH(cases); i++) {
        cr_assert(rational_parse(number, cases[i][0], &error));
        Numeral forms[] = {numeral(number), numeral_within(number, 6), numeral_of_ratio(number)};
        for (size_t form = 0; form < LENGTH(forms); form++)
            cr_assert_str_eq(forms[form].text, cases[i][form + 1]);
    }
    mpq_clear(number);
}

Test(numeral, never_overstates_and_grows_with_its_length) {
    Pcg pcg = pcg_seeded(15, 1);
    mpq_t number, read, before;
    mpq_inits(number, read, before, NULL);
    Error error;
    for (int trial = 0; trial < 3000; trial++) {
        rational_set(number, 1 + (int64_t)(pcg_next64(&pcg) >> (2 + pcg_below(&pcg, 62))),
                     1 + (int64_t)(pcg_next64(&pcg) >> (2 + pcg_below(&pcg, 62))));
        mpq_set_ui(before, 0, 1);
        for (int longest = 4; longest <= 8; longest += 2) {
            Numeral written = numeral_within(number, longest);
            cr_assert(rational_parse(read, written.text, &error), "%s", written.text);
            cr_assert_eq(written.exact, mpq_equal(read, number) != 0, "%s", written.text);
            cr_assert(mpq_cmp(before, read) <= 0 && mpq_cmp(read, number) <= 0, "%s", written.text);
            cr_assert_gt(mpq_get_d(read), mpq_get_d(number) * (longest > 4 ? 0.99 : 0.5));
            mpq_set(before, read);
        }
    }
    mpq_clears(number, read, before, NULL);
}
