#include "core/ratio.h"

#include "core/memory.h"

#include <math.h>
#include <string.h>

void ratio_init(Ratio *ratio) {
    mpq_init(ratio->value);
    ratio->infinite = false;
}

void ratio_copy(Ratio *to, const Ratio *from) {
    mpq_set(to->value, from->value);
    to->infinite = from->infinite;
}

void ratio_clear(Ratio *ratio) {
    mpq_clear(ratio->value);
}

void ratio_of(Ratio *ratio, Objective objective, const mpq_t online, const mpq_t offline) {
    mpq_srcptr above = objective == MAKESPAN ? online : offline;
    mpq_srcptr below = objective == MAKESPAN ? offline : online;
    ratio->infinite = mpq_sgn(below) == 0 && mpq_sgn(above) != 0;
    if (mpq_sgn(below) == 0)
        mpq_set_ui(ratio->value, !ratio->infinite, 1);
    else
        mpq_div(ratio->value, above, below);
}

int ratio_compare(const Ratio *a, const Ratio *b) {
    return a->infinite || b->infinite ? a->infinite - b->infinite : mpq_cmp(a->value, b->value);
}

double ratio_to_double(const Ratio *ratio) {
    return ratio->infinite ? INFINITY : mpq_get_d(ratio->value);
}

bool ratio_parse(Ratio *ratio, const char *text, Error *error) {
    ratio->infinite = strcmp(text, "inf") == 0;
    return rational_parse(ratio->value, ratio->infinite ? "0" : text, error);
}

char *ratio_text(const Ratio *ratio) {
    return ratio->infinite ? copy_text("inf") : rational_text(ratio->value);
}

char *ratio_decimal(const Ratio *ratio) {
    return ratio->infinite ? copy_text("inf") : rational_decimal(ratio->value, 6);
}

Numeral ratio_numeral(const Ratio *ratio) {
    return ratio->infinite ? (Numeral){"inf", true} : numeral_of_ratio(ratio->value);
}
