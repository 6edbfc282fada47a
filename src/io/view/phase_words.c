#include "io/view/phases.h"

#include "core/memory.h"

#include <math.h>

Words phase_jobs(const Phase *phase) {
    return phase->count == 1 ? words("%zu", phase->first + 1)
                             : words("%zu–%zu", phase->first + 1, phase->first + phase->count);
}

// Whole sizes blur a factor such as 1/2, and so it is only "about" that.
static Words factor_between(const mpq_t first, const mpq_t next) {
    mpq_t factor, simple;
    mpq_inits(factor, simple, NULL);
    if (mpq_sgn(first))
        mpq_div(factor, next, first);
    double rough = mpq_get_d(factor);
    Words written = words("$%s$", maths_of(factor, LIST_DIGITS).text);
    for (int bottom = 4; rough < 1e6 && bottom > 0; bottom--) {
        rational_set(simple, llround(rough * bottom), bottom);
        if (fabs(mpq_get_d(simple) - rough) < 1e-5 * rough)
            gmp_snprintf(written.text, sizeof written.text, "%s$%Qd$",
                         mpq_equal(simple, factor) ? "" : "about ", simple);
    }
    mpq_clears(factor, simple, NULL);
    return written;
}

static Words tell_rounds(const Phase *phase, const Numbers *part, const Units *units, size_t most) {
    Words first = units_range(units, SIZE, &(Numbers){part->at, phase->round, 0}, most);
    Words factor = factor_between(part->at[0], part->at[phase->round]);
    size_t rounds = phase->count / phase->round;
    if (phase->round == 1)
        return words("%s to %s, each %s times the one before", first.text,
                     units_one(units, SIZE, part->at[part->count - 1]).text, factor.text);
    if (mpq_equal(part->at[0], part->at[phase->round]))
        return words("%zu rounds of %s", rounds, first.text);
    return words("%zu rounds, the first of %s, each %s times the one before", rounds, first.text,
                 factor.text);
}

// The step between its distinct sizes, or nothing unless they are even.
static Words tell_step(const Numbers *part, const Units *units) {
    mpq_t first, step;
    mpq_inits(first, step, NULL);
    size_t steps = 0;
    bool even = true;
    for (size_t i = 1; even && i < part->count; i++) {
        mpq_sub(step, part->at[i], part->at[i - 1]);
        mpq_abs(step, step);
        if (mpq_sgn(step) && !steps++)
            mpq_set(first, step);
        even = !mpq_sgn(step) || mpq_equal(step, first);
    }
    Words told = even && steps > 1 ? words(" in steps of %s", units_one(units, SIZE, first).text)
                                   : (Words){""};
    mpq_clears(first, step, NULL);
    return told;
}

Words phase_sizes(const Phase *phase, const Numbers *sizes, const Units *units, size_t most) {
    Numbers part = phase_part(phase, sizes);
    Words list = units_list(units, SIZE, &part, phase->shape == PHASE_ROUNDS ? MIN(most, 3) : most);
    if (*list.text)
        return list;
    if (phase->shape == PHASE_ROUNDS)
        return tell_rounds(phase, &part, units, most);
    size_t equal = 1, rises = 0, falls = 0;
    for (size_t i = 1; i < part.count; i++) {
        int order = mpq_cmp(part.at[i], part.at[i - 1]);
        rises += order > 0;
        falls += order < 0;
        equal += !rises && !falls;
    }
    bool rising = mpq_cmp(part.at[part.count - 1], part.at[0]) > 0;
    if (rises && falls && phase->shape != PHASE_STEADY)
        return words("between %s and %s", units_one(units, SIZE, numbers_extreme(&part, -1)).text,
                     units_one(units, SIZE, numbers_extreme(&part, 1)).text);
    Words first = units_list(units, SIZE, &(Numbers){part.at, equal, 0}, 1);
    Words last = units_one(units, SIZE, part.at[part.count - 1]);
    if (equal > 1 && 4 * equal > part.count)
        return words("%s, then %s to %s", first.text, rising ? "rising" : "falling", last.text);
    return words("%s from %s to %s%s", rising ? "rising" : "falling",
                 units_one(units, SIZE, part.at[0]).text, last.text, tell_step(&part, units).text);
}
