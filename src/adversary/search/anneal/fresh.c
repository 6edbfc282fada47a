#include "adversary/search/anneal/fresh.h"

#include "core/memory.h"

#include <math.h>

enum { MOST_REPEATED_JOBS = 20000 };

// Cuts `work` into jobs for one offline machine: even pieces, or random ones.
static void cut_up(Arena *arena, Candidate *candidate, int machine, int64_t work, int pieces) {
    const Space *space = arena->space;
    bool even = pcg_coin(&arena->pcg);
    for (; work > 0 && candidate->count < space->max_jobs; pieces = MAX(1, pieces - 1)) {
        double share = even || pieces == 1 ? 1 : 2 * pcg_unit(&arena->pcg);
        int64_t size = (int64_t)((double)work * share / pieces);
        size = MAX(1, MIN(size, MIN(work, space->largest)));
        candidate_append(candidate, size, machine);
        work -= size;
    }
}

typedef struct {
    double key;
    int64_t size;
    int offline;
} Arrival;

static int by_key(const void *a, const void *b) {
    double first = ((const Arrival *)a)->key;
    double second = ((const Arrival *)b)->key;
    return (first > second) - (first < second);
}

// From growing sizes, the shape of most bad inputs, to no order at all.
static void shuffle(Arena *arena, Candidate *candidate) {
    double disorder = pcg_coin(&arena->pcg) ? 0 : 4 * pcg_unit(&arena->pcg) * pcg_unit(&arena->pcg);
    bool decreasing = arena->space->problem->decreasing;
    Arrival *arrivals = NEW(Arrival, candidate->count);
    for (int job = 0; job < candidate->count; job++) {
        double size = (double)candidate->size[job];
        double noise = disorder * (double)arena->space->unit * pcg_unit(&arena->pcg);
        arrivals[job] = (Arrival){decreasing ? -size : size + noise, candidate->size[job],
                                  candidate->offline[job]};
    }
    qsort(arrivals, candidate->count, sizeof *arrivals, by_key);
    for (int job = 0; job < candidate->count; job++) {
        candidate->size[job] = arrivals[job].size;
        candidate->offline[job] = arrivals[job].offline;
    }
    free(arrivals);
}

bool periodic_input(Arena *arena, Candidate *candidate) {
    const Space *space = arena->space;
    if (!(space->algorithm->traits & (ALGO_MEMORY | ALGO_UNTRACED)) || space->related ||
        space->grid || space->realtime || space->problem->decreasing)
        return false;
    candidate_restart(candidate, space);
    int m = arena->space->machines;
    int period = pcg_coin(&arena->pcg) ? m : 2 + pcg_below(&arena->pcg, 2 * m);
    int jobs = MIN(period * (m - 1) + 1, MIN(arena->space->max_jobs, MOST_REPEATED_JOBS));
    for (int job = 0; job < jobs; job++)
        candidate_append(candidate, job % period ? 1 : arena->space->unit, job / period);
    return true;
}

void random_input(Arena *arena, Candidate *candidate) {
    const Space *space = arena->space;
    Pcg *pcg = &arena->pcg;
    int m = space->machines;
    candidate_restart(candidate, space);
    double spread = pcg_unit(pcg);
    for (int i = 0; space->problem->speeds_open && i < m; i++)
        candidate->speed[i] = (int64_t)(MAX_SPEED / 4.0 * exp2(-14 * spread * pcg_unit(pcg)));
    double time = (double)space->unit / (double)candidate_top_speed(candidate);
    time = space->fixed_opt > 0 ? space->fixed_opt : ceil(time);
    int64_t volume = space->fixed_sum > 0 ? (int64_t)space->fixed_sum : INT64_MAX;
    if (space->fixed_sum > 0 && space->fixed_opt == 0)
        time = ceil(space->fixed_sum / m);
    int pieces = MAX(1, MIN(2 + pcg_below(pcg, 4), space->max_jobs / m));
    pieces = MAX(pieces, (space->min_jobs + m - 2) / MAX(m - 1, 1));
    int whole = space->cover && pcg_coin(pcg) ? pcg_below(pcg, m) : !pcg_one_in(pcg, 4);
    for (int i = 0; i < m; i++) {
        int64_t work = MIN(volume, (int64_t)(time * (double)candidate_speed(candidate, i)));
        volume -= work;
        cut_up(arena, candidate, i, work, i < whole ? 1 : MAX(1, pieces - pcg_below(pcg, 2)));
    }
    shuffle(arena, candidate);
}

void lift_input(Arena *arena, Candidate *candidate, int machines_before) {
    int last = candidate->offline[candidate->count - 1];
    int model = pcg_below(&arena->pcg, machines_before);
    for (int machine = machines_before; machine < arena->space->machines; machine++) {
        model = (model + 1) % machines_before;
        // The closing job usually has to stay alone.
        if (model == last && !arena->space->cover)
            model = (model + 1) % machines_before;
        for (int job = candidate->count - 1; job >= 0; job--)
            if (candidate->offline[job] == model)
                candidate_insert(candidate, job, candidate->size[job], candidate->release[job],
                                 machine);
    }
}
