// One HTML file that needs nothing else: no server, no network, no library.
#pragma once

#include "core/sequence.h"
#include "core/strategy.h"
#include "io/plot.h"

void page_print_schedules(FILE *out, const Sequence *sequence);
void page_print_strategy(FILE *out, const Strategy *strategy);
void page_print_plot(FILE *out, const Plot *plot);
