#include "runner/search/climb.h"

#include "core/memory.h"
#include "runner/sweep.h"

#include <math.h>

enum { FIRST_DESCENT = CLIMB_UNIT / 100, LONGEST_STEP = CLIMB_UNIT };

bool climb_value_of(const char *text, int64_t *value) {
    mpq_t number;
    mpq_init(number);
    Error unused;
    bool valid = text && rational_parse(number, text, &unused) && mpq_cmp_si(number, 1, 1) >= 0 &&
                 mpq_cmp_si(number, 1000000, 1) <= 0;
    *value = valid ? llround(mpq_get_d(number) * CLIMB_UNIT) : 0;
    mpq_clear(number);
    return valid;
}

bool climb_start(Climb *climb, const char *value, Error *error) {
    *climb = (Climb){0};
    return climb_value_of(value, &climb->trying) ||
           FAIL(error, "--refute needs a parameter that stands for a ratio, from 1 up, not '%.60s'",
                value);
}

char *climb_text(int64_t value) {
    mpq_t number;
    mpq_init(number);
    rational_set(number, value, CLIMB_UNIT);
    char *text = sweep_value_text(number);
    mpq_clear(number);
    return text;
}

bool climb_is_refuted_by(const Climb *climb, const Ratio *ratio) {
    return ratio->infinite || mpq_cmp_si(ratio->value, climb->trying, CLIMB_UNIT) > 0;
}

// The worst ratio falls as the parameter rises, so the two meet between this value and its ratio.
// A value that held may only need more search, so it is never taken for a ceiling.
void climb_step(Climb *climb, const Ratio *ratio) {
    if (climb_is_refuted_by(climb, ratio)) {
        double gap = ratio_to_double(ratio) * CLIMB_UNIT - (double)climb->trying;
        climb->refuted = climb->trying;
        climb->trying += MAX(1, (int64_t)MIN(0.6 * gap, LONGEST_STEP));
    } else if (climb->refuted > 0) {
        climb->trying = climb->refuted + MAX(1, (climb->trying - climb->refuted) / 2);
    } else {
        climb->descent = MAX(FIRST_DESCENT, 2 * climb->descent);
        climb->trying = MAX(CLIMB_UNIT, climb->trying - climb->descent);
    }
}
