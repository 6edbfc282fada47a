#include "io/file.h"

#include "core/limits.h"
#include "io/encoding.h"
#include "io/file/compression.h"
#include "io/file/descriptor.h"

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const char *file_name(const char *path) {
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

static bool read_all(int file, const char *name, Bytes *content, Error *error) {
    struct stat status;
    bool too_large = !fstat(file, &status) && status.st_size > MAX_FILE_BYTES;
    char block[1 << 16];
    for (ssize_t got; !too_large && (got = descriptor_read(file, block, sizeof block));) {
        if (got < 0)
            return FAIL(error, "cannot read %s: %s", name, descriptor_failure());
        too_large = content->size + (size_t)got > MAX_FILE_BYTES;
        if (!too_large)
            bytes_put(content, block, (size_t)got);
    }
    return !too_large ||
           FAIL(error, "%s is larger than the limit of %d MB", name, MAX_FILE_BYTES >> 20);
}

bool file_read(const char *path, Bytes *content, Error *error) {
    const char *name = file_name(path);
    int file = name == path ? descriptor_open(path, O_RDONLY) : STDIN_FILENO;
    if (file < 0)
        return FAIL(error, "cannot read %s: %s", name, descriptor_failure());
    bool ok = read_all(file, name, content, error) &&
              (compression_unpack(content, MAX_FILE_BYTES, error) || FAIL_AT(error, "%s", name));
    if (name == path)
        close(file);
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
