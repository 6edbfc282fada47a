#include "opt/identical/heuristics/resplit.h"

#include "opt/identical/subsets/halves.h"

enum { MOST_WIDTH = 40 };

typedef struct {
    Solver *solver;
    const Jobs *jobs;
    int *machine;
    int64_t *load;
    int *first, *next; // a list of jobs for each machine, ended by -1
    int *pool;         // the jobs of the pair in hand
    int pooled;
    int width;
} Lists;

static void link_job(Lists *lists, int job) {
    lists->next[job] = lists->first[lists->machine[job]];
    lists->first[lists->machine[job]] = job;
}

static void move_job(Lists *lists, int job, int to) {
    lists->load[lists->machine[job]] -= lists->jobs->size[job];
    lists->load[to] += lists->jobs->size[job];
    lists->machine[job] = to;
}

// Frees `width` jobs of the pool, chosen at random if it has more, and places them as well as can
// be with the others fixed.
static bool split_sample(Lists *lists, int heavy, int light) {
    int count = MIN(lists->pooled, lists->width);
    int64_t size[MOST_WIDTH] = {0};
    int64_t on_light = 0;
    for (int i = 0; i < count; i++) {
        int pick = i;
        if (count < lists->pooled)
            pick += pcg_below(&lists->solver->pcg, lists->pooled - i);
        int job = lists->pool[pick];
        lists->pool[pick] = lists->pool[i];
        lists->pool[i] = job;
        size[i] = lists->jobs->size[job];
        on_light += lists->machine[job] == light ? size[i] : 0;
    }
    int64_t gap = lists->load[heavy] - lists->load[light];
    Subset best = subset_closest(lists->solver, size, count, on_light + gap / 2);
    if (labs(gap - 2 * (best.sum - on_light)) >= gap)
        return false;
    for (int i = 0; i < count; i++)
        move_job(lists, lists->pool[i], best.members >> i & 1 ? light : heavy);
    return true;
}

// Moves every job that narrows the gap, which settles a pair that holds sand.
static bool pour(Lists *lists, int heavy, int light) {
    bool moved = false;
    for (int i = 0; i < lists->pooled; i++) {
        int job = lists->pool[i];
        if (lists->machine[job] == heavy &&
            2 * lists->jobs->size[job] <= lists->load[heavy] - lists->load[light]) {
            move_job(lists, job, light);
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
static bool split_differences(Lists *lists, int heavy, int light) {
    Solver *solver = lists->solver;
    int count = lists->pooled;
    Difference *heap = SCRATCH(solver, Difference, count);
    int *winner = SCRATCH(solver, int, count);
    int *loser = SCRATCH(solver, int, count);
    bool *side = SCRATCH(solver, bool, count);
    for (int i = count - 1; i >= 0; i--) {
        heap[i] = (Difference){lists->jobs->size[lists->pool[i]], i};
        sift_down(heap, count, i);
    }
    solver->nodes += (uint64_t)count;
    while (count > lists->width) {
        Difference largest = heap[0];
        heap[0] = heap[--count];
        sift_down(heap, count, 0);
        winner[count] = largest.item;
        loser[count] = heap[0].item;
        heap[0] = (Difference){largest.size - heap[0].size, largest.item};
        sift_down(heap, count, 0);
    }
    int64_t size[MOST_WIDTH] = {0};
    int64_t total = 0;
    for (int i = 0; i < count; i++)
        total += size[i] = heap[i].size;
    Subset best = subset_closest(solver, size, count, total / 2);
    if (labs(total - 2 * best.sum) >= lists->load[heavy] - lists->load[light])
        return false;
    for (int i = 0; i < count; i++)
        side[heap[i].item] = best.members >> i & 1;
    for (int i = count; i < lists->pooled; i++)
        side[loser[i]] = !side[winner[i]];
    for (int i = 0; i < lists->pooled; i++)
        move_job(lists, lists->pool[i], side[i] ? light : heavy);
    return true;
}

static bool split_pair(Lists *lists, int a, int b) {
    int heavy = lists->load[a] > lists->load[b] ? a : b;
    int light = a + b - heavy;
    if (lists->load[heavy] - lists->load[light] < 2)
        return false;
    lists->pooled = 0;
    for (int job = lists->first[a]; job >= 0; job = lists->next[job])
        lists->pool[lists->pooled++] = job;
    for (int job = lists->first[b]; job >= 0; job = lists->next[job])
        lists->pool[lists->pooled++] = job;
    lists->solver->nodes += (uint64_t)lists->pooled / 8;
    ScratchMark mark = lists->solver->top;
    bool large = lists->pooled > lists->width;
    bool better = (large && pour(lists, heavy, light)) || split_sample(lists, heavy, light) ||
                  (large && split_differences(lists, heavy, light));
    lists->solver->top = mark;
    if (better) {
        lists->first[a] = lists->first[b] = -1;
        for (int i = 0; i < lists->pooled; i++)
            link_job(lists, lists->pool[i]);
    }
    return better;
}

// When the worst machine has no partner, evening out the others may give it one.
static bool split_any_pair(Lists *lists) {
    bool better = false;
    for (int a = 1; a < lists->jobs->machines; a++)
        for (int b = 0; b < a; b++) {
            if (!spend(lists->solver, b & 1))
                return false;
            better |= split_pair(lists, a, b);
        }
    return better;
}

int64_t resplit(Solver *solver, const Jobs *jobs, int *machine, int64_t enough, int width) {
    ScratchMark mark = solver->top;
    int machines = jobs->machines;
    Lists lists = {.solver = solver, .jobs = jobs, .machine = machine};
    lists.width = MIN(width, MOST_WIDTH);
    lists.load = SCRATCH(solver, int64_t, machines);
    lists.first = memset(SCRATCH(solver, int, machines), -1, machines * sizeof(int));
    lists.next = SCRATCH(solver, int, jobs->count);
    lists.pool = SCRATCH(solver, int, jobs->count);
    jobs_loads(jobs, machine, jobs->count, lists.load);
    for (int job = 0; job < jobs->count; job++)
        link_job(&lists, job);
    solver->nodes += (uint64_t)jobs->count / 16;

    for (bool better = true; better && spend(solver, 1 + (uint64_t)machines / 32);) {
        int worst = 0;
        int best = 0;
        for (int i = 1; i < machines; i++) {
            int64_t cost = as_cost(jobs->cover, lists.load[i]);
            worst = cost > as_cost(jobs->cover, lists.load[worst]) ? i : worst;
            best = cost < as_cost(jobs->cover, lists.load[best]) ? i : best;
        }
        if (as_cost(jobs->cover, lists.load[worst]) <= enough)
            break;
        better = false;
        for (int i = 0; i < machines && !better && spend(solver, i & 1); i++)
            better = split_pair(&lists, worst, (best + i) % machines);
        if (!better && width > RESPLIT_QUICK)
            better = split_any_pair(&lists);
    }
    solver->top = mark;
    return loads_cost(jobs->cover, lists.load, machines);
}
