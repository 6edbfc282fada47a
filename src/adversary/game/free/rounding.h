// Whole sizes for a shape, and whole speeds if they are open.
#pragma once

#include "adversary/game/free/shape.h"

// Takes the smallest numbers that it finds with a ratio of at least `least`; failing that, fine
// ones that lose next to nothing. `effort` bounds the search, in packed jobs looked at. The shape's
// ratio is 0 if even those make no strategy.
void shape_round(Shape *shape, Desk *desk, double least, double effort);
