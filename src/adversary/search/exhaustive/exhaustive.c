#include "adversary/search/exhaustive/exhaustive.h"

#include "core/memory.h"

#include <math.h>

enum {
    WANTED_PARTS = 2000, // enough to share out, and to lose little at an interruption
    MOST_PARTS = 1 << 22,
    LONGEST_PREFIX = 12,
    LARGEST_GRID = 1000,
    SMALL_TABLE = 4 << 20,
};

// No input on the grid has an optimum above this: the mean load plus one job, which List achieves.
static void choose_optima(Exhaustion *exhaustion, const Space *space) {
    int volume = exhaustion->max_jobs * space->grid;
    int last = volume / space->machines + (space->cover ? 0 : space->grid);
    exhaustion->first_optimum = 1;
    exhaustion->optima = MAX(1, last);
    if (space->fixed_opt > 0 || !tree_applies(space)) {
        exhaustion->first_optimum = (int)MAX(1, MIN(space->fixed_opt, last + 1));
        exhaustion->optima = 1;
    }
}

bool exhaustion_init(Exhaustion *exhaustion, const Space *space, size_t memory, Error *error) {
    *exhaustion = (Exhaustion){.max_jobs = space->max_jobs};
    if (space->problem->speeds_open)
        return FAIL(error, "an exhaustive search needs the speeds; give them, as in --speeds 1,2");
    if (space->algorithm->traits & ALGO_SAMPLED)
        return FAIL(error, "%s is only sampled, so it has no exact worst case; use --method anneal",
                    space->algorithm->type->name);
    if (space->grid > LARGEST_GRID || space->max_jobs > DEEPEST_TREE)
        return FAIL(error, "an exhaustive search takes a --grid up to %d and --max-jobs up to %d",
                    LARGEST_GRID, DEEPEST_TREE);
    choose_optima(exhaustion, space);
    exhaustion->choices = space->grid * (space->realtime ? space->grid + 1 : 1);
    exhaustion->parts = exhaustion->optima;
    while (exhaustion->parts < WANTED_PARTS &&
           exhaustion->prefix_length < MIN(LONGEST_PREFIX, space->max_jobs / 2) &&
           (int64_t)exhaustion->parts * exhaustion->choices <= MOST_PARTS) {
        exhaustion->parts *= exhaustion->choices;
        exhaustion->prefix_length++;
    }
    exhaustion->done = NEW(bool, exhaustion->parts);
    double nodes = tree_applies(space) ? pow(space->grid + 1, space->max_jobs) * 64 : 1;
    transpositions_init(&exhaustion->table,
                        (size_t)MIN(nodes, (double)MIN(memory / 2, (size_t)1 << 30)));
    return true;
}

void exhaustion_clear(Exhaustion *exhaustion) {
    free(exhaustion->done);
    transpositions_clear(&exhaustion->table);
    *exhaustion = (Exhaustion){0};
}

void exhaustion_mark(Exhaustion *exhaustion, int part) {
    exhaustion->done_count += !exhaustion->done[part];
    exhaustion->done[part] = true;
}

// Every other algorithm and model: each input is scored, since its state is not known.
static bool score_every_input(const Exhaustion *exhaustion, Arena *arena, const int *prefix,
                              Candidate *path, Candidate *best) {
    const Space *space = arena->space;
    int depth = path->count;
    bool prescribed = depth < exhaustion->prefix_length;
    int last = prescribed ? prefix[depth] : exhaustion->choices;
    for (int choice = prescribed ? last : 1; depth < space->max_jobs && choice <= last; choice++) {
        int64_t size = (choice - 1) % space->grid + 1;
        int64_t release = (choice - 1) / space->grid;
        if (depth > 0 && (release < path->release[depth - 1] ||
                          (space->problem->decreasing && size > path->size[depth - 1])))
            continue;
        if (arena_spent(arena))
            return false;
        path->count = depth;
        candidate_insert(path, depth, size, release, 0);
        if (arena_score(arena, path, AIM_VALUE, best->ratio * (1 - 1e-12)) > best->ratio &&
            arena_settle(arena, path, AIM_VALUE) > best->ratio)
            candidate_copy(best, path);
        if (!score_every_input(exhaustion, arena, prefix, path, best))
            return false;
    }
    return !arena_halted(arena);
}

bool exhaustion_search(Exhaustion *exhaustion, Arena *arena, int part, Candidate *best) {
    const Space *space = arena->space;
    int prefix[LONGEST_PREFIX] = {0};
    for (int i = exhaustion->prefix_length - 1; i >= 0; i--, part /= exhaustion->choices)
        prefix[i] = part % exhaustion->choices + 1;
    arena->packing_work = 0;
    if (!tree_applies(space)) {
        Candidate path = {0};
        candidate_restart(&path, space);
        bool complete = score_every_input(exhaustion, arena, prefix, &path, best);
        candidate_clear(&path);
        return complete;
    }
    Subtree subtree = {exhaustion->first_optimum + part, space->grid,       space->max_jobs, prefix,
                       exhaustion->prefix_length,        &exhaustion->table};
    // The trees start at optimum 1. Inputs that leave a machine empty all have the ratio of this
    // one.
    if (best->ratio == 0 && space->cover && space->machines > space->max_jobs) {
        candidate_restart(best, space);
        candidate_append(best, 1, 0);
        best->count = arena_score(arena, best, AIM_VALUE, 0) > 0;
    }
    // Whole sizes cannot keep a promise of any other value.
    bool possible = space->fixed_opt == 0 || space->fixed_opt == subtree.optimum;
    return !possible || tree_search(arena, &subtree, best);
}

void exhaust_small_optima(Arena *arena, int *optimum, int last_optimum, int max_jobs,
                          Candidate *best) {
    const Space *space = arena->space;
    Transpositions table;
    transpositions_init(
        &table, (size_t)MIN(MAX(SMALL_TABLE, arena->effort.work_limit / 32), arena->memory / 2));
    for (; *optimum <= last_optimum && !isinf(best->ratio); ++*optimum) {
        Subtree subtree = {.optimum = *optimum, .table = &table};
        subtree.largest = (int)MIN(*optimum, space->largest);
        int64_t useful = (int64_t)*optimum * space->machines * (space->cover ? 2 : 1);
        subtree.max_jobs = (int)MIN(MIN(max_jobs, DEEPEST_TREE), useful);
        arena->effort.work += 1000;
        if (!tree_search(arena, &subtree, best) || arena_spent(arena))
            break;
    }
    transpositions_clear(&table);
}
