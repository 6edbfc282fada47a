#include "core/memory.h"
#include "core/pcg.h"
#include "io/explain/guess.h"

#include <criterion/criterion.h>
#include <math.h>
#include <string.h>

Test(guess, random_numbers_get_none) {
    Pcg pcg = pcg_seeded(15, 1);
    for (int trial = 0; trial < 1000; trial++) {
        double number = 1 + ldexp((double)(pcg_next64(&pcg) >> 11), trial % 4 ? -53 : -50);
        cr_assert_eq(guess_polynomial(number).degree, 0, "%.17g", number);
    }
}

// Polishing and the games with free sizes stop some 10^-10 to 10^-9 short.
Test(guess, finds_minimal_polynomials_at_the_precision_of_results) {
    const Guess known[] = {
        {2, {-2, -1, 2}, 1.280776406404415},       {2, {-3, 0, 1}, 1.732050807568877},
        {2, {-3, -1, 3}, 1.180460421716370},       {2, {5, -5, 1}, 1.381966011250105},
        {2, {-1, -4, 2}, 2.224744871391589},       {3, {-1, -1, 0, 1}, 1.324717957244746},
        {3, {3, 0, -3, 1}, 1.347296355333861},     {3, {-1, 1, -2, 1}, 1.754877666246693},
        {3, {-2, 2, -2, 1}, 1.543689012692076},    {4, {-1, -1, 0, 0, 1}, 1.220744084605760},
        {4, {-1, 0, 0, -1, 1}, 1.380277569097614}, {4, {-1, 0, -2, 0, 1}, 1.553773974030037}};
    for (size_t i = 0; i < LENGTH(known); i++) {
        for (int places = 9; places <= 15; places += 3) {
            Guess guess = guess_polynomial(known[i].root - pow(10, -places));
            cr_assert_eq(guess.degree, known[i].degree, "%zu at %d places", i, places);
            cr_assert_arr_eq(guess.coefficient, known[i].coefficient, sizeof guess.coefficient);
            cr_assert_float_eq(guess.root, known[i].root, 1e-14);
        }
        cr_assert_eq(guess_polynomial(known[i].root - 3e-5).degree, 0, "%zu with few digits", i);
    }
}

// Powers of a simple polynomial are tiny all around its root.
Test(guess, a_number_near_a_fraction_is_no_higher_root) {
    const double centres[] = {1, 1.5, 2, 4.0 / 3, M_SQRT2};
    for (size_t i = 0; i < LENGTH(centres); i++)
        for (int places = 2; places <= 12; places++) {
            Guess guess = guess_polynomial(centres[i] + 1.2345 * pow(10, -places));
            cr_assert(places < 8 || guess.degree == (centres[i] == M_SQRT2 ? 2 : 1));
            cr_assert(!guess.degree || fabs(guess.root - centres[i]) < 1e-12, "%zu, %d", i, places);
        }
}

Test(guess, is_marked_and_in_closed_form) {
    const char *cases[][2] = {{"1.2807764064", "(1 + √17)/4 = 1.280776, a root of 2x^2 − x − 2."},
                              {"1.7320508075", " √3 = 1.732050"},
                              {"1.3819660112", " (5 − √5)/2 = "},
                              {"1.2360679774", " √5 − 1 = "},
                              {"1.1547005383", " 2√3/3 = "},
                              {"1.3247179572", "the root 1.324717 of x^3 − x − 1."},
                              {"1.499999999", "approaches 3/2."},
                              {"26/15", ""},
                              {"inf", ""}};
    Ratio ratio;
    ratio_init(&ratio);
    Error error;
    for (size_t i = 0; i < LENGTH(cases); i++) {
        cr_assert(ratio_parse(&ratio, cases[i][0], &error));
        Words told = words_plain(guess_words(&ratio).text);
        cr_assert(strstr(told.text, cases[i][1]), "%s", told.text);
        cr_assert_eq(strncmp(told.text, "A guess", 7) == 0, *cases[i][1] != '\0');
    }
    ratio_clear(&ratio);
}
