// What the user asked for, on the command line and in the config.
#pragma once

#include "core/problem.h"
#include "core/ratio.h"

#include <jansson.h>

// A list such as 4..20,50,100.
typedef struct {
    int *at;
    size_t count;
} Range;

// A field is zero, null or empty when its option was not given, unless a default is stated.
typedef struct {
    const char *command;
    const char **operands; // the files and names, without the config
    size_t operand_count;

    Range machines;
    Numbers speeds;
    bool speeds_search;
    char *speed_key;      // of a speed that is swept, which is 0 in `speeds`
    Numbers speed_values; // that it takes
    const char *objective;
    mpq_t known_opt, known_sum;
    bool knows_opt, knows_sum; // with the value 0 after "--known-opt any"
    bool decreasing, realtime;
    int schedules;
    const char *algo;
    bool offline;

    const char *method; // "auto" by default
    Range grid;
    Numbers sizes; // game: the adversary's job sizes
    bool free_sizes;
    int max_jobs;
    Ratio target;
    bool has_target;
    bool from_scratch;
    const char *start;
    const char *refute;  // search: the parameter to raise while the ratio stays above it
    const char *without; // pruning rules to switch off, separated by commas
    bool all;            // reproduce
    bool strategy;       // reproduce: export the adversary against every reply
    int blocks;          // ceiling: x of the block form
    const char *alpha;   // ceiling: the value to check
    const char *input_format, *column, *release_column;
    const char *format; // show, explain
    bool paper;         // show, as are the next three
    int width, from, depth;
    const char *csv; // sweeps: where the table goes
    const char *log; // JSON Lines, one for each improvement

    double began; // the clock when they were read
    double seconds;
    uint64_t evals;
    size_t memory; // by default a share of what the machine and its cgroup allow
    int threads;   // by default every core
    uint64_t seed; // 1 by default
    const char *checkpoint;
    double checkpoint_every; // seconds; 300 by default
    bool resuming;           // set by `resume`

    const char *output;
    bool json, quiet, help;

    // Long flag -> text as typed, config and command line merged. A switch is "true", and every
    // entry can be given again as --flag=text. The text may not be UTF-8: see core/json_bytes.h.
    json_t *given;
    json_t *places; // long flag -> "FILE:LINE", where a config set it
} Options;

// The end of --time, or of `seconds` without it; 0 if that is 0.
static inline double options_deadline(const Options *options, double seconds) {
    seconds = options->seconds > 0 ? options->seconds : seconds;
    return seconds > 0 ? options->began + seconds : 0;
}

// A command may pass --time by a second or 5% of it. The first half of that is for replaying what
// it has found, and the rest for writing it.
static inline double options_overtime(const Options *options) {
    return options->seconds > 20 ? options->seconds / 20 : 1;
}

static inline double options_cutoff(const Options *options, double deadline) {
    return deadline > 0 ? deadline + options_overtime(options) / 2 : 0;
}

// When work that cannot be put down is ended from outside, just within the overtime.
static inline double options_last_moment(const Options *options) {
    return options_deadline(options, 0) + options_overtime(options) * 0.9;
}
