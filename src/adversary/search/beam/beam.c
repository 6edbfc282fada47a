#include "adversary/search/beam/beam.h"

#include "adversary/search/polish/polish.h"
#include "core/memory.h"

#include <math.h>
#include <string.h>

enum { PACKING_WORK = 100, FINEST_GRID = 400, WIDEST = 4096 };

typedef struct {
    uint64_t key; // of the loads; 0 for a free place
    double merit;
    int parent, job, slot;
    int jobs;
    int halves; // jobs above half the optimum count 2 and those at half 1; a machine holds 2
} State;

// Every input of one beam packs into machines of size `optimum` beside the closing jobs, which are
// kept back and tried at the end.
typedef struct {
    Arena *arena;
    Aim aim;
    int optimum, largest, closing_size, closing_count;
    int volume, width;
    double *worth;     // of each load
    double job_price;  // large jobs make later packing harder
    State *states;     // `width` a layer
    Amount *loads;     // m a state, filled in when it is expanded
    int *machines;     // likewise
    Bytes *memories;   // one a state, likewise; null unless the algorithm has one
    int64_t *packings; // likewise: the offline loads
    Setting setting;
    Candidate path;
    Candidate *best;
} Beam;

static Board board_of(const Beam *beam, int state) {
    int m = beam->arena->space->machines;
    size_t row = (size_t)state * (size_t)m;
    return (Board){m,
                   beam->loads + row,
                   beam->machines + row,
                   amount_of(state / beam->width),
                   beam->setting,
                   beam->memories ? beam->memories[state] : (Bytes){0}};
}

static void trace_path(Beam *beam, int state, bool with_closing) {
    Candidate *path = &beam->path;
    candidate_reserve(path, beam->states[state].jobs + beam->closing_count);
    path->count = beam->states[state].jobs;
    for (int job = path->count - 1; job >= 0; job--, state = beam->states[state].parent) {
        path->size[job] = beam->states[state].job;
        path->release[job] = path->offline[job] = 0;
    }
    for (int i = 0; with_closing && i < beam->closing_count; i++)
        candidate_append(path, beam->closing_size, 0);
    beam->arena->effort.work += (uint64_t)path->count * 4;
}

static bool repack(Beam *beam, int state) {
    Arena *arena = beam->arena;
    trace_path(beam, state, true);
    Instance instance = arena_instance(arena, &beam->path, arena->space->machines);
    instance.objective = MAKESPAN;
    return arena_decide(arena, &beam->path, &instance, beam->optimum, false, PACKING_WORK) ==
           OPT_YES;
}

// Best fit on the parent's packing, and the solver only if that fails.
static bool packs(Beam *beam, int state) {
    int m = beam->arena->space->machines;
    const State *child = &beam->states[state];
    int64_t *packing = beam->packings + (size_t)state * (size_t)m;
    memcpy(packing, beam->packings + (size_t)child->parent * (size_t)m, m * sizeof *packing);
    int fullest = -1;
    for (int i = 0; i < m; i++)
        if (packing[i] + child->job <= beam->optimum &&
            (fullest < 0 || packing[i] > packing[fullest]))
            fullest = i;
    if (fullest >= 0) {
        packing[fullest] += child->job;
        return true;
    }
    if (!repack(beam, state))
        return false;
    arena_offline_value(beam->arena, &beam->path);
    memcpy(packing, beam->arena->load, m * sizeof *packing);
    return true;
}

static void try_closing(Beam *beam, int state, const Board *board) {
    const Space *space = beam->arena->space;
    double ratio = 0;
    if (space->cover && state / beam->width == beam->volume) {
        // The closing jobs can lift that many machines at most.
        double hope = (double)amount_small(board->load[0]);
        ratio = beam->optimum / MAX(hope, 0.01);
    } else if (!space->cover) {
        int64_t floor = amount_small(board->load[0]) + beam->closing_size;
        int64_t top = beam->aim == AIM_FLOOR ? 0 : amount_small(board->load[space->machines - 1]);
        ratio = (double)MAX(floor, top) / beam->optimum;
    }
    if (ratio > beam->best->ratio && repack(beam, state) &&
        arena_score(beam->arena, &beam->path, beam->aim, 0) > beam->best->ratio)
        candidate_copy(beam->best, &beam->path);
}

