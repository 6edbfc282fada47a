// A user's algorithm as a Lua function. Exact and traced runs call it on numbers with overloaded
// operators. A search's guesses go through a tree of its past decisions, or else call it on floats.
#include "algos/algorithm.h"
#include "algos/user/lua/equality.h"
#include "algos/user/lua/script.h"
#include "algos/user/quote.h"
#include "core/memory.h"

#include <string.h>

enum { MAX_RESTARTS = 256, SHOWN_NUMBERS = 40 };

typedef struct {
    char *name, *source, *rewritten;
} Script;

typedef struct {
    Sandbox *exact, *plain;
    Decisions decisions;
    Question question;
    Amount *inputs;
    int input_count;
    int *slot; // on related machines: the board's slot for each of the script's loads
} LuaWorkspace;

static void name_script(const Script *script, Error *error) {
    if (!strstr(error->message, script->name))
        error_prefix(error, "%s", script->name);
}

static Sandbox *open_script(const Algorithm *algorithm, bool plain, Error *error) {
    const Script *script = algorithm->rule;
    Sandbox *sandbox = script_open(script->name, plain ? script->source : script->rewritten,
                                   &algorithm->problem, plain, error);
    if (!sandbox)
        name_script(script, error);
    return sandbox;
}

static bool prepare(Algorithm *algorithm, Error *error) {
    Script *script = algorithm->rule;
    const char *file = spec_get(&algorithm->spec, "file");
    const char *source = spec_get(&algorithm->spec, "script");
    if (!source)
        return FAIL(error, "the Lua script is missing; name its file, as in --algo mine.lua");
    script->name = copy_text(file ? file : "script.lua");
    make_printable(script->name);
    script->source = format_text("%s%s", source[0] == '#' ? "--" : "", source); // as in #!/bin/lua
    Sandbox *trial = open_script(algorithm, true, error);
    if (!trial)
        return false;
    sandbox_free(trial);
    script->rewritten = equality_rewrite(script->source);
    return true;
}

static void dispose(void *rule) {
    Script *script = rule;
    free(script->name);
    free(script->source);
    free(script->rewritten);
}

static void close_workspace(void *workspace) {
    LuaWorkspace *work = workspace;
    sandbox_free(work->exact);
    sandbox_free(work->plain);
    decisions_clear(&work->decisions);
    free(work->inputs);
    free(work->slot);
    free(work);
}

static void *open_workspace(const Algorithm *algorithm, Error *error) {
    const Problem *problem = &algorithm->problem;
    bool related = problem_is_related(problem);
    LuaWorkspace *work = NEW(LuaWorkspace, 1);
    work->input_count = problem->machines * (related ? 2 : 1) + INPUT_SPEEDS;
    work->inputs = NEW(Amount, work->input_count);
    work->slot = related ? NEW(int, problem->machines) : NULL;
    work->question = (Question){problem, work->inputs};
    decisions_init(&work->decisions, work->input_count);
    if ((work->exact = open_script(algorithm, false, error)) &&
        (work->plain = open_script(algorithm, true, error)))
        return work;
    close_workspace(work);
    return NULL;
}

// A board of related machines is not sorted, but a script is promised ascending loads.
static void pose_related(LuaWorkspace *work, const Board *board) {
    int *slot = work->slot;
    for (int next = 0; next < board->machines; next++) {
        int at = next;
        for (; at > 0 && amount_lt(board->load[next], board->load[slot[at - 1]]); at--)
            slot[at] = slot[at - 1];
        slot[at] = next;
    }
    const Amount *speed = board->setting.speed;
    for (int i = 0; i < board->machines; i++) {
        work->inputs[i] = board->load[slot[i]];
        work->inputs[board->machines + INPUT_SPEEDS + i] = speed ? speed[slot[i]] : AMOUNT_ONE;
    }
}

static void pose(LuaWorkspace *work, const Board *board, Amount job) {
    if (work->slot)
        pose_related(work, board);
    else
        memcpy(work->inputs, board->load, board->machines * sizeof(Amount));
    Amount *rest = work->inputs + board->machines;
    rest[INPUT_JOB] = job;
    rest[INPUT_OPT] = board->setting.known_opt;
    rest[INPUT_SUM] = board->setting.known_sum;
}

static void append_numbers(Error *error, const char *label, const Amount *numbers, int count) {
    mpq_t value;
    mpq_init(value);
    error_set(error, "%s%s", error->message, label);
    for (int i = 0; i < MIN(count, SHOWN_NUMBERS); i++) {
        amount_to_mpq(value, numbers[i]);
        char *text = rational_text(value);
        error_set(error, "%s %s", error->message, text);
        free(text);
    }
    if (count > SHOWN_NUMBERS)
        error_set(error, "%s ...", error->message);
    mpq_clear(value);
}

