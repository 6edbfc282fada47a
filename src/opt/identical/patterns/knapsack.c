#include "opt/identical/patterns/knapsack.h"

#include "opt/identical/vectors.h"

enum { MOST_BITS = 20, UNREACHED = -2 * WORTH_TOTAL };

static int64_t in_columns(const Knapsack *knapsack, int64_t size) {
    return knapsack->jobs.cover ? ((size - 1) >> knapsack->shift) + 1 : size >> knapsack->shift;
}

// Counting from the last job of a size, a machine has no use for copies past those that fill it.
static bool is_spare_copy(const Knapsack *knapsack, int job) {
    const Jobs *jobs = &knapsack->jobs;
    int64_t useful = knapsack->limit / jobs->size[job] + 1;
    return job + useful < jobs->count && jobs->size[job + useful] == jobs->size[job];
}

bool knapsack_init(Solver *solver, Knapsack *knapsack, const Jobs *jobs, int64_t limit, int bits) {
    *knapsack = (Knapsack){*jobs, limit, .worth = SCRATCH(solver, int32_t, jobs->count)};
    while (limit >> knapsack->shift >> bits)
        knapsack->shift++;
    size_t columns = (size_t)in_columns(knapsack, limit) + 1;
    size_t rows = 1;
    for (int job = 0; job < jobs->count; job++)
        rows += !is_spare_copy(knapsack, job);
    if (rows * columns * sizeof(int32_t) > solver->memory / 8)
        return false;
    knapsack->can_refine =
        knapsack->shift > 0 && bits < MOST_BITS &&
        (rows * columns * sizeof(int32_t) << KNAPSACK_REFINEMENT) < solver->memory / 9;
    int32_t *row = SCRATCH(solver, int32_t, rows * columns);
    knapsack->rows = SCRATCH(solver, int32_t *, jobs->count + 1);
    knapsack->rows[jobs->count] = row;
    for (size_t room = 0; room < columns; room++)
        row[room] = jobs->cover && room > 0 ? UNREACHED : 0;
    for (int job = jobs->count - 1; job >= 0; job--)
        knapsack->rows[job] = row += is_spare_copy(knapsack, job) ? 0 : columns;
    return true;
}

// `floor` is what the job is worth where it is larger than the room.
KERNEL void fill_row(int32_t *restrict to, const int32_t *restrict from, int columns, int size,
                     int32_t worth, int32_t floor) {
    for (int room = 0; room < size; room++)
        to[room] = MAX(from[room], floor);
    for (int room = size; room < columns; room++)
        to[room] = MAX(from[room], from[room - size] + worth);
}

WITH_VECTORS static void fill_row_wide(int32_t *restrict to, const int32_t *restrict from,
                                       int columns, int size, int32_t worth, int32_t floor) {
    fill_row(to, from, columns, size, worth, floor);
}

static void fill_table(Solver *solver, Knapsack *knapsack) {
    const Jobs *jobs = &knapsack->jobs;
    int columns = (int)in_columns(knapsack, knapsack->limit) + 1;
    for (int job = jobs->count - 1; job >= 0; job--) {
        int32_t *to = knapsack->rows[job];
        const int32_t *from = knapsack->rows[job + 1];
        if (to == from)
            continue;
        int size = (int)MIN(in_columns(knapsack, jobs->size[job]), columns);
        int32_t worth = knapsack->worth[job];
        int32_t floor = jobs->cover ? worth : UNREACHED;
        if (HAS_VECTORS(solver))
            fill_row_wide(to, from, columns, size, worth, floor);
        else
            fill_row(to, from, columns, size, worth, floor);
        knapsack->table_work += 1 + (uint64_t)columns / 128;
    }
}

typedef struct {
    Solver *solver;
    const Knapsack *knapsack;
    int *path, *best;
    int best_count;
    int64_t best_worth;
    const int *next_size; // the first job that is smaller
} Pricing;

static bool take(Pricing *pricing, int job, int depth, int64_t room, int64_t worth);

// Tries first the job that the table prefers, which is the answer unless sizes were rounded.
static bool extend(Pricing *pricing, int from, int depth, int64_t room, int64_t worth) {
    const Knapsack *knapsack = pricing->knapsack;
    const Jobs *jobs = &knapsack->jobs;
    int64_t bound = knapsack_bound(knapsack, from, room);
    int favourite = from;
    while (favourite < jobs->count &&
           knapsack_bound(knapsack, pricing->next_size[favourite], room) == bound)
        favourite = pricing->next_size[favourite];
    if (!spend(pricing->solver, 1 + (uint64_t)(favourite - from) / 8) ||
        (favourite < jobs->count && !take(pricing, favourite, depth, room, worth)))
        return false;
    for (int job = from;
         job < jobs->count && worth + knapsack_bound(knapsack, job, room) > pricing->best_worth;
         job = pricing->next_size[job]) {
        pricing->solver->nodes += job % 8 == 0;
        if (job != favourite && !take(pricing, job, depth, room, worth))
            return false;
    }
    return true;
}

static inline bool take(Pricing *pricing, int job, int depth, int64_t room, int64_t worth) {
    const Knapsack *knapsack = pricing->knapsack;
    bool cover = knapsack->jobs.cover;
    room -= knapsack->jobs.size[job];
    worth += knapsack->worth[job];
    if ((!cover && room < 0) ||
        worth + knapsack_bound(knapsack, job + 1, room) <= pricing->best_worth)
        return true;
    pricing->path[depth++] = job;
    if ((!cover || room <= 0) && worth > pricing->best_worth) {
        memcpy(pricing->best, pricing->path, depth * sizeof(int));
        pricing->best_count = depth;
        pricing->best_worth = worth;
    }
    return (cover && room <= 0) || extend(pricing, job + 1, depth, room, worth);
}

bool knapsack_solve(Solver *solver, Knapsack *knapsack, int64_t threshold, PatternSink *sink,
                    void *context) {
    const Jobs *jobs = &knapsack->jobs;
    ScratchMark mark = solver->top;
    knapsack->table_work = 0;
    fill_table(solver, knapsack);
    solver->nodes += knapsack->table_work;
    uint64_t outer = work_narrow(solver, knapsack->can_refine
                                             ? 2 * knapsack->table_work + 32 * (uint64_t)jobs->count
                                             : UINT64_MAX);
    int *next_size = SCRATCH(solver, int, jobs->count);
    for (int job = jobs->count - 1; job >= 0; job--) {
        bool repeats = job + 1 < jobs->count && jobs->size[job + 1] == jobs->size[job];
        next_size[job] = repeats ? next_size[job + 1] : job + 1;
    }
    Pricing pricing = {solver, knapsack, SCRATCH(solver, int, jobs->count),
                       SCRATCH(solver, int, jobs->count), .next_size = next_size};
    knapsack->most = threshold;
    bool finished = true;
    for (int job = 0; job < jobs->count && finished; job = next_size[job]) {
        pricing.best_worth = threshold;
        finished = take(&pricing, job, 0, knapsack->limit, 0);
        if (pricing.best_worth > threshold)
            sink(context, pricing.best, pricing.best_count);
        knapsack->most = MAX(knapsack->most, pricing.best_worth);
    }
    work_widen(solver, outer);
    solver->top = mark;
    return finished;
}

int64_t knapsack_margin(const Knapsack *knapsack) {
    int64_t margin = knapsack->most * knapsack->jobs.machines;
    for (int job = 0; job < knapsack->jobs.count; job++)
        margin -= knapsack->worth[job];
    return margin;
}
