// A user's algorithm as a program in any language, one process for each thread. The program sees a
// whole input at once, so before an export it is shown the prefixes too.
#include "algos/algorithm.h"
#include "algos/player.h"
#include "algos/user/child.h"
#include "algos/user/exec/protocol.h"
#include "algos/user/quote.h"
#include "algos/user/stock.h"
#include "core/budget.h"
#include "core/memory.h"

#include <math.h>
#include <string.h>

enum {
    AUDITED_JOBS = 1 << 23, // over all prefixes: each one of an input of up to 4096 jobs
    BRIEF_PREFIXES = 32,
    REPEATS = 8,             // before a changed answer is put down to look-ahead and not to chance
    JOBS_A_TIMEOUT = 100000, // each so many jobs allow the program its time once more
    REPLY_BYTES = 1 << 16,
    REPLY_BYTES_A_JOB = 32,
    SHOWN_BYTES = 600,
};

static const double brief_audit_seconds = 0.03; // it stops at the first prefix after these
static const Cost guess_cost = {40000, 600};

typedef struct {
    const char *command;
    double seconds;
    Stock processes; // of ExecWorkspace
} ExecProgram;

typedef struct {
    ExecProgram *program;
    Child player, witness;
    Bytes line;
    Amount *work; // of each machine
} ExecWorkspace;

static bool prepare(Algorithm *algorithm, Error *error) {
    ExecProgram *program = algorithm->rule;
    stock_init(&program->processes);
    program->command = spec_get(&algorithm->spec, "command");
    if (!program->command || !program->command[strspn(program->command, " ")])
        return FAIL(error, "exec needs a command, as in --algo 'exec:python3 mine.py'");
    algorithm->traits |= spec_get(&algorithm->spec, "offline") ? ALGO_OFFLINE : 0;
    algorithm->cost = guess_cost;
    return child_patience(&program->seconds, error);
}

static void end_processes(void *workspace) {
    ExecWorkspace *work = workspace;
    child_stop(&work->player);
    child_stop(&work->witness);
    bytes_clear(&work->line);
    free(work->work);
    free(work);
}

static void dispose(void *rule) {
    stock_clear(&((ExecProgram *)rule)->processes, end_processes);
}

static void *open_workspace(const Algorithm *algorithm, Error *error) {
    ExecProgram *program = algorithm->rule;
    ExecWorkspace *work = stock_take(&program->processes);
    if (work)
        return work;
    work = NEW(ExecWorkspace, 1);
    work->program = program;
    work->player.command = work->witness.command = program->command;
    work->work = NEW(Amount, algorithm->problem.machines);
    return work;
}

static void close_workspace(void *workspace) {
    stock_put(&((ExecWorkspace *)workspace)->program->processes, workspace);
}

static void append_line(Error *error, const char *label, const void *text, size_t size) {
    char shown[SHOWN_BYTES + 1];
    snprintf(shown, sizeof shown, "%.*s", (int)MIN(size, SHOWN_BYTES), (const char *)text);
    make_printable(shown);
    error_set(error, "%s\n  %s %s%s", error->message, label, shown,
              size > SHOWN_BYTES ? " ..." : "");
}

static bool explain(const Algorithm *algorithm, const ExecWorkspace *work, Error *error) {
    const ExecProgram *program = algorithm->rule;
    append_line(error, "input: ", work->line.data, work->line.size - 1);
    return FAIL_AT(error, "exec:%.200s", program->command);
}

// Where the child puts the first `count` jobs.
static bool ask(const Algorithm *algorithm, ExecWorkspace *work, Child *child, const Feed *feed,
                size_t count, int *machine, Error *error) {
    const ExecProgram *program = algorithm->rule;
    protocol_write(&work->line, &algorithm->problem, feed, count);
    double seconds = program->seconds * (1 + (double)count / JOBS_A_TIMEOUT);
    size_t limit = REPLY_BYTES + REPLY_BYTES_A_JOB * count;
    const char *reply = child_ask(child, &work->line, limit, seconds, error);
    // A batch system sends its SIGTERM to every process of a job, and the last replay is still due.
    if (!reply && !child->timed_out && stop_requested())
        reply = child_ask(child, &work->line, limit, seconds, error);
    if (child->timed_out)
        error_set(error, "%s. It must end each answer with a newline and flush its output",
                  error->message);
    if (reply && protocol_read(reply, algorithm->problem.machines, count, machine, error))
        return true;
    explain(algorithm, work, error);
    if (reply)
        append_line(error, "answer:", reply, strlen(reply));
    child_stop(child);
    return false;
}

