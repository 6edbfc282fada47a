// The positions beside a strategy's main line, and why the algorithm has lost in each.
#pragma once

#include "io/show/cases/steps.h"
#include "io/view/document.h"

typedef struct {
    const Cases *cases;
    const Steps *steps;
    const bool *is_main;  // of each node
    const size_t *length; // of each node: the most jobs that are sent from it on
} MainLine;

// For a node that leads to no other.
Words why_lost(const Cases *cases, size_t at);

// The cases that a step leads to, except that node unless it is 0; and how other replies end.
Words replies_beside(const Cases *cases, const Step *step, size_t except);

// In at most so many rows. Positions that are lost to the same jobs for one reason share a row.
void explain_lost_positions(Document *document, const MainLine *line, size_t most_rows);
