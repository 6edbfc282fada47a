// Rebuilds a run's command line from its checkpoint, and runs it again.
#include "cli/command.h"
#include "cli/options/parse.h"
#include "core/cluster.h"
#include "core/memory.h"
#include "runner/checkpoint/store.h"
#include "runner/progress.h"
#include "runner/setup.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

static const char *text_at(const json_t *object, const char *key) {
    return json_string_value(json_object_get(object, key));
}

// A script may be named without its parameters.
static bool names_the_same(const char *given, const char *stored) {
    size_t length = strlen(given);
    bool is_script =
        length > 3 && !strcmp(given + length - 3, ".py") && strncmp(given, "exec:", 5) != 0;
    return !strncmp(stored, given, length) &&
           (!stored[length] ||
            (is_script && stored[length] == ':' && !strstr(stored + length, ".py") &&
             !strstr(stored + length, ".lua")));
}

// A checkpoint may come from anyone, so a command in it is run only if the user types it too.
static bool check_algo(const json_t *flags, const Options *options, Error *error) {
    const char *stored = text_at(flags, "algo");
    if (options->algo && (!stored || !names_the_same(options->algo, stored)))
        return FAIL(error, "--algo cannot change when a run is resumed; it was %s",
                    stored ? stored : "not given");
    Spec spec = {0};
    bool outside = stored && spec_parse(&spec, stored, error) && setup_is_outside(&spec);
    spec_clear(&spec);
    if (outside && !options->algo)
        return FAIL(error,
                    "this run is against an outside program, and code that a file names is never "
                    "run; give it again with --algo. It was %s",
                    stored);
    return true;
}

// The run goes on in its own working directory, so paths typed now must not depend on this one.
static void set_path(json_t *flags, const char *flag, const char *path) {
    if (!path)
        return;
    bool relative = path[0] != '/' && (strcmp(path, "-") != 0 || !strcmp(flag, "checkpoint"));
    char *here = relative ? unless_no_memory(getcwd(NULL, 0)) : NULL;
    char *whole = here ? format_text("%s/%s", here, path) : copy_text(path);
    json_object_set_new(flags, flag, json_string_nocheck(whole));
    free(whole);
    free(here);
}

static void apply_changes(json_t *flags, const Options *options, double elapsed) {
    if (options->seconds > 0 || options->evals > 0) { // or the spent one would end the run at once
        json_object_del(flags, "time");
        json_object_del(flags, "evals");
    }
    json_object_update(flags, options->given);
    if (options->seconds > 0)
        json_object_set_new(flags, "time", json_sprintf("%.3fs", elapsed + options->seconds));
    set_path(flags, "checkpoint", options->operands[0]);
    set_path(flags, "output", options->output);
    set_path(flags, "log", options->log);
    set_path(flags, "csv", options->csv);
}

// The stored run with the user's changes; null on failure.
static json_t *read_run(const Options *options, Error *error) {
    Store store;
    Checkpoint checkpoint = {0};
    json_t *run = NULL;
    if (store_open(&store, options->operands[0], false, error) &&
        store_load(&store, &checkpoint, true, error) &&
        check_algo(json_object_get(checkpoint.run, "options"), options, error)) {
        run = json_incref(checkpoint.run);
        apply_changes(json_object_get(run, "options"), options, checkpoint.elapsed);
    }
    checkpoint_clear(&checkpoint);
    store_close(&store);
    return run;
}

static bool go_back(const json_t *run, Error *error) {
    const char *directory = text_at(run, "directory");
    if (directory && chdir(directory) && cluster_rank() == 0)
        progress_warn("the run was started in %s (%s); its relative paths now start from here",
                      directory, strerror(errno));
    const char *algo = text_at(json_object_get(run, "options"), "algo");
    json_int_t digest = checkpoint_script_digest(algo);
    if (digest && digest != json_integer_value(json_object_get(run, "script")))
        return FAIL(error, "%s has changed since the run began; put it back, or start a new run",
                    algo);
    return true;
}

static Status rerun(const json_t *run, Error *error) {
    const Command *command = command_find(text_at(run, "command"), error);
    if (!command || !command_takes(command, "checkpoint")) {
        error_set(error, "the checkpoint is not of a command that can be resumed");
        return STATUS_BAD_INPUT;
    }
    json_t *flags = json_object_get(run, "options"), *value;
    char **argv = NEW(char *, json_object_size(flags) + 2);
    int argc = 0;
    argv[argc++] = copy_text(command->name);
    const char *flag;
    json_object_foreach(flags, flag, value) {
        if (json_is_string(value))
            argv[argc++] = format_text("--%s=%s", flag, json_string_value(value));
    }
    Options options;
    Status status = STATUS_BAD_INPUT;
    if (options_parse(&options, argc, argv, error) && !options.help) {
        options.resuming = true;
        status = command_start(command, &options, error);
    }
    options_clear(&options);
    while (argc > 0)
        free(argv[--argc]);
    free(argv);
    return status;
}

static Status resume(const Options *options, Error *error) {
    json_t *run = cluster_rank() == 0 ? read_run(options, error) : NULL;
    cluster_broadcast_json(&run);
    Status status = run && go_back(run, error) ? rerun(run, error) : STATUS_BAD_INPUT;
    json_decref(run);
    return status;
}

const Command command_resume = {
    .name = "resume",
    .usage = "DIR",
    .summary = "continue a search or a game from its checkpoint",
    .details =
        "DIR is what --checkpoint was given. The run keeps its options and its working "
        "directory. A new --time counts from now, a new --evals is the total, and either "
        "replaces the old budget. A run against FILE.py or exec:COMMAND needs its --algo again.",
    .flags = "algo time evals memory threads checkpoint-every output csv log json quiet",
    .examples = "adversary resume night\n"
                "adversary resume night --time 8h --threads 16",
    .least_operands = 1,
    .most_operands = 1,
    .run = resume,
};
