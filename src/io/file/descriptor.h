// Opening, reading and writing that may have to wait for another process. A long run turns signals
// into stop_requested(); from then on a wait is short, and fails with EINTR.
#pragma once

#include <stdbool.h>
#include <sys/types.h>

// Like open(2) and read(2).
int descriptor_open(const char *path, int flags);
ssize_t descriptor_read(int file, void *data, size_t size);

bool descriptor_write(int file, const void *data, size_t size); // all of it; false with errno

const char *descriptor_failure(void); // errno in words