static void explain(const Algorithm *algorithm, const LuaWorkspace *work, Error *error) {
    int machines = algorithm->problem.machines;
    const Amount *rest = work->inputs + machines;
    name_script(algorithm->rule, error);
    append_numbers(error, "\n  on job", rest + INPUT_JOB, 1);
    append_numbers(error, " with loads", work->inputs, machines);
    if (work->slot)
        append_numbers(error, ", speeds", rest + INPUT_SPEEDS, machines);
    if (algorithm->problem.knows_opt)
        append_numbers(error, ", known_opt", rest + INPUT_OPT, 1);
    if (algorithm->problem.knows_sum)
        append_numbers(error, ", known_sum", rest + INPUT_SUM, 1);
}

static int record(LuaWorkspace *work, Error *error) {
    decisions_begin(&work->decisions);
    work->exact->recording = &work->decisions;
    int answer = script_ask(work->exact, &work->question, error);
    work->exact->recording = NULL;
    answer = answer < 0 ? DECISION_OPAQUE : answer;
    decisions_end(&work->decisions, answer);
    return answer;
}

// Negative if floats give no answer. They may fail by rounding alone, so the exact run decides.
static int guess(LuaWorkspace *work, Error *error) {
    int64_t tags = 0;
    for (int i = 0; i < work->input_count; i++) {
        tags |= work->inputs[i].bits;
        work->decisions.cells[i] = (double)amount_small(work->inputs[i]);
    }
    if (!amount_is_small((Amount){tags}))
        return -1;
    int answer = decisions_follow(&work->decisions);
    if (answer == DECISION_UNSEEN)
        answer = record(work, error);
    return answer >= 0 ? answer : script_ask(work->plain, &work->question, error);
}

static int ask_exactly(const Algorithm *algorithm, const LuaWorkspace *work, Sandbox *sandbox,
                       Error *error) {
    size_t mark = amount_mark();
    int answer = script_ask(sandbox, &work->question, error);
    amount_release(mark);
    if (answer < 0)
        explain(algorithm, work, error);
    return answer;
}

static int slot_of(const LuaWorkspace *work, int answer) {
    return work->slot && answer >= 0 ? work->slot[answer] : answer;
}

static int place(const Algorithm *algorithm, void *workspace, const Board *board, Amount job,
                 Error *error) {
    LuaWorkspace *work = workspace;
    pose(work, board, job);
    int answer = board->setting.rough ? guess(work, error) : -1;
    return slot_of(work, answer >= 0 ? answer : ask_exactly(algorithm, work, work->exact, error));
}

// Each job goes to a copy of the script that has just been started, and so remembers nothing. On a
// long input the copy is restarted now and then, which still leaves it with a different past.
static bool audit(const Algorithm *algorithm, void *workspace, const Feed *feed,
                  const Outcome *outcome, Error *error) {
    LuaWorkspace *work = workspace;
    Sandbox *witness = open_script(algorithm, false, error);
    Board board;
    board_init(&board, algorithm->problem.machines);
    board_restart(&board, &feed->setting);
    size_t stride = feed->count / MAX_RESTARTS + 1;
    bool pure = witness != NULL;
    for (size_t job = 0; pure && job < feed->count; job++) {
        pose(work, &board, feed->size[job]);
        pure = job % stride != 0 || script_restart(witness, error);
        int slot = pure ? slot_of(work, ask_exactly(algorithm, work, witness, error)) : -1;
        pure = slot >= 0 && board_put(&board, slot, feed->size[job]) == outcome->machine[job];
        if (!pure && slot >= 0) {
            error_set(error, "place answered the same question in two ways, but must be a pure "
                             "function; use exec:COMMAND for an algorithm with memory");
            explain(algorithm, work, error);
        }
    }
    board_clear(&board);
    sandbox_free(witness);
    return pure;
}

const AlgorithmType algo_lua = {
    .name = "lua",
    .summary = "your own, as --algo FILE.lua: a function place(loads, job, problem)",
    .source = "the user",
    .guarantee = "none known",
    .traits = ALGO_RELATED | ALGO_ABSOLUTE_SIZES | ALGO_SEES_PROMISES,
    .parameters = (const Parameter[]){{"file", NULL, "the file's name"},
                                      {"script", NULL, "its text, which results carry"},
                                      {0}},
    .rule_size = sizeof(Script),
    .prepare = prepare,
    .dispose = dispose,
    .open = open_workspace,
    .close = close_workspace,
    .place = place,
    .audit = audit,
};
