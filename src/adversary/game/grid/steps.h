// What one more job does to a set of packings, forwards and backwards. Within a slice, an answer
// that ends in a pause may be incomplete.
#pragma once

#include "adversary/game/grid/packings.h"

// The packings of jobs with this total and one more, drawn on the canvas.
Set steps_forward(Packings *packings, int total, int move, Set before, Canvas *after);

// Adds to `before` every packing with this total that the job can turn into one on `after`.
// `after` is zero outside its window.
void steps_backward(Packings *packings, int total, int move, const Canvas *after, Word *before);
