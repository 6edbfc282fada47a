// What a long run says on standard error: one line redrawn on a terminal, sparse lines in a file.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    const char *task; // such as "m=8" or "grid 14"; may be null
    const char *best; // may be null
    const char *unit; // "scores", "nodes"
    uint64_t work;
    double done; // the share, or negative if unknown
} Progress;

typedef struct {
    bool terminal;
    double began, printed; // elapsed seconds
    double counted;        // when `work` was read; negative before the first time
    uint64_t work;
    char best[64];
} Meter;

Meter meter_start(double elapsed);
void meter_update(Meter *meter, const Progress *progress, double elapsed);

// Takes the line off the terminal, to make way for other output.
void progress_erase(void);

void progress_warn(const char *format, ...) __attribute__((format(printf, 1, 2)));
