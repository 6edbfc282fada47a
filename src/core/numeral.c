#include "core/numeral.h"

#include "core/memory.h"

#include <string.h>

enum { LONGEST_DECIMAL = 40, LONGEST_FRACTION = 13, SIX_PLACES = 8 }; // characters
enum { LEAST_PLAIN_POWER = -4, MOST_PLAIN_DIGITS = 7 };

static void scale_by_ten(mpq_t scaled, const mpq_t number, long power) {
    mpq_t factor;
    mpq_init(factor);
    mpz_ui_pow_ui(mpq_numref(factor), 10, (unsigned long)labs(power));
    (power < 0 ? mpq_div : mpq_mul)(scaled, number, factor);
    mpq_clear(factor);
}

// Of its first digit. It is not zero.
static long power_of(const mpq_t number) {
    long power = (long)mpz_sizeinbase(mpq_numref(number), 10) -
                 (long)mpz_sizeinbase(mpq_denref(number), 10) + 1;
    mpq_t scaled;
    mpq_init(scaled);
    for (;; power--) {
        scale_by_ten(scaled, number, -power);
        if (mpz_cmpabs(mpq_numref(scaled), mpq_denref(scaled)) >= 0)
            break;
    }
    mpq_clear(scaled);
    return power;
}

// With so many places, or fewer if they are all that it has.
static Numeral decimal(const mpq_t number, int places) {
    Numeral written = {0};
    mpz_t power;
    mpz_init_set_ui(power, 1);
    int used = 0;
    for (; !(written.exact = mpz_divisible_p(power, mpq_denref(number))) && used < places; used++)
        mpz_mul_ui(power, power, 10);
    mpz_clear(power);
    char *text = rational_decimal(number, used);
    written.exact &= snprintf(written.text, sizeof written.text, "%s", text) <= LONGEST_DECIMAL;
    free(text);
    return written;
}

static Numeral cut_off(const mpq_t number, int longest) {
    long power = power_of(number);
    if (power >= LEAST_PLAIN_POWER && power < MAX(longest, MOST_PLAIN_DIGITS)) {
        int first_digits = longest > 5 ? 3 : 2;
        return decimal(number, power < 0 ? MAX(longest - 2, first_digits - 1 - (int)power)
                                         : MAX(longest - 2 - (int)power, 0));
    }
    mpq_t mantissa;
    mpq_init(mantissa);
    scale_by_ten(mantissa, number, -power);
    Numeral written = decimal(mantissa, longest < SIX_PLACES ? MAX(longest - 4, 0) : 6);
    size_t length = strlen(written.text);
    snprintf(written.text + length, sizeof written.text - length, "e%ld", power);
    mpq_clear(mantissa);
    return written;
}

// The shorter of the decimal and the fraction; not exact if each is too long.
static Numeral exactly(const mpq_t number, int longest_decimal, int longest_fraction) {
    Numeral fraction = {.exact = true}, plain = decimal(number, longest_decimal);
    int length = gmp_snprintf(fraction.text, sizeof fraction.text, "%Qd", number);
    plain.exact &= (int)strlen(plain.text) <= longest_decimal;
    bool better = length <= longest_fraction && (!plain.exact || length < (int)strlen(plain.text));
    return better ? fraction : plain;
}

Numeral numeral_within(const mpq_t number, int longest) {
    longest = MAX(1, MIN(longest, LONGEST_DECIMAL));
    Numeral written = exactly(number, longest, MIN(longest, LONGEST_FRACTION));
    return written.exact ? written : cut_off(number, longest);
}

Numeral numeral(const mpq_t number) {
    Numeral written = exactly(number, LONGEST_DECIMAL, LONGEST_FRACTION);
    if (written.exact)
        return written;
    Numeral cut = written = cut_off(number, SIX_PLACES);
    int digits = (int)strcspn(cut.text, "e");
    if (!cut.exact)
        snprintf(written.text, sizeof written.text, "%.*s...%.24s", MIN(digits, 16), cut.text,
                 cut.text + digits);
    return written;
}

Numeral numeral_of_ratio(const mpq_t ratio) {
    Numeral written = {.exact = true};
    int length = gmp_snprintf(written.text, sizeof written.text, "%Qd", ratio);
    bool is_short = length <= LONGEST_FRACTION;
    if (is_short && rational_is_whole(ratio))
        return written;
    if (mpq_cmp_ui(ratio, 1000000, 1) >= 0)
        return numeral(ratio);
    char *places = rational_decimal(ratio, 6);
    length = is_short ? length : 0;
    snprintf(written.text + length, sizeof written.text - (size_t)length, "%s%s",
             is_short ? " = " : "", places);
    written.exact = is_short;
    free(places);
    return written;
}
