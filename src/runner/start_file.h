// What --start names: a strategy, a sequence, a program or a job list.
#pragma once

#include "core/program.h"
#include "core/sequence.h"
#include "core/strategy.h"
#include "runner/options.h"

// Zeroed is unread.
typedef struct {
    bool is_read;
    Program program;   // of a sequence that keeps one, or of a file with nothing else
    Strategy strategy; // with no nodes unless the file is one
    Sequence sequence; // of a job list: the input, and the machine count if it gives one
    bool states_problem;
} StartFile;

// Clear it afterwards, even on failure. Messages name the file.
bool start_file_read(StartFile *start, const Options *options, bool realtime, Error *error);
void start_file_clear(StartFile *start);

static inline const Problem *start_file_problem(const StartFile *start) {
    return start->strategy.count > 0 ? &start->strategy.problem : &start->sequence.problem;
}
