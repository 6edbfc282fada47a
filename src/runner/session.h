// What keeps a long run safe and visible: signals, checkpoints, the best result, progress, the log.
// One thread calls these. Only the first rank of a cluster writes or prints anything.
#pragma once

#include "core/bytes.h"
#include "runner/progress.h"
#include "runner/sweep.h"

typedef struct Session Session;

// Refuses paths that cannot be written and a checkpoint directory in use; null on failure. From
// here on SIGINT and SIGTERM set stop_requested(). Every rank calls it, and all fail together.
// The options and the sweep outlive the session.
Session *session_open(const Options *options, const Sweep *sweep, Error *error);
void session_close(Session *session);

// The state that the run saved last, if it is being resumed; else null. Every rank has it, until
// the next session_checkpoint.
const Bytes *session_restored(const Session *session);

// The result that a resumed run gave last to session_keep, or null. It may be newer than the state.
const json_t *session_recalled(const Session *session);

double session_elapsed(const Session *session);  // seconds, over all resumptions
double session_deadline(const Session *session); // from --time and what is spent; 0 for none

bool session_wants_checkpoints(const Session *session);
bool session_checkpoint_due(const Session *session); // on the first rank only: see cluster_any

// A failure to write, in these three, is a warning, and leaves the last good files.
void session_checkpoint(Session *session, const Bytes *state);
void session_keep(Session *session, const Row *row, const json_t *result); // its best so far
void session_log(Session *session, json_t *entry); // steals it; adds "seconds"

// For each row, what session_keep could not write, or had to hold back from a stream; else null.
const json_t *session_unwritten(const Session *session);

// Call it often: it decides when to print. Call progress_erase before printing anything else.
void session_progress(Session *session, const Progress *progress);
