#include "io/file.h"
#include "runner/checkpoint/store.h"
#include "runner/journal.h"
#include "runner/scratch.h"

#include <criterion/criterion.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

TestSuite(store, .init = scratch_enter, .fini = scratch_leave);

static Error error;

static bool save(Store *store, const char *state) {
    Checkpoint checkpoint = {json_pack("{sss{}}", "command", "search", "options"), 1.5, {0}};
    bytes_put(&checkpoint.state, state, strlen(state) + 1);
    bool saved = store_save(store, &checkpoint, &error);
    checkpoint_clear(&checkpoint);
    return saved;
}

static void assert_loads(Store *store, const char *state) {
    Checkpoint checkpoint = {0};
    cr_assert(store_load(store, &checkpoint, false, &error), "%s", error.message);
    cr_assert_str_eq((const char *)checkpoint.state.data, state);
    cr_assert_eq(checkpoint.elapsed, 1.5);
    checkpoint_clear(&checkpoint);
}

static void overwrite(const char *path, const Bytes *content, size_t size) {
    FILE *file = fopen(path, "w");
    cr_assert(file && fwrite(content->data, 1, size, file) == size && !fclose(file));
}

static void limit_file_size(rlim_t bytes) {
    signal(SIGXFSZ, SIG_IGN);
    struct rlimit limit;
    cr_assert(!getrlimit(RLIMIT_FSIZE, &limit));
    limit.rlim_cur = bytes ? bytes : limit.rlim_max;
    cr_assert(!setrlimit(RLIMIT_FSIZE, &limit));
}

Test(store, any_changed_byte_or_cut_falls_back) {
    Store store;
    cr_assert(store_open(&store, "deep/run", true, &error));
    cr_assert(save(&store, "first") && save(&store, "second") && save(&store, "third"));
    cr_assert(access("deep/run/checkpoint-000001.state", F_OK));
    assert_loads(&store, "third");
    const char *newest = "deep/run/checkpoint-000003.state";
    Bytes content = {0};
    cr_assert(file_read(newest, &content, &error));
    for (size_t at = 0; at < content.size; at++) {
        content.data[at] ^= (uint8_t)(1 << at % 8);
        overwrite(newest, &content, content.size);
        assert_loads(&store, "second");
        content.data[at] ^= (uint8_t)(1 << at % 8);
        overwrite(newest, &content, at);
        assert_loads(&store, "second");
    }
    // The damaged file must not push out the good one.
    cr_assert(save(&store, "fourth"));
    scratch_write("deep/run/checkpoint-000004.state", "");
    assert_loads(&store, "second");
    bytes_clear(&content);
    store_close(&store);
}

Test(store, a_failed_write_keeps_the_last_checkpoint) {
    Store store;
    cr_assert(store_open(&store, "run", true, &error) && save(&store, "kept"));
    limit_file_size(80);
    bool saved = save(&store, "lost");
    limit_file_size(0);
    cr_assert(!saved && strstr(error.message, "cannot write a checkpoint"));
    assert_loads(&store, "kept");
    store_close(&store);
}

Test(store, the_log_keeps_whole_lines_only) {
    scratch_write("log", "[1]\n[2");
    Journal journal;
    json_t *entry = json_pack("[i]", 345);
    cr_assert(journal_open(&journal, "log", true, &error) && journal_add(&journal, entry, &error));
    limit_file_size(13);
    bool added = journal_add(&journal, entry, &error);
    limit_file_size(0);
    cr_assert_not(added);
    journal_close(&journal);
    char *text = file_read_text("log", &error);
    cr_assert_str_eq(text, "[1]\n[345]\n");
    free(text);
    json_decref(entry);
}
