#include "core/numbers.h"

#include "core/memory.h"

mpq_ptr numbers_push(Numbers *numbers) {
    numbers->at = reserve(numbers->at, &numbers->capacity, numbers->count + 1, sizeof(mpq_t));
    mpq_init(numbers->at[numbers->count]);
    return numbers->at[numbers->count++];
}

void numbers_append(Numbers *numbers, const mpq_t number) {
    __mpq_struct unmoved = *number; // `number` may be an entry of this list, which can move
    mpq_set(numbers_push(numbers), &unmoved);
}

void numbers_append_whole(Numbers *numbers, int64_t whole) {
    mpq_set_si(numbers_push(numbers), whole, 1);
}

void numbers_make_room(Numbers *numbers, size_t count) {
    if (count <= numbers->capacity)
        return;
    numbers->at = reallocate(numbers->at, count, sizeof(mpq_t));
    numbers->capacity = count;
}

void numbers_truncate(Numbers *numbers, size_t count) {
    while (numbers->count > count)
        mpq_clear(numbers->at[--numbers->count]);
}

void numbers_copy(Numbers *to, const Numbers *from) {
    if (to == from)
        return;
    numbers_truncate(to, 0);
    for (size_t i = 0; i < from->count; i++)
        numbers_append(to, from->at[i]);
}

void numbers_clear(Numbers *numbers) {
    numbers_truncate(numbers, 0);
    free(numbers->at);
    *numbers = (Numbers){0};
}

void numbers_sum(mpq_t sum, const Numbers *numbers) {
    mpq_set_ui(sum, 0, 1);
    for (size_t i = 0; i < numbers->count; i++) {
        if (rational_is_whole(sum) && rational_is_whole(numbers->at[i])) // which needs no gcd
            mpz_add(mpq_numref(sum), mpq_numref(sum), mpq_numref(numbers->at[i]));
        else
            mpq_add(sum, sum, numbers->at[i]);
    }
}

mpq_srcptr numbers_extreme(const Numbers *numbers, int sign) {
    mpq_srcptr extreme = numbers->at[0];
    for (size_t i = 1; i < numbers->count; i++)
        if (sign > 0 ? mpq_cmp(numbers->at[i], extreme) > 0 : mpq_cmp(numbers->at[i], extreme) < 0)
            extreme = numbers->at[i];
    return extreme;
}

static int ascending(const void *a, const void *b) {
    return mpq_cmp(a, b);
}

void numbers_sort(Numbers *numbers) {
    if (numbers->count)
        qsort(numbers->at, numbers->count, sizeof(mpq_t), ascending);
}

void numbers_scale(Numbers *numbers, const mpq_t factor) {
    for (size_t i = 0; i < numbers->count; i++)
        mpq_mul(numbers->at[i], numbers->at[i], factor);
}

void numbers_refine_unit(mpq_t unit, const Numbers *numbers) {
    for (size_t i = 0; i < numbers->count; i++) {
        mpz_gcd(mpq_numref(unit), mpq_numref(unit), mpq_numref(numbers->at[i]));
        mpz_lcm(mpq_denref(unit), mpq_denref(unit), mpq_denref(numbers->at[i]));
    }
}

bool numbers_in_units(const Numbers *numbers, const mpq_t unit, int64_t *counts) {
    mpq_t count;
    mpq_init(count);
    int64_t room = INT64_C(1) << 61;
    bool fits = true;
    for (size_t i = 0; fits && i < numbers->count; i++) {
        if (mpq_sgn(unit) == 0)
            mpq_set(count, numbers->at[i]);
        else
            mpq_div(count, numbers->at[i], unit);
        fits = rational_to_int64(count, &counts[i]) && counts[i] < room && counts[i] > -room;
        room -= fits ? labs(counts[i]) : 0;
    }
    mpq_clear(count);
    return fits;
}
