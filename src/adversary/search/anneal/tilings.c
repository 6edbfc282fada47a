#include "adversary/search/anneal/tilings.h"

#include "adversary/search/polish/polish.h"
#include "core/memory.h"

#include <math.h>
#include <string.h>

enum { MOST_PIECES = 8, MOST_MACHINES = 24, COARSEST = 4, GRID_A_MACHINE = 6, EXTRA_GRID = 16 };
enum { STEPS_A_SQUARED_MACHINE = 4 }; // many short runs find more than a few long ones
static const double heat_in_units = 0.15;

typedef struct {
    int count, size[MOST_PIECES]; // the rest are 0
} Pattern;

typedef struct {
    int machines, grid, least;
    bool descends;
    Pattern of[MOST_MACHINES];
} Tiling;

bool tilings_apply(const Space *space) {
    return !space->related && !space->realtime && !space->grid && space->machines <= MOST_MACHINES;
}

// Many pieces have the least size, or one that the first `known` machines have.
static void cut(Pcg *pcg, Tiling *tiling, int machine, int known) {
    int pieces = MIN(tiling->grid / tiling->least - pcg_below(pcg, 3), MOST_PIECES);
    Pattern pattern = {.count = MAX(pieces, 1)};
    int spare = tiling->grid - pattern.count * tiling->least;
    for (int i = 0; i < pattern.count; i++) {
        int extra = pcg_coin(pcg) ? 0 : pcg_below(pcg, spare + 1);
        if (known > 0 && pcg_coin(pcg)) {
            const Pattern *other = &tiling->of[pcg_below(pcg, known)];
            int copied = other->size[pcg_below(pcg, other->count)] - tiling->least;
            extra = copied <= spare ? copied : extra;
        }
        extra = i + 1 == pattern.count ? spare : extra;
        pattern.size[i] = tiling->least + extra;
        spare -= extra;
    }
    tiling->of[machine] = pattern;
}

static Tiling random_tiling(Arena *arena) {
    Pcg *pcg = &arena->pcg;
    const Space *space = arena->space;
    double finest = GRID_A_MACHINE * space->machines + EXTRA_GRID;
    Tiling tiling = {.machines = space->machines};
    tiling.grid = (int)(COARSEST * pow(finest / COARSEST, sqrt(pcg_unit(pcg))));
    tiling.least = (int)MAX(1, round(tiling.grid / (2 + (MOST_PIECES - 3) * pcg_unit(pcg))));
    tiling.descends = space->problem->decreasing || pcg_one_in(pcg, 4);
    for (int machine = 0; machine < tiling.machines; machine++)
        cut(pcg, &tiling, machine, machine);
    return tiling;
}

// Moves work from a piece of one size to a piece of another, if the pattern has both.
static void shift(Pattern *pattern, int from, int to, int amount) {
    int *giver = NULL, *taker = NULL;
    for (int *size = pattern->size; size < pattern->size + pattern->count; size++)
        if (!giver && *size == from)
            giver = size;
        else if (!taker && *size == to)
            taker = size;
    if (giver && taker) {
        *giver -= amount;
        *taker += amount;
    }
}

static void change(Pcg *pcg, Tiling *tiling) {
    enum { CUT, COPY, SHIFT_ONE, SHIFT_ALL, CHANGES };
    int machine = pcg_below(pcg, tiling->machines), kind = pcg_below(pcg, CHANGES);
    const Pattern *pattern = &tiling->of[machine];
    int from = pattern->size[pcg_below(pcg, pattern->count)];
    int to = pattern->size[pcg_below(pcg, pattern->count)];
    int amount = 1 + pcg_below(pcg, 1 + pcg_below(pcg, 1 + tiling->grid / 10));
    if (kind == CUT)
        cut(pcg, tiling, machine, tiling->machines);
    else if (kind == COPY)
        tiling->of[machine] = tiling->of[pcg_below(pcg, tiling->machines)];
    else if (from - amount >= tiling->least)
        for (int i = 0; i < tiling->machines; i++)
            if (i == machine || kind == SHIFT_ALL)
                shift(&tiling->of[i], from, to, amount);
}

static void lay_out(const Tiling *tiling, const Space *space, Candidate *input) {
    candidate_restart(input, space);
    for (int machine = 0; machine < tiling->machines; machine++)
        for (int i = 0; i < tiling->of[machine].count; i++) {
            int size = tiling->of[machine].size[i], at = input->count;
            while (at > 0 &&
                   (tiling->descends ? input->size[at - 1] < size : input->size[at - 1] > size))
                at--;
            candidate_insert(input, at, size, 0, machine);
        }
}

static bool have_same_jobs(const Candidate *a, const Candidate *b) {
    return b->count > 0 && a->count == b->count &&
           memcmp(a->size, b->size, a->count * sizeof *a->size) == 0;
}

static void anneal_tiling(Arena *arena, Candidate *best, Aim aim) {
    Tiling current = random_tiling(arena);
    Candidate input = {0}, trial = {0};
    int steps = STEPS_A_SQUARED_MACHINE * current.machines * current.machines;
    for (int step = 0; step < steps && !arena_spent(arena); step++) {
        Tiling changed = current;
        change(&arena->pcg, &changed);
        lay_out(&changed, arena->space, &trial);
        arena->effort.work += 10 * (uint64_t)trial.count;
        double least = input.ratio + heat_in_units / current.grid * log(pcg_unit(&arena->pcg));
        if (have_same_jobs(&trial, &input) || arena_score(arena, &trial, aim, MAX(least, 0)) == 0)
            continue;
        current = changed;
        candidate_swap(&input, &trial);
        if (input.ratio > best->ratio)
            candidate_copy(best, &input);
    }
    candidate_clear(&input);
    candidate_clear(&trial);
}

void tilings_task(Arena *arena, Candidate *candidate, Aim aim) {
    while (!arena_spent(arena) && !isinf(candidate->ratio))
        anneal_tiling(arena, candidate, aim);
    polish(arena, candidate, aim);
}
