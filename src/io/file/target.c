#include "io/file/target.h"

#include "core/memory.h"
#include "io/file.h"
#include "io/file/descriptor.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/magic.h>
#include <stdio.h>
#include <string.h>
#include <sys/vfs.h>
#include <unistd.h>

enum { MOST_LINKS = 40 };

static void move_to(Target *target, char *path) {
    target_clear(target);
    target->path = path;
    size_t length = (size_t)(basename(path) - path);
    target->folder = length ? format_text("%.*s", (int)length, path) : copy_text("./");
}

static bool same_folder(const char *folder, const char *other) {
    char real[PATH_MAX], other_real[PATH_MAX];
    return !strcmp(folder, other) ||
           (unless_no_memory(realpath(folder, real)) &&
            unless_no_memory(realpath(other, other_real)) && !strcmp(real, other_real));
}

// The number in a path such as /dev/fd/3, or -1.
static int named_descriptor(const Target *target) {
    const char *name = basename(target->path);
    size_t digits = strspn(name, "0123456789");
    bool named = digits > 0 && digits < 10 && !name[digits] &&
                 (same_folder(target->folder, "/proc/self/fd/") ||
                  same_folder(target->folder, "/proc/thread-self/fd/"));
    return named ? (int)strtol(name, NULL, 10) : -1;
}

// Unlike realpath, this reaches a file that does not exist yet, and stops at a descriptor.
static void follow_links(Target *target) {
    for (int links = 0; links < MOST_LINKS; links++) {
        target->descriptor = named_descriptor(target);
        char next[PATH_MAX] = "";
        if (target->descriptor >= 0 || readlink(target->path, next, sizeof next - 1) < 0)
            return;
        struct statfs system;
        if (!statfs(target->folder, &system) && system.f_type == PROC_SUPER_MAGIC) {
            target->kind = TARGET_STREAM;
            return;
        }
        move_to(target, format_text("%s%s", next[0] == '/' ? "" : target->folder, next));
    }
}

static bool same_file(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

// A terminal and /dev/null hold no document, so what else is open on them does not matter.
static bool is_open_as(const Target *target, int descriptor) {
    struct stat open_file;
    return target->descriptor == descriptor ||
           (target->exists && !S_ISCHR(target->status.st_mode) && !fstat(descriptor, &open_file) &&
            same_file(&target->status, &open_file));
}

Target target_find(const char *name) {
    Target target = {.kind = TARGET_FILE, .descriptor = strcmp(name, "-") ? -1 : STDOUT_FILENO};
    move_to(&target, copy_text(name));
    target.exists = !(target.descriptor < 0 ? stat(name, &target.status)
                                            : fstat(STDOUT_FILENO, &target.status));
    // A link that the system will not follow is left for the write to fail on.
    if (target.descriptor < 0 && (target.exists || errno == ENOENT))
        follow_links(&target);
    // To replace the file of standard output would cut it off from all else that is printed.
    for (int standard = STDOUT_FILENO; standard <= STDERR_FILENO; standard++)
        if (target.descriptor < 0 && is_open_as(&target, standard))
            target.descriptor = standard;
    if (target.descriptor >= 0)
        target.kind = TARGET_DESCRIPTOR;
    else if (target.exists && !S_ISREG(target.status.st_mode) && !S_ISDIR(target.status.st_mode))
        target.kind = TARGET_STREAM;
    return target;
}

void target_clear(Target *target) {
    int cause = errno;
    free(target->path);
    free(target->folder);
    errno = cause;
}

bool target_accepts(const Target *target) {
    if (target->kind == TARGET_STREAM) {
        errno = ENXIO; // what opening a socket gives
        return !S_ISSOCK(target->status.st_mode) && !access(target->path, W_OK);
    }
    // The files that this process opens for itself close on exec, and those that it was given
    // don't.
    bool accepts = fcntl(target->descriptor, F_GETFD) == 0 &&
                   (fcntl(target->descriptor, F_GETFL) & O_ACCMODE) != O_RDONLY;
    errno = EBADF;
    return accepts;
}

int target_open(const Target *target) {
    fflush(stdout); // what was printed comes first, and is seen while a pipe waits
    if (!target_accepts(target))
        return -1;
    // To open it again by name would lose its position, and whether it appends.
    return target->kind == TARGET_DESCRIPTOR ? fcntl(target->descriptor, F_DUPFD_CLOEXEC, 0)
                                             : descriptor_open(target->path, O_WRONLY | O_APPEND);
}

bool file_is_stream(const char *path) {
    Target target = target_find(path);
    target_clear(&target);
    return target.kind != TARGET_FILE;
}

bool file_is_descriptor(const char *path, int descriptor) {
    Target target = target_find(path);
    target_clear(&target);
    return is_open_as(&target, descriptor);
}

// A named pipe counts, because its reader leaves after the first document.
bool files_collide(const char *path, const char *other) {
    if (!path || !other)
        return false;
    Target a = target_find(path), b = target_find(other);
    bool same =
        a.exists ? b.exists && same_file(&a.status, &b.status) && !S_ISCHR(a.status.st_mode)
                 : !strcmp(basename(a.path), basename(b.path)) && same_folder(a.folder, b.folder);
    target_clear(&a);
    target_clear(&b);
    return same && (a.kind != TARGET_DESCRIPTOR || b.kind != TARGET_DESCRIPTOR);
}

void file_make_folder(const char *path) {
    char *name = copy_text(path);
    for (size_t end = strlen(name); end > 1 && name[end - 1] == '/'; end--)
        name[end - 1] = '\0';
    Target target = target_find(name);
    mkdir(target.path, 0777);
    target_clear(&target);
    free(name);
}
