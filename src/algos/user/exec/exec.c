// A user's algorithm as a program in any language, one process for each thread. The program sees a
// whole input at once, so before an export it is shown the prefixes too.
#include "algos/algorithm.h"
#include "algos/user/child.h"
#include "algos/user/exec/protocol.h"
#include "algos/user/quote.h"
#include "core/budget.h"
#include "core/memory.h"

#include <string.h>

enum {
    DEFAULT_SECONDS = 10,
    AUDITED_JOBS = 1 << 23, // over all prefixes: each one of an input of up to 4096 jobs
    REPEATS = 8,            // before a changed answer is put down to look-ahead and not to chance
    MOST_SECONDS = 100000000,
    JOBS_A_TIMEOUT = 100000, // each so many jobs allow the program its time once more
    REPLY_BYTES = 1 << 16,
    REPLY_BYTES_A_JOB = 32,
    SHOWN_BYTES = 600,
};

static const double SECONDS_AFTER_SIGNAL = 0.5; // only a short audit is then worth its time

typedef struct {
    const char *command;
    double seconds;
} ExecProgram;

typedef struct {
    Child player, witness;
    Bytes line;
    Board board;
    Amount *unit_speeds;
} ExecWorkspace;

static bool prepare(Algorithm *algorithm, Error *error) {
    ExecProgram *program = algorithm->rule;
    program->command = spec_get(&algorithm->spec, "command");
    if (!program->command || !program->command[strspn(program->command, " ")])
        return FAIL(error, "exec needs a command, as in --algo 'exec:python3 mine.py'");
    const char *text = getenv("ADVERSARY_EXEC_TIMEOUT");
    char *end = NULL;
    program->seconds = text ? strtod(text, &end) : DEFAULT_SECONDS;
    if (text && (*end || !(program->seconds > 0 && program->seconds < MOST_SECONDS)))
        return FAIL(error, "ADVERSARY_EXEC_TIMEOUT is '%.40s'; set it to a number of seconds",
                    text);
    return true;
}

static void *open_workspace(const Algorithm *algorithm, Error *error) {
    const ExecProgram *program = algorithm->rule;
    int machines = algorithm->problem.machines;
    ExecWorkspace *work = NEW(ExecWorkspace, 1);
    work->player.command = work->witness.command = program->command;
    board_init(&work->board, machines);
    work->unit_speeds = NEW(Amount, machines);
    for (int i = 0; i < machines; i++)
        work->unit_speeds[i] = AMOUNT_ONE;
    return work;
}

static void close_workspace(void *workspace) {
    ExecWorkspace *work = workspace;
    child_stop(&work->player);
    child_stop(&work->witness);
    bytes_clear(&work->line);
    board_clear(&work->board);
    free(work->unit_speeds);
    free(work);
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
    Setting setting = feed->setting;
    if (!setting.speed) // with speeds, a board keeps each machine in its own slot
        setting.speed = work->unit_speeds;
    board_restart(&work->board, &setting);
    for (size_t job = 0; job < feed->count; job++)
        board_put(&work->board, outcome->machine[job], feed->size[job]);
    outcome->value = board_value(&work->board, algorithm->problem.objective);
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
              "ended after job %zu. An online algorithm places each job before it sees the next",
              job + 1, whole[job], part[job], count);
    return explain(algorithm, work, error);
}

// The witness is a second process, which shows up a seed or a hash order drawn at start-up.
static bool audit(const Algorithm *algorithm, void *workspace, const Feed *feed,
                  const Outcome *outcome, Error *error) {
    size_t count = feed->count, stride = count * (count - 1) / 2 / AUDITED_JOBS + 1;
    if (count == 0)
        return true;
    int *scratch = NEW(int, 2 * count);
    bool online =
        check_repeats(algorithm, workspace, feed, count, outcome->machine, 2, scratch, error);
    double patience = clock_seconds() + SECONDS_AFTER_SIGNAL;
    for (size_t prefix = 1; online && prefix < count; prefix += stride) {
        if (stop_requested() && clock_seconds() > patience)
            online = FAIL(error, "stopped before the program had been checked for look-ahead");
        else
            online =
                check_prefix(algorithm, workspace, feed, prefix, outcome->machine, scratch, error);
    }
    free(scratch);
    return online;
}

const AlgorithmType algo_exec = {
    .name = "exec",
    .summary = "your own, as --algo exec:COMMAND: a program that answers lines of JSON",
    .source = "the user",
    .guarantee = "none known",
    .traits = ALGO_RELATED | ALGO_ABSOLUTE_SIZES | ALGO_UNTRACED | ALGO_SEES_PROMISES,
    .parameters = (const Parameter[]){{"command", NULL, "run by /bin/sh"}, {0}},
    .rule_size = sizeof(ExecProgram),
    .prepare = prepare,
    .open = open_workspace,
    .close = close_workspace,
    .play = play,
    .audit = audit,
};
