// The units in which a result is shown, so that its numbers are short. The slowest speed is 1, long
// numbers are scaled, and a number that lies just beside a simple one is written with ε.
#pragma once

#include "core/sequence.h"
#include "core/strategy.h"
#include "io/view/words.h"

typedef enum { SIZE, TIME, SPEED, QUANTITIES } Quantity;

enum { LIST_DIGITS = 6, VALUE_DIGITS = 8 }; // characters of a number in a list, and on its own

#define CUT_OFF_NOTE "Long decimals are cut off, not rounded."

typedef struct {
    mpq_t factor[QUANTITIES]; // from the file's numbers
    mpq_t epsilon;            // after that; 0 if there is none
    bool scaled;              // sizes are, and not speeds alone
    bool verbatim;            // the numbers are a user's data, and get more digits
} Units;

// The offline value becomes 1, if the jobs are long. An optimum keeps its numbers.
void units_of_sequence(Units *units, const Sequence *sequence);
// A promised optimum becomes 1, or else the first job, if the jobs are long.
void units_of_strategy(Units *units, const Strategy *strategy);
void units_clear(Units *units);

// These give maths without the $: "1/2 − ε", "0.8907". `longest` is as for numeral_within.
Words units_write(const Units *units, Quantity quantity, const mpq_t number, int longest);
Words units_of_ratio(const Units *units, const Ratio *ratio); // "7/4 = 1.750000", "3/2 − ε = ..."
Words maths_of(const mpq_t number, int longest);              // with no scale and no ε

// The same with the $, at the length for a list.
Words units_one(const Units *units, Quantity quantity, const mpq_t number);

// "$4 × 1$, $2$". Empty if that takes more than so many entries.
Words units_list(const Units *units, Quantity quantity, const Numbers *numbers, size_t most);

// The same where a number may lie a little above a limit that is no simple number, or below it if
// that is negative. Unless the units have an ε of their own, it is written "$0.5271 + ε$".
Words units_list_at_limits(const Units *units, Quantity quantity, const Numbers *numbers,
                           const double *above_limit, size_t most);

// "$4 × 1$, $2$" if they are few, and otherwise "$1$ to $2$".
Words units_range(const Units *units, Quantity quantity, const Numbers *numbers, size_t most);

// How they differ from the file's, as whole sentences, each after a space. `one` names what
// became 1, or is null to give the divisor.
Words units_note(const Units *units, const char *one);
