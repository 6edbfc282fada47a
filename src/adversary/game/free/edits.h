// A neighbour of a shape: its moves are changed in one place, and the game is solved again with
// them. The target is lowered a little for that, since only polishing shows what a change is worth.
#pragma once

#include "adversary/game/free/shape.h"

// Not yet polished. False if the changed moves fall short.
bool edit_shape(const Shape *shape, Desk *desk, Shape *edited);
// Polishing shrinks a useless job to dust. This takes such jobs out, if the ratio stays.
void sweep_dust(Shape *shape, Desk *desk);
