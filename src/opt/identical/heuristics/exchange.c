#include "opt/identical/heuristics/exchange.h"

#include "opt/identical/heuristics/rosters.h"

#include <math.h>

enum {
    MOST_FREED = 8,       // jobs of a pair, whose every split is tried
    LEAST_FILLERS = 4,    // equal jobs that are counted off, and not tried one by one
    STEPS_A_COOLING = 64, // between two looks at the work that is left
};
// In mean gaps between sizes. Each call starts somewhere between the two, and cools to the last.
static const double hottest = 0.5, coolest_start = 0.05, coldest = 0.02;

typedef struct {
    int count, *member, *place; // -1 for a machine that is no member
} MachineSet;

typedef struct {
    Solver *solver;
    const Jobs *jobs;
    int64_t limit;
    int *machine;
    int64_t *load;
    Rosters rosters;
    MachineSet missing, sparing;
    double heat;
    // The pair in hand. Its pool has the jobs to try first, and the fillers last.
    int pair[2], *pool, pooled, freed, fillers[2];
    int64_t filler;
} Walk;

// The freed jobs that change sides, and the fillers that go to the first machine of the pair.
typedef struct {
    int flipped;
    int64_t fillers, load, merit;
} Split;

static MachineSet set_new(Solver *solver, int machines) {
    return (MachineSet){0, SCRATCH(solver, int, machines),
                        memset(SCRATCH(solver, int, machines), -1, machines * sizeof(int))};
}

static void set_keep(MachineSet *set, int machine, bool is_member) {
    int place = set->place[machine];
    if (is_member && place < 0) {
        set->member[set->place[machine] = set->count++] = machine;
    } else if (!is_member && place >= 0) {
        set->place[set->member[place] = set->member[--set->count]] = place;
        set->place[machine] = -1;
    }
}

static int set_draw(const MachineSet *set, Pcg *pcg) {
    return set->member[pcg_below(pcg, set->count)];
}

// Negative if the machine has something to spare.
static inline int64_t miss(const Walk *walk, int64_t load) {
    return as_cost(walk->jobs->cover, load - walk->limit);
}

static void classify(Walk *walk, int machine) {
    set_keep(&walk->missing, machine, miss(walk, walk->load[machine]) > 0);
    set_keep(&walk->sparing, machine, miss(walk, walk->load[machine]) < 0);
}

static void swap_in_pool(Walk *walk, int i, int j) {
    int job = walk->pool[i];
    walk->pool[i] = walk->pool[j];
    walk->pool[j] = job;
}

// A size that is drawn at random is likely to be a common one. Returns how many jobs are no filler.
static int set_fillers_aside(Walk *walk) {
    const int64_t *size = walk->jobs->size;
    int others = walk->pooled;
    walk->filler = size[walk->pool[pcg_below(&walk->solver->pcg, others)]];
    for (int i = others - 1; i >= 0; i--)
        if (size[walk->pool[i]] == walk->filler) {
            walk->fillers[walk->machine[walk->pool[i]] == walk->pair[1]]++;
            swap_in_pool(walk, i, --others);
        }
    if (walk->pooled - others >= LEAST_FILLERS)
        return others;
    walk->filler = 0;
    return walk->pooled;
}

static void pool_pair(Walk *walk) {
    walk->pooled = rosters_pool(&walk->rosters, walk->pair[0], walk->pair[1], walk->pool);
    walk->fillers[0] = walk->fillers[1] = 0;
    walk->filler = 0;
    int others = walk->pooled > MOST_FREED ? set_fillers_aside(walk) : walk->pooled;
    walk->freed = MIN(others, MOST_FREED);
    for (int i = 0; i < walk->freed && walk->freed < others; i++)
        swap_in_pool(walk, i, i + pcg_below(&walk->solver->pcg, others - i));
    // Every split has a mirror image.
    walk->freed -= walk->freed == walk->pooled && walk->freed > 0;
}

// The less the pair misses, the better. If it misses nothing, what it spares is of more use on one
// machine than on two.
static inline int64_t merit_of(const Walk *walk, int64_t load, int64_t total) {
    int64_t one = miss(walk, load), other = miss(walk, total - load);
    return one > 0 || other > 0 ? -MAX(one, 0) - MAX(other, 0) : labs(one - other);
}

static inline void consider(const Walk *walk, Split split, int64_t total, Split *best, int *ties) {
    split.merit = merit_of(walk, split.load, total);
    if (split.merit < best->merit || (!split.flipped && !split.fillers))
        return;
    *ties = split.merit > best->merit ? 1 : *ties + 1;
    if (*ties == 1 || pcg_one_in(&walk->solver->pcg, *ties))
        *best = split;
}

