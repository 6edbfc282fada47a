// The layout: MAGIC, four little-endian words (see Header), a line of JSON, and the state.
#include "runner/checkpoint/checkpoint.h"

#include "core/json_bytes.h"
#include "core/memory.h"
#include "core/pcg.h"
#include "core/spec.h"
#include "io/file.h"

#include <endian.h>
#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAGIC "adversary checkpoint\n\0\0"
enum { VERSION = 2 }; // 1 could not hold a name that is not UTF-8

// Later versions must keep this much and the checksum, which tell a newer file from a damaged one.
typedef struct {
    char magic[sizeof MAGIC];
    uint64_t version, text_size, state_size, checksum;
} Header;

// Each step is one to one, so a change within one word always shows.
static uint64_t digest(uint64_t sum, const void *data, size_t size) {
    for (size_t at = 0; at < size; at += 8) {
        uint64_t word = 0;
        memcpy(&word, (const char *)data + at, MIN(8, size - at));
        sum = scramble(sum ^ le64toh(word)) + 1;
    }
    return scramble(sum ^ size);
}

static uint64_t checksum(uint64_t version, const char *text, size_t text_size, const Bytes *state) {
    return digest(digest(version, text, text_size), state->data, state->size);
}

bool checkpoint_write(const Checkpoint *checkpoint, const char *path) {
    json_t *json = json_pack("{sOsf}", "run", checkpoint->run, "elapsed", checkpoint->elapsed);
    char *text = json_dump_bytes(json);
    json_decref(json);
    const Bytes *state = &checkpoint->state;
    size_t text_size = strlen(text);
    Header header = {MAGIC, htole64(VERSION), htole64(text_size), htole64(state->size),
                     htole64(checksum(VERSION, text, text_size, state))};
    FILE *file = fopen(path, "wbe"); // last, so that a lack of memory leaves no empty file
    bool written = file && fwrite(&header, sizeof header, 1, file) &&
                   fwrite(text, text_size, 1, file) &&
                   (!state->size || fwrite(state->data, state->size, 1, file)) && !fflush(file) &&
                   !fsync(fileno(file));
    int cause = errno;
    free(text);
    if (file && fclose(file))
        return false;
    errno = cause;
    return written;
}

static bool read_header(FILE *file, Header *header, Error *error) {
    struct stat status;
    if (fstat(fileno(file), &status) || !fread(header, sizeof *header, 1, file) ||
        memcmp(header->magic, MAGIC, sizeof MAGIC) != 0)
        return FAIL(error, "it does not begin like a checkpoint");
    header->version = le64toh(header->version);
    header->text_size = le64toh(header->text_size);
    header->state_size = le64toh(header->state_size);
    header->checksum = le64toh(header->checksum);
    uint64_t rest = (uint64_t)status.st_size - sizeof *header;
    if (header->text_size > rest || header->state_size != rest - header->text_size)
        return FAIL(error, "it has the wrong length");
    return true;
}

static bool parse_run(Checkpoint *checkpoint, const char *text, Error *error) {
    json_t *json = json_load_bytes(text, strlen(text));
    checkpoint->run = json_incref(json_object_get(json, "run"));
    checkpoint->elapsed = json_number_value(json_object_get(json, "elapsed"));
    json_decref(json);
    if (!json_is_string(json_object_get(checkpoint->run, "command")) ||
        !json_is_object(json_object_get(checkpoint->run, "options")))
        return FAIL(error, "it does not say how the run was started");
    return true;
}

static CheckpointHealth read_body(Checkpoint *checkpoint, FILE *file, const Header *header,
                                  Error *error) {
    char *text = NEW(char, header->text_size + 1);
    Bytes *state = &checkpoint->state;
    *state = (Bytes){NEW(uint8_t, header->state_size + 1), header->state_size, header->state_size};
    CheckpointHealth health = CHECKPOINT_DAMAGED;
    if (fread(text, 1, header->text_size, file) != header->text_size ||
        fread(state->data, 1, state->size, file) != state->size ||
        checksum(header->version, text, header->text_size, state) != header->checksum) {
        error_set(error, "its checksum is wrong");
    } else if (header->version > VERSION) {
        error_set(error, "it was written by a later release of adversary; resume it with that one");
        health = CHECKPOINT_TOO_NEW;
    } else if (parse_run(checkpoint, text, error)) {
        health = CHECKPOINT_GOOD;
    }
    free(text);
    return health;
}

CheckpointHealth checkpoint_read(Checkpoint *checkpoint, const char *path, Error *error) {
    FILE *file = unless_no_memory(fopen(path, "rbe"));
    if (!file) {
        error_set(error, "%s", strerror(errno));
        return CHECKPOINT_DAMAGED;
    }
    Header header;
    CheckpointHealth health = read_header(file, &header, error)
                                  ? read_body(checkpoint, file, &header, error)
                                  : CHECKPOINT_DAMAGED;
    fclose(file);
    if (health != CHECKPOINT_GOOD)
        checkpoint_clear(checkpoint);
    return health;
}

void checkpoint_clear(Checkpoint *checkpoint) {
    json_decref(checkpoint->run);
    bytes_clear(&checkpoint->state);
    *checkpoint = (Checkpoint){0};
}

json_int_t checkpoint_script_digest(const char *algo) {
    Spec spec = {0};
    Bytes script = {0};
    Error ignored;
    json_int_t sum = 0;
    if (algo && spec_parse(&spec, algo, &ignored) && spec_get(&spec, "file") &&
        file_read(spec_get(&spec, "file"), &script, &ignored))
        sum = (json_int_t)(digest(0, script.data, script.size) >> 1 | 1);
    spec_clear(&spec);
    bytes_clear(&script);
    return sum;
}
