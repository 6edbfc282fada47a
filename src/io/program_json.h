// The key "program" of a result.
#pragma once

#include "core/error.h"
#include "core/problem.h"
#include "core/program.h"

#include <jansson.h>

json_t *program_to_json(const Program *program, Objective objective);
bool program_from_json(Program *program, const json_t *json, Error *error);
