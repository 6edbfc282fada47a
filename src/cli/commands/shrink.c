#include "adversary/search/shrink/shrink.h"
#include "adversary/search/scoring/proof.h"
#include "cli/command.h"
#include "cli/commands/shrink_strategy.h"
#include "cli/report.h"
#include "core/budget.h"
#include "io/file.h"
#include "io/result.h"

static const double default_seconds = 10;
static const double work_a_second = 3e8; // ends well inside the time, and so reproducibly

static bool read_sequence(const char *path, const json_t *json, ResultKind kind, Sequence *sequence,
                          Error *error) {
    bool read =
        kind == RESULT_SEQUENCE
            ? sequence_from_json(sequence, json, error)
            : FAIL(error, "only a sequence or a strategy can be shrunk; 'adversary run' makes one");
    if (read && sequence->online_kind == ONLINE_ESTIMATE)
        read = FAIL(error, "its ratio is an estimate, so there is no exact ratio to keep");
    return read || FAIL_AT(error, "%s", file_name(path));
}

// The file's own claims are not trusted: the ratio to keep is computed again.
static bool prove_again(Sequence *sequence, const Sequence *stored, const Space *space,
                        Error *error) {
    draft_from_input(sequence, space, &stored->problem.speeds, &stored->input,
                     schedule_fits(&stored->offline, &stored->input, space->machines)
                         ? stored->offline.machine
                         : NULL);
    return draft_prove(sequence, space, PROOF_PACKING_WORK, 0, error);
}

static Status simplify(const Options *options, const Sequence *stored, Arena *arena, Error *error) {
    Sequence sequence;
    sequence_init(&sequence);
    Status status = STATUS_BAD_INPUT;
    if (!prove_again(&sequence, stored, arena->space, error)) {
        error_prefix(error, "%s", file_name(options->operands[0]));
    } else if (options->has_target && ratio_compare(&sequence.ratio, &options->target) < 0) {
        error_set(error,
                  "%s: its ratio %.9g is below the target; 'adversary search --start' can raise it",
                  file_name(options->operands[0]), ratio_to_double(&sequence.ratio));
    } else {
        double seconds = options->seconds > 0 ? options->seconds : default_seconds;
        Effort effort = {.eval_limit = options->evals ? options->evals : UINT64_MAX,
                         .work_limit = (uint64_t)(seconds * work_a_second),
                         .deadline = options_deadline(options, default_seconds)};
        arena_begin(arena, &effort, options->seed, 0);
        shrink(arena, &sequence, options->has_target ? &options->target : &sequence.ratio);
        if (arena->effort.failed)
            *error = arena->effort.error;
        else if (report_sequence(options, &sequence, arena->space->algorithm, NULL, error))
            status = STATUS_DONE;
        if (status == STATUS_DONE && !options->json)
            printf("Shrunk from %zu jobs to %zu.\n", stored->input.size.count,
                   sequence.input.size.count);
    }
    sequence_clear(&sequence);
    return status;
}

static Status shrink_sequence(const Options *options, const json_t *json, ResultKind kind,
                              Error *error) {
    Sequence stored;
    sequence_init(&stored);
    Algorithm *algorithm = NULL;
    if (read_sequence(options->operands[0], json, kind, &stored, error)) {
        // The promised values scale with the jobs.
        mpq_set_ui(stored.problem.known_opt, 0, 1);
        mpq_set_ui(stored.problem.known_sum, 0, 1);
        algorithm = setup_stored_algorithm(options->algo, &stored, error);
        if (!algorithm)
            error_prefix(error, "%s", file_name(options->operands[0]));
    }
    Space space = {0};
    Arena arena = {0};
    Status status = STATUS_BAD_INPUT;
    if (algorithm)
        algorithm_study(algorithm, NULL);
    if (algorithm && space_init(&space, algorithm, 0, 0, error) &&
        arena_open(&arena, &space, options->memory, error))
        status = simplify(options, &stored, &arena, error);
    arena_close(&arena);
    space_clear(&space);
    algorithm_free(algorithm);
    sequence_clear(&stored);
    return status;
}

static Status run(const Options *options, Error *error) {
    ResultKind kind = RESULT_OTHER;
    json_t *json = result_read(options->operands[0], &kind, error);
    if (!json)
        return STATUS_BAD_INPUT;
    Status status =
        kind == RESULT_STRATEGY
            ? shrink_strategy(options, json, options_deadline(options, default_seconds), error)
            : shrink_sequence(options, json, kind, error);
    json_decref(json);
    return status;
}

const Command command_shrink = {
    .name = "shrink",
    .usage = "FILE",
    .summary = "simplify a sequence or a strategy and keep its ratio",
    .details =
        "Looks for the fewest jobs, and then the smallest whole numbers, that keep the ratio "
        "of the result in FILE, or --target if that is given. A lower target gives much "
        "smaller numbers. It takes up to 10s unless --time says otherwise.",
    .flags = "target algo time evals memory seed output json quiet",
    .examples = "adversary shrink result.json -o small.json\n"
                "adversary shrink result.json --target 1.83",
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
