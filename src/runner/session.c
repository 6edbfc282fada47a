#include "runner/session.h"

#include "core/budget.h"
#include "core/cluster.h"
#include "core/memory.h"
#include "io/file.h"
#include "io/result.h"
#include "runner/checkpoint/store.h"
#include "runner/journal.h"
#include "runner/signals.h"

#include <math.h>
#include <unistd.h>

struct Session {
    const Options *options;
    const Sweep *sweep;
    bool leads;    // on the first rank
    double origin; // the clock when no time had elapsed
    double next_checkpoint;
    Store store;
    char *best_path; // in the checkpoint directory
    json_t *run;
    Bytes restored;
    json_t *recalled;
    json_t *unwritten; // for each row, a result that is not in its file, or null
    Journal journal;
    Meter meter;
    bool checkpoint_failing, best_failing, output_failing, log_failing;
};

// Warns once for each spell of failures.
static void note_write(bool written, bool *failing, const Error *error) {
    if (!written && !*failing)
        progress_warn("%s; the run goes on, and the last good files are kept", error->message);
    *failing = !written;
}

static json_t *describe_run(const Options *options) {
    json_t *run = json_pack("{sssOsI}", "command", options->command, "options", options->given,
                            "script", checkpoint_script_digest(options->algo));
    char *directory = unless_no_memory(getcwd(NULL, 0));
    if (directory)
        json_object_set_new(run, "directory", json_string_nocheck(directory));
    free(directory);
    return run;
}

static bool save(Session *session, const Bytes *state, Error *error) {
    Checkpoint checkpoint = {session->run, session_elapsed(session), *state};
    return store_save(&session->store, &checkpoint, error);
}

static bool restore(Session *session, Error *error) {
    Checkpoint checkpoint = {0};
    if (!store_load(&session->store, &checkpoint, false, error))
        return false;
    session->origin -= checkpoint.elapsed;
    session->restored = checkpoint.state;
    json_decref(checkpoint.run);
    ResultKind kind;
    Error absent;
    session->recalled = result_read(session->best_path, &kind, &absent);
    return true;
}

// A run that did no work, as after a mistyped option, may be written over.
static bool check_unused(Session *session, Error *error) {
    Checkpoint checkpoint = {0};
    Store *store = &session->store;
    bool used = !access(session->best_path, F_OK) ||
                (store->newest &&
                 (!store_load(store, &checkpoint, false, error) || checkpoint.state.size > 0));
    checkpoint_clear(&checkpoint);
    store->good = 0;
    if (used)
        return FAIL(error,
                    "%s: holds an earlier run; continue it with 'adversary resume', or remove it, "
                    "or choose another directory",
                    store->directory);
    return true;
}

static bool open_directory(Session *session, Error *error) {
    const Options *options = session->options;
    session->best_path = format_text("%s/best.json", options->checkpoint);
    session->run = describe_run(options);
    return store_open(&session->store, options->checkpoint, !options->resuming, error) &&
           (options->resuming ? restore(session, error) : check_unused(session, error));
}

static bool check_apart(const char *path, const char *other, Error *error) {
    return !files_collide(path, other) ||
           FAIL(error, "%s would get two different outputs; give each a file of its own", path);
}

static bool check_paths(const Session *session, Error *error) {
    const Sweep *sweep = session->sweep;
    const char *csv = sweep->csv_path, *log = session->options->log;
    for (int row = 0; row < sweep->count; row++) {
        const char *path = sweep->streamed ? session->options->output : sweep->rows[row].path;
        if (path && !(file_check_writable(path, error) && check_apart(path, csv, error) &&
                      check_apart(path, log, error)))
            return false;
    }
    return (!csv || file_check_writable(csv, error)) && check_apart(csv, log, error) &&
           check_apart(csv, session->best_path, error) &&
           check_apart(log, session->best_path, error);
}

// A new run saves its options at once, so that it can be resumed however early it is killed.
static bool open_files(Session *session, Error *error) {
    const Options *options = session->options;
    return (!options->checkpoint || open_directory(session, error)) &&
           check_paths(session, error) &&
           (!options->log ||
            journal_open(&session->journal, options->log, options->resuming, error)) &&
           (!options->checkpoint || options->resuming || save(session, &(Bytes){0}, error));
}

