// The checker for what a result states beside its proof, which must have passed already.
#pragma once

#include "core/remarks.h"
#include "core/strategy.h"
#include "verify/sequence.h"

// The keys of the claims that were neither confirmed nor refuted. Zeroed is empty.
typedef struct {
    const char *key[FIGURE_COUNT];
    size_t count;
} Unchecked;

// Each fails on a remark that is false. `algorithm` is null if it is not at hand.
bool verify_sequence_remarks(const Remarks *remarks, const Sequence *sequence,
                             const Algorithm *algorithm, Unchecked *unchecked, Error *error);
bool verify_strategy_remarks(const Remarks *remarks, const Strategy *strategy, Unchecked *unchecked,
                             Error *error);

// `optimum` is as for verify_optimum; `confirmed` says that no schedule is better than its own.
bool verify_optimum_remarks(const Remarks *remarks, const Sequence *optimum, bool confirmed,
                            double deadline, Unchecked *unchecked, Error *error);
