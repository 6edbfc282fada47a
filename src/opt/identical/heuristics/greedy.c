#include "opt/identical/heuristics/greedy.h"

// The loads are the leaves of a tree in which each node holds the least load below it.
static int64_t pack(Solver *solver, const Jobs *jobs, int placed, int fitted, int64_t capacity,
                    int *machine) {
    ScratchMark mark = solver->top;
    int leaves = 1;
    while (leaves < jobs->machines)
        leaves *= 2;
    int64_t *least = SCRATCH(solver, int64_t, 2 * leaves);
    jobs_loads(jobs, machine, placed, least + leaves);
    for (int i = jobs->machines; i < leaves; i++)
        least[leaves + i] = INT64_MAX;
    for (int node = leaves - 1; node > 0; node--)
        least[node] = MIN(least[2 * node], least[2 * node + 1]);

    for (int job = placed; job < jobs->count; job++) {
        int64_t most = job < fitted ? MAX(capacity - jobs->size[job], least[1]) : least[1];
        int node = 1;
        while (node < leaves)
            node = 2 * node + (least[2 * node] > most);
        machine[job] = node - leaves;
        int64_t load = least[node] += jobs->size[job];
        for (; node > 1; node /= 2)
            least[node / 2] = load = MIN(load, least[node ^ 1]);
    }
    solver->nodes += 1 + (uint64_t)jobs->count / 8;
    solver->top = mark;
    return loads_cost(jobs->cover, least + leaves, jobs->machines);
}

int64_t greedy_least_loaded(Solver *solver, const Jobs *jobs, int placed, int *machine) {
    return pack(solver, jobs, placed, 0, 0, machine);
}

int64_t greedy_first_fit(Solver *solver, const Jobs *jobs, int64_t capacity, int *machine) {
    // Jobs that cannot overflow a machine do more good in levelling the loads.
    int first = 0;
    Jobs core = jobs_that_matter(solver, jobs, capacity, &first);
    return pack(solver, jobs, 0, first + core.count, capacity, machine);
}
