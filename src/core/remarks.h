// What a result states beside its proof. The ratio rests on none of it, yet all of it must be true.
#pragma once

#include "core/ratio.h"

// A number as a file states it: exactly, or cut off after some decimal places.
typedef struct {
    bool stated;
    Ratio number;
    int places; // 0 if it is exact
} Figure;

typedef enum {
    FIGURE_DECIMAL,     // of the ratio
    FIGURE_LIMIT,       // that such inputs approach
    FIGURE_UPPER_BOUND, // proved for the algorithm
    FIGURE_BOUND,       // on the optimum, from the other side than the schedule
    FIGURE_GAP,         // between that bound and the schedule
    FIGURE_MACHINES,    // in the row of a published result, as are the next two
    FIGURE_COMPUTED,
    FIGURE_EXPECTATION,
    FIGURE_GRID, // of an exhaustive search, as is the next
    FIGURE_MAX_JOBS,
    FIGURE_COUNT
} FigureName;

typedef struct {
    Figure figure[FIGURE_COUNT];
    bool published, exhaustive; // whether the file has these parts
} Remarks;

void remarks_init(Remarks *remarks);
void remarks_clear(Remarks *remarks);

// Null unless it is stated.
static inline const Figure *remarks_figure(const Remarks *remarks, FigureName name) {
    return remarks->figure[name].stated ? &remarks->figure[name] : NULL;
}
