// The checks on one schedule. Jobs and machines count from 0 in messages, as in the file.
#pragma once

#include "core/schedule.h"

// Every job has a machine that exists and, in real time, starts after its release on an idle one.
// `value` gets what the schedule achieves.
bool verify_schedule(mpq_t value, const Problem *problem, const Input *input,
                     const Schedule *schedule, Error *error);

// Whether two feasible schedules differ only in how they break ties between machines of the same
// speed and load or, in real time, between jobs of the same size.
bool verify_same_play(const Problem *problem, const Input *input, const Schedule *stated,
                      const Schedule *replayed, Error *error);

// Fails with "WHAT is stated as ..., but it is ..." unless the two are equal.
bool verify_equal(const char *what, const mpq_t stated, const mpq_t actual, Error *error);
