// Exact numbers as people type and read them.
#pragma once

#include "core/error.h"

#include <stdint.h>
#include <stdio.h>

#include <gmp.h>

// Reads 7, -2, 1.945, .5, 19/14 or 1e-3. The message quotes the text; the caller adds the place.
bool rational_parse(mpq_t number, const char *text, Error *error);

// The caller frees both. "7/4", and "1.750000", which is cut off so as never to overstate.
char *rational_text(const mpq_t number);
char *rational_decimal(const mpq_t number, int places);

// As %g prints it, at any size: "1.75" or "1.23457e+400". The caller frees it.
char *rational_rounded(const mpq_t number, int digits);

void rational_set(mpq_t number, int64_t numerator, int64_t denominator);
bool rational_is_whole(const mpq_t number);
void rational_round(mpq_t number, bool up); // to a whole number

// False unless the number is whole and fits.
bool rational_to_int64(const mpq_t number, int64_t *whole);
