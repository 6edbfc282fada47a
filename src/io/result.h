// The file format adversary/1. Messages name the key; callers put the path in front.
#pragma once

#include "core/remarks.h"
#include "core/sequence.h"

#include <jansson.h>

typedef enum { RESULT_SEQUENCE, RESULT_STRATEGY, RESULT_OPTIMUM, RESULT_OTHER } ResultKind;

// Reads a file and checks its format; null on failure, with the path in the message.
json_t *result_read(const char *path, ResultKind *kind, Error *error);
json_t *result_parse(const char *name, const char *text, ResultKind *kind, Error *error);
bool result_write(const char *path, const json_t *result, Error *error);
char *result_text(const json_t *result); // as result_write writes it; the caller frees it

// An object with "format" and "kind".
json_t *result_new(const char *kind);

json_t *json_from_owned(char *text); // a JSON string; frees the text
json_t *number_to_json(const mpq_t number);
json_t *numbers_to_json(const Numbers *numbers);
json_t *problem_to_json(const Problem *problem);
json_t *sequence_to_json(const Sequence *sequence);
json_t *optimum_to_json(const Problem *problem, const Input *input, const Schedule *offline);

// The targets are initialised. These check form only: whether the claims hold is for src/verify,
// so a schedule may be too short or name a machine that does not exist.
bool number_from_json(mpq_t number, const json_t *json, Error *error);
bool numbers_from_json(Numbers *numbers, const json_t *json, Error *error);
bool ratio_from_json(Ratio *ratio, const json_t *json, Error *error);
bool problem_from_json(Problem *problem, const json_t *json, Error *error);
bool sequence_from_json(Sequence *sequence, const json_t *json, Error *error);
bool optimum_from_json(Problem *problem, Input *input, Schedule *offline, const json_t *json,
                       Error *error);
bool remarks_from_json(Remarks *remarks, const json_t *json, ResultKind kind, Error *error);

// Fails on a promise that is misspelt or outside "problem". The readers of whole results call it.
bool result_check_promises(const json_t *result, Error *error);

// A list of the keys that look like claims but that no reader takes: those of another kind of
// result, and the unknown ones in "problem".
json_t *result_unread_keys(const json_t *result, ResultKind kind);
