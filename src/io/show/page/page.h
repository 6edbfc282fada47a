// One HTML file that needs nothing else: no server, no network, no library.
#pragma once

#include "io/show/cases/cases.h"
#include "io/view/view.h"

void page_print_schedules(FILE *out, const Sequence *sequence, const View *view);
void page_print_strategy(FILE *out, const Cases *cases);
void page_print_plot(FILE *out, const Plot *plot);
