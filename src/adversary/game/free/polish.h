// The best sizes for a shape.
#pragma once

#include "adversary/game/free/shape.h"

// Fits the sizes and packs the jobs anew, in turn, while that gains. It gives up early if `rival`
// is out of reach.
void shape_polish(Shape *shape, Desk *desk, double rival);
// Fits the sizes once, for a shape that has been measured. `fixed` may mark those that stay.
void shape_fit(Shape *shape, Desk *desk, const bool *fixed, double rival);
