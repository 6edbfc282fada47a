#include "runner/review.h"

#include "algos/catalogue.h"
#include "algos/user/quote.h"
#include "core/bytes.h"
#include "core/memory.h"
#include "io/dot.h"
#include "io/strategy_json.h"
#include "runner/setup.h"
#include "verify/remarks.h"
#include "verify/strategy.h"

#include <string.h>

// One review under way.
typedef struct {
    Review *review;
    const ReviewOptions *options;
    Remarks remarks;
    Unchecked unchecked;
    Error *error;
} Reviewer;

static void leave_unchecked(Review *review, const char *key) {
    json_array_append_new(review->unchecked, json_string(key));
}

static bool has_passed(ClaimVerdict verdict) {
    return verdict == CLAIM_HOLDS || verdict == CLAIM_HOLDS_BUT_OPTIMALITY;
}

// A flag that played no part must not be taken for checked.
static bool check_algo_is_idle(const Reviewer *reviewer, const char *subject) {
    const ReviewOptions *options = reviewer->options;
    Spec given = {0};
    bool may_serve_another = options->algo && options->algo_may_be_idle &&
                             spec_parse(&given, options->algo, reviewer->error) &&
                             setup_is_outside(&given);
    spec_clear(&given);
    return !options->algo || may_serve_another ||
           FAIL(reviewer->error, "%s; --algo is only for a result against FILE.py or exec:COMMAND",
                subject);
}

// Leaves `*algorithm` null if it is not at hand and need not be.
static bool find_algorithm(const Reviewer *reviewer, Algorithm **algorithm) {
    const ReviewOptions *options = reviewer->options;
    const Sequence *sequence = &reviewer->review->sequence;
    bool outside = setup_is_outside(&sequence->algorithm);
    if (!outside && !check_algo_is_idle(reviewer, "the file names its algorithm"))
        return false;
    bool at_hand = outside ? options->algo != NULL
                           : algorithm_find(sequence->algorithm.name, reviewer->error) != NULL;
    // Without the algorithm, nothing in the file bears out an expected value.
    if (!at_hand && options->replay_optional &&
        (sequence->online_kind == ONLINE_SCHEDULE || options->mean_optional))
        return true;
    reviewer->review->used_algo = outside;
    *algorithm = setup_stored_algorithm(options->algo, sequence, reviewer->error);
    return *algorithm != NULL;
}

static void note_opponent(Review *review, const Algorithm *algorithm) {
    Sequence *sequence = &review->sequence;
    sequence->unreplayed = !algorithm;
    if (!algorithm) {
        leave_unchecked(review, "algorithm");
        return;
    }
    review->opponent = spec_text(&algorithm->spec);
    bool is_script = spec_default_file(&algorithm->spec);
    const char *stored = spec_get(&sequence->algorithm, is_script ? "script" : "command");
    if (review->used_algo &&
        (!stored ||
         strcmp(stored, spec_get(&algorithm->spec, is_script ? "script" : "command")) != 0)) {
        leave_unchecked(review, is_script ? "algorithm.script" : "algorithm.command");
        spec_copy(&sequence->algorithm, &algorithm->spec);
    }
}

static ClaimVerdict review_sequence(Reviewer *reviewer, const json_t *json) {
    Sequence *sequence = &reviewer->review->sequence;
    Error *error = reviewer->error;
    Algorithm *algorithm = NULL;
    if (!sequence_from_json(sequence, json, error) || !find_algorithm(reviewer, &algorithm))
        return CLAIM_UNUSABLE;
    ClaimVerdict verdict = verify_sequence(sequence, algorithm, reviewer->options->deadline, error);
    if (has_passed(verdict) && !verify_sequence_remarks(&reviewer->remarks, sequence, algorithm,
                                                        &reviewer->unchecked, error))
        verdict = CLAIM_REJECTED;
    note_opponent(reviewer->review, algorithm);
    ratio_copy(&reviewer->review->limit, &sequence->limit);
    sequence->limit.infinite = sequence->online.optimal = false;
    mpq_set_ui(sequence->limit.value, 0, 1);
    reviewer->review->algorithm = algorithm;
    return verdict;
}

static ClaimVerdict review_optimum(Reviewer *reviewer, const json_t *json) {
    Sequence *optimum = &reviewer->review->sequence;
    Schedule *offline = &optimum->offline;
    Error *error = reviewer->error;
    double deadline = reviewer->options->deadline;
    if (!optimum_from_json(&optimum->problem, &optimum->input, offline, json, error) ||
        !check_algo_is_idle(reviewer, "an optimum has no algorithm"))
        return CLAIM_UNUSABLE;
    // Each of these calls the schedule optimal in other words.
    const Figure *bound = remarks_figure(&reviewer->remarks, FIGURE_BOUND);
    offline->optimal |=
        optimum->problem.knows_opt ||
        (bound && !bound->number.infinite && mpq_equal(bound->number.value, offline->value));
    ClaimVerdict verdict = verify_optimum(optimum, deadline, error);
    bool confirmed = verdict == CLAIM_HOLDS && offline->optimal;
    if (has_passed(verdict) && !verify_optimum_remarks(&reviewer->remarks, optimum, confirmed,
                                                       deadline, &reviewer->unchecked, error))
        return CLAIM_REJECTED;
    return verdict;
}