// The best other split that misses by no more than chance allows; nothing moves if there is none.
static Split choose_split(const Walk *walk) {
    int64_t load[1 << MOST_FREED];
    load[0] = walk->load[walk->pair[0]];
    for (int i = 0; i < walk->freed; i++) {
        int job = walk->pool[i];
        int64_t gain = walk->jobs->size[job] * (walk->machine[job] == walk->pair[0] ? -1 : 1);
        for (int flipped = 0; flipped < 1 << i; flipped++)
            load[flipped + (1 << i)] = load[flipped] + gain;
    }
    int64_t total = load[0] + walk->load[walk->pair[1]];
    double allowed = -walk->heat * log(1 - pcg_unit(&walk->solver->pcg));
    Split best = {.load = load[0],
                  .merit = MIN(merit_of(walk, load[0], total), 0) - (int64_t)MIN(allowed, 0x1p60)};
    for (int flipped = 0, ties = 0; flipped < 1 << walk->freed; flipped++) {
        if (!walk->filler) {
            consider(walk, (Split){flipped, .load = load[flipped]}, total, &best, &ties);
            continue;
        }
        int64_t gap = walk->limit - load[flipped];
        for (int beyond = 0; beyond < 2; beyond++) {
            int64_t fillers = gap / walk->filler + (gap < 0 ? -beyond : beyond);
            fillers = MAX(-walk->fillers[0], MIN(fillers, walk->fillers[1]));
            consider(walk,
                     (Split){flipped, fillers, .load = load[flipped] + fillers * walk->filler},
                     total, &best, &ties);
        }
    }
    return best;
}

static void take_split(Walk *walk, Split split) {
    int a = walk->pair[0], b = walk->pair[1];
    for (int i = 0; i < walk->freed; i++)
        if (split.flipped >> i & 1)
            walk->machine[walk->pool[i]] = a + b - walk->machine[walk->pool[i]];
    int from = split.fillers > 0 ? b : a;
    for (int64_t i = walk->pooled - 1, left = labs(split.fillers); left > 0; i--)
        if (walk->machine[walk->pool[i]] == from) {
            walk->machine[walk->pool[i]] = a + b - from;
            left--;
        }
    walk->load[b] += walk->load[a] - split.load;
    walk->load[a] = split.load;
    rosters_renew(&walk->rosters, a, b, walk->pool, walk->pooled, walk->machine);
    classify(walk, a);
    classify(walk, b);
}

// Pairs a machine that misses with one that spares, or either with any.
static void step(Walk *walk) {
    enum { BOTH, MISSING, SPARING, WAYS };
    Pcg *pcg = &walk->solver->pcg;
    int way = pcg_below(pcg, WAYS);
    walk->pair[0] = set_draw(way == SPARING ? &walk->sparing : &walk->missing, pcg);
    walk->pair[1] =
        way == BOTH ? set_draw(&walk->sparing, pcg) : pcg_below(pcg, walk->jobs->machines);
    walk->solver->nodes++;
    if (walk->pair[0] == walk->pair[1])
        return;
    pool_pair(walk);
    walk->solver->nodes +=
        3 + (uint64_t)(walk->pooled + (walk->filler ? 6 : 1) * (1 << walk->freed) / 2) / 4;
    Split split = choose_split(walk);
    if (split.flipped || split.fillers)
        take_split(walk, split);
}

static double mean_gap(const Jobs *jobs) {
    int gaps = 0;
    for (int job = 1; job < jobs->count; job++)
        gaps += jobs->size[job] != jobs->size[job - 1];
    return gaps ? (double)(jobs->size[0] - jobs->size[jobs->count - 1]) / gaps : 1;
}

bool exchange_towards(Solver *solver, const Jobs *jobs, int64_t limit, int *machine) {
    ScratchMark mark = solver->top;
    int machines = jobs->machines;
    Walk walk = {solver, jobs, limit, machine, .load = SCRATCH(solver, int64_t, machines)};
    walk.rosters = rosters_of(solver, jobs, machine);
    walk.pool = SCRATCH(solver, int, jobs->count);
    walk.missing = set_new(solver, machines);
    walk.sparing = set_new(solver, machines);
    jobs_loads(jobs, machine, jobs->count, walk.load);
    for (int i = 0; i < machines; i++)
        classify(&walk, i);
    solver->nodes += (uint64_t)(jobs->count + machines) / 8;
    double gap = mean_gap(jobs), start = pcg_log_uniform(&solver->pcg, coolest_start, hottest);
    double work = (double)work_left(solver);
    for (int steps = 0; walk.missing.count > 0 && walk.sparing.count > 0 && spend(solver, 0);
         steps = (steps + 1) % STEPS_A_COOLING) {
        if (steps == 0)
            walk.heat = gap * (coldest + (start - coldest) * (double)work_left(solver) / work);
        step(&walk);
    }
    solver->top = mark;
    return walk.missing.count == 0;
}
