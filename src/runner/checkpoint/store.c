#include "runner/checkpoint/store.h"

#include "core/fatal.h"
#include "core/memory.h"
#include "runner/progress.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define PREFIX "checkpoint-"
#define SUFFIX ".state"
enum { LOCK_TRIES = 25, LOCK_WAIT_MICROSECONDS = 20000 };

static char *numbered_path(const Store *store, long number) {
    return format_text("%s/" PREFIX "%06ld" SUFFIX, store->directory, number);
}

// The highest checkpoint number under `limit`, or 0.
static long newest_below(const Store *store, long limit) {
    DIR *listing = unless_no_memory(opendir(store->directory));
    if (!listing)
        return 0;
    long newest = 0;
    for (const struct dirent *entry; (entry = readdir(listing));) {
        if (strncmp(entry->d_name, PREFIX, strlen(PREFIX)) != 0)
            continue;
        char *end;
        long number = strtol(entry->d_name + strlen(PREFIX), &end, 10);
        if (!strcmp(end, SUFFIX) && number < limit)
            newest = MAX(newest, number);
    }
    closedir(listing);
    return newest;
}

// A failure shows when the lock file is opened.
static void make_directories(char *path) {
    for (char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, 0777);
        *slash = '/';
    }
    mkdir(path, 0777);
}

// The kernel drops the lock when its holder dies, so it is never stale. A process that has just
// been killed may take a moment to go.
static bool take_lock(Store *store, Error *error) {
    char *path = format_text("%s/lock", store->directory);
    store->lock = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    int cause = errno;
    free(path);
    if (store->lock < 0)
        return FAIL(error, "%s: cannot keep checkpoints there: %s", store->directory,
                    strerror(cause));
    for (int tries = 0; tries < LOCK_TRIES; tries++) {
        if (!flock(store->lock, LOCK_EX | LOCK_NB))
            return true;
        if (errno != EWOULDBLOCK) {
            progress_warn("%s cannot be locked (%s); take care that no other run uses it",
                          store->directory, strerror(errno));
            return true;
        }
        usleep(LOCK_WAIT_MICROSECONDS);
    }
    return FAIL(error, "%s: in use by another process; stop that one, or choose another directory",
                store->directory);
}

bool store_open(Store *store, const char *directory, bool create, Error *error) {
    *store = (Store){.directory = copy_text(directory), .lock = -1};
    if (create)
        make_directories(store->directory);
    else if (!newest_below(store, LONG_MAX))
        return FAIL(error, "%s: no checkpoint there; name a directory that --checkpoint was given",
                    directory);
    if (!take_lock(store, error))
        return false;
    store->newest = newest_below(store, LONG_MAX);
    return true;
}

void store_close(Store *store) {
    if (store->directory && store->lock >= 0)
        close(store->lock);
    free(store->directory);
    *store = (Store){0};
}

bool store_load(Store *store, Checkpoint *checkpoint, bool warn, Error *error) {
    for (long number = store->newest; number; number = newest_below(store, number)) {
        char *path = numbered_path(store, number);
        CheckpointHealth health = checkpoint_read(checkpoint, path, error);
        if (health == CHECKPOINT_DAMAGED && warn)
            progress_warn("%s is damaged (%s); trying the one before", path, error->message);
        if (health == CHECKPOINT_TOO_NEW)
            error_prefix(error, "%s", path);
        free(path);
        if (health == CHECKPOINT_GOOD)
            store->good = number;
        if (health != CHECKPOINT_DAMAGED)
            return health == CHECKPOINT_GOOD;
    }
    return FAIL(error, "%s: every checkpoint is damaged; start the run again in a new directory",
                store->directory);
}

// The new name must be on disk before an old checkpoint goes.
static void drop_old_checkpoints(const Store *store) {
    int directory = open(store->directory, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (directory >= 0) {
        fsync(directory);
        close(directory);
    }
    for (long number = store->newest; (number = newest_below(store, number));) {
        char *path = numbered_path(store, number);
        if (number != store->good)
            unlink(path);
        free(path);
    }
}

bool store_save(Store *store, const Checkpoint *checkpoint, Error *error) {
    // The lock makes a fixed name safe, and with one name no litter builds up over many kills.
    char *draft = format_text("%s/" PREFIX "draft", store->directory);
    char *path = numbered_path(store, store->newest + 1);
    fatal_postpone();
    bool saved = checkpoint_write(checkpoint, draft) && !rename(draft, path);
    if (!saved) {
        error_set(error, "%s: cannot write a checkpoint: %s", store->directory, strerror(errno));
        unlink(draft);
    }
    fatal_allow();
    if (saved) {
        store->newest++;
        drop_old_checkpoints(store);
        store->good = store->newest;
    }
    free(draft);
    free(path);
    return saved;
}
