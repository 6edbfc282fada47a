// One checkpoint file: how the run was started, and the state of its engine.
#pragma once

#include "core/bytes.h"
#include "core/error.h"

#include <jansson.h>

// Zeroed is empty.
typedef struct {
    json_t *run;    // "command", "options" (long flag -> text), "directory", "script"
    double elapsed; // seconds, over all resumptions
    Bytes state;    // empty until the engine first saves
} Checkpoint;

typedef enum { CHECKPOINT_GOOD, CHECKPOINT_DAMAGED, CHECKPOINT_TOO_NEW } CheckpointHealth;

CheckpointHealth checkpoint_read(Checkpoint *checkpoint, const char *path, Error *error);

// Writes and syncs the file in place; false with errno.
bool checkpoint_write(const Checkpoint *checkpoint, const char *path);

void checkpoint_clear(Checkpoint *checkpoint);

// A digest of the Lua file that --algo names, to tell if it was edited; 0 if there is none to read.
json_int_t checkpoint_script_digest(const char *algo);