static bool play(const Algorithm *algorithm, void *workspace, const Feed *feed, Outcome *outcome,
                 Error *error) {
    ExecWorkspace *work = workspace;
    if (feed->count > 0 &&
        !ask(algorithm, work, &work->player, feed, feed->count, outcome->machine, error))
        return false;
    outcome->value = feed_value(feed, outcome->machine, &algorithm->problem, work->work);
    return true;
}

static size_t first_difference(const int *a, const int *b, size_t count) {
    size_t job = 0;
    while (job < count && a[job] == b[job])
        job++;
    return job;
}

// Asks `times` more about the first `count` jobs; `scratch` has room for them.
static bool check_repeats(const Algorithm *algorithm, ExecWorkspace *work, const Feed *feed,
                          size_t count, const int *before, int times, int *scratch, Error *error) {
    for (int turn = 0; turn < times; turn++) {
        Child *child = turn % 2 ? &work->player : &work->witness;
        if (!ask(algorithm, work, child, feed, count, scratch, error))
            return false;
        size_t job = first_difference(before, scratch, count);
        if (job == count)
            continue;
        error_set(error,
                  "it is not deterministic: on the same input it put job %zu on machine %d and "
                  "then on machine %d. Start each line afresh, with a fixed seed",
                  job + 1, before[job], scratch[job]);
        return explain(algorithm, work, error);
    }
    return true;
}

static bool check_prefix(const Algorithm *algorithm, ExecWorkspace *work, const Feed *feed,
                         size_t count, const int *whole, int *scratch, Error *error) {
    int *part = scratch + feed->count;
    if (!ask(algorithm, work, &work->player, feed, count, part, error))
        return false;
    size_t job = first_difference(whole, part, count);
    if (job == count)
        return true;
    if (!check_repeats(algorithm, work, feed, count, part, REPEATS, scratch, error) ||
        !check_repeats(algorithm, work, feed, feed->count, whole, REPEATS, scratch, error))
        return false;
    error_set(error,
              "it looks ahead: it put job %zu on machine %d, but on machine %d when the input "
              "ended after job %zu. An online algorithm places each job before it sees the next; "
              "--offline allows this",
              job + 1, whole[job], part[job], count);
    return explain(algorithm, work, error);
}

// The witness is a second process, which shows up a seed or a hash order drawn at start-up.
// The prefixes come in an order that spreads evenly however soon it ends.
static bool audit(const Algorithm *algorithm, void *workspace, const Feed *feed,
                  const Outcome *outcome, Scrutiny scrutiny, Error *error) {
    size_t count = feed->count;
    if (count == 0)
        return true;
    bool brief = scrutiny == SCRUTINY_BRIEF;
    int *scratch = NEW(int, 2 * count);
    bool online = check_repeats(algorithm, workspace, feed, count, outcome->machine, brief ? 1 : 2,
                                scratch, error);
    size_t left = algorithm->traits & ALGO_OFFLINE ? 0
                  : brief                          ? BRIEF_PREFIXES
                                                   : 2 * AUDITED_JOBS / count + 1;
    double patience = brief ? clock_seconds() + brief_audit_seconds : INFINITY;
    for (size_t gap = (size_t)1 << (63 - __builtin_clzll(count)); gap > 0; gap /= 2)
        for (size_t prefix = gap; online && left > 0 && prefix < count; prefix += 2 * gap) {
            online =
                check_prefix(algorithm, workspace, feed, prefix, outcome->machine, scratch, error);
            left = clock_seconds() < patience ? left - 1 : 0;
        }
    free(scratch);
    return online;
}

const AlgorithmType algo_exec = {
    .name = "exec",
    .summary = "your own, as --algo exec:COMMAND: a program that answers lines of JSON",
    .source = "the user",
    .guarantee = "none known",
    .traits = ALGO_RELATED | ALGO_ABSOLUTE_SIZES | ALGO_UNTRACED | ALGO_SEES_PROMISES | ALGO_USERS |
              ALGO_UNSANDBOXED,
    .parameters = (const Parameter[]){{"command", NULL, "run by /bin/sh"},
                                      {"offline", NULL, "set by --offline: it may look ahead"},
                                      {0}},
    .rule_size = sizeof(ExecProgram),
    .prepare = prepare,
    .dispose = dispose,
    .open = open_workspace,
    .close = close_workspace,
    .play = play,
    .audit = audit,
};
