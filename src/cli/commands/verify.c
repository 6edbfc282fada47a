#include "cli/command.h"
#include "cli/report.h"
#include "core/budget.h"
#include "core/json_bytes.h"
#include "core/memory.h"
#include "io/file.h"
#include "runner/review.h"

#include <string.h>

// What became of one file. The text says what was proved, or else why not.
typedef struct {
    Status status;
    bool estimate, used_algo;
    char *ratio;          // null unless one was proved
    json_t *unchecked;    // null unless the status is 0
    char *unchecked_text; // null if there is nothing to name
    Error text;
} Finding;

static Status status_of(ClaimVerdict verdict, ResultKind kind) {
    switch (verdict) {
    case CLAIM_HOLDS:
        return STATUS_DONE;
    case CLAIM_HOLDS_BUT_OPTIMALITY: // which is all that an optimum is about
        return kind == RESULT_OPTIMUM ? STATUS_UNFINISHED : STATUS_DONE;
    case CLAIM_REJECTED:
        return STATUS_NO;
    case CLAIM_UNDECIDED:
        return STATUS_UNFINISHED;
    default:
        return STATUS_BAD_INPUT;
    }
}

static void state_ratio(Finding *finding, const Ratio *ratio, const char *opponent,
                        const Problem *problem) {
    finding->ratio = ratio_text(ratio);
    char *rules = problem_text(problem);
    error_set(&finding->text, "ratio %s against %.300s (%.600s)%s", ratio_numeral(ratio).text,
              opponent, rules,
              finding->estimate
                  ? "; the samples were drawn again and agree, but they are not a proof"
                  : "");
    free(rules);
}

static void state_optimum(Finding *finding, const Sequence *optimum) {
    char *rules = problem_text(&optimum->problem);
    error_set(&finding->text, "a schedule of value %s (%.600s); %s",
              numeral(optimum->offline.value).text, rules,
              optimum->offline.optimal ? "none is better" : "it is not claimed to be optimal");
    free(rules);
}

static void state_proof(Finding *finding, const Review *review) {
    const Sequence *sequence = &review->sequence;
    const Strategy *strategy = &review->strategy;
    finding->estimate = sequence->online_kind == ONLINE_ESTIMATE;
    finding->unchecked = json_incref(review->unchecked);
    finding->unchecked_text = review_unchecked_text(review);
    if (review->kind == RESULT_SEQUENCE)
        state_ratio(finding, &sequence->ratio, review->opponent, &sequence->problem);
    else if (review->kind == RESULT_STRATEGY)
        state_ratio(finding, &strategy->ratio, "every deterministic algorithm", &strategy->problem);
    else
        state_optimum(finding, sequence);
}

static void check_file(Finding *finding, const char *path, const ReviewOptions *how) {
    *finding = (Finding){.status = STATUS_BAD_INPUT};
    char *text = file_read_text(path, &finding->text);
    if (!text)
        return;
    Review review;
    ClaimVerdict verdict = review_result(&review, file_name(path), text, how, &finding->text);
    finding->status = status_of(verdict, review.kind);
    finding->used_algo = review.used_algo;
    if (finding->status == STATUS_DONE)
        state_proof(finding, &review);
    review_clear(&review);
    free(text);
}

static void finding_clear(Finding *finding) {
    free(finding->ratio);
    free(finding->unchecked_text);
    json_decref(finding->unchecked);
}

// Silence stands for a proof of the whole file.
static void break_silence(const Finding *finding, const char *path) {
    if (finding->estimate)
        fprintf(stderr, "adversary: note: %s: an estimate is not a proof\n", file_name(path));
    if (finding->unchecked_text)
        fprintf(stderr, "adversary: note: %s: not checked: %s\n", file_name(path),
                finding->unchecked_text);
}

static void report(const Finding *finding, const char *path, const Options *options, json_t *rows) {
    const char *const words[] = {"verified", "rejected", "unreadable", "undecided"};
    const char *word = finding->estimate ? "estimate" : words[finding->status];
    const char *unchecked = finding->unchecked_text;
    char *detail = format_text("%s%s%s", finding->text.message, unchecked ? "; not checked: " : "",
                               unchecked ? unchecked : "");
    if (options->quiet)
        break_silence(finding, path);
    if (options->json)
        json_array_append_new(rows, json_pack("{s:o*, s:s, s:s*, s:o*, s:O*}", "file",
                                              json_legible_string(path), "verdict", word, "ratio",
                                              finding->ratio, "detail", json_legible_string(detail),
                                              "unchecked", finding->unchecked));
    else if (finding->status != STATUS_BAD_INPUT &&
             (!options->quiet || finding->status != STATUS_DONE))
        printf("%s: %s: %s\n", path, word, detail);
    free(detail);
}

static Status run(const Options *options, Error *error) {
    const int gravity[] = {0, 2, 3, 1}; // by status
    Status worst = STATUS_DONE;
    json_t *rows = json_array();
    size_t unreadable = 0;
    ReviewOptions how = {.algo = options->algo, .threads = options->threads};
    bool used_algo = false;
    for (size_t i = 0; i < options->operand_count; i++) {
        Finding finding;
        how.deadline = sweep_share(options_deadline(options, 0), (int)(options->operand_count - i));
        // By the last file, --algo must have served.
        how.algo_may_be_idle = used_algo || i + 1 < options->operand_count;
        check_file(&finding, options->operands[i], &how);
        used_algo |= finding.used_algo;
        report(&finding, options->operands[i], options, rows);
        fflush(stdout);
        if (finding.status == STATUS_BAD_INPUT) {
            if (unreadable++ > 0) // main prints the last one
                fprintf(stderr, "adversary: %s\n", error->message);
            *error = finding.text;
        }
        if (gravity[finding.status] > gravity[worst])
            worst = finding.status;
        finding_clear(&finding);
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
               "promised optimum and a claim of optimality are confirmed by a small search of the "
               "checker's own, which --time extends. Status 0 means that every claim was checked "
               "or is named as not checked. The status is 1 for a rejected claim, 2 for a "
               "malformed file and 3 for a promise or an optimum that is still undecided. A "
               "command named in a file is run only if --algo gives it.",
    .flags = "algo time threads json quiet",
    .examples = "adversary verify result.json\n"
                "adversary verify --quiet results/*.json\n"
                "adversary verify mine.json --algo 'exec:python3 mine.py'",
    .least_operands = 1,
    .most_operands = -1,
    .run = run,
};
