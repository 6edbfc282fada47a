// Theorems 4 and 5 of Parallel Schedules. Unit jobs come first. They can be laid out in more shapes
// than the algorithm has schedules, and then jobs come that fill a missing shape up to the optimum.
// In a shape each machine is full, or holds so little that no two of the later jobs fit together.
#include "adversary/published/adversary.h"

#include "core/memory.h"

#include <string.h>

enum { MOST_LEVELS = 64, MOST_SEEN = 50000000 };

typedef struct {
    int optimum, units; // a full machine's jobs, and all unit jobs
    int levels;         // the other machines hold fewer than this many
} Shapes;

// A walk through the shapes: how many machines hold each number of jobs, the full ones last.
typedef struct {
    const Shapes *shapes;
    int shape[MOST_LEVELS + 1];
    const int *taken; // sorted shapes to pass over
    size_t taken_count, to_pass;
} Walk;

static int compare_shapes(const void *a, const void *b) {
    return memcmp(a, b, sizeof(((Walk *)NULL)->shape));
}

// True at the first shape that is not taken, once `to_pass` of those have gone by.
static bool walk_on(Walk *walk, int level, int machines, int units) {
    if (level == 0) {
        walk->shape[0] = machines;
        bool taken = walk->taken && bsearch(walk->shape, walk->taken, walk->taken_count,
                                            sizeof walk->shape, compare_shapes);
        return !taken && walk->to_pass-- == 0;
    }
    int jobs = level == walk->shapes->levels ? walk->shapes->optimum : level;
    for (int count = 0; count <= machines && count * jobs <= units; count++) {
        walk->shape[level] = count;
        int left = units - count * jobs;
        if (left <= (machines - count) * (level - 1) &&
            walk_on(walk, level - 1, machines - count, left))
            return true;
    }
    return false;
}

static bool outnumbers(const Shapes *shapes, const Duel *duel) {
    Walk walk = {shapes, .to_pass = duel->schedules};
    return walk_on(&walk, shapes->levels, duel->machines, shapes->units);
}

static bool adopt(Duel *duel, Shapes shapes, Error *error) {
    if (duel->schedules * (size_t)MAX(shapes.units, MOST_LEVELS) > MOST_SEEN)
        return FAIL(error, "%zu schedules are too many for %s to look at", duel->schedules,
                    duel->adversary->name);
    duel->script = memcpy(NEW(Shapes, 1), &shapes, sizeof shapes);
    duel->optimum = amount_of(shapes.optimum);
    if (outnumbers(&shapes, duel))
        duel_claim_whole(duel, AT_LEAST, shapes.optimum + 1, shapes.optimum);
    return true;
}

static bool open_thirds(Duel *duel, Error *error) {
    return adopt(duel, (Shapes){3, duel->machines, 2}, error);
}

// h is floor(1/(4 eps)) for the target 1 + eps; without one, the least that has shapes enough.
static bool open_epsilon(Duel *duel, Error *error) {
    int h = 1;
    Shapes shapes = {4, duel->machines, 2};
    const Ratio *target = duel->target;
    if (target && (target->infinite || mpq_cmp_ui(target->value, 5, 4) > 0 ||
                   mpq_cmp_ui(target->value, 1, 1) <= 0))
        return FAIL(error, "ps-epsilon takes a --target above 1 and at most 5/4");
    while (2 * h < MOST_LEVELS && (target ? mpq_cmp_ui(target->value, 4 * h + 5, 4 * h + 4) <= 0
                                          : !outnumbers(&shapes, duel))) {
        h++;
        shapes = (Shapes){4 * h, duel->machines * h, 2 * h};
    }
    return adopt(duel, shapes, error);
}

static bool move(Duel *duel) {
    const Shapes *shapes = duel->script;
    int m = duel->machines;
    if (duel->round == 0) {
        duel_send_whole(duel, shapes->units, 1);
        return true;
    }
    Walk walk = {shapes, .taken_count = duel->schedules};
    int *taken = allocate(duel->schedules, sizeof walk.shape);
    for (size_t k = 0; k < duel->schedules; k++)
        for (int i = 0; i < m; i++) {
            int64_t jobs = amount_small(duel->load[k * (size_t)m + (size_t)i]);
            if (jobs < shapes->levels || jobs == shapes->optimum)
                taken[k * LENGTH(walk.shape) + (size_t)MIN(jobs, shapes->levels)]++;
        }
    qsort(taken, duel->schedules, sizeof walk.shape, compare_shapes);
    walk.taken = taken;
    if (!walk_on(&walk, shapes->levels, m, shapes->units)) {
        walk = (Walk){.shapes = shapes}; // the algorithm has them all, so any will do
        walk_on(&walk, shapes->levels, m, shapes->units);
    }
    free(taken);
    for (int jobs = 0; jobs < shapes->levels; jobs++)
        duel_send_whole(duel, walk.shape[jobs], shapes->optimum - jobs);
    return false;
}

const Adversary adversary_ps_thirds = {
    .name = "ps-thirds",
    .source = "PS Theorem 4",
    .summary = "4/3 against up to m/3 parallel schedules",
    .traits = ADAPTIVE | UNIVERSAL | SEES_EVERY_SCHEDULE,
    .opponent = "best-of",
    .machines = 6,
    .least_machines = 2,
    .most_machines = 10000,
    .quick_machines = 1000,
    .open = open_thirds,
    .close = free,
    .move = move,
};

const Adversary adversary_ps_epsilon = {
    .name = "ps-epsilon",
    .source = "PS Theorem 5",
    .summary = "1+eps against too few parallel schedules; --target sets 1+eps",
    .traits = ADAPTIVE | UNIVERSAL | SEES_EVERY_SCHEDULE,
    .opponent = "best-of",
    .machines = 4,
    .least_machines = 2,
    .most_machines = 10000,
    .quick_machines = 100,
    .open = open_epsilon,
    .close = free,
    .move = move,
};
