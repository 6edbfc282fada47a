// `shrink` for a result of kind "strategy".
#pragma once

#include "cli/command.h"

Status shrink_strategy(const Options *options, const json_t *json, double deadline, Error *error);
