// A growing list of exact numbers. A zeroed list is empty.
#pragma once

#include "core/rational.h"

typedef struct {
    mpq_t *at;
    size_t count, capacity;
} Numbers;

mpq_ptr numbers_push(Numbers *numbers); // appends a zero and returns it
void numbers_append(Numbers *numbers, const mpq_t number);
void numbers_append_whole(Numbers *numbers, int64_t whole);
void numbers_make_room(Numbers *numbers, size_t count); // for so many in all, and no more
void numbers_truncate(Numbers *numbers, size_t count);
void numbers_copy(Numbers *to, const Numbers *from);
void numbers_clear(Numbers *numbers);

void numbers_sum(mpq_t sum, const Numbers *numbers);
mpq_srcptr numbers_extreme(const Numbers *numbers,
                           int sign); // 1 for the largest; there must be one
void numbers_sort(Numbers *numbers);  // ascending
void numbers_scale(Numbers *numbers, const mpq_t factor);

// Lowers `unit` to the largest number of which it and every entry are whole multiples. Start at 0.
void numbers_refine_unit(mpq_t unit, const Numbers *numbers);

// Writes each entry as a count of `unit`. False if one is not whole or their sum reaches 2^61.
bool numbers_in_units(const Numbers *numbers, const mpq_t unit, int64_t *counts);
