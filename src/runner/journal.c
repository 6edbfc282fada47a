#include "runner/journal.h"

#include "core/memory.h"
#include "io/file/descriptor.h"
#include "io/file/target.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

// A power cut can leave the start of a line.
static bool drop_torn_line(int file) {
    off_t size = lseek(file, 0, SEEK_END), end = size;
    char last;
    while (end > 0 && pread(file, &last, 1, end - 1) == 1 && last != '\n')
        end--;
    return end == size || !ftruncate(file, end);
}

static bool complain(const Journal *journal, Error *error) {
    return FAIL(error, "%s: cannot write the log: %s", journal->path, descriptor_failure());
}

static bool put(Journal *journal, const char *line, Error *error) {
    Bytes bytes = {0};
    if (journal->compression)
        bytes = compression_pack(journal->compression, line, strlen(line));
    else
        bytes_put(&bytes, line, strlen(line));
    off_t before = journal->is_stream ? -1 : lseek(journal->file, 0, SEEK_END);
    bool ok = descriptor_write(journal->file, bytes.data, bytes.size) || complain(journal, error);
    if (!ok && before >= 0)
        (void)!ftruncate(journal->file, before);
    bytes_clear(&bytes);
    return ok;
}

bool journal_open(Journal *journal, const char *path, bool append, Error *error) {
    Target target = target_find(path);
    *journal = (Journal){path, -1, target.kind != TARGET_FILE, compression_of_name(path)};
    journal->file =
        journal->is_stream
            ? target_open(&target)
            : descriptor_open(path, O_RDWR | O_CREAT | O_APPEND | (append ? 0 : O_TRUNC));
    target_clear(&target);
    if (journal->file < 0)
        return complain(journal, error);
    char mark[COMPRESSION_MARK_BYTES];
    ssize_t held = journal->is_stream ? 0 : pread(journal->file, mark, sizeof mark, 0);
    if (held <= 0)
        return put(journal, "", error); // no bytes at all would be no xz file
    journal->compression = compression_of_content(mark, (size_t)held);
    if (!journal->compression)
        drop_torn_line(journal->file);
    return true;
}

bool journal_add(Journal *journal, const json_t *entry, Error *error) {
    char *text = json_dumps(entry, JSON_REAL_PRECISION(12)), *line = format_text("%s\n", text);
    bool added = put(journal, line, error);
    free(line);
    free(text);
    return added;
}

void journal_close(Journal *journal) {
    if (journal->path && journal->file >= 0)
        close(journal->file);
    journal->path = NULL;
}
