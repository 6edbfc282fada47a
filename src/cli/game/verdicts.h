// What a run of `game` found, as text, JSON and an exit status.
#pragma once

#include "cli/command.h"
#include "cli/game/campaign.h"

Status verdicts_report(const Campaign *campaign, Error *error);
