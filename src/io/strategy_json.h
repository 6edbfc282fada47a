// Strategies in the file format adversary/1. With K > 1 schedules, "loads" holds K lists.
#pragma once

#include "core/strategy.h"

#include <jansson.h>

json_t *strategy_to_json(const Strategy *strategy);

// `strategy` is freshly initialised. This checks form and strategy_check_shape only.
bool strategy_from_json(Strategy *strategy, const json_t *json, Error *error);
