// When to stop: a deadline, or a request from a signal handler.
#pragma once

#include <stdbool.h>

double clock_seconds(void); // monotonic

void request_stop(void); // safe in a signal handler
bool stop_requested(void);

// A deadline is a value of clock_seconds(); 0 stands for none.
bool out_of_time(double deadline);
