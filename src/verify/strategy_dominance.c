// When machine i takes the job, its load moves up among those of its speed, and the loads that it
// passes move down a place. So at each place k of that speed, from i on, the normalised load is
//
//     max(before[k], min(raised[i], before[next[k]])),
//
// where a missing next load counts as infinite. Everywhere else it stays before[k].
#include "verify/strategy_dominance.h"

static bool answer(Placements *placements, size_t machine) {
    bool is_new = !placements->answered[machine];
    placements->answered[machine] = true;
    return is_new;
}

// Only the places that fall short matter. The one job must lift them all: so they have its
// machine's speed, none comes before that machine, and both terms of the minimum are enough.
static bool answer_at_least(Placements *placements, const Amount *theirs) {
    const Machines *machines = placements->machines;
    const Amount *before = placements->before;
    size_t none = machines->count, lowest = none, highest = none;
    for (size_t k = 0; k < machines->count; k++) {
        if (amount_le(theirs[k], before[k]))
            continue;
        lowest = lowest == none ? k : lowest;
        highest = k;
        size_t next = machines->next[k];
        if (machines->first[k] != machines->first[lowest] ||
            (next != none && amount_lt(before[next], theirs[k])))
            return false;
    }
    bool any = false;
    for (size_t i = 0; i < machines->count; i++)
        if (lowest == none || (machines->first[i] == machines->first[lowest] && i <= lowest &&
                               amount_le(theirs[highest], placements->raised[i])))
            any |= answer(placements, i);
    return any;
}

// No load may be too high before the job. After it, a place is in danger only if it has no room
// for the next load. The first such place from i on is the lowest, and must hold the raised load.
static bool answer_at_most(Placements *placements, const Amount *theirs) {
    const Machines *machines = placements->machines;
    const Amount *before = placements->before;
    size_t none = machines->count;
    for (size_t k = 0; k < machines->count; k++)
        if (amount_lt(theirs[k], before[k]))
            return false;
    bool any = false;
    for (size_t k = 0; k < machines->count; k++) {
        if (machines->first[k] != k)
            continue;
        for (size_t i = k, tight = k; i != none; i = machines->next[i]) {
            tight = tight < i ? i : tight;
            while (machines->next[tight] != none &&
                   amount_le(before[machines->next[tight]], theirs[tight]))
                tight = machines->next[tight];
            if (amount_le(placements->raised[i], theirs[tight]))
                any |= answer(placements, i);
        }
    }
    return any;
}

bool placements_answer_by_node(Placements *placements, const Amount *theirs) {
    bool makespan = placements->machines->problem->objective == MAKESPAN;
    return (makespan ? answer_at_least : answer_at_most)(placements, theirs);
}
