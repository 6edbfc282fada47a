#include "adversary/search/program.h"

#include "core/memory.h"

#include <math.h>
#include <string.h>

enum { FORCING_BITS = 18, PACKING_WORK = 200, FINAL_PACKING_WORK = 20000 };

void runner_open(Runner *runner, Arena *arena) {
    int m = arena->space->machines;
    *runner = (Runner){.arena = arena};
    board_init(&runner->board, m);
    board_init(&runner->after_sand, m);
    board_init(&runner->packing, MAX(m - 1, 1));
}

void runner_close(Runner *runner) {
    board_clear(&runner->board);
    board_clear(&runner->after_sand);
    board_clear(&runner->packing);
    candidate_clear(&runner->input);
    candidate_clear(&runner->coarse);
    candidate_clear(&runner->opening);
    free(runner->is_sand);
}

Aim program_aim(const Program *program, const Space *space) {
    return program->closes && space->has_floor ? AIM_FLOOR : AIM_VALUE;
}

static int64_t allowed_size(const Runner *runner, double size) {
    const Space *space = runner->arena->space;
    const Candidate *input = &runner->input;
    int64_t most = MIN(space->largest, 4 * space->unit);
    if (space->problem->decreasing && input->count > 0)
        most = input->size[input->count - 1];
    return llround(MAX(1, MIN(size, (double)most)));
}

static bool can_send(Runner *runner) {
    return runner->input.count < runner->arena->space->max_jobs && !arena_halted(runner->arena);
}

static int reply(Runner *runner, int64_t size) {
    return MAX(0, arena_reply(runner->arena, &runner->input, &runner->board, size));
}

static void send_to(Runner *runner, int slot, int64_t size, bool sand) {
    size_t count = (size_t)runner->input.count;
    runner->is_sand = reserve(runner->is_sand, &runner->sand_room, count + 1, sizeof(bool));
    runner->is_sand[count] = sand;
    candidate_append(&runner->input, size, 0);
    board_put(&runner->board, slot, amount_of(size));
}

static void send(Runner *runner, double wanted, bool sand) {
    int64_t size = allowed_size(runner, wanted);
    send_to(runner, reply(runner, size), size, sand);
}

static bool is_least(const Runner *runner, int slot) {
    return runner->board.load[slot].bits == runner->board.load[0].bits;
}

// Brackets the smallest size above `low` that lands on the least loaded machine, galloping from a
// guess, and bisects. Returns 0 if there is none.
static int64_t smallest_landing(Runner *runner, int64_t low, int *slot) {
    int64_t unit = runner->arena->space->unit;
    int64_t precision = MAX(1, unit >> FORCING_BITS);
    int64_t most = allowed_size(runner, INFINITY);
    int64_t high = 0;
    int64_t stride =
        MAX(precision, runner->last_forced ? labs(runner->forced_rise) / 8 : unit / 16);
    int64_t size = MAX(runner->last_forced + runner->forced_rise, low + stride);
    for (; high ? high - low > precision : low < most; stride = MIN(4 * stride, most)) {
        size = MIN(size, most);
        int landed = reply(runner, size);
        if (is_least(runner, landed)) {
            high = size;
            *slot = landed;
            size = MAX(size - stride, low + (high - low) / 2);
        } else {
            low = size;
            size = high ? MIN(size + stride, low + (high - low) / 2) : size + stride;
        }
    }
    runner->forced_rise = runner->last_forced && high ? high - runner->last_forced : unit / 64;
    runner->last_forced = high;
    return high;
}

static void send_to_least(Runner *runner, double wanted) {
    int64_t size = allowed_size(runner, wanted);
    int slot = reply(runner, size);
    if (!is_least(runner, slot))
        size = MAX(size, smallest_landing(runner, size, &slot));
    send_to(runner, slot, size, false);
}

// The halvings let the algorithm's loads and the offline machines settle with few jobs.
static void pour(Runner *runner, const Program *program, double volume) {
    int m = runner->board.machines;
    double grain = volume / (program->grains + 1 - exp2(-program->halvings));
    for (int round = 0; round < program->grains + program->halvings && grain >= 0.5; round++) {
        grain /= round < program->grains ? 1 : 2;
        for (int i = 0; i < m && can_send(runner); i++)
            send(runner, grain, program->halvings >= FINE_SAND);
    }
}

