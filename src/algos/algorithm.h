// An online algorithm: its definition, and an instance of it for one problem.
#pragma once

#include "algos/board.h"
#include "core/ratio.h"
#include "core/spec.h"

typedef enum {
    ALGO_COVER = 1 << 0,          // its own objective is cover
    ALGO_NEEDS_OPT = 1 << 1,      // implies the promise
    ALGO_NEEDS_ORDER = 1 << 2,    // implies non-increasing order
    ALGO_NEEDS_REALTIME = 1 << 3, // implies release times
    ALGO_RELATED = 1 << 4,        // defined on related machines too
    ALGO_REALTIME = 1 << 5,       // defined with release times too
    ALGO_PARALLEL = 1 << 6,       // keeps several schedules; the best counts
    ALGO_MIXTURE = 1 << 7,        // randomised; its value is the exact expectation
    ALGO_SAMPLED = 1 << 8,        // randomised; its value is one sample, drawn from Setting.seed
    ALGO_ABSOLUTE_SIZES = 1 << 9, // may play differently when all sizes are scaled
    ALGO_UNTRACED = 1 << 10,      // its decisions do not show on a tape
    ALGO_RECALLED = 1 << 11,      // written from memory, not from its paper
    ALGO_SEES_PROMISES = 1 << 12, // may use a promise that it does not imply
    ALGO_OFFLINE = 1 << 13,       // sees every job before it places any
    ALGO_MEMORY = 1 << 14,        // its `place` reads and leaves a memory
    ALGO_WHOLE_INPUTS = 1 << 15,  // has no use for its type's `place`
    ALGO_SLOW_STEPS = 1 << 16,    // plays a whole input far quicker than job by job
    ALGO_MAY_SAMPLE = 1 << 17,    // a mixture that is sampled when it has too many outcomes
    ALGO_USERS = 1 << 18,         // the user's own: it plays by `play`, and checks its parameters
    ALGO_UNSANDBOXED = 1 << 19,   // can do anything, so it runs only if the user names it
} Trait;

// Of a guess, in units of work, each about a nanosecond.
typedef struct {
    uint64_t play, job;
} Cost;

typedef enum {
    SCRUTINY_FULL,
    SCRUTINY_BRIEF, // a sample of the checks and of the draws, for what a search finds on its way
} Scrutiny;

// A whole input.
typedef struct {
    size_t count;
    const Amount *size;
    const Amount *release; // null unless in real time
    Setting setting;
} Feed;

// The caller owns the arrays, of one entry a job.
typedef struct {
    Amount value;
    int *machine;  // of the schedule that counts, or of one outcome of a random choice
    Amount *start; // null unless in real time
    int *every;    // null, or room for the machines of every schedule kept, one after another
    // Set by an algorithm that may sample: it drew at all; and it has too many outcomes, so that
    // the rest is void until it is played with Setting.samples.
    bool drew, unlisted;
} Outcome;

typedef struct Algorithm Algorithm;

typedef struct {
    const char *key;
    const char *fallback; // null if `prepare` works the default out, and stores it in the spec
    const char *help;
} Parameter;

typedef struct {
    const char *name, *alias, *summary, *source, *guarantee;
    unsigned traits;
    const Parameter *parameters; // ends with a null key

    // `prepare` checks the parameters and fills algorithm->rule, which is zeroed and of this size.
    // The rule is shared by all threads and never changes afterwards.
    size_t rule_size;
    bool (*prepare)(Algorithm *algorithm, Error *error);
    void (*dispose)(void *rule);

    // Before a search: trials that set the cost, and may add traits. They are not repeated if
    // `like`, the same algorithm on other machines or with other parameters, has had them.
    void (*study)(Algorithm *algorithm, const Algorithm *like);

    // A workspace for each thread, if the algorithm needs one. `open` returns null on failure.
    void *(*open)(const Algorithm *algorithm, Error *error);
    void (*close)(void *workspace);

    // A list algorithm that needs only the board defines `place`, a pure function that returns a
    // slot, or -1 with an error; `memory` is what its last call would leave on the board. Every
    // other defines `play`; a built-in one with both uses `play` in real time only. Only a parallel
    // algorithm need fill outcome->every.
    const Bytes *(*memory)(void *workspace);
    int (*place)(const Algorithm *algorithm, void *workspace, const Board *board, Amount job,
                 Error *error);
    bool (*play)(const Algorithm *algorithm, void *workspace, const Feed *feed, Outcome *outcome,
                 Error *error);

    // Before an export: refuses an algorithm that looks ahead or answers differently twice.
    bool (*audit)(const Algorithm *algorithm, void *workspace, const Feed *feed,
                  const Outcome *outcome, Scrutiny scrutiny, Error *error);

    // False if nothing is proved for this problem and these parameters.
    bool (*proven_bound)(const Algorithm *algorithm, mpq_t bound);

    // Why the user may have meant something else; or null.
    const char *(*advice)(const Algorithm *algorithm);
} AlgorithmType;

struct Algorithm {
    const AlgorithmType *type;
    Spec spec;        // with every parameter spelled out
    Problem problem;  // with the promises that the algorithm implies
    unsigned traits;  // the type's, unless `prepare` changes them
    size_t schedules; // how many it keeps
    Cost cost;        // zero for the usual
    void *rule;
    struct Constant *constants;
};

// Null on failure. Look at algorithm->problem afterwards: it may have gained a promise.
Algorithm *algorithm_new(const Spec *spec, const Problem *problem, Error *error);
void algorithm_free(Algorithm *algorithm);

// The spec without what is a default on this problem, since on other machines that may differ.
void algorithm_drop_defaults(Spec *chosen, const Spec *spec, const Problem *problem);

bool algorithm_proven_bound(const Algorithm *algorithm, mpq_t bound);

// Whether a promised optimum must be shown to be the true one, against an algorithm of these
// traits. Otherwise an offline schedule of the promised value is enough.
bool promise_needs_proof(const Problem *problem, unsigned traits);

void algorithm_study(Algorithm *algorithm, const Algorithm *like); // which may be null

// Whether it can be asked for one job at a time, on a board.
static inline bool algorithm_places(const Algorithm *algorithm) {
    return algorithm->type->place && !algorithm->problem.realtime &&
           !(algorithm->traits & ALGO_WHOLE_INPUTS);
}

static inline bool algorithm_is_memoryless(const Algorithm *algorithm) {
    return algorithm_places(algorithm) && !(algorithm->traits & ALGO_MEMORY);
}
