#include "core/bytes.h"
#include "core/memory.h"
#include "core/rational.h"
#include "core/spec.h"

#include <criterion/criterion.h>
#include <string.h>

Test(rational, reads_every_spelling_exactly) {
    const char *cases[][2] = {
        {"7", "7"},         {"1.945", "389/200"}, {"19/14", "19/14"},
        {"1e-3", "1/1000"}, {"-.5", "-1/2"},      {"2.5E+2", "250"},
        {"6/4", "3/2"},     {"1.5/0.5", "3"},     {"36893488147419103233", "36893488147419103233"}};
    mpq_t number;
    mpq_init(number);
    Error error;
    for (size_t i = 0; i < LENGTH(cases); i++) {
        cr_assert(rational_parse(number, cases[i][0], &error), "%s", error.message);
        char *text = rational_text(number);
        cr_assert_str_eq(text, cases[i][1]);
        free(text);
    }
    mpq_clear(number);
}

Test(rational, says_why_it_refuses) {
    const char *cases[][2] = {{"", "not a number"},
                              {"1,5", "not a number"},
                              {"1e", "not a number"},
                              {"1/", "not a number"},
                              {"1/0", "zero"},
                              {"1e999999999", "limit"},
                              {"1e-99999999999999999999", "limit"}};
    mpq_t number;
    mpq_init(number);
    Error error;
    for (size_t i = 0; i < LENGTH(cases); i++) {
        cr_assert_not(rational_parse(number, cases[i][0], &error));
        cr_assert_not_null(strstr(error.message, cases[i][1]), "%s", error.message);
    }
    mpq_clear(number);
}

Test(rational, a_decimal_never_overstates) {
    mpq_t number;
    mpq_init(number);
    rational_set(number, 5, 3);
    char *text = rational_decimal(number, 3);
    cr_assert_str_eq(text, "1.666");
    free(text);
    mpq_clear(number);
}

Test(spec, keeps_commas_inside_brackets) {
    Spec spec = {0};
    Error error;
    cr_assert(spec_parse(&spec, "a:x=(b:y=1,z=2),w=3", &error));
    cr_assert_str_eq(spec_get(&spec, "x"), "(b:y=1,z=2)");
    cr_assert_str_eq(spec_get(&spec, "w"), "3");
    cr_assert_not(spec_parse(&spec, "a:x=1,x=2", &error));
    spec_clear(&spec);
}

Test(bytes, round_trips_and_notices_a_short_read) {
    const int64_t values[] = {0, -1, 127, 128, INT64_MAX, INT64_MIN};
    Bytes bytes = {0};
    for (size_t i = 0; i < LENGTH(values); i++)
        bytes_put_int(&bytes, values[i]);
    Reader reader = bytes_reader(&bytes);
    for (size_t i = 0; i < LENGTH(values); i++)
        cr_assert_eq(reader_int(&reader), values[i]);
    cr_assert_not(reader.failed);
    reader_int(&reader);
    cr_assert(reader.failed);
    bytes_clear(&bytes);
}
