// What a script's float means when it meets an exact number.
#pragma once

#include "core/rational.h"

// The decimal that was typed (1.945 is 389/200). A float that has no short decimal but is a simple
// fraction up to rounding, such as 2 - 1/3, is that fraction. `value` is finite.
void literal_read(mpq_t number, double value);

// Whether that number is so short that the float must have been meant as it, and is not the
// rounding of a root, say, that happens to have few digits.
bool literal_is_short(const mpq_t number, double value);

double literal_nearest(const mpq_t number);
