#include "algos/user/literal.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum { MAX_DENOMINATOR = 1000000, SHORT_DIGITS = 12 };

static bool read_decimal(mpq_t number, double value, int digits) {
    char text[40];
    Error unused;
    snprintf(text, sizeof text, "%.*g", digits, value);
    return strtod(text, NULL) == value && rational_parse(number, text, &unused);
}

// Walks the convergents of the continued fraction.
static bool read_fraction(mpq_t number, double value) {
    double size = fabs(value), rest = size;
    double top = 1, bottom = 0, last_top = 0, last_bottom = 1;
    for (;;) {
        double whole = floor(rest);
        double next_top = whole * top + last_top, next_bottom = whole * bottom + last_bottom;
        if (!(next_bottom <= MAX_DENOMINATOR && next_top < 1e12))
            return false;
        last_top = top;
        last_bottom = bottom;
        top = next_top;
        bottom = next_bottom;
        if (fabs(top / bottom - size) <= 4 * DBL_EPSILON * size) {
            rational_set(number, (int64_t)copysign(top, value), (int64_t)bottom);
            return true;
        }
        rest = 1 / (rest - whole);
    }
}

void literal_read(mpq_t number, double value) {
    if (value == floor(value) && fabs(value) < 0x1p63)
        rational_set(number, (int64_t)value, 1);
    else if (!read_decimal(number, value, DBL_DIG) && !read_fraction(number, value) &&
             !read_decimal(number, value, DBL_DIG + 1))
        read_decimal(number, value, DBL_DECIMAL_DIG);
}

bool literal_is_short(const mpq_t number, double value) {
    char text[40];
    snprintf(text, sizeof text, "%.*g", SHORT_DIGITS, value);
    return strtod(text, NULL) == value ||
           (mpz_cmp_ui(mpq_denref(number), MAX_DENOMINATOR) <= 0 &&
            literal_nearest(number) == value && fabs(value) < 0x1p53);
}

// GMP cuts off, so the nearest is that or the next.
double literal_nearest(const mpq_t number) {
    double low = mpq_get_d(number), high = nextafter(low, copysign(INFINITY, mpq_sgn(number)));
    if (!isfinite(high) || mpq_sgn(number) == 0)
        return low;
    mpq_t middle, other;
    mpq_inits(middle, other, NULL);
    mpq_set_d(middle, low);
    mpq_set_d(other, high);
    mpq_add(middle, middle, other);
    mpq_div_2exp(middle, middle, 1);
    bool is_high = mpq_cmp(number, middle) * mpq_sgn(number) > 0;
    mpq_clears(middle, other, NULL);
    return is_high ? high : low;
}
