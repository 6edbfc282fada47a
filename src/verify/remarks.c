#include "verify/remarks.h"

#include "verify/optimality.h"

#include <stdlib.h>

static bool leave_unchecked(Unchecked *unchecked, const char *key) {
    unchecked->key[unchecked->count++] = key;
    return true;
}

static int compare(const Figure *figure, const mpq_t number) {
    return figure->number.infinite ? 1 : mpq_cmp(figure->number.value, number);
}

// Fails with "KEY is stated as ..., but FACT ...".
static bool contradict(const char *key, const Figure *figure, const char *fact, const Ratio *actual,
                       Error *error) {
    char *stated = figure->places ? rational_decimal(figure->number.value, figure->places)
                                  : ratio_text(&figure->number);
    char *truth = ratio_text(actual);
    error_set(error, "\"%s\" is stated as %.200s, but %s %.200s", key, stated, fact, truth);
    free(stated);
    free(truth);
    return false;
}

// The figure is the number, or the number cut off after the places shown.
static bool check_figure(const char *key, const Figure *figure, const char *fact,
                         const Ratio *actual, Error *error) {
    if (!figure)
        return true;
    Ratio shown;
    ratio_init(&shown);
    ratio_copy(&shown, actual);
    if (figure->places) {
        mpz_ui_pow_ui(mpq_denref(shown.value), 10, (unsigned long)figure->places);
        mpz_mul(mpq_numref(shown.value), mpq_numref(shown.value), mpq_denref(shown.value));
        mpz_fdiv_q(mpq_numref(shown.value), mpq_numref(shown.value), mpq_denref(actual->value));
        mpq_canonicalize(shown.value);
    }
    bool same = ratio_compare(&figure->number, &shown) == 0;
    ratio_clear(&shown);
    return same || contradict(key, figure, fact, actual, error);
}

// What a paper claims is not the checker's to know; but the row must be about this file. Against a
// distribution it gives the expectation over all draws, of which the file holds one.
static bool check_published(const Remarks *remarks, const Problem *problem, const Ratio *ratio,
                            Unchecked *unchecked, Error *error) {
    if (!remarks->published)
        return true;
    const Figure *machines = remarks_figure(remarks, FIGURE_MACHINES);
    const Figure *computed = remarks_figure(remarks, FIGURE_COMPUTED);
    const Figure *mean = remarks_figure(remarks, FIGURE_EXPECTATION);
    if (machines && mpq_cmp_si(machines->number.value, problem->machines, 1) != 0)
        return FAIL(error, "\"published\" is for other machines than the %d here",
                    problem->machines);
    return (!ratio || check_figure("published.computed", computed,
                                   mean ? "the expectation is" : "the ratio is",
                                   mean ? &mean->number : ratio, error)) &&
           leave_unchecked(unchecked, "published");
}

// That no input on the grid does better would take the search itself; but this one must be on it.
static bool check_exhaustive(const Remarks *remarks, const Numbers *sizes, Unchecked *unchecked,
                             Error *error) {
    const Figure *grid = remarks_figure(remarks, FIGURE_GRID);
    const Figure *most = remarks_figure(remarks, FIGURE_MAX_JOBS);
    if (most && !most->number.infinite && mpq_cmp_ui(most->number.value, sizes->count, 1) < 0)
        return FAIL(error, "there are more jobs than \"exhaustive\" allows by \"max_jobs\"");
    for (size_t job = 0; grid && job < sizes->count; job++)
        if (!rational_is_whole(sizes->at[job]) || compare(grid, sizes->at[job]) < 0)
            return FAIL(error, "job %zu is not on the \"grid\" that \"exhaustive\" states", job);
    return !remarks->exhaustive || leave_unchecked(unchecked, "made.work.exhaustive");
}

// `ratio` is null for an optimum.
static bool check_common(const Remarks *remarks, const Problem *problem, const Numbers *sizes,
                         const Ratio *ratio, Unchecked *unchecked, Error *error) {
    return check_figure("ratio_decimal", remarks_figure(remarks, FIGURE_DECIMAL), "the ratio is",
                        ratio, error) &&
           check_published(remarks, problem, ratio, unchecked, error) &&
           check_exhaustive(remarks, sizes, unchecked, error);
}

