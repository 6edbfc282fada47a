// The two lines that pass between adversary and an outside program.
#pragma once

#include "algos/algorithm.h"
#include "core/bytes.h"

// Replaces `line` with the question about the first `count` jobs. Fractions are scaled up to whole
// numbers, by the same factor for every count.
void protocol_write(Bytes *line, const Problem *problem, const Feed *feed, size_t count);

// Reads a list of `count` machines.
bool protocol_read(const char *reply, int machines, size_t count, int *machine, Error *error);
