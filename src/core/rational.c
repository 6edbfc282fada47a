#include "core/rational.h"

#include "core/limits.h"
#include "core/memory.h"
#include "core/spaces.h"

#include <ctype.h>
#include <string.h>

_Static_assert(sizeof(long) == sizeof(int64_t), "GMP's long must hold 64 bits");

enum { DIGITS_A_WORD = 18 };

// Appends the digits at *text to `whole`, a word at a time, and returns how many there were.
static long take_digits(mpz_t whole, const char **text) {
    const char *first = *text;
    while (isdigit((unsigned char)**text)) {
        unsigned long word = 0;
        unsigned long scale = 1;
        for (int i = 0; i < DIGITS_A_WORD && isdigit((unsigned char)**text); i++, scale *= 10)
            word = word * 10 + (unsigned long)(*(*text)++ - '0');
        mpz_mul_ui(whole, whole, scale);
        mpz_add_ui(whole, whole, word);
    }
    return *text - first;
}

static bool take_sign(const char **text) {
    bool negative = **text == '-';
    *text += negative || **text == '+';
    return negative;
}

// Reads an unsigned decimal. An exponent past the limit is left in *exponent and not applied.
static bool take_decimal(mpq_t number, const char **text, long *exponent) {
    mpq_set_ui(number, 0, 1);
    long digits = take_digits(mpq_numref(number), text);
    long places = 0;
    if (**text == '.') {
        ++*text;
        places = take_digits(mpq_numref(number), text);
    }
    if (digits + places == 0)
        return false;
    long shift = -places;
    if (**text == 'e' || **text == 'E') {
        ++*text;
        bool negative = take_sign(text);
        if (!isdigit((unsigned char)**text))
            return false;
        char *end = NULL;
        *exponent = strtol(*text, &end, 10);
        *text = end;
        if (*exponent > MAX_EXPONENT)
            return false;
        shift += negative ? -*exponent : *exponent;
    }
    if (shift != 0)
        mpz_ui_pow_ui(mpq_denref(number), 10, (unsigned long)labs(shift));
    if (shift > 0) {
        mpz_mul(mpq_numref(number), mpq_numref(number), mpq_denref(number));
        mpz_set_ui(mpq_denref(number), 1);
    }
    if (shift < 0)
        mpq_canonicalize(number);
    return true;
}

bool rational_parse(mpq_t number, const char *text, Error *error) {
    if (strnlen(text, MAX_DIGITS + 1) > MAX_DIGITS)
        return FAIL(error, "'%.20s...' is longer than the limit of %d digits", text, MAX_DIGITS);
    const char *at = text;
    long exponent = 0;
    bool negative = take_sign(&at);
    bool read = take_decimal(number, &at, &exponent);
    if (read && *at == '/') {
        at++;
        mpq_t divisor;
        mpq_init(divisor);
        read = take_decimal(divisor, &at, &exponent);
        bool zero = mpq_sgn(divisor) == 0;
        if (!zero)
            mpq_div(number, number, divisor);
        mpq_clear(divisor);
        if (read && zero)
            return FAIL(error, "'%.60s' divides by zero", text);
    }
    if (exponent > MAX_EXPONENT)
        return FAIL(error, "the exponent of '%.60s' is past the limit of %d", text, MAX_EXPONENT);
    if (holds_odd_space(at))
        return FAIL(error, "'%.60s' is not a number: it holds a no-break space or the like", text);
    if (!read || *at)
        return FAIL(error, "'%.60s' is not a number; write it like 7, 1.945, 19/14 or 1e-3", text);
    if (negative)
        mpq_neg(number, number);
    return true;
}

char *rational_text(const mpq_t number) {
    size_t digits = mpz_sizeinbase(mpq_numref(number), 10) + mpz_sizeinbase(mpq_denref(number), 10);
    char *text = NEW(char, digits + 3);
    mpq_get_str(text, 10, number);
    return text;
}

char *rational_decimal(const mpq_t number, int places) {
    mpz_t scale, whole, fraction;
    mpz_inits(scale, whole, fraction, NULL);
    mpz_ui_pow_ui(scale, 10, (unsigned long)places);
    mpz_mul(whole, mpq_numref(number), scale);
    mpz_abs(whole, whole);
    mpz_tdiv_q(whole, whole, mpq_denref(number));
    mpz_tdiv_qr(whole, fraction, whole, scale);
    size_t room = mpz_sizeinbase(whole, 10) + (size_t)places + 4;
    char *text = NEW(char, room);
    int length = gmp_snprintf(text, room, "%s%Zd", mpq_sgn(number) < 0 ? "-" : "", whole);
    if (places > 0)
        gmp_snprintf(text + length, room - (size_t)length, ".%0*Zd", places, fraction);
    mpz_clears(scale, whole, fraction, NULL);
    return text;
}

char *rational_rounded(const mpq_t number, int digits) {
    char text[64];
    mpf_t near;
    mpf_init2(near, 128);
    mpf_set_q(near, number);
    gmp_snprintf(text, sizeof text, "%.*Fg", digits, near);
    mpf_clear(near);
    return copy_text(text);
}

void rational_set(mpq_t number, int64_t numerator, int64_t denominator) {
    mpz_set_si(mpq_numref(number), numerator);
    mpz_set_si(mpq_denref(number), denominator);
    if (denominator != 1)
        mpq_canonicalize(number);
}

bool rational_is_whole(const mpq_t number) {
    return mpz_cmp_ui(mpq_denref(number), 1) == 0;
}

void rational_round(mpq_t number, bool up) {
    (up ? mpz_cdiv_q : mpz_fdiv_q)(mpq_numref(number), mpq_numref(number), mpq_denref(number));
    mpz_set_ui(mpq_denref(number), 1);
}

bool rational_to_int64(const mpq_t number, int64_t *whole) {
    if (!rational_is_whole(number) || !mpz_fits_slong_p(mpq_numref(number)))
        return false;
    *whole = mpz_get_si(mpq_numref(number));
    return true;
}
