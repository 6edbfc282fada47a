// The search for a bad input against one algorithm, on all threads and ranks.
#pragma once

#include "algos/algorithm.h"
#include "core/bytes.h"
#include "core/program.h"
#include "core/sequence.h"

typedef enum { ANNEAL, BEAM, PHASES, EXHAUSTIVE, METHOD_COUNT, AUTO = METHOD_COUNT } Method;

const char *method_name(Method method);
Method method_named(const char *name); // AUTO for any other name

typedef struct {
    Method method;
    int grid, max_jobs; // 0 for no limit
    int threads;
    uint64_t seed;
    size_t memory;
    const Ratio *target; // may be null
} SearchSettings;

typedef struct {
    double deadline; // see core/budget.h
    // The total, over earlier runs too; 0 for no limit. With it the result is the same on any
    // number of threads.
    uint64_t evals;
    // Called on the main thread a few times a second; it may read and save the search.
    void (*tick)(void *context);
    void *context;
} SearchBudget;

typedef struct {
    const Sequence *best; // proved; null if there is none yet
    const char *found_by;
    const Program *program; // that made it, or else the best on these machines; may be null
    bool program_is_unrun;  // it scored far more on fewer machines, and time did not do for these
    uint64_t improvements;
    uint64_t evals;
    uint64_t work; // in the units of the effort model
    bool reached_target;
    bool reached_bound; // the best, or its limit, is the proven upper bound
    // Of an exhaustive search on a grid; else `done` is negative.
    double done;
    bool complete;
    int max_jobs;
} SearchReport;

typedef struct Search Search;

// Null on failure. The algorithm, which should have been studied, and the target outlive the
// search.
Search *search_new(const Algorithm *algorithm, const SearchSettings *settings, Error *error);
void search_free(Search *search);

// Proves an input and adds it to the starting points. `speeds` matter only if the adversary picks
// them, and `offline_machine` may be null. `origin` outlives the search.
bool search_start_from(Search *search, const Numbers *speeds, const Input *input,
                       const int *offline_machine, const char *origin, Error *error);
bool search_takes_programs(const Search *search);
bool search_start_from_program(Search *search, const Program *program, bool to_improve,
                               Error *error);
void search_start_from_published(Search *search, double deadline);

// Takes over the best inputs and programs of a search against the same algorithm with another
// parameter or fewer machines.
void search_inherit(Search *search, Search *earlier, double deadline);

// Runs until the budget, the target, a proof that nothing is better, or a stop request. Every rank
// calls it, and all end with the same best ratio. False if the algorithm fails.
bool search_run(Search *search, const SearchBudget *budget, Error *error);

// Moves the best input to an exact vertex and shrinks it; a sampled one gets a fresh estimate.
// It fails if the algorithm does not stand a closer audit.
bool search_finish(Search *search, double deadline, Error *error);

SearchReport search_report(const Search *search);

void search_save(const Search *search, Bytes *bytes);
bool search_restore(Search *search, Reader *reader, Error *error);
