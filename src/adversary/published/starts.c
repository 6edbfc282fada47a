#include "adversary/published/published.h"

void published_starts(const Algorithm *algorithm, double deadline, StartVisitor visit,
                      void *context) {}
