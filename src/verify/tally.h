// Whether two lists hold the same numbers, in any order: add one list and take away the other.
#pragma once

#include "core/numbers.h"

// Zeroed is empty. It points into the lists, which must outlive it.
typedef struct {
    struct TallySlot *slots;
    size_t used, capacity;
    size_t uneven; // the numbers whose count is not 0
} Tally;

void tally_add(Tally *tally, const Numbers *numbers, int times);

// Whether every count is 0. Clears the tally.
bool tally_close(Tally *tally);
