#include "opt/common/workspace.h"

#include "core/budget.h"

enum { DEFAULT_MEMORY = 256 << 20, NODES_BETWEEN_CHECKS = 4096, JOBS_PER_WORK = 64 };

Solver *solver_new(size_t memory) {
    Solver *solver = NEW(Solver, 1);
    solver->memory = memory ? memory : DEFAULT_MEMORY;
    solver->asked = NO_COST;
    solver->blocks[0] = reallocate(NULL, SCRATCH_FIRST_BYTES, 1);
    return solver;
}

void solver_add_threads(Solver *solver, int threads) {
    solver->helper_count = threads;
    solver->helpers = NEW(Solver *, threads);
    solver->memory = solver->memory / 2 + 1;
    for (int i = 0; i < threads; i++)
        solver->helpers[i] = solver_new(solver->memory / threads + 1);
}

void solver_free(Solver *solver) {
    if (!solver)
        return;
    for (int i = 0; i < solver->helper_count; i++)
        solver_free(solver->helpers[i]);
    free(solver->helpers);
    for (int i = 0; i < SCRATCH_BLOCKS; i++)
        free(solver->blocks[i]);
    free(solver);
}

uint64_t solver_nodes(const Solver *solver) {
    return solver->nodes;
}

void solver_switch_off(Solver *solver, unsigned rules) {
    solver->without = rules;
}

void *scratch_next_block(Solver *solver, size_t bytes) {
    int block = solver->top.block + 1;
    while ((size_t)SCRATCH_FIRST_BYTES << block < bytes)
        block++;
    if (!solver->blocks[block])
        solver->blocks[block] = reallocate(NULL, (size_t)SCRATCH_FIRST_BYTES << block, 1);
    solver->top = (ScratchMark){block, bytes};
    return solver->blocks[block];
}

void work_start(Solver *solver, uint64_t work, int jobs) {
    uint64_t nodes = 0;
    if (work == 0 || __builtin_mul_overflow(work, (uint64_t)MAX(1, jobs / JOBS_PER_WORK), &nodes) ||
        __builtin_add_overflow(nodes, solver->nodes, &solver->stop_at))
        solver->stop_at = UINT64_MAX;
    solver->next_check = 0;
    solver->interrupted = false;
    solver->top = (ScratchMark){0};
    solver->pcg = pcg_seeded(1, 0);
}

static bool is_settled(const Solver *solver) {
    int64_t low = solver->shared->low, high = solver->shared->high, asked = solver->asked;
    return low >= high || (asked != NO_COST && (asked < low || asked >= high));
}

bool work_check(Solver *solver) {
    if (solver->nodes >= solver->stop_at || solver->interrupted)
        return false;
    solver->interrupted = solver->deadline > 0 && out_of_time(solver->deadline);
    if (solver->interrupted || (solver->shared && is_settled(solver)))
        return false;
    solver->next_check = solver->nodes + MIN(work_left(solver), NODES_BETWEEN_CHECKS);
    return true;
}
