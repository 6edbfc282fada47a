// When to stop: a deadline, or a request from a signal handler.
#pragma once

#include "core/error.h"

double clock_seconds(void); // monotonic

void request_stop(void); // safe in a signal handler
bool stop_requested(void);

// A deadline is a value of clock_seconds(); 0 stands for none.
bool out_of_time(double deadline);

// Work that is cut short at a deadline may still have to be replayed and checked. At the cutoff
// even that is given up: calls of an algorithm fail, however slow it is. A stop request brings the
// cutoff forward to a second later.
void set_cutoff(double moment); // 0 for none
double cutoff(void);
bool past_cutoff(void);

// Fails past the cutoff. A command whose failure has these words ends with status 3.
#define TIME_RAN_OUT "the time ran out"
bool check_in_time(Error *error);