static int halves_of(const Beam *beam, int job) {
    return (2 * job >= beam->optimum) + (2 * job > beam->optimum);
}

// A layer is a hash table whose places keep the better of two states: that removes duplicates and
// keeps the beam varied, at no cost.
static void offer_children(Beam *beam, int state, const Board *board) {
    Arena *arena = beam->arena;
    const Space *space = arena->space;
    const State *parent = &beam->states[state];
    int volume = state / beam->width;
    bool decreasing = space->problem->decreasing;
    int most = MIN(beam->largest, beam->volume - volume);
    most = decreasing && state > 0 ? MIN(most, parent->job) : most;
    if (!algorithm_is_memoryless(space->algorithm))
        trace_path(beam, state, false);
    for (int job = decreasing && beam->closing_count ? beam->closing_size : 1; job <= most; job++) {
        State child = {.parent = state, .job = job, .jobs = parent->jobs + 1};
        child.halves = parent->halves + halves_of(beam, job);
        if (child.halves > 2 * space->machines)
            break;
        child.slot = arena_reply(arena, &beam->path, board, job);
        if (child.slot < 0 || arena_halted(arena))
            return;
        int64_t load = amount_small(board->load[child.slot]);
        child.key = parent->key + scramble((uint64_t)(load + job)) - scramble((uint64_t)load);
        child.merit = parent->merit - beam->job_price * job * job - 1e-9 +
                      beam->worth[MIN(load + job, beam->optimum)] -
                      beam->worth[MIN(load, beam->optimum)];
        State *place = &beam->states[(volume + job) * beam->width +
                                     (int)((child.key >> 32) * (uint64_t)beam->width >> 32)];
        if (place->key == 0 || child.merit > place->merit)
            *place = child;
    }
}

static Board take_step(Beam *beam, int state) {
    const State *at = &beam->states[state];
    Board before = board_of(beam, at->parent), board = board_of(beam, state);
    if (beam->memories) {
        trace_path(beam, at->parent, false);
        arena_reply(beam->arena, &beam->path, &before, at->job);
    }
    board_copy(&board, &before);
    player_put(&beam->arena->player, &board, at->slot, amount_of(at->job));
    if (beam->memories)
        beam->memories[state] = board.memory;
    return board;
}

static void sweep_layers(Beam *beam) {
    Arena *arena = beam->arena;
    const Space *space = arena->space;
    Board root = board_of(beam, 0);
    board_restart(&root, &beam->setting);
    for (int i = 0; i < space->machines; i++)
        beam->packings[i] = i < beam->closing_count ? beam->closing_size : 0;
    beam->states[0] = (State){.key = pcg_next64(&arena->pcg) | 1};
    beam->states[0].halves = beam->closing_count * halves_of(beam, beam->closing_size);
    for (int state = 0; state < (beam->volume + 1) * beam->width; state++) {
        const State *at = &beam->states[state];
        if (at->key == 0)
            continue;
        // A beam that has begun may overrun its work, because it finds nothing before its end.
        if (arena->effort.evals++ >= arena->effort.eval_limit || arena_halted(arena) ||
            arena->effort.work / 3 > arena->effort.work_limit)
            return;
        Board board = board_of(beam, state);
        if (state > 0) {
            if (!packs(beam, state))
                continue;
            board = take_step(beam, state);
            arena->effort.work += 8 * (uint64_t)space->machines;
            try_closing(beam, state, &board);
        }
        if (at->jobs + beam->closing_count < space->max_jobs)
            offer_children(beam, state, &board);
    }
}

