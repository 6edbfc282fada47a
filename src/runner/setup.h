// From the options to a problem and an algorithm, and back into a result's "made".
#pragma once

#include "algos/algorithm.h"
#include "core/sequence.h"
#include "io/joblist.h"
#include "runner/options.h"

// The machine count from -m or --speeds, else `fallback`. Fails on a range, or if that is 0 too.
bool setup_machines(const Options *options, int fallback, int *machines, Error *error);

// Fills an initialised problem from the flags. The objective is `fallback` unless one is given.
bool setup_problem(Problem *problem, const Options *options, int machines, Objective fallback,
                   Error *error);

// How the flags say to read a job list.
JoblistOptions setup_joblist(const Options *options);

// Parses --algo text; a Lua file's text goes under the key "script".
bool setup_spec(Spec *spec, const char *text, Error *error);

// The algorithm that `text` names, on the problem that the flags describe; null on failure.
Algorithm *setup_algorithm(const Options *options, const char *text, int machines, Error *error);
Algorithm *setup_algorithm_from(const Options *options, const Spec *spec, int machines,
                                Error *error);

// Whether it runs outside any sandbox, and so only when the user names it.
bool setup_is_outside(const Spec *spec);

// The algorithm of a stored result. For an outside one, `given` is what the user named with --algo.
Algorithm *setup_stored_algorithm(const char *given, const Sequence *sequence, Error *error);

// Adds "made": the version, the command, its options and seed, and `work` (stolen; may be null).
void setup_stamp(json_t *result, const Options *options, json_t *work);
