#include "io/file.h"

#include "core/fatal.h"
#include "core/memory.h"
#include "io/file/compression.h"
#include "io/file/descriptor.h"
#include "io/file/target.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/xattr.h>
#include <unistd.h>

#define ACCESS_LIST "system.posix_acl_access"

// Keeps the errno of an earlier failure.
static bool close_after(int file, bool ok) {
    int cause = errno;
    bool closed = file >= 0 && !close(file);
    if (!ok)
        errno = cause;
    return ok && closed;
}

// A rename would replace even a read-only file; a name that is too long shows here as well.
static bool may_replace(const Target *target) {
    if (target->exists ? S_ISDIR(target->status.st_mode) : !*basename(target->path)) {
        errno = EISDIR;
        return false;
    }
    return !access(target->path, W_OK) || errno == ENOENT;
}

// As far as this user and this file system allow.
static void copy_permissions(int file, const Target *target) {
    if (fchown(file, target->status.st_uid, target->status.st_gid))
        (void)!fchown(file, (uid_t)-1, target->status.st_gid);
    char list[4096];
    ssize_t size = getxattr(target->path, ACCESS_LIST, list, sizeof list);
    if (size > 0)
        fsetxattr(file, ACCESS_LIST, list, (size_t)size, 0);
    else
        fremovexattr(file, ACCESS_LIST); // one that the folder handed down
    fchmod(file, target->status.st_mode & 0777);
}

static bool fill(int file, const Target *target, const void *data, size_t size) {
    if (file >= 0 && target->exists)
        copy_permissions(file, target);
    return file >= 0 && descriptor_write(file, data, size) && (!size || !fsync(file));
}

// Where it can, the draft gets its name only when it is whole, so that even a kill leaves no
// litter.
static bool write_draft(const Target *target, const char *draft, const void *data, size_t size) {
    unlink(draft);
    mode_t mode = target->exists ? 0600 : 0666;
    int file = open(target->folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, mode);
    if (file >= 0) {
        if (!fill(file, target, data, size))
            return close_after(file, false);
        char nameless[32];
        snprintf(nameless, sizeof nameless, "/proc/self/fd/%d", file);
        if (!linkat(AT_FDCWD, nameless, AT_FDCWD, draft, AT_SYMLINK_FOLLOW))
            return close_after(file, true);
        close(file);
    }
    file = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    return close_after(file, fill(file, target, data, size));
}

// A trial stops short of the rename.
static bool replace(const Target *target, const void *data, size_t size, bool trial) {
    char *draft = format_text("%s.adversary-%d.tmp", target->folder, (int)gettid());
    fatal_postpone();
    bool ok = may_replace(target) && write_draft(target, draft, data, size) &&
              (trial || !rename(draft, target->path));
    int cause = errno;
    if (trial || !ok)
        unlink(draft);
    fatal_allow();
    free(draft);
    // This makes the rename last through a power cut. Not every file system can, which is no error.
    if (ok && !trial) {
        int folder = open(target->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
        close_after(folder, folder >= 0 && !fsync(folder));
    }
    errno = cause;
    return ok;
}

static bool add_to(const Target *target, const void *data, size_t size) {
    int file = target_open(target);
    return close_after(file, file >= 0 && descriptor_write(file, data, size));
}

// Clears the target, and reports errno unless `ok`.
static bool finish(Target *target, bool ok, const char *path, Error *error) {
    target_clear(target);
    return ok || FAIL(error, "cannot write %s: %s", strcmp(path, "-") ? path : "to standard output",
                      errno == ENOENT ? "its folder does not exist" : descriptor_failure());
}

bool file_write(const char *path, const void *data, size_t size, Error *error) {
    Bytes packed = {0};
    if (compression_of_name(path)) {
        packed = compression_pack(compression_of_name(path), data, size);
        data = packed.data;
        size = packed.size;
    }
    Target target = target_find(path);
    bool ok = target.kind == TARGET_FILE ? replace(&target, data, size, false)
                                         : add_to(&target, data, size);
    ok = finish(&target, ok, path, error);
    bytes_clear(&packed);
    return ok;
}

bool file_check_writable(const char *path, Error *error) {
    Target target = target_find(path);
    bool ok =
        target.kind == TARGET_FILE ? replace(&target, NULL, 0, true) : target_accepts(&target);
    return finish(&target, ok, path, error);
}
