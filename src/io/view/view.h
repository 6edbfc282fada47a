// A sequence or an optimum as it is shown and explained: in order of arrival, in short units, and
// cut into phases, which are named by letters.
#pragma once

#include "io/view/phases.h"

enum { MOST_PHASES = 10 };

#define UNREPLAYED_WARNING "Not verified: the algorithm was not replayed."

typedef struct {
    const Sequence *sequence; // the one given, or `sorted`
    Sequence sorted;          // by release time, where the one given is not
    size_t *arrival;          // of each job of the one given; null if that is in order
    const Schedule *played;   // the algorithm's schedule, or an optimum's only one
    Units units;
    Phases phases;
} View;

// A sequence with no algorithm name stands for an optimum. The view must stay where it is.
void view_init(View *view, const Sequence *sequence);
void view_clear(View *view);

static inline bool view_is_optimum(const View *view) {
    return !view->sequence->algorithm.name;
}

static inline char phase_letter(size_t phase) {
    return (char)('A' + phase);
}

size_t view_phase_of(const View *view, size_t job);

// A phase's sizes, and in real time when they are released.
Words view_phase_words(const View *view, size_t phase, size_t most_entries);
Words view_phase_entry(const View *view, size_t phase, size_t most_entries); // "jobs 1–4: ..."

Words view_title(const View *view);    // "Ratio 3/2 = 1.500000 against list"
Words view_setting(const View *view);  // the problem and the units, as sentences
Words view_estimate(const View *view); // its interval, as a sentence
