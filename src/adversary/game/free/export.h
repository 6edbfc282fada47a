// From a shape with whole sizes to a strategy with dominance, in exact numbers.
#pragma once

#include "adversary/game/free/shape.h"
#include "core/strategy.h"

enum { BYTES_AN_EXPORTED_NUMBER = 400 }; // a load or a packed job, on its way to a checked file

// Fills an empty strategy. With a `unit`, sizes are so many of it and a promise is the problem's.
// With none, the promise is the best that the packings allow, and all is scaled to the problem's if
// that is not open. False if a promised sum cannot be made up within the limits.
bool shape_export(const Shape *shape, const Desk *desk, mpq_srcptr unit, Strategy *strategy);
