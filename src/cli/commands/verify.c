#include "cli/command.h"
#include "cli/report.h"
#include "core/budget.h"
#include "core/memory.h"
#include "io/dot.h"
#include "io/file.h"
#include "io/result.h"
#include "io/strategy_json.h"
#include "verify/sequence.h"
#include "verify/strategy.h"

#include <string.h>

// What became of one file. The text says what was proved, or else why not.
typedef struct {
    Status status;
    bool estimate;
    char *ratio; // null unless one was proved
    Error text;
} Finding;

static double deadline_of(const Options *options) {
    return options->seconds > 0 ? clock_seconds() + options->seconds : 0;
}

static Status status_of(ClaimVerdict verdict) {
    switch (verdict) {
    case CLAIM_REJECTED:
        return STATUS_NO;
    case CLAIM_UNDECIDED:
        return STATUS_UNFINISHED;
    case CLAIM_UNPLAYABLE:
        return STATUS_BAD_INPUT;
    default:
        return STATUS_DONE;
    }
}

static void state_ratio(Finding *finding, const Ratio *ratio, const char *opponent,
                        const Problem *problem, const char *remark) {
    finding->ratio = ratio_text(ratio);
    char *decimal = ratio_decimal(ratio);
    char *rules = problem_text(problem);
    bool brief = !ratio->infinite && strlen(finding->ratio) <= 60;
    error_set(&finding->text, "ratio %s%s%s against %.300s (%.600s)%s", brief ? finding->ratio : "",
              brief ? " = " : "", decimal, opponent, rules, remark);
    free(rules);
    free(decimal);
}

// --algo must not be taken for checked when the file is about another algorithm.
static bool check_algo_flag(const Options *options, const Algorithm *stored, Error *error) {
    if (!options->algo || strncmp(options->algo, "exec:", 5) == 0)
        return true;
    return FAIL(error, "the file names its algorithm, %s; --algo is only for exec:COMMAND",
                stored->type->name);
}

static void judge_sequence(Finding *finding, const Sequence *sequence, const Algorithm *algorithm,
                           const Options *options) {
    ClaimVerdict verdict =
        verify_sequence(sequence, algorithm, deadline_of(options), &finding->text);
    finding->status = status_of(verdict);
    if (finding->status != STATUS_DONE)
        return;
    finding->estimate = sequence->online_kind == ONLINE_ESTIMATE;
    const char *remark = "";
    if (finding->estimate)
        remark = "; the samples were drawn again and agree, but they are not a proof";
    else if (verdict == CLAIM_HOLDS_BUT_OPTIMALITY)
        remark = "; that the offline schedule is optimal was not checked, and the bound does not "
                 "need it";
    char *name = spec_text(&algorithm->spec);
    state_ratio(finding, &sequence->ratio, name, &sequence->problem, remark);
    free(name);
}

static void check_sequence(Finding *finding, const json_t *json, const Options *options) {
    Sequence sequence;
    sequence_init(&sequence);
    Algorithm *algorithm = NULL;
    if (sequence_from_json(&sequence, json, &finding->text))
        algorithm = setup_stored_algorithm(options, &sequence, &finding->text);
    if (algorithm && check_algo_flag(options, algorithm, &finding->text))
        judge_sequence(finding, &sequence, algorithm, options);
    algorithm_free(algorithm);
    sequence_clear(&sequence);
}

static void judge_optimum(Finding *finding, const Problem *problem, const Input *input,
                          const Schedule *offline, const Options *options) {
    ClaimVerdict verdict =
        verify_optimum(problem, input, offline, deadline_of(options), &finding->text);
    finding->status = status_of(verdict);
    if (finding->status != STATUS_DONE)
        return;
    const char *remark = offline->optimal ? "none is better" : "it is not claimed to be optimal";
    if (verdict == CLAIM_HOLDS_BUT_OPTIMALITY)
        remark = "that none is better was not checked; --time allows a longer try";
    char *value = rational_text(offline->value);
    char *rules = problem_text(problem);
    error_set(&finding->text, "a schedule of value %.200s (%.600s); %s", value, rules, remark);
    free(rules);
    free(value);
}

static void check_optimum(Finding *finding, const json_t *json, const Options *options) {
    Problem problem;
    problem_init(&problem, MAKESPAN, 1);
    Input input = {0};
    Schedule offline;
    schedule_init(&offline);
    if (optimum_from_json(&problem, &input, &offline, json, &finding->text))
        judge_optimum(finding, &problem, &input, &offline, options);
    schedule_clear(&offline);
    input_clear(&input);
    problem_clear(&problem);
}

