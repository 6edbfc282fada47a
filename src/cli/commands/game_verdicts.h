// What a run of `game` found, as text, JSON and an exit status.
#pragma once

#include "cli/command.h"
#include "runner/game/series.h"

Status verdicts_report(const Series *series, Error *error);