// Makespan likes all loads near one level; cover likes loads that waste work above it.
static void draw_taste(Beam *beam) {
    Pcg *pcg = &beam->arena->pcg;
    bool cover = beam->arena->space->cover;
    double level = (cover ? 0.2 + 0.8 * pcg_unit(pcg) : 0.5 + 0.5 * pcg_unit(pcg)) * beam->optimum;
    double bend = exp2(2 * pcg_unit(pcg) - 1.3);
    for (int load = 0; load <= beam->optimum; load++)
        beam->worth[load] = (cover ? -1 : 1) * pow(MIN(load / level, 1), bend);
    beam->job_price = pow(pcg_unit(pcg), 3) / 2 / beam->optimum / beam->optimum;
}

// Picks a grid and a width that the remaining work can pay for; false if there is none.
static bool draw_shape(Beam *beam) {
    Arena *arena = beam->arena;
    const Space *space = arena->space;
    Pcg *pcg = &arena->pcg;
    int m = space->machines;
    double work = (double)arena->effort.work_limit * pow(0.05, pcg_unit(pcg));
    double reply = (double)space->reply_cost + 20;
    double finest = MIN(sqrt(work / reply / m), space->grid ? 2 * space->grid : FINEST_GRID);
    beam->optimum = (int)(2 * pow(MAX(finest / 2, 1), pcg_unit(pcg)) + 0.5);
    if (pcg_one_in(pcg, 4) && m <= 2 * finest)
        beam->optimum = (beam->optimum + m - 1) / m * m;
    if (space->fixed_opt > 0)
        beam->optimum = (int)MIN(space->unit, INT32_MAX / 2 / m);
    beam->largest = (int)MIN(beam->optimum, space->largest);
    bool small_closing = space->problem->decreasing || pcg_one_in(pcg, 6);
    beam->closing_size = small_closing ? 1 + pcg_below(pcg, beam->largest) : beam->largest;
    beam->closing_count = space->cover ? (pcg_below(pcg, 3) ? pcg_below(pcg, m) : m - 1) : 1;
    double layers = (double)m * beam->optimum + 1;
    double fits = (double)arena->memory / 2 / layers / (sizeof(State) + 20.0 * m);
    beam->width = (int)MIN(MIN(WIDEST, fits), MAX(1, work / reply / layers / beam->largest));
    // In non-increasing order the closing jobs are the smallest, and only set a floor on the sizes.
    if (space->problem->decreasing)
        beam->closing_count = 1;
    beam->volume = m * beam->optimum - beam->closing_count * beam->closing_size;
    return beam->width > 0;
}

static void run_beam(Beam *beam) {
    const Problem *problem = beam->arena->space->problem;
    size_t states = (size_t)(beam->volume + 1) * (size_t)beam->width;
    size_t cells = states * (size_t)problem->machines;
    beam->states = NEW(State, states);
    beam->loads = reallocate(NULL, cells, sizeof(Amount));
    beam->machines = reallocate(NULL, cells, sizeof(int));
    beam->packings = reallocate(NULL, cells, sizeof(int64_t));
    beam->memories =
        beam->arena->space->algorithm->traits & ALGO_MEMORY ? NEW(Bytes, states) : NULL;
    beam->worth = NEW(double, beam->optimum + 1);
    beam->setting = (Setting){.rough = true};
    beam->setting.known_opt = amount_of(problem->knows_opt ? beam->optimum : 0);
    beam->setting.known_sum = amount_of(problem->knows_sum ? beam->optimum * problem->machines : 0);
    draw_taste(beam);
    sweep_layers(beam);
    for (size_t state = 0; beam->memories && state < states; state++)
        bytes_clear(&beam->memories[state]);
    free(beam->memories);
    free(beam->states);
    free(beam->loads);
    free(beam->machines);
    free(beam->packings);
    free(beam->worth);
}

void beam_task(Arena *arena, Candidate *candidate, Aim aim) {
    Candidate found = {0};
    Beam beam = {.arena = arena, .aim = aim, .best = &found};
    candidate_restart(&beam.path, arena->space);
    while (!arena_spent(arena) && !isinf(found.ratio)) {
        arena->effort.work += 20000;
        if (draw_shape(&beam))
            run_beam(&beam);
    }
    candidate_swap(candidate, &found);
    polish(arena, candidate, aim);
    candidate_clear(&found);
    candidate_clear(&beam.path);
}
