// Results as text, pictures and pages. What is passed in must be well formed: `show` checks it,
// and leaves a strategy only the links that the checker follows.
#pragma once

#include "core/sequence.h"
#include "core/strategy.h"
#include "io/plot.h"

typedef enum {
    SHOW_TEXT,
    SHOW_SVG,
    SHOW_TIKZ,
    SHOW_HTML,
    SHOW_DOT,
    SHOW_BINSTRETCH,
    SHOW_COQ
} ShowFormat;

typedef struct {
    FILE *out;
    ShowFormat format;
    int columns;     // of the terminal
    bool paper;      // the style of a picture
    int width;       // of a picture, in points; 0 for the style's own
    int from, depth; // the case at which a strategy starts, and how far it goes; 0 for all of it
} Display;

bool show_check_flags(const Display *display, Error *error); // that they suit the format

// These fail, before they write anything, if the format does not suit the subject.

// A sequence with no algorithm name stands for an optimum: only its offline schedule is shown.
bool show_schedules(const Display *display, const Sequence *sequence, Error *error);
bool show_strategy(const Display *display, const Strategy *strategy, Error *error);
bool show_plot(const Display *display, const Plot *plot, Error *error);
