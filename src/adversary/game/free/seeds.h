// Shapes out of nothing, for edits to start from.
#pragma once

#include "adversary/game/free/shape.h"

// One try, not yet polished. False if it proves nothing.
bool seed_shape(Desk *desk, Shape *shape);
