// --refute: the search for the largest value of a parameter that some input's ratio exceeds.
// Values are whole numbers of 0.00001.
#pragma once

#include "core/ratio.h"

enum { CLIMB_UNIT = 100000, CLIMB_LEGS = 24 };

typedef struct {
    int64_t trying;
    int64_t refuted; // 0 if none is yet
    int64_t descent; // the last step down, while none is
} Climb;

bool climb_start(Climb *climb, const char *value, Error *error);
bool climb_value_of(const char *text, int64_t *value);
char *climb_text(int64_t value); // the caller frees it

bool climb_is_refuted_by(const Climb *climb, const Ratio *ratio);

// Chooses the next value from the best ratio against this one.
void climb_step(Climb *climb, const Ratio *ratio);
