#include "opt/identical/heuristics/repair.h"

#include "opt/common/jobs.h"

enum { MOST_JOBS = 128, MOST_STEPS = 4 };

typedef struct {
    int job, other; // `other` is -1 for a plain move
    int to;
    int64_t shift; // how much cost leaves the bad machine
} Exchange;

// The exchange that takes most from the `bad` machine and leaves its partner within the limit.
// Sizes and loads are signed as costs; `room` is the limit less the load.
static Exchange best_exchange(const Instance *instance, const int64_t *room, const int *machine,
                              int bad, int roomiest) {
    bool cover = instance->objective == COVER;
    const int64_t *size = instance->size;
    Exchange best = {0};
    for (int job = 0; job < instance->count && best.shift < -room[bad]; job++) {
        int to = cover ? machine[job] : roomiest;
        if ((machine[job] == bad) != cover && size[job] <= room[to] && size[job] > best.shift)
            best = (Exchange){job, -1, to, size[job]};
        if (machine[job] != bad)
            continue;
        for (int other = 0; other < instance->count; other++) {
            int64_t shift = as_cost(cover, size[job] - size[other]);
            if ((shift > best.shift) & (shift <= room[machine[other]]))
                best = (Exchange){job, other, machine[other], shift};
        }
    }
    return best;
}

bool repair(Solver *solver, const Instance *instance, int64_t limit, int64_t *load, int *machine) {
    if (instance->count > MOST_JOBS || !uses(solver, RULE_RESPLIT))
        return false;
    bool cover = instance->objective == COVER;
    int64_t *room = load;
    for (int i = 0; i < instance->machines; i++)
        room[i] = as_cost(cover, limit - load[i]);
    int trial[MOST_JOBS];
    memcpy(trial, machine, instance->count * sizeof *machine);
    for (int step = 0;; step++) {
        int bad = 0;
        int roomiest = 0;
        for (int i = 1; i < instance->machines; i++) {
            bad = room[i] < room[bad] ? i : bad;
            roomiest = room[i] > room[roomiest] ? i : roomiest;
        }
        if (room[bad] >= 0)
            break;
        if (step == MOST_STEPS)
            return false;
        solver->nodes += 2;
        Exchange exchange = best_exchange(instance, room, trial, bad, roomiest);
        if (exchange.shift == 0)
            return false;
        room[bad] += exchange.shift;
        room[exchange.to] -= exchange.shift;
        trial[exchange.job] = trial[exchange.job] == bad ? exchange.to : bad;
        if (exchange.other >= 0)
            trial[exchange.other] = bad;
    }
    memcpy(machine, trial, instance->count * sizeof *machine);
    return true;
}
