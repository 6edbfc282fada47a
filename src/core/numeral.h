// The one way to write a number for people. It is exact where that is short. Otherwise its digits
// are cut off and never rounded, so that two lengths of one number agree, and neither overstates.
#pragma once

#include "core/rational.h"

typedef struct {
    char text[64];
    bool exact;
} Numeral;

// For running text: "7/4", "0.319", "506635729762225975", or "1.890724..." for a long fraction.
Numeral numeral(const mpq_t number);

// For labels and tables, with no mark of a cut: "7/4", "0.8907", "1.54e-5". Only a whole part, an
// exponent or the first digits of a small number make it longer than `longest`.
Numeral numeral_within(const mpq_t number, int longest);

// "7/4 = 1.750000", "2", or "1.890724" where the fraction is long.
Numeral numeral_of_ratio(const mpq_t ratio);