// In a trimmed strategy, nothing links to them.
static void name_unreached(Review *review) {
    const Strategy *strategy = &review->strategy;
    bool *reached = NEW(bool, strategy->count);
    for (size_t at = 0; at < strategy->count; at++)
        for (size_t i = 0; i < strategy->nodes[at].next_count; i++)
            reached[strategy->nodes[at].next[i]] = true;
    size_t unreached = 0, first = 0;
    for (size_t at = 1; at < strategy->count; at++)
        if (!reached[at] && !unreached++)
            first = at;
    free(reached);
    if (unreached)
        json_array_append_new(
            review->unchecked,
            json_sprintf("nodes that no play reaches (%zu, from node %zu on)", unreached, first));
}

// From the JSON if there is any, else from the DOT text.
static ClaimVerdict review_strategy(Reviewer *reviewer, const json_t *json, const char *dot) {
    Strategy *strategy = &reviewer->review->strategy;
    Error *error = reviewer->error;
    if (!(json ? strategy_from_json(strategy, json, error)
               : dot_read_binstretch(strategy, dot, error)) ||
        !check_algo_is_idle(reviewer, "a strategy is against every algorithm"))
        return CLAIM_UNUSABLE;
    StrategyVerdict verdict = verify_strategy_and_trim(strategy, reviewer->options->threads, error);
    if (verdict == STRATEGY_PROVED)
        name_unreached(reviewer->review);
    if (verdict == STRATEGY_UNFINISHED)
        return CLAIM_UNDECIDED;
    if (verdict == STRATEGY_TOO_LARGE)
        return CLAIM_UNUSABLE;
    bool holds = verdict == STRATEGY_PROVED &&
                 verify_strategy_remarks(&reviewer->remarks, strategy, &reviewer->unchecked, error);
    return holds ? CLAIM_HOLDS : CLAIM_REJECTED;
}

static ClaimVerdict review_json(Reviewer *reviewer, const json_t *json) {
    ResultKind kind = reviewer->review->kind;
    if (kind == RESULT_OTHER) {
        error_set(reviewer->error, "\"kind\" must be \"sequence\", \"strategy\" or \"optimum\"");
        return CLAIM_UNUSABLE;
    }
    if (!remarks_from_json(&reviewer->remarks, json, kind, reviewer->error))
        return CLAIM_UNUSABLE;
    if (kind == RESULT_STRATEGY)
        return review_strategy(reviewer, json, NULL);
    return (kind == RESULT_SEQUENCE ? review_sequence : review_optimum)(reviewer, json);
}

static void note_unknown_rules(const char *name, const json_t *unread) {
    for (size_t i = 0; i < json_array_size(unread); i++) {
        char *key = copy_text(json_string_value(json_array_get(unread, i)));
        make_printable(key);
        if (!strncmp(key, "problem.", strlen("problem.")))
            fprintf(stderr, "adversary: note: %s: the unknown key %s is ignored\n", name, key);
        free(key);
    }
}

static void gather_unchecked(const Reviewer *reviewer, ClaimVerdict verdict, const char *name,
                             const json_t *json) {
    Review *review = reviewer->review;
    if (verdict == CLAIM_HOLDS_BUT_OPTIMALITY) {
        review->sequence.offline.optimal = false;
        leave_unchecked(review, "offline.optimal");
    }
    for (size_t i = 0; i < reviewer->unchecked.count; i++)
        leave_unchecked(review, reviewer->unchecked.key[i]);
    json_t *unread = result_unread_keys(json, review->kind);
    note_unknown_rules(name, unread);
    json_array_extend(review->unchecked, unread);
    json_decref(unread);
}

ClaimVerdict review_result(Review *review, const char *name, const char *text,
                           const ReviewOptions *options, Error *error) {
    *review = (Review){.kind = RESULT_STRATEGY, .unchecked = json_array()};
    sequence_init(&review->sequence);
    strategy_init(&review->strategy);
    ratio_init(&review->limit);
    bool is_dot = dot_is_binstretch(text);
    json_t *json = is_dot ? NULL : result_parse(name, text, &review->kind, error);
    if (!is_dot && !json)
        return CLAIM_UNUSABLE;
    Reviewer reviewer = {review, options, .error = error};
    remarks_init(&reviewer.remarks);
    ClaimVerdict verdict =
        json ? review_json(&reviewer, json) : review_strategy(&reviewer, NULL, text);
    if (has_passed(verdict))
        gather_unchecked(&reviewer, verdict, name, json);
    if (verdict == CLAIM_UNUSABLE)
        error_prefix(error, "%s", name);
    remarks_clear(&reviewer.remarks);
    json_decref(json);
    return verdict;
}

void review_clear(Review *review) {
    sequence_clear(&review->sequence);
    strategy_clear(&review->strategy);
    algorithm_free(review->algorithm);
    ratio_clear(&review->limit);
    free(review->opponent);
    json_decref(review->unchecked);
}

char *review_unchecked_text(const Review *review) {
    Bytes text = {0};
    size_t count = json_array_size(review->unchecked);
    for (size_t i = 0; i < count; i++) {
        const char *key = json_string_value(json_array_get(review->unchecked, i));
        bytes_put(&text, key, strlen(key));
        bytes_put(&text, i + 1 < count ? ", " : "", i + 1 < count ? 2 : 1);
    }
    if (count)
        make_printable((char *)text.data);
    return (char *)text.data;
}
