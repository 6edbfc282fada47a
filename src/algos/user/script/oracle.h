// One thread's way to a script's replies: from the recorded paths if they can tell, and otherwise
// from the script, whose path is then recorded if that seems worth its cost.
#pragma once

#include "algos/user/script/script.h"

typedef struct {
    Script *script;
    Decisions *decisions;
    Word *cells; // the caller's inputs; afterwards a reply's numbers are here too
    size_t cell_room, spare_cells;
    int64_t earned;  // credit that the script has not been told of
    uint64_t misses; // calls that went to the script
    const Step
        *roots[2][2]; // of steps with no memory, by `exact` and by ranking; null if not known
    Path path;
    Steps steps;
    const Step *followed; // where the last reply's steps begin
    Word *inputs;         // a copy, for a second try
    size_t input_room;
} Oracle;

void oracle_open(Oracle *oracle, Script *script);
void oracle_close(Oracle *oracle);

// Where to put the numbers of the next call.
Word *oracle_grow(Oracle *oracle, size_t input_count);
static inline Word *oracle_inputs(Oracle *oracle, size_t input_count) {
    return input_count + oracle->spare_cells <= oracle->cell_room
               ? oracle->cells
               : oracle_grow(oracle, input_count);
}

// The reply, which lasts until the next call; null on failure. While a tape is recording, it gets
// the script's decisions. With `only_if_cheap`, a call that would go to the script and teach
// nothing gets a reply that `escapes`.
const Reply *oracle_ask(Oracle *oracle, Call *call, bool only_if_cheap, Error *error);

// The script's own reply, with no use of recorded paths.
const Reply *oracle_ask_script(Oracle *oracle, Call *call, Error *error);
