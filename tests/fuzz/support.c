#include "support.h"

#include "io/encoding.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

char *fuzz_text(const uint8_t *data, size_t size) {
    Error error;
    return encoding_decode(&(Bytes){(uint8_t *)data, size, size}, &error);
}

const char *fuzz_file(const uint8_t *data, size_t size) {
    static char path[32];
    static int file = -1;
    if (file < 0) {
        file = memfd_create("input", MFD_CLOEXEC);
        snprintf(path, sizeof path, "/dev/fd/%d", file);
    }
    if (ftruncate(file, 0) || pwrite(file, data, size, 0) != (ssize_t)size)
        abort();
    return path;
}

Status fuzz_command(const char *const *words) {
    int count = 0;
    while (words[count])
        count++;
    Options options;
    Error error = {0};
    if (!options_parse(&options, count, (char *const *)words, &error))
        abort();
    Status status = command_find(words[0], &error)->run(&options, &error);
    options_clear(&options);
    if (status == STATUS_BAD_INPUT && !error.message[0])
        abort();
    return status;
}
