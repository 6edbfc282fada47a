#include "opt/common/jobs.h"

enum { INSERTION_LIMIT = 128, DIGIT_BITS = 8, DIGITS = 1 << DIGIT_BITS };

// Inputs tend to grow towards the end, so they are inserted from there.
static void insertion_sort(int *order, const int64_t *key, int count) {
    for (int placed = 0; placed < count; placed++) {
        int job = count - 1 - placed;
        int at = placed;
        for (; at > 0 && key[order[at - 1]] <= key[job]; at--)
            order[at] = order[at - 1];
        order[at] = job;
    }
}

static void radix_sort(int *order, int *spare, const int64_t *key, int count) {
    int64_t varying = 0;
    for (int job = 0; job < count; job++) {
        order[job] = job;
        varying |= key[job] ^ key[0];
    }
    for (int shift = 0; shift < 64; shift += DIGIT_BITS) {
        if (!(varying >> shift & (DIGITS - 1)))
            continue;
        int start[DIGITS + 1] = {0};
        for (int job = 0; job < count; job++)
            start[1 + (~key[job] >> shift & (DIGITS - 1))]++;
        for (int digit = 0; digit < DIGITS; digit++)
            start[digit + 1] += start[digit];
        for (int i = 0; i < count; i++)
            spare[start[~key[order[i]] >> shift & (DIGITS - 1)]++] = order[i];
        memcpy(order, spare, count * sizeof *order);
    }
}

int *order_descending(Solver *solver, const int64_t *key, int count) {
    int *order = SCRATCH(solver, int, count);
    ScratchMark mark = solver->top;
    if (count <= INSERTION_LIMIT)
        insertion_sort(order, key, count);
    else
        radix_sort(order, SCRATCH(solver, int, count), key, count);
    solver->top = mark;
    return order;
}

int *order_as_given(Solver *solver, int count) {
    int *order = SCRATCH(solver, int, count);
    for (int i = 0; i < count; i++)
        order[i] = i;
    return order;
}

Jobs jobs_of(Solver *solver, bool cover, int machines, const int64_t *size, int count) {
    int64_t *before = SCRATCH(solver, int64_t, count + 1);
    before[0] = 0;
    for (int job = 0; job < count; job++)
        before[job + 1] = before[job] + size[job];
    return (Jobs){cover, machines, count, size, before};
}

Jobs jobs_without_largest(const Jobs *jobs, int count) {
    return (Jobs){jobs->cover, jobs->machines - count, jobs->count - count, jobs->size + count,
                  jobs->before + count};
}

Jobs jobs_unplaced(Solver *solver, const Jobs *jobs, const uint64_t *placed, const int **name) {
    int64_t *size = SCRATCH(solver, int64_t, jobs->count);
    int *kept = SCRATCH(solver, int, jobs->count);
    const int *all = *name;
    int count = 0;
    for (int job = 0, end = jobs->count; job < end; job++) {
        unsigned bit = (unsigned)all[job];
        size[count] = jobs->size[job];
        kept[count] = all[job];
        count += !(placed[bit / 64] >> bit % 64 & 1);
    }
    solver->nodes += 2 + (uint64_t)count / 8;
    *name = kept;
    return jobs_of(solver, jobs->cover, jobs->machines - 1, size, count);
}

// A job is refused by every machine only if each holds more than the limit less its size, which
// the jobs before it may be too small to bring about.
static bool always_fits(const Jobs *jobs, int job, int64_t limit) {
    return jobs_between(jobs, 0, job) < (__int128)jobs->machines * (limit - jobs->size[job] + 1);
}

Jobs jobs_that_matter(const Solver *solver, const Jobs *jobs, int64_t limit, int *first) {
    Jobs core = *jobs;
    while (!core.cover && uses(solver, RULE_SAND) && core.count > 0 &&
           always_fits(&core, core.count - 1, limit))
        core.count--;
    // A job is alone if it covers a machine, or if it leaves no room for the smallest.
    *first = 0;
    while (*first < MIN(core.count, core.machines - 1) &&
           (core.cover ? core.size[*first] >= limit
                       : core.size[*first] + core.size[core.count - 1] > limit))
        ++*first;
    return jobs_without_largest(&core, *first);
}

void jobs_loads(const Jobs *jobs, const int *machine, int count, int64_t *load) {
    memset(load, 0, jobs->machines * sizeof *load);
    for (int job = 0; job < count; job++)
        load[machine[job]] += jobs->size[job];
}

int64_t loads_cost(bool cover, const int64_t *load, int machines) {
    int64_t cost = INT64_MIN;
    for (int i = 0; i < machines; i++)
        cost = MAX(cost, as_cost(cover, load[i]));
    return cost;
}

int64_t jobs_cost(Solver *solver, const Jobs *jobs, const int *machine) {
    ScratchMark mark = solver->top;
    int64_t *load = SCRATCH(solver, int64_t, jobs->machines);
    jobs_loads(jobs, machine, jobs->count, load);
    solver->top = mark;
    return loads_cost(jobs->cover, load, jobs->machines);
}
