// Python as a Language: a process for each copy, running the modules beside this file. They are
// compiled in, so nothing but an interpreter need be installed. worker.py has the protocol.
#include "algos/user/child.h"
#include "algos/user/python/wire.h"
#include "algos/user/quote.h"
#include "algos/user/script/play.h"
#include "core/budget.h"
#include "core/embedded.h"
#include "core/memory.h"

#include <string.h>

// The working directory must not shadow the modules that the worker imports.
#define BOOTSTRAP                                                                                  \
    "import sys\n"                                                                                 \
    "sys.path[:] = filter(None, sys.path)\n"                                                       \
    "words = iter(sys.stdin.readline().split())\n"                                                 \
    "for name in words:\n"                                                                         \
    "    module = sys.modules[name] = type(sys)(name)\n"                                           \
    "    text = bytes.fromhex(next(words)[1:])\n"                                                  \
    "    exec(compile(text, \"<adversary>\", \"exec\"), vars(module))\n"                           \
    "module.serve()"

enum { STEPS_A_TIMEOUT = 100000 }; // jobs times machines that allow the script its time once more

typedef struct {
    const Source *source;
    Child child;
    Bytes line;
    double seconds;
} Copy;

// The interpreter's own path, once known: `python3` may be a slow wrapper, as under pyenv.
static _Atomic(char *) interpreter;

static char *command_line(void) {
    const char *python = interpreter ? interpreter : getenv("ADVERSARY_PYTHON");
    char *quoted = shell_quoted(python && *python ? python : "python3");
    // One seed gives sets of strings one order, and one thread is all that a copy should take.
    char *command =
        format_text("PYTHONHASHSEED=0 OPENBLAS_NUM_THREADS=1 exec %s -c '%s'", quoted, BOOTSTRAP);
    free(quoted);
    return command;
}

// Sends the line. The reader then stands after "ok".
static bool exchange(Copy *copy, double seconds, Wire *reply, Error *error) {
    bytes_put(&copy->line, "\n", 1);
    char *text = child_ask(&copy->child, &copy->line, SIZE_MAX, seconds, error);
    copy->line.size = 0;
    if (!text && copy->child.timed_out)
        return FAIL(error, "%s; is a loop endless?", error->message);
    if (!text)
        return FAIL(error, "Python %s", error->message);
    *reply = (Wire){text + strcspn(text, " "), false};
    if (strncmp(text, "fault ", 6) != 0)
        return true;
    char *fault = wire_text(reply);
    make_lines_printable(fault);
    error_set(error, "%s", fault);
    free(fault);
    return false;
}

static bool boot(Copy *copy, Error *error) {
    const char *const modules[][2] = {{"sizes", embedded_sizes_py},
                                      {"driver", embedded_driver_py},
                                      {"loader", embedded_loader_py},
                                      {"worker", embedded_worker_py}};
    for (size_t i = 0; i < LENGTH(modules); i++) {
        wire_put_word(&copy->line, modules[i][0]);
        wire_put_text(&copy->line, modules[i][1]);
    }
    Wire reply;
    return exchange(copy, copy->seconds, &reply, error) ||
           FAIL(error, "%s. It takes python3, from 3.9, or what ADVERSARY_PYTHON names",
                error->message);
}

static void read_outline(Wire *reply, Outline *outline) {
    for (int function = 0; function < FUNCTION_COUNT; function++)
        outline->defines[function] = wire_int(reply, 0, 1);
    outline->chooses = wire_int(reply, 0, 1);
    char *path = wire_text(reply), *unknown = NULL;
    if (!*path || !atomic_compare_exchange_strong(&interpreter, &unknown, path))
        free(path);
    for (int left = wire_int(reply, 0, INT32_MAX); left > 0 && !reply->failed; left--) {
        char *key = wire_text(reply), *value = wire_text(reply);
        if (*value)
            spec_set(&outline->defaults, key, value);
        free(key);
        free(value);
    }
}

static bool load(Copy *copy, Outline *outline, Error *error) {
    const Source *source = copy->source;
    const Problem *problem = source->problem;
    Bytes *line = &copy->line;
    if (!boot(copy, error))
        return false;
    wire_put_word(line, "load");
    wire_put_text(line, source->name);
    wire_put_text(line, source->text);
    wire_put_int(line, problem->machines);
    wire_put_word(line, objective_name(problem->objective));
    const bool flags[] = {problem->decreasing, problem->knows_opt, problem->knows_sum,
                          problem_is_related(problem)};
    for (size_t i = 0; i < LENGTH(flags); i++)
        wire_put_int(line, flags[i]);
    for (size_t i = 0; i < source->parameters.count; i++) {
        wire_put_text(line, source->parameters.entries[i].key);
        wire_put_text(line, source->parameters.entries[i].value);
    }
    Wire reply;
    bool loaded = exchange(copy, copy->seconds, &reply, error);
    if (loaded && outline)
        read_outline(&reply, outline);
    if (!loaded)
        child_stop(&copy->child);
    return loaded;
}

static void close_copy(void *opened) {
    Copy *copy = opened;
    child_stop(&copy->child);
    free((char *)copy->child.command);
    bytes_clear(&copy->line);
    free(copy);
}

static void *open_copy(const Source *source, Outline *outline, Error *error) {
    Copy *copy = NEW(Copy, 1);
    *copy = (Copy){source, .child.command = command_line()};
    if (child_patience(&copy->seconds, error) && load(copy, outline, error))
        return copy;
    close_copy(copy);
    return NULL;
}

static bool ask(Copy *copy, const Call *call, Path *path, Error *error) {
    if (!copy->child.process && !load(copy, NULL, error))
        return false;
    wire_put_call(&copy->line, call);
    double steps = (double)call->jobs * copy->source->problem->machines;
    Wire reply;
    if (!exchange(copy, copy->seconds * (1 + steps / STEPS_A_TIMEOUT), &reply, error))
        return false;
    return wire_read_path(&reply, call, copy->source->problem, path) ||
           FAIL(error, "the script has disturbed the process that runs it");
}

// A batch system sends its SIGTERM to every process of a job, and the last replay is still due.
static bool call_copy(void *opened, const Call *call, Path *path, Error *error) {
    Copy *copy = opened;
    return ask(copy, call, path, error) || (!copy->child.process && stop_requested() &&
                                            !past_cutoff() && ask(copy, call, path, error));
}

static bool prepare(Algorithm *algorithm, Error *error) {
    static const Language python = {open_copy, close_copy, call_copy, 20000, 50};
    return script_prepare(algorithm, &python, error);
}

const AlgorithmType algo_python = {
    .name = "python",
    .summary = "your own, as --algo FILE.py: a function place, assign, dispatch or solve",
    .source = "the user",
    .guarantee = "none known",
    .traits = SCRIPT_TRAITS | ALGO_UNSANDBOXED,
    .parameters = (const Parameter[]){{"file", NULL, "the file's name"},
                                      {"script", NULL, "its text, which results carry"},
                                      {0}},
    .prepare = prepare,
    SCRIPT_FUNCTIONS,
};
