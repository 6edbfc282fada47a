#include "opt/identical/heuristics/resplit.h"

#include "opt/identical/heuristics/rosters.h"
#include "opt/identical/subsets/halves.h"

typedef struct {
    Solver *solver;
    const Jobs *jobs;
    int *machine;
    int64_t *load;
    Rosters rosters;
    int *pool; // the jobs of the pair in hand
    int pooled;
    int width;
} Splitting;

static void move_job(Splitting *splitting, int job, int to) {
    splitting->load[splitting->machine[job]] -= splitting->jobs->size[job];
    splitting->load[to] += splitting->jobs->size[job];
    splitting->machine[job] = to;
}

// Frees `width` jobs of the pool, chosen at random if it has more, and places them as well as can
// be with the others fixed.
static bool split_sample(Splitting *splitting, int heavy, int light) {
    int count = MIN(splitting->pooled, splitting->width);
    int64_t size[RESPLIT_WIDEST] = {0};
    int64_t on_light = 0;
    for (int i = 0; i < count; i++) {
        int pick = i;
        if (count < splitting->pooled)
            pick += pcg_below(&splitting->solver->pcg, splitting->pooled - i);
        int job = splitting->pool[pick];
        splitting->pool[pick] = splitting->pool[i];
        splitting->pool[i] = job;
        size[i] = splitting->jobs->size[job];
        on_light += splitting->machine[job] == light ? size[i] : 0;
    }
    int64_t gap = splitting->load[heavy] - splitting->load[light];
    Subset best = subset_closest(splitting->solver, size, count, on_light + gap / 2);
    if (labs(gap - 2 * (best.sum - on_light)) >= gap)
        return false;
    for (int i = 0; i < count; i++)
        move_job(splitting, splitting->pool[i], best.members >> i & 1 ? light : heavy);
    return true;
}

// Moves every job that narrows the gap, which settles a pair that holds sand.
static bool pour(Splitting *splitting, int heavy, int light) {
    bool moved = false;
    for (int i = 0; i < splitting->pooled; i++) {
        int job = splitting->pool[i];
        if (splitting->machine[job] == heavy &&
            2 * splitting->jobs->size[job] <= splitting->load[heavy] - splitting->load[light]) {
            move_job(splitting, job, light);
            moved = true;
        }
    }
    return moved;
}

typedef struct {
    int64_t size;
    int item;
} Difference;

static void sift_down(Difference *heap, int count, int at) {
    Difference sinking = heap[at];
    for (int child = 2 * at + 1; child < count; at = child, child = 2 * at + 1) {
        child += child + 1 < count && heap[child + 1].size > heap[child].size;
        if (heap[child].size <= sinking.size)
            break;
        heap[at] = heap[child];
    }
    heap[at] = sinking;
}

// Karmarkar and Karp's differencing: set the two largest against each other and go on with their
// difference. The last `width` differences are split exactly.
static bool split_differences(Splitting *splitting, int heavy, int light) {
    Solver *solver = splitting->solver;
    int count = splitting->pooled;
    Difference *heap = SCRATCH(solver, Difference, count);
    int *winner = SCRATCH(solver, int, count);
    int *loser = SCRATCH(solver, int, count);
    bool *side = SCRATCH(solver, bool, count);
    for (int i = count - 1; i >= 0; i--) {
        heap[i] = (Difference){splitting->jobs->size[splitting->pool[i]], i};
        sift_down(heap, count, i);
    }
    solver->nodes += (uint64_t)count;
    while (count > splitting->width) {
        Difference largest = heap[0];
        heap[0] = heap[--count];
        sift_down(heap, count, 0);
        winner[count] = largest.item;
        loser[count] = heap[0].item;
        heap[0] = (Difference){largest.size - heap[0].size, largest.item};
        sift_down(heap, count, 0);
    }
    int64_t size[RESPLIT_WIDEST] = {0};
    int64_t total = 0;
    for (int i = 0; i < count; i++)
        total += size[i] = heap[i].size;
    Subset best = subset_closest(solver, size, count, total / 2);
    if (labs(total - 2 * best.sum) >= splitting->load[heavy] - splitting->load[light])
        return false;
    for (int i = 0; i < count; i++)
        side[heap[i].item] = best.members >> i & 1;
    for (int i = count; i < splitting->pooled; i++)
        side[loser[i]] = !side[winner[i]];
    for (int i = 0; i < splitting->pooled; i++)
        move_job(splitting, splitting->pool[i], side[i] ? light : heavy);
    return true;
}

static bool split_pair(Splitting *splitting, int a, int b) {
    int heavy = splitting->load[a] > splitting->load[b] ? a : b;
    int light = a + b - heavy;
    if (splitting->load[heavy] - splitting->load[light] < 2)
        return false;
    splitting->pooled = rosters_pool(&splitting->rosters, a, b, splitting->pool);
    splitting->solver->nodes += (uint64_t)splitting->pooled / 8;
    ScratchMark mark = splitting->solver->top;
    bool large = splitting->pooled > splitting->width;
    bool better = (large && pour(splitting, heavy, light)) ||
                  split_sample(splitting, heavy, light) ||
                  (large && split_differences(splitting, heavy, light));
    splitting->solver->top = mark;
    if (better)
        rosters_renew(&splitting->rosters, a, b, splitting->pool, splitting->pooled,
                      splitting->machine);
    return better;
}

// When the worst machine has no partner, evening out the others may give it one.
static bool split_any_pair(Splitting *splitting) {
    bool better = false;
    for (int a = 1; a < splitting->jobs->machines; a++)
        for (int b = 0; b < a; b++) {
            if (!spend(splitting->solver, b & 1))
                return false;
            better |= split_pair(splitting, a, b);
        }
    return better;
}

int64_t resplit(Solver *solver, const Jobs *jobs, int *machine, int64_t enough, int width) {
    ScratchMark mark = solver->top;
    int machines = jobs->machines;
    Splitting splitting = {.solver = solver, .jobs = jobs, .machine = machine, .width = width};
    splitting.load = SCRATCH(solver, int64_t, machines);
    splitting.rosters = rosters_of(solver, jobs, machine);
    splitting.pool = SCRATCH(solver, int, jobs->count);
    jobs_loads(jobs, machine, jobs->count, splitting.load);
    solver->nodes += (uint64_t)jobs->count / 16;

    for (bool better = true; better && spend(solver, 1 + (uint64_t)machines / 32);) {
        int worst = 0;
        int best = 0;
        for (int i = 1; i < machines; i++) {
            int64_t cost = as_cost(jobs->cover, splitting.load[i]);
            worst = cost > as_cost(jobs->cover, splitting.load[worst]) ? i : worst;
            best = cost < as_cost(jobs->cover, splitting.load[best]) ? i : best;
        }
        if (as_cost(jobs->cover, splitting.load[worst]) <= enough)
            break;
        better = false;
        for (int i = 0; i < machines && !better && spend(solver, i & 1); i++)
            better = split_pair(&splitting, worst, (best + i) % machines);
        if (!better && width > RESPLIT_QUICK)
            better = split_any_pair(&splitting);
    }
    solver->top = mark;
    return loads_cost(jobs->cover, splitting.load, machines);
}
