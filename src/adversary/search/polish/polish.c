#include "adversary/search/polish/polish.h"

#include "adversary/search/polish/cell.h"
#include "core/memory.h"

#include <math.h>

enum { MOST_VARIABLES = 700, MOST_CELLS = 40, LARGEST_SNAP = 2520 };

// Rounding leaves a full offline machine a few units off; its largest job takes them back.
static void restore_full_machines(Cell *cell, Candidate *candidate) {
    Arena *arena = cell->arena;
    arena_offline_value(arena, candidate);
    for (int machine = 0; !arena->space->realtime && machine < arena->space->machines; machine++) {
        double room = amount_to_double(cell->optimum) * (double)candidate_speed(candidate, machine);
        int64_t missing = llround(room) - arena->load[machine];
        int largest = -1;
        for (int job = 0; job < candidate->count; job++)
            if (candidate->offline[job] == machine &&
                (largest < 0 || candidate->size[job] > candidate->size[largest]))
                largest = job;
        bool is_rounding = (double)labs(missing) < (double)cell->scale * CELL_MARGIN / 8;
        if (largest >= 0 && is_rounding && candidate->size[largest] + missing > 0)
            candidate->size[largest] += missing;
    }
}

// Returns whether a job shrank to nothing; with `drop`, such jobs are left out.
static bool round_solution(Cell *cell, Candidate *rounded, bool drop) {
    const Candidate *from = cell->candidate;
    candidate_copy(rounded, from);
    rounded->count = 0;
    bool vanished = false;
    for (int job = 0; job < from->count; job++) {
        bool nothing = cell->point[job] < (double)cell->scale * CELL_MARGIN * 8;
        vanished |= nothing;
        int64_t release =
            cell->arena->space->realtime ? llround(cell->point[from->count + job]) : 0;
        if (!(nothing && drop))
            candidate_insert(rounded, rounded->count, MAX(1, llround(cell->point[job])),
                             MAX(0, release), from->offline[job]);
    }
    restore_full_machines(cell, rounded);
    candidate_put_in_order(rounded, cell->arena->space);
    return vanished;
}

// Leaves the cell's best point, scored, in `better`. False if it does not score as predicted.
static bool solve_cell(Arena *arena, Arena *guide, const Candidate *candidate, Aim aim, bool even,
                       Candidate *better) {
    Cell cell;
    better->ratio = 0;
    bool held = false;
    if (cell_open(&cell, arena, candidate, aim, even, guide) &&
        (cell_solve(&cell, KEEP_CLEAR) || cell_solve(&cell, KEEP_TIES))) {
        double expected = MIN(cell.ratio, 1e6) * (1 - 10 * SAME_RATIO);
        bool vanished = round_solution(&cell, better, true);
        held = arena_score(arena, better, aim, 0) >= expected;
        if (!held && vanished) {
            round_solution(&cell, better, false);
            held = arena_score(arena, better, aim, 0) >= expected;
        }
    }
    cell_close(&cell);
    return held;
}

// A promised optimum may move while the offline schedule's value stays. It cannot if every offline
// machine ends at that value, so this is the second try.
static void improve(Arena *arena, Arena *guide, const Candidate *candidate, Aim aim,
                    Candidate *better) {
    if (solve_cell(arena, guide, candidate, aim, false, better) ||
        !arena->space->problem->knows_opt)
        return;
    Candidate even = {0};
    solve_cell(arena, guide, candidate, aim, true, &even);
    if (even.ratio > better->ratio)
        candidate_swap(better, &even);
    candidate_clear(&even);
}

// One program costs about the cube of its variables; it may overrun a task a few times over.
bool polish_is_affordable(const Arena *arena, const Candidate *candidate) {
    const Space *space = arena->space;
    double variables = candidate->count * (space->realtime ? 2.0 : 1.0);
    double trace = variables * (double)space->job_cost * 100;
    return space->polishable && variables <= MOST_VARIABLES &&
           30 * pow(variables, 3) + trace <= 2 * (double)arena->effort.work_limit;
}

void polish(Arena *arena, Candidate *candidate, Aim aim) {
    if (!polish_is_affordable(arena, candidate) || candidate->ratio == 0 || isinf(candidate->ratio))
        return;
    // Scaling may change how a user's algorithm plays, so the original stays until it is beaten.
    Candidate scaled = {0};
    Candidate better = {0};
    candidate_copy(&scaled, candidate);
    candidate_rescale(&scaled, arena->space);
    for (int cells = 0; cells < MOST_CELLS && !arena_halted(arena); cells++) {
        improve(arena, NULL, &scaled, aim, &better);
        double gain = better.ratio - candidate->ratio;
        if (gain > 0 || (gain > -SAME_RATIO && better.count < candidate->count))
            candidate_copy(candidate, &better);
        if (gain < 10 * SAME_RATIO || arena->effort.work / 4 > arena->effort.work_limit)
            break;
        candidate_swap(&scaled, &better);
    }
    candidate_clear(&scaled);
    candidate_clear(&better);
}

void polish_across(Arena *arena, Arena *guide, Candidate *candidate, Aim aim) {
    Candidate better = {0};
    if (polish_is_affordable(arena, candidate))
        improve(arena, guide, candidate, aim, &better);
    if (better.ratio > arena_score(arena, candidate, aim, 0))
        candidate_swap(candidate, &better);
    candidate_clear(&better);
}

static bool nearly_whole(const Candidate *candidate, double factor) {
    for (int job = 0; job < candidate->count; job++) {
        double size = (double)candidate->size[job] * factor;
        double release = (double)candidate->release[job] * factor;
        if (fabs(size - rint(size)) > 0.02 || fabs(release - rint(release)) > 0.02)
            return false;
    }
    return true;
}

void snap_to_whole_numbers(Arena *arena, Candidate *candidate, Aim aim) {
    double work = candidate->optimum * (double)candidate_top_speed(candidate);
    Candidate whole = {0};
    int tries = 0;
    for (int scale = 1; scale < MIN(LARGEST_SNAP + 1, work) && tries < 4; scale++) {
        double factor = scale / work;
        if (arena->space->grid || !nearly_whole(candidate, factor))
            continue;
        tries++;
        candidate_copy(&whole, candidate);
        for (int job = whole.count - 1; job >= 0; job--) {
            whole.size[job] = llround((double)whole.size[job] * factor);
            whole.release[job] = llround((double)whole.release[job] * factor);
            if (whole.size[job] == 0)
                candidate_remove(&whole, job);
        }
        if (arena_score(arena, &whole, aim, candidate->ratio) > 0) {
            candidate_swap(candidate, &whole);
            break;
        }
    }
    candidate_clear(&whole);
}
