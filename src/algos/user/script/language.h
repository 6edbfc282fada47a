// What a scripting language does for us: it loads a user's file, and answers calls. All the rest,
// from caching to expectations, is shared.
#pragma once

#include "algos/user/script/path.h"
#include "core/problem.h"
#include "core/spec.h"

typedef enum { PLACE, ASSIGN, DISPATCH, SOLVE, FUNCTION_COUNT } Function;

typedef struct {
    const char *name, *text;
    Spec parameters; // those that the user gave; numbers are in lowest terms
    const Problem *problem;
} Source;

// What loading tells about a script.
typedef struct {
    bool defines[FUNCTION_COUNT];
    bool chooses;  // it mentions problem.choose
    Spec defaults; // of its `parameters`, each after a letter for its type: n1/2, btrue, stext
} Outline;

// A call is a step, which places one job, or a whole input. Its numbers are the promised optimum
// and sum, the speeds if there are any, and then
//  - for a step: the loads, the job, and the numbers in the script's memory;
//  - for a whole input: the sizes, and the release times if there are any.
typedef struct {
    bool whole;
    bool exact;       // the numbers are Amounts, and otherwise floats
    bool traced;      // the path is to hold every operation, and not only the reply
    bool fresh;       // the script is loaded again first, so that it has kept nothing
    int jobs;         // of a whole input
    int ranked_loads; // all or none: they ascend, and compare with each other as if none were equal
    const Word *inputs;
    int input_count;
    const uint8_t *shape; // a step: the memory without its numbers, as the last reply gave it
    size_t shape_size;
    const int *rolls; // what problem.choose gives, from 0
    int roll_count;
    uint64_t seed; // of the rolls after those. If 0, the call ends there and replies the weights.
} Call;

enum { INPUT_OPT, INPUT_SUM, INPUT_SPEEDS };

typedef struct {
    // One copy of the script, for one thread at a time. Null on failure.
    void *(*open)(const Source *source, Outline *outline, Error *error);
    void (*close)(void *copy);

    // Fills a path that has been begun. A failure's message has the script's traceback.
    bool (*call)(void *copy, const Call *call, Path *path, Error *error);

    uint64_t call_cost, operation_cost; // on floats, in units of work
} Language;
