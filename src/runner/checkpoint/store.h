// A checkpoint directory: its lock, and its two newest checkpoints.
#pragma once

#include "runner/checkpoint/checkpoint.h"

typedef struct {
    char *directory; // null when closed
    int lock;
    long newest; // the highest number in the directory
    long good;   // the number last read or written; 0 for none
} Store;

// Fails if another process holds the directory. Close it even after a failure.
bool store_open(Store *store, const char *directory, bool create, Error *error);
void store_close(Store *store);

// The newest checkpoint that is whole. With `warn`, says which were passed over.
bool store_load(Store *store, Checkpoint *checkpoint, bool warn, Error *error);

// A failure leaves the earlier checkpoints as they were.
bool store_save(Store *store, const Checkpoint *checkpoint, Error *error);