// From the JSON if there is any, else from the DOT text.
static void check_strategy(Finding *finding, const json_t *json, const char *dot) {
    Strategy strategy;
    strategy_init(&strategy);
    if (json ? strategy_from_json(&strategy, json, &finding->text)
             : dot_read_binstretch(&strategy, dot, &finding->text)) {
        StrategyVerdict verdict = verify_strategy(&strategy, &finding->text);
        if (verdict != STRATEGY_TOO_LARGE)
            finding->status = verdict == STRATEGY_PROVED ? STATUS_DONE : STATUS_NO;
        if (verdict == STRATEGY_PROVED)
            state_ratio(finding, &strategy.ratio, "every deterministic algorithm",
                        &strategy.problem, "");
    }
    strategy_clear(&strategy);
}

static void check_json(Finding *finding, const json_t *json, ResultKind kind,
                       const Options *options) {
    if (kind == RESULT_SEQUENCE)
        check_sequence(finding, json, options);
    else if (kind == RESULT_OPTIMUM)
        check_optimum(finding, json, options);
    else if (kind == RESULT_STRATEGY)
        check_strategy(finding, json, NULL);
    else
        error_set(&finding->text, "only a sequence, a strategy or an optimum can be verified");
}

static void check_file(Finding *finding, const char *path, const Options *options) {
    *finding = (Finding){.status = STATUS_BAD_INPUT};
    char *text = file_read_text(path, &finding->text);
    if (!text)
        return;
    ResultKind kind = RESULT_OTHER;
    bool is_dot = dot_is_binstretch(text);
    json_t *json = is_dot ? NULL : result_parse(file_name(path), text, &kind, &finding->text);
    if (is_dot)
        check_strategy(finding, NULL, text);
    free(text);
    if (json)
        check_json(finding, json, kind, options);
    if ((json || is_dot) && finding->status == STATUS_BAD_INPUT)
        error_prefix(&finding->text, "%s", file_name(path));
    json_decref(json);
}

static void report(const Finding *finding, const char *path, const Options *options, json_t *rows) {
    const char *const words[] = {"verified", "rejected", "unreadable", "undecided"};
    const char *word = finding->estimate ? "estimate" : words[finding->status];
    if (options->json)
        json_array_append_new(rows, json_pack("{s:o*, s:s, s:s*, s:o*}", "file", json_string(path),
                                              "verdict", word, "ratio", finding->ratio, "detail",
                                              json_string(finding->text.message)));
    else if (finding->status != STATUS_BAD_INPUT &&
             (!options->quiet || finding->status != STATUS_DONE))
        printf("%s: %s: %s\n", path, word, finding->text.message);
}

static Status run(const Options *options, Error *error) {
    const int gravity[] = {0, 2, 3, 1}; // by status
    Status worst = STATUS_DONE;
    json_t *rows = json_array();
    size_t unreadable = 0;
    for (size_t i = 0; i < options->operand_count; i++) {
        Finding finding;
        check_file(&finding, options->operands[i], options);
        report(&finding, options->operands[i], options, rows);
        if (finding.status == STATUS_BAD_INPUT) {
            if (unreadable++ > 0) // main prints the last one
                fprintf(stderr, "adversary: %s\n", error->message);
            *error = finding.text;
        }
        if (gravity[finding.status] > gravity[worst])
            worst = finding.status;
        free(finding.ratio);
    }
    json_t *result = result_new("verdicts");
    json_object_set_new(result, "files", rows);
    if (!report_result(options, result, error))
        worst = STATUS_BAD_INPUT;
    json_decref(result);
    return worst;
}

const Command command_verify = {
    .name = "verify",
    .usage = "FILE...",
    .summary = "check exported results",
    .details = "Checks sequences, strategies, optima and the DOT trees of bohm/binstretch in exact "
               "arithmetic, with no search code. A sequence is replayed against its algorithm. A "
               "cover promise and a claim of optimality are confirmed by a small search of the "
               "checker's own, which --time extends. The status is 1 for a rejected claim, 2 for a "
               "malformed file and 3 for a promise that is still undecided. A command named in a "
               "file is run only if --algo gives it.",
    .flags = "algo time json quiet",
    .examples = "adversary verify result.json\n"
                "adversary verify --quiet results/*.json\n"
                "adversary verify mine.json --algo 'exec:python3 mine.py'",
    .least_operands = 1,
    .most_operands = -1,
    .run = run,
};
