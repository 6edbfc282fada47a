// A stored result, read and checked claim by claim, for `verify` and `show`.
#pragma once

#include "core/strategy.h"
#include "io/result.h"
#include "verify/sequence.h"

typedef struct {
    const char *algo;      // the user's --algo, for a result against an outside program; or null
    bool algo_may_be_idle; // it may be meant for another file
    bool replay_optional;  // an algorithm that is not at hand is left unchecked, not refused
    bool mean_optional;    // even where the online value is an expectation
    double deadline;       // as for verify_sequence
    int threads;           // for a strategy
} ReviewOptions;

// Where the claims hold, `sequence` and `strategy` keep only what was checked.
typedef struct {
    ResultKind kind;
    Sequence sequence; // for an optimum too, with no algorithm name
    Strategy strategy;
    Algorithm *algorithm; // that was replayed, or null
    char *opponent;       // its name
    Ratio limit;          // the file's word, which is not checked; 0 if it has none
    bool used_algo;
    json_t *unchecked; // the keys of the claims that were neither confirmed nor refuted
} Review;

// `text` is a result or a tree of bohm/binstretch. Only a message that comes with CLAIM_UNUSABLE
// names the file. Clear the review afterwards, whatever the verdict.
ClaimVerdict review_result(Review *review, const char *name, const char *text,
                           const ReviewOptions *options, Error *error);
void review_clear(Review *review);

// "limit, published", or null if every claim was checked. The caller frees it.
char *review_unchecked_text(const Review *review);