// The bound is confirmed if it is the one that is proved for the algorithm, which may be null.
static bool check_upper_bound(const Figure *bound, const Sequence *sequence, const Ratio *proven,
                              Unchecked *unchecked, Error *error) {
    if (!bound || (proven && ratio_compare(&bound->number, proven) == 0))
        return true;
    if (proven && ratio_compare(&bound->number, proven) < 0)
        return contradict("upper_bound", bound, "what is proved for the algorithm is", proven,
                          error);
    if (sequence->online_kind != ONLINE_ESTIMATE &&
        ratio_compare(&bound->number, &sequence->ratio) < 0)
        return contradict("upper_bound", bound, "this input reaches", &sequence->ratio, error);
    return leave_unchecked(unchecked, "upper_bound");
}

// It speaks of other inputs, so it can only be held between the ratio and an upper bound.
static bool check_limit(const Figure *limit, const Sequence *sequence, const Ratio *upper,
                        Unchecked *unchecked, Error *error) {
    if (!limit)
        return true;
    if (ratio_compare(&limit->number, &sequence->ratio) <= 0)
        return contradict("limit", limit, "this input attains", &sequence->ratio, error);
    if (upper && ratio_compare(&limit->number, upper) > 0)
        return contradict("limit", limit, "no input passes the upper bound", upper, error);
    return leave_unchecked(unchecked, "limit");
}

bool verify_sequence_remarks(const Remarks *remarks, const Sequence *sequence,
                             const Algorithm *algorithm, Unchecked *unchecked, Error *error) {
    const Figure *bound = remarks_figure(remarks, FIGURE_UPPER_BOUND);
    const Figure *limit = remarks_figure(remarks, FIGURE_LIMIT);
    Ratio known;
    ratio_init(&known);
    bool is_known = (bound || limit) && algorithm && algorithm_proven_bound(algorithm, known.value);
    const Ratio *proven = is_known ? &known : NULL;
    const Ratio *upper = bound && !proven ? &bound->number : proven;
    bool hold = check_common(remarks, &sequence->problem, &sequence->input.size, &sequence->ratio,
                             unchecked, error) &&
                check_upper_bound(bound, sequence, proven, unchecked, error) &&
                check_limit(limit, sequence, upper, unchecked, error);
    ratio_clear(&known);
    return hold;
}

bool verify_strategy_remarks(const Remarks *remarks, const Strategy *strategy, Unchecked *unchecked,
                             Error *error) {
    return check_common(remarks, &strategy->problem, &(Numbers){0}, &strategy->ratio, unchecked,
                        error);
}

// The distance between the value and the bound, as a share of the larger.
static bool check_gap(const Figure *gap, const mpq_t value, const mpq_t bound, Error *error) {
    Ratio share;
    ratio_init(&share);
    mpq_sub(share.value, value, bound);
    mpq_abs(share.value, share.value);
    if (mpq_sgn(share.value) != 0)
        mpq_div(share.value, share.value, mpq_cmp(value, bound) > 0 ? value : bound);
    bool holds = check_figure("gap", gap, "the value and the bound give", &share, error);
    ratio_clear(&share);
    return holds;
}

static bool check_bound(const Figure *bound, const Sequence *optimum, bool confirmed,
                        double deadline, Unchecked *unchecked, Error *error) {
    const Problem *problem = &optimum->problem;
    if (bound->number.infinite || mpq_sgn(bound->number.value) < 0)
        return FAIL(error, "\"bound\" is not the value of any schedule");
    int order = compare(bound, optimum->offline.value);
    Optimality found = confirmed ? NONE_BETTER : BETTER_UNKNOWN;
    if (problem->objective == MAKESPAN ? order > 0 : order < 0)
        found = BETTER_EXISTS;
    else if (!confirmed && order != 0)
        found = check_optimality(problem, &optimum->input, bound->number.value,
                                 &(CheckLimits){deadline > 0 ? 0 : REMARK_STEPS, deadline});
    if (found == BETTER_EXISTS)
        return FAIL(error, "\"bound\" is false: a schedule is better than that");
    return found == NONE_BETTER || leave_unchecked(unchecked, "bound");
}

bool verify_optimum_remarks(const Remarks *remarks, const Sequence *optimum, bool confirmed,
                            double deadline, Unchecked *unchecked, Error *error) {
    const Figure *bound = remarks_figure(remarks, FIGURE_BOUND);
    const Figure *gap = remarks_figure(remarks, FIGURE_GAP);
    mpq_srcptr value = optimum->offline.value;
    if (!check_common(remarks, &optimum->problem, &optimum->input.size, NULL, unchecked, error))
        return false;
    if (bound)
        return check_bound(bound, optimum, confirmed, deadline, unchecked, error) &&
               check_gap(gap, value, bound->number.value, error);
    return confirmed ? check_gap(gap, value, value, error)
                     : !gap || leave_unchecked(unchecked, "gap");
}
