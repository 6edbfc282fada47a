// Why a result works, on about a page. What is passed in must have been checked.
#pragma once

#include "core/comparison.h"
#include "core/program.h"
#include "core/sequence.h"
#include "core/strategy.h"
#include "io/view/document.h"

// A sequence with no algorithm name stands for an optimum. `limit` is the file's, or 0.
void explain_sequence(Document *document, const Sequence *sequence, const Ratio *limit,
                      const Comparisons *tight);
void explain_program(Document *document, const Program *program, Objective objective); // unchecked
void explain_strategy(Document *document, const Strategy *strategy);
