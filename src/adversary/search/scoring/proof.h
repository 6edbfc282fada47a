// Between candidates, which are guesses on machine integers, and sequences, which are proofs.
#pragma once

#include "adversary/search/scoring/candidate.h"
#include "core/sequence.h"

enum { PROOF_PACKING_WORK = 100000, PROOF_MEMORY = 16 << 20 };

// Each makes `sequence` hold the input, the speeds and the offline machines, unproved.
void draft_from_candidate(Sequence *sequence, const Space *space, const Candidate *candidate);
void draft_from_input(Sequence *sequence, const Space *space, const Numbers *speeds,
                      const Input *input, const int *offline_machine);

// Divides a draft's sizes and release times down to the smallest whole numbers.
// False if they are that already.
bool draft_make_whole(Sequence *sequence);

// Scores a draft exactly, after scaling it to the value of a stated promise. Fails if it is outside
// the space. `work` limits the offline solver.
bool draft_prove(Sequence *sequence, const Space *space, uint64_t work, uint64_t seed,
                 Error *error);

// The nearest candidate, unscored. False if the speeds do not fit.
bool candidate_from_sequence(Candidate *candidate, const Space *space, const Sequence *sequence);

void sequence_swap(Sequence *a, Sequence *b);
