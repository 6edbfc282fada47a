#include "io/explain/guess.h"

#include "io/view/units.h"

#include <math.h>
#include <stdlib.h>

static long common_divisor(long a, long b) {
    return b ? common_divisor(b, a % b) : labs(a);
}

// (whole ± times √radicand) / bottom, in lowest terms.
static Words closed_form(const Guess *guess) {
    const long *c = guess->coefficient;
    long whole = -c[1], times = 1, radicand = c[1] * c[1] - 4 * c[2] * c[0], bottom = 2 * c[2];
    bool plus = guess->root * (double)bottom > (double)whole;
    for (long factor = 2; factor * factor <= radicand; factor++)
        for (; radicand % (factor * factor) == 0; times *= factor)
            radicand /= factor * factor;
    long divisor = common_divisor(common_divisor(whole, times), bottom);
    Words root = times == divisor ? (Words){""} : words("%ld", times / divisor);
    words_add(&root, "√{%ld}", radicand);
    Words top = !whole      ? root
                : whole < 0 ? words("%s − %ld", root.text, -whole / divisor)
                            : words("%ld %s %s", whole / divisor, plus ? "+" : "−", root.text);
    if (bottom == divisor)
        return top;
    return words(whole ? "(%s)/%ld" : "%s/%ld", top.text, bottom / divisor);
}

static Words polynomial(const Guess *guess) {
    Words sum = {""};
    for (int power = guess->degree; power >= 0; power--) {
        long coefficient = guess->coefficient[power];
        if (!coefficient)
            continue;
        words_add(&sum, "%s", power == guess->degree ? "" : coefficient < 0 ? " − " : " + ");
        if (labs(coefficient) != 1 || !power)
            words_add(&sum, "%ld", labs(coefficient));
        if (power > 1)
            words_add(&sum, "x^{%d}", power);
        words_add(&sum, "%s", power == 1 ? "x" : "");
    }
    return sum;
}

Words guess_words(const Ratio *ratio) {
    double number = ratio_to_double(ratio);
    Guess guess = guess_polynomial(number);
    Words told = {""}, form = {""};
    mpq_t root;
    mpq_init(root);
    if (guess.degree == 1) {
        rational_set(root, -guess.coefficient[0], guess.coefficient[1]);
        gmp_snprintf(form.text, sizeof form.text, "$%Qd$", root);
    } else if (guess.degree) {
        mpq_set_d(root, guess.root);
        Words digits = maths_of(root, VALUE_DIGITS);
        form = guess.degree == 2 ? words("$%s = %s$, a root", closed_form(&guess).text, digits.text)
                                 : words("the root $%s$", digits.text);
        words_add(&form, " of $%s$", polynomial(&guess).text);
    }
    if (guess.degree > 1 || (guess.degree && !mpq_equal(root, ratio->value)))
        told = words("A guess, not a proof: the ratio approaches %s. They agree to %d places.",
                     form.text, (int)-log10(fabs(guess.root - number) + 2e-15));
    mpq_clear(root);
    return told;
}
