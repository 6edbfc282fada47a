// A competitive ratio: an exact number or infinity.
#pragma once

#include "core/numeral.h"
#include "core/problem.h"

typedef struct {
    mpq_t value; // 0 when infinite
    bool infinite;
} Ratio;

void ratio_init(Ratio *ratio);
void ratio_copy(Ratio *to, const Ratio *from);
void ratio_clear(Ratio *ratio);

// online/offline for makespan and offline/online for cover; 0/0 counts as 1.
void ratio_of(Ratio *ratio, Objective objective, const mpq_t online, const mpq_t offline);

int ratio_compare(const Ratio *a, const Ratio *b);
double ratio_to_double(const Ratio *ratio);

bool ratio_parse(Ratio *ratio, const char *text, Error *error); // a number or "inf"
char *ratio_text(const Ratio *ratio);                           // the caller frees both
char *ratio_decimal(const Ratio *ratio);
Numeral ratio_numeral(const Ratio *ratio); // for people