// Only the first rank reads the directory, so the others need no shared file system.
static void share_restored(Session *session) {
    json_t *elapsed = session->leads ? json_real(session_elapsed(session)) : NULL;
    cluster_broadcast_json(&elapsed);
    session->origin = clock_seconds() - json_real_value(elapsed);
    json_decref(elapsed);
    cluster_broadcast_json(&session->recalled);
    cluster_broadcast(&session->restored);
}

Session *session_open(const Options *options, const Sweep *sweep, Error *error) {
    Session *session = NEW(Session, 1);
    session->options = options;
    session->sweep = sweep;
    session->unwritten = json_array();
    for (int row = 0; row < sweep->count; row++)
        json_array_append_new(session->unwritten, json_null());
    session->leads = cluster_rank() == 0;
    session->origin = options->began;
    signals_catch();
    if (cluster_any(session->leads && !open_files(session, error))) {
        if (!session->leads)
            error->message[0] = '\0'; // the first rank says why
        session_close(session);
        return NULL;
    }
    if (options->resuming && cluster_size() > 1)
        share_restored(session);
    session->next_checkpoint = clock_seconds() + options->checkpoint_every;
    session->meter = meter_start(session_elapsed(session));
    return session;
}

void session_close(Session *session) {
    if (!session)
        return;
    progress_erase();
    journal_close(&session->journal);
    store_close(&session->store);
    bytes_clear(&session->restored);
    json_decref(session->recalled);
    json_decref(session->unwritten);
    json_decref(session->run);
    free(session->best_path);
    free(session);
}

const Bytes *session_restored(const Session *session) {
    return session->restored.size > 0 ? &session->restored : NULL;
}

const json_t *session_recalled(const Session *session) {
    return session->recalled;
}

double session_elapsed(const Session *session) {
    return clock_seconds() - session->origin;
}

double session_deadline(const Session *session) {
    double seconds = session->options->seconds;
    // After a reboot the moment may lie before the clock's zero, and 0 stands for no deadline.
    return seconds > 0 ? fmax(session->origin + seconds, 1e-9) : 0;
}

bool session_wants_checkpoints(const Session *session) {
    return session->options->checkpoint != NULL;
}

bool session_checkpoint_due(const Session *session) {
    return session->store.directory && clock_seconds() >= session->next_checkpoint;
}

void session_checkpoint(Session *session, const Bytes *state) {
    Error error;
    if (session->store.directory)
        note_write(save(session, state, &error), &session->checkpoint_failing, &error);
    bytes_clear(&session->restored);
    session->next_checkpoint = clock_seconds() + session->options->checkpoint_every;
}

void session_keep(Session *session, const Row *row, const json_t *result) {
    if (!session->leads)
        return;
    Error error;
    // The directory's copy goes first, so that a resumed run knows all that the row's file may
    // hold.
    if (session->best_path)
        note_write(result_write(session->best_path, result, &error), &session->best_failing,
                   &error);
    bool due = row->path || session->sweep->streamed;
    if (row->path && !file_is_stream(row->path)) { // a stream can take the last result only
        due = !result_write(row->path, result, &error);
        note_write(!due, &session->output_failing, &error);
    }
    json_array_set(session->unwritten, (size_t)(row - session->sweep->rows),
                   due ? (json_t *)result : json_null());
}

const json_t *session_unwritten(const Session *session) {
    return session->unwritten;
}

void session_log(Session *session, json_t *entry) {
    if (session->journal.path) {
        if (session->journal.is_stream)
            progress_erase();
        Error error;
        double seconds = round(session_elapsed(session) * 1000) / 1000;
        json_object_set_new(entry, "seconds", json_real(seconds));
        note_write(journal_add(&session->journal, entry, &error), &session->log_failing, &error);
    }
    json_decref(entry);
}

void session_progress(Session *session, const Progress *progress) {
    if (session->leads && !session->options->quiet)
        meter_update(&session->meter, progress, session_elapsed(session));
}
