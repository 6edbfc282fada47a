// Shapes from what is already known: a line of jobs, or a strategy.
#pragma once

#include "adversary/game/free/shape.h"
#include "core/strategy.h"

// Jobs that are sent whatever the replies, until the ratio is reached. Zeroed is empty.
typedef struct {
    double *size;
    size_t count, room;
} Line;

void line_append(Line *line, double size, int copies);
void line_clear(Line *line);
// Whole numbers stay whole, unless they are huge. Returns the factor that was applied.
double line_from_numbers(Line *line, const Numbers *jobs);
// How many of the first jobs stay exact in a line.
size_t line_exact_jobs(const Numbers *jobs);
// The longest play.
void line_from_strategy(Line *line, const Strategy *strategy);
// For another machine count: runs of like jobs grow or shrink with it.
void line_stretch(Line *line, int machines_before, int machines);

// The best that the line proves against every reply, to within `precision`. A promise of 0 is taken
// from the line as a whole. False if that is not above 1.
bool line_shape(const Line *line, Desk *desk, const double *speed, double promise, double precision,
                Shape *shape);
// The strategy's moves, under the desk's rules. With a promise they may be for fewer machines.
// False if they prove nothing there.
bool strategy_shape(const Strategy *strategy, Desk *desk, Shape *shape);
