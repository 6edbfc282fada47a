// A path as straight-line code. Each step that computes puts its result in the next free cell, and
// the first cells hold the inputs. A comparison that comes out the other way jumps.
//
// On floats the steps are the very operations that the script would do, in the same order: what has
// been recorded changes the speed and never the answer.
#pragma once

#include "algos/user/script/path.h"

#include <stdatomic.h>

typedef struct {
    bool escapes;    // only the script can tell; nothing else here is set
    bool wants_roll; // as in Path, like the rest
    int machine_count, number_count;
    size_t shape_size;
    const int *machines;
    const int *numbers; // cells
    const uint8_t *shape;
} Reply;

enum { STEP_SCALE = OP_INPUT, STEP_END }; // cell a times the constant; and the Operations before

typedef struct Step {
    unsigned kind : 8, a : 24;
    int b;
    union {
        Word constant;
        _Atomic(const struct Step *) other; // of a comparison; null if no run has gone that way
        const Reply *reply;
    };
} Step;

enum { MOST_CELLS = 1 << 24 };

// Zeroed is empty. The reply points into the path.
typedef struct {
    Step *at;
    int count, cell_count;
    size_t room;
    Reply reply;
    Indexes numbers, cell_of, pending;
} Steps;

// Leaves out what no comparison and no reply needs. With `to_escape` it ends where the path
// escapes, if it does. False if it needs too many cells.
bool steps_compile(Steps *steps, const Path *path, bool to_escape);
void steps_clear(Steps *steps);

// Null at a way that no run has gone. On Amounts, a tape records the steps.
const Reply *steps_follow_rough(const Step *step, Word *cells, int input_count);
const Reply *steps_follow_exact(const Step *step, Word *cells, int input_count);
