#include "io/file.h"

#include "core/limits.h"
#include "core/memory.h"
#include "io/encoding.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_standard_stream(const char *path) {
    return !strcmp(path, "-");
}

const char *file_name(const char *path) {
    return is_standard_stream(path) ? "standard input" : path;
}

bool file_read(const char *path, Bytes *content, Error *error) {
    FILE *in = is_standard_stream(path) ? stdin : fopen(path, "rbe");
    if (!in)
        return FAIL(error, "cannot read %s: %s", path, strerror(errno));
    struct stat status;
    bool too_large = !fstat(fileno(in), &status) && status.st_size > MAX_FILE_BYTES;
    char block[1 << 16];
    for (size_t got; !too_large && (got = fread(block, 1, sizeof block, in));) {
        too_large = content->size + got > MAX_FILE_BYTES;
        if (!too_large)
            bytes_put(content, block, got);
    }
    bool ok = !ferror(in) || FAIL(error, "cannot read %s: %s", file_name(path), strerror(errno));
    if (in != stdin)
        fclose(in);
    if (too_large)
        ok = FAIL(error, "%s is larger than the limit of %d MB", file_name(path),
                  MAX_FILE_BYTES >> 20);
    if (!ok)
        bytes_clear(content);
    return ok;
}

char *file_read_text(const char *path, Error *error) {
    Bytes content = {0};
    if (!file_read(path, &content, error))
        return NULL;
    char *text = encoding_decode(&content, error);
    if (!text)
        error_prefix(error, "%s", file_name(path));
    bytes_clear(&content);
    return text;
}

// Where a write goes. A link is followed, so that it stays a link.
typedef struct {
    char *path, *folder, *temporary;
    bool exists;
    struct stat status;
} Target;

static Target target_find(const char *path) {
    Target target = {.path = realpath(path, NULL)};
    if (!target.path)
        target.path = copy_text(path);
    target.exists = !stat(target.path, &target.status);
    char *copy = copy_text(target.path);
    target.folder = copy_text(dirname(copy));
    target.temporary = format_text("%s/.adversary-%d.tmp", target.folder, (int)gettid());
    free(copy);
    return target;
}

static bool is_special(const Target *target) {
    return target->exists && !S_ISREG(target->status.st_mode) && !S_ISDIR(target->status.st_mode);
}

// Frees the target, and reports errno unless `ok`.
static bool target_finish(Target *target, bool ok, const char *path, Error *error) {
    if (!ok)
        error_set(error, "cannot write %s: %s", path,
                  errno == ENOENT ? "its folder does not exist" : strerror(errno));
    free(target->path);
    free(target->folder);
    free(target->temporary);
    return ok;
}

static int open_temporary(const Target *target) {
    size_t length = strlen(target->path);
    if (target->exists ? S_ISDIR(target->status.st_mode)
                       : length && target->path[length - 1] == '/') {
        errno = EISDIR;
        return -1;
    }
    // A rename would replace even a read-only file; a name that is too long shows here as well.
    if (access(target->path, W_OK) && errno != ENOENT)
        return -1;
    unlink(target->temporary);
    int file = open(target->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file >= 0 && target->exists)
        fchmod(file, target->status.st_mode & 0777);
    return file;
}

static bool write_and_close(int file, const char *data, size_t size, bool sync) {
    if (file < 0)
        return false;
    ssize_t written = 0;
    while (size && (written = TEMP_FAILURE_RETRY(write(file, data, size))) >= 0) {
        data += written;
        size -= (size_t)written;
    }
    bool ok = !size && !(sync && fsync(file));
    return !close(file) && ok;
}

static bool replace(const Target *target, const void *data, size_t size) {
    if (!write_and_close(open_temporary(target), data, size, true) ||
        rename(target->temporary, target->path)) {
        int cause = errno;
        unlink(target->temporary);
        errno = cause;
        return false;
    }
    // This makes the rename last through a power cut. Not every file system can, which is no error.
    write_and_close(open(target->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC), NULL, 0, true);
    return true;
}

// Replacing the file behind /dev/stdout would cut it off from the rest of the output.
static bool is_standard_output(const char *path) {
    return is_standard_stream(path) || !strcmp(path, "/dev/stdout");
}

bool file_write(const char *path, const void *data, size_t size, Error *error) {
    if (is_standard_output(path))
        return !size || fwrite(data, size, 1, stdout) == 1 ||
               FAIL(error, "cannot write to standard output: %s", strerror(errno));
    Target target = target_find(path);
    bool ok = is_special(&target)
                  ? write_and_close(open(path, O_WRONLY | O_CLOEXEC), data, size, false)
                  : replace(&target, data, size);
    return target_finish(&target, ok, path, error);
}

bool file_check_writable(const char *path, Error *error) {
    if (is_standard_output(path))
        return true;
    Target target = target_find(path);
    bool ok = is_special(&target) ? !access(path, W_OK)
                                  : write_and_close(open_temporary(&target), NULL, 0, false) &&
                                        !unlink(target.temporary);
    return target_finish(&target, ok, path, error);
}
