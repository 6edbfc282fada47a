#include "io/explain.h"
#include "adversary/search/polish/tight.h"
#include "cli/present.h"
#include "io/file.h"
#include "io/program_json.h"

#include <string.h>

// A program claims nothing, so one that is malformed is only left out.
static bool read_program(Program *program, const char *text) {
    ResultKind kind;
    Error ignored;
    json_t *json = result_parse("", text, &kind, &ignored);
    bool read = program_from_json(program, json_object_get(json, "program"), &ignored);
    json_decref(json);
    return read;
}

static void explain_review(Document *document, const Review *review, const char *text) {
    if (review->kind == RESULT_STRATEGY) {
        explain_strategy(document, &review->strategy);
        return;
    }
    Comparisons tight = {0};
    if (review->algorithm)
        tight_find(&tight, review->algorithm, &review->sequence);
    else
        tight.obstacle = "the algorithm was not run. Name it with --algo to trace it";
    explain_sequence(document, &review->sequence, &review->limit, &tight);
    comparisons_clear(&tight);
    Program program;
    if (review->kind == RESULT_SEQUENCE && read_program(&program, text))
        explain_program(document, &program, review->sequence.problem.objective);
}

static Status explain(FILE *out, void *context, const Options *options, char *text, Error *error) {
    Document *document = context;
    document->out = out;
    if (!present_is_result(text)) {
        error_set(error,
                  "%s is not a result. 'adversary run' makes one of a job list, and 'adversary "
                  "show' plots a sweep or a log",
                  file_name(options->operands[0]));
        return STATUS_BAD_INPUT;
    }
    Review review;
    Status status = present_review(&review, options, text, "explained", true, error);
    if (status == STATUS_DONE)
        explain_review(document, &review, text);
    review_clear(&review);
    return status;
}

static Status run(const Options *options, Error *error) {
    FormatName format = present_format(options);
    Document document = {.columns = present_columns(options)};
    document.latex = !strcasecmp(format.text, "latex") || !strcasecmp(format.text, "tex");
    if (document.latex || !strcasecmp(format.text, "text") || !strcasecmp(format.text, "txt"))
        return present(options, explain, &document, error);
    error_set(error,
              "explain writes text or LaTeX, not %s; end the name with .txt or .tex, or give "
              "--format text or latex. 'adversary show' draws pictures",
              format.text);
    return STATUS_BAD_INPUT;
}

const Command command_explain = {
    .name = "explain",
    .usage = "FILE [-o PAGE]",
    .summary = "say on about a page why a result works",
    .details = "For a sequence: its phases, what each does to the loads, how it ends, the "
               "algorithm's comparisons that are tight, and the search's program. For a strategy: "
               "the main line, and why each "
               "other reply loses. A ratio that seems to approach an irrational number gets a "
               "closed form or a polynomial, marked as a guess. It prints text, or LaTeX for "
               "\\input if the name given to -o ends in .tex. A result is first checked as by "
               "verify. A Python file or a command named in it is run only if --algo gives it.",
    .flags = "algo time threads output format",
    .examples = "adversary explain result.json\n"
                "adversary explain result.json --algo mine.py\n"
                "adversary explain strategy.json -o strategy.tex",
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
