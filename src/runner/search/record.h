// What a campaign shows and stores while it runs.
#pragma once

#include "runner/search/campaign.h"

enum { MEANINGFUL_EVALS = 1000 }; // fewer tell nothing about an algorithm

// Makes the best sequence the row's result, and writes it, if it is one.
void record_result(Campaign *campaign);

// The search's tick: the result, the log, progress, and a checkpoint when one is due.
void record_tick(void *context);

void record_checkpoint(Campaign *campaign);

// What a reader must know of a row: why it was not run, or that it had too little; or null.
const char *record_note(const json_t *result);

// A row for each that was run; see runner/table.h.
json_t *record_table(const Campaign *campaign);

// Reads a checkpoint up to the state of the search, which comes last.
bool record_restore(Campaign *campaign, Reader *reader, Error *error);

// The result on disk may be newer than the checkpoint; this takes it up if it is this row's.
void record_recall(Campaign *campaign);
