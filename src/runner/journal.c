#include "runner/journal.h"

#include "core/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

// A full disk or a power cut can leave the start of a line.
static bool drop_torn_line(int file) {
    off_t size = lseek(file, 0, SEEK_END), end = size;
    char last;
    while (end > 0 && pread(file, &last, 1, end - 1) == 1 && last != '\n')
        end--;
    return end == size || !ftruncate(file, end);
}

bool journal_open(Journal *journal, const char *path, bool append, Error *error) {
    int file = open(path, O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC | (append ? 0 : O_TRUNC), 0666);
    if (file < 0)
        return FAIL(error, "%s: cannot write the log: %s", path, strerror(errno));
    *journal = (Journal){path, file};
    drop_torn_line(file);
    return true;
}

bool journal_add(Journal *journal, const json_t *entry, Error *error) {
    char *text = json_dumps(entry, JSON_REAL_PRECISION(12));
    bool added = text && dprintf(journal->file, "%s\n", text) > 0;
    if (!added) {
        error_set(error, "%s: cannot write the log: %s", journal->path, strerror(errno));
        drop_torn_line(journal->file);
    }
    free(text);
    return added;
}

void journal_close(Journal *journal) {
    if (journal->path)
        close(journal->file);
    journal->path = NULL;
}
