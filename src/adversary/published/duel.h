// Running an adversary: against one algorithm, or against every reply.
#pragma once

#include "adversary/published/adversary.h"
#include "core/sequence.h"
#include "core/strategy.h"
#include "opt/opt.h"

// Before the first move. Clear the duel afterwards, even on failure. `opponent` may be null.
bool duel_open(Duel *duel, const Adversary *adversary, const Problem *problem,
               const Algorithm *opponent, const Ratio *target, Error *error);
void duel_clear(Duel *duel);

// The first `count` jobs, into an empty input.
void duel_input(const Duel *duel, size_t count, Input *input);

// Plays case duel->draw from the start, and scores it into an initialised sequence.
bool duel_play(Duel *duel, const OptLimits *limits, uint64_t seed, Sequence *sequence,
               Error *error);

// Plays every reply into a fresh strategy, whose ratio is the least that any reply gets away with.
bool duel_unroll(Duel *duel, Strategy *strategy, Error *error);

// The exact best E[online/optimum] of any deterministic algorithm on a distribution.
bool yao_best_deterministic(Duel *duel, mpq_t value, Error *error);

// The opponent's E[online/optimum], and the case with the largest ratio.
bool yao_score(Duel *duel, const OptLimits *limits, uint64_t seed, mpq_t value, Sequence *worst,
               Error *error);

bool claim_holds(const Claim *claim, const Ratio *computed); // also where there is none

// The offline schedules that a duel needs on its way need not be proved optimal.
static const OptLimits DUEL_LIMITS = {.work = 200000};