static int share_of(double share, int machines) {
    return (int)lround(MAX(0, MIN(share, 1)) * machines);
}

static void run_move(Runner *runner, const Program *program, const Move *move) {
    double unit = (double)runner->arena->space->unit;
    if (move->kind == MOVE_SAND) {
        if (move->level > 1e-3)
            pour(runner, program, MIN(move->level, 2) * unit);
        return;
    }
    runner->last_forced = runner->forced_rise = 0;
    int count = share_of(move->share, runner->board.machines);
    for (int sent = 0; sent < count && can_send(runner); sent++) {
        double rise = move->sloped ? move->slope * ((sent + 0.5) / count - 0.5) : 0;
        double size = (move->level + rise) * unit;
        if (move->kind == MOVE_LIFT)
            size -= (double)amount_small(runner->board.load[0]);
        if (size < 1 && move->kind != MOVE_FORCE)
            return;
        if (move->kind == MOVE_BLOCK)
            send(runner, size, false);
        else
            send_to_least(runner, size);
    }
}

static bool opens_alike(const Program *a, const Program *b) {
    return b->length > 0 && a->moves[0].kind == MOVE_SAND && a->grains == b->grains &&
           a->halvings == b->halvings && a->moves[0].level == b->moves[0].level;
}

static void run_moves(Runner *runner, const Program *program) {
    const Space *space = runner->arena->space;
    Setting setting = {.rough = true};
    if (space->problem->knows_opt)
        setting.known_opt = amount_of(space->unit);
    if (space->problem->knows_sum)
        setting.known_sum = amount_times(amount_of(space->unit), space->machines);
    board_restart(&runner->board, &setting);
    candidate_restart(&runner->input, space);
    for (int i = 0; i < program->length; i++) {

        if (i == 0 && opens_alike(program, &runner->opened_by)) {
            board_copy(&runner->board, &runner->after_sand);
            candidate_copy(&runner->input, &runner->opening);
            for (int job = 0; job < runner->input.count; job++)
                runner->is_sand[job] = program->halvings >= FINE_SAND;
        } else {
            run_move(runner, program, &program->moves[i]);
            if (i == 0 && program->moves[0].kind == MOVE_SAND) {
                board_copy(&runner->after_sand, &runner->board);
                candidate_copy(&runner->opening, &runner->input);
                runner->opened_by = *program;
            }
        }
    }
}

// Whether the closing job is sized by packing the others on all machines but its own.
static bool closes_by_packing(const Program *program, const Space *space) {
    const Problem *problem = space->problem;
    return program_aim(program, space) == AIM_FLOOR && !problem->knows_opt &&
           !problem->decreasing && !space->grid;
}

// The makespan of that packing with fine sand as a fluid, or 0 if it is above `limit`.
static double pack_coarse_jobs(Runner *runner, double limit, uint64_t work) {
    Arena *arena = runner->arena;
    Candidate *coarse = &runner->coarse;
    int machines = arena->space->machines - 1;
    double bound = (double)amount_small(runner->board.total) / machines;
    candidate_restart(coarse, arena->space);
    for (int job = 0; job < runner->input.count; job++)
        if (!runner->is_sand[job]) {
            candidate_append(coarse, runner->input.size[job], 0);
            bound = MAX(bound, (double)runner->input.size[job]);
        }
    if (bound > limit || coarse->count == 0)
        return bound > limit ? 0 : bound;
    Instance instance = arena_instance(arena, coarse, machines);
    if (arena_decide(arena, coarse, &instance, (int64_t)ceil(bound), false, work) == OPT_YES)
        return bound;
    bool warm = limit < 0x1p61;
    if (warm && arena_decide(arena, coarse, &instance, (int64_t)limit, false, work) != OPT_YES)
        return 0;
    arena_optimise(arena, coarse, machines, warm, work);
    return MAX(bound, arena_offline_value(arena, coarse));
}

// Sand, which comes in falling sizes, goes to the least loaded offline machine.
static void pack_sand(Runner *runner) {
    Board *packing = &runner->packing;
    Candidate *input = &runner->input;
    board_restart(packing, &(Setting){0});
    for (int job = 0, coarse = 0; job < input->count; job++) {
        if (runner->is_sand[job])
            continue;
        input->offline[job] = runner->coarse.offline[coarse++];
        int slot = 0;
        while (packing->machine[slot] != input->offline[job])
            slot++;
        board_put(packing, slot, amount_of(input->size[job]));
    }
    for (int job = 0; job < input->count; job++)
        if (runner->is_sand[job])
            input->offline[job] = board_put(packing, 0, amount_of(input->size[job]));
}

