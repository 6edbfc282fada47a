#include "adversary/search/scoring/arena.h"

#include "core/budget.h"
#include "core/memory.h"

#include <string.h>

enum { POLL_WORK = 300000, NODE_COST = 40, QUICK_PACKING = 24 };

bool arena_open(Arena *arena, const Space *space, size_t memory, Error *error) {
    *arena = (Arena){.space = space, .memory = memory};
    arena->solver = solver_new(MIN(memory / 8, (size_t)16 << 20));
    arena->speed = NEW(Amount, space->machines);
    arena->load = NEW(int64_t, space->machines);
    history_init(&arena->history, space->machines);
    return player_open(&arena->player, space->algorithm, error);
}

void arena_close(Arena *arena) {
    if (!arena->space)
        return;
    player_close(&arena->player);
    solver_free(arena->solver);
    free(arena->size);
    free(arena->release);
    free(arena->start);
    free(arena->online);
    free(arena->speed);
    free(arena->load);
    history_clear(&arena->history);
    arena->space = NULL;
}

void arena_begin(Arena *arena, const Effort *effort, uint64_t seed, uint64_t stream) {
    arena->effort = *effort;
    arena->pcg = pcg_seeded(scramble(seed ^ scramble(stream)), stream);
    arena->sample_seed = pcg_next64(&arena->pcg);
    arena->packing_work = QUICK_PACKING;
    history_forget(&arena->history);
}

bool arena_poll(Arena *arena) {
    Effort *effort = &arena->effort;
    effort->next_poll = effort->work + POLL_WORK;
    effort->halted |= out_of_time(effort->deadline) ||
                      (effort->interrupted && effort->interrupted(effort->context));
    return effort->halted;
}

// Returns the machine that decides the value. With release times a load includes idle time.
static int add_up_offline(Arena *arena, const Candidate *candidate) {
    const Space *space = arena->space;
    int64_t *load = arena->load;
    memset(load, 0, space->machines * sizeof *load);
    for (int job = 0; job < candidate->count; job++) {
        int machine = candidate->offline[job];
        if (space->realtime) {
            __int128 ready =
                (__int128)candidate->release[job] * candidate_speed(candidate, machine);
            load[machine] = (int64_t)MIN(MAX(load[machine], ready), INT64_C(1) << 61);
        }
        load[machine] += candidate->size[job];
    }
    int worst = 0;
    if (!space->related) {
        for (int i = 1; i < space->machines; i++)
            worst = (load[i] < load[worst]) == space->cover ? i : worst;
        return worst;
    }
    for (int i = 1; i < space->machines; i++) {
        __int128 mine = (__int128)load[i] * candidate_speed(candidate, worst);
        __int128 theirs = (__int128)load[worst] * candidate_speed(candidate, i);
        worst = (mine < theirs) == space->cover ? i : worst;
    }
    return worst;
}

double arena_offline_value(Arena *arena, const Candidate *candidate) {
    int worst = add_up_offline(arena, candidate);
    return (double)arena->load[worst] / (double)candidate_speed(candidate, worst);
}

Amount arena_exact_offline_value(Arena *arena, const Candidate *candidate) {
    int worst = add_up_offline(arena, candidate);
    return amount_div(amount_of(arena->load[worst]), amount_of(candidate_speed(candidate, worst)));
}

Instance arena_instance(const Arena *arena, const Candidate *candidate, int machines) {
    const Space *space = arena->space;
    return (Instance){space->problem->objective,
                      machines,
                      candidate->count,
                      candidate->size,
                      space->related ? candidate->speed : NULL,
                      space->realtime ? candidate->release : NULL};
}

static void charge_solver(Arena *arena, uint64_t nodes_before, int count) {
    arena->effort.work +=
        (solver_nodes(arena->solver) - nodes_before + (uint64_t)count) * NODE_COST;
}

bool arena_optimise(Arena *arena, Candidate *candidate, int machines, bool warm, uint64_t work) {
    uint64_t nodes = solver_nodes(arena->solver);
    Instance instance = arena_instance(arena, candidate, machines);
    bool proved = solver_optimise(arena->solver, &instance, candidate->offline, warm, work);
    charge_solver(arena, nodes, candidate->count);
    return proved;
}

OptAnswer arena_decide(Arena *arena, Candidate *candidate, const Instance *question, int64_t limit,
                       bool warm, uint64_t work) {
    uint64_t nodes = solver_nodes(arena->solver);
    OptAnswer answer =
        solver_decide(arena->solver, question, limit, candidate->offline, warm, work);
    charge_solver(arena, nodes, question->count);
    return answer;
}
