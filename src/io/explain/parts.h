// The parts of a sequence's page.
#pragma once

#include "io/explain.h"
#include "io/view/view.h"

void explain_phases(Document *document, const View *view, const Comparisons *tight);
void explain_ending(Document *document, const View *view);
void explain_comparisons(Document *document, const View *view, const Comparisons *tight);