static void close_by_packing(Runner *runner) {
    Arena *arena = runner->arena;
    int spare = arena->space->machines - 1;
    pack_coarse_jobs(runner, INFINITY, FINAL_PACKING_WORK);
    pack_sand(runner);
    arena_optimise(arena, &runner->input, spare, true, FINAL_PACKING_WORK);
    candidate_append(&runner->input, (int64_t)arena_offline_value(arena, &runner->input), spare);
}

static void close_plainly(Runner *runner, const Program *program) {
    const Space *space = runner->arena->space;
    int m = space->machines;
    int count = space->cover ? MIN(share_of(program->closing_share, m), m - 1) : 1;
    double size = (double)space->unit;
    if (space->cover && !space->problem->knows_opt)
        size = (double)amount_small(runner->board.total) / (m - count);
    for (int sent = 0; program->closes && sent < count; sent++)
        candidate_append(&runner->input, allowed_size(runner, size), 0);
    if (runner->input.count > 0)
        arena_optimise(runner->arena, &runner->input, m, false, PACKING_WORK);
}

static double measure(Runner *runner, const Program *program, double threshold) {
    Arena *arena = runner->arena;
    run_moves(runner, program);
    if (!closes_by_packing(program, arena->space)) {
        close_plainly(runner, program);
        double ratio =
            arena_score(arena, &runner->input, program_aim(program, arena->space), threshold);
        runner->optimum = runner->input.optimum;
        return ratio;
    }
    arena->effort.evals++;
    arena->effort.work += 2000;
    if (runner->input.count == 0 || !can_send(runner))
        return 0;
    double least = (double)amount_small(runner->board.load[0]);
    double optimum =
        pack_coarse_jobs(runner, threshold > 1 ? least / (threshold - 1) : INFINITY, PACKING_WORK);
    runner->optimum = optimum;
    return optimum > 0 ? 1 + least / optimum : 0;
}

bool program_score(Runner *runner, Program *program, double threshold) {
    program->ratio = measure(runner, program, threshold);
    program->scale = runner->optimum / (double)runner->arena->space->unit;
    return program->ratio > 0 && program->ratio >= threshold;
}

void program_input(Runner *runner, const Program *program, Candidate *candidate) {
    Arena *arena = runner->arena;
    run_moves(runner, program);
    if (closes_by_packing(program, arena->space) && runner->input.count > 0)
        close_by_packing(runner);
    else
        close_plainly(runner, program);
    candidate_copy(candidate, &runner->input);
    arena_score(arena, candidate, program_aim(program, arena->space), 0);
}

void program_save(const Program *program, Bytes *bytes) {
    bytes_put_double(bytes, program->ratio);
    bytes_put_double(bytes, program->scale);
    bytes_put_int(bytes, program->closes);
    bytes_put_double(bytes, program->closing_share);
    bytes_put_int(bytes, program->grains);
    bytes_put_int(bytes, program->halvings);
    bytes_put_int(bytes, program->length);
    for (const Move *move = program->moves; move < program->moves + program->length; move++) {
        bytes_put_int(bytes, move->kind);
        bytes_put_double(bytes, move->level);
        bytes_put_double(bytes, move->share);
        bytes_put_int(bytes, move->sloped);
        bytes_put_double(bytes, move->slope);
    }
}

void program_load(Program *program, Reader *reader) {
    *program = (Program){.ratio = reader_double(reader)};
    program->scale = reader_double(reader);
    program->closes = reader_int_in(reader, 0, 1);
    program->closing_share = reader_double(reader);
    program->grains = reader_int_in(reader, 1, 1000);
    program->halvings = reader_int_in(reader, 0, 60);
    program->length = reader_int_in(reader, 1, MOST_MOVES);
    for (Move *move = program->moves; move < program->moves + program->length; move++) {
        move->kind = (MoveKind)reader_int_in(reader, 0, MOVE_KINDS - 1);
        move->level = reader_double(reader);
        move->share = reader_double(reader);
        move->sloped = reader_int_in(reader, 0, 1);
        move->slope = reader_double(reader);
    }
}
