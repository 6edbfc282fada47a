#include "adversary/search/phases/program.h"

#include "adversary/search/phases/moves.h"
#include "core/memory.h"

#include <math.h>

enum { PACKING_WORK = 200, FINAL_PACKING_WORK = 20000 };

void interpreter_open(Interpreter *interpreter, Arena *arena) {
    int m = arena->space->machines;
    *interpreter = (Interpreter){.arena = arena};
    board_init(&interpreter->board, m);
    board_init(&interpreter->after_sand, m);
    board_init(&interpreter->hoped, m);
    board_init(&interpreter->packing, MAX(m - 1, 1));
}

void interpreter_close(Interpreter *interpreter) {
    board_clear(&interpreter->board);
    board_clear(&interpreter->after_sand);
    board_clear(&interpreter->hoped);
    board_clear(&interpreter->packing);
    candidate_clear(&interpreter->input);
    candidate_clear(&interpreter->coarse);
    candidate_clear(&interpreter->opening);
    free(interpreter->is_sand);
}

Aim program_aim(const Program *program, const Space *space) {
    return program->closes && space->has_floor ? AIM_FLOOR : AIM_VALUE;
}

// Whether the closing job is sized by packing the others on all machines but its own.
static bool closes_by_packing(const Program *program, const Space *space) {
    const Problem *problem = space->problem;
    return program_aim(program, space) == AIM_FLOOR && !problem->knows_opt &&
           !problem->decreasing && !space->grid;
}

// The makespan of that packing with fine sand as a fluid, or 0 if it is above `limit`.
static double pack_coarse_jobs(Interpreter *interpreter, double limit, uint64_t work) {
    Arena *arena = interpreter->arena;
    Candidate *coarse = &interpreter->coarse;
    int machines = arena->space->machines - 1;
    double bound = (double)amount_small(interpreter->board.total) / machines;
    candidate_restart(coarse, arena->space);
    for (int job = 0; job < interpreter->input.count; job++)
        if (!interpreter->is_sand[job]) {
            candidate_append(coarse, interpreter->input.size[job], 0);
            bound = MAX(bound, (double)interpreter->input.size[job]);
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
static void pack_sand(Interpreter *interpreter) {
    Board *packing = &interpreter->packing;
    Candidate *input = &interpreter->input;
    board_restart(packing, &(Setting){0});
    for (int job = 0, coarse = 0; job < input->count; job++) {
        if (interpreter->is_sand[job])
            continue;
        input->offline[job] = interpreter->coarse.offline[coarse++];
        int slot = 0;
        while (packing->machine[slot] != input->offline[job])
            slot++;
        board_put(packing, slot, amount_of(input->size[job]));
    }
    for (int job = 0; job < input->count; job++)
        if (interpreter->is_sand[job])
            input->offline[job] = board_put(packing, 0, amount_of(input->size[job]));
}

static void close_by_packing(Interpreter *interpreter) {
    Arena *arena = interpreter->arena;
    int spare = arena->space->machines - 1;
    pack_coarse_jobs(interpreter, INFINITY, FINAL_PACKING_WORK);
    pack_sand(interpreter);
    arena_optimise(arena, &interpreter->input, spare, true, FINAL_PACKING_WORK);
    candidate_append(&interpreter->input, (int64_t)arena_offline_value(arena, &interpreter->input),
                     spare);
}

static void close_plainly(Interpreter *interpreter, const Program *program) {
    const Space *space = interpreter->arena->space;
    int m = space->machines;
    int count = space->cover ? MIN(share_of(program->closing_share, m), m - 1) : 1;
    double size = (double)space->unit;
    if (space->cover && !space->problem->knows_opt)
        size = (double)amount_small(interpreter->board.total) / (m - count);
    for (int sent = 0; program->closes && sent < count; sent++)
        candidate_append(&interpreter->input, interpreter_allowed_size(interpreter, size), 0);
    if (interpreter->input.count > 0)
        arena_optimise(interpreter->arena, &interpreter->input, m, false, PACKING_WORK);
}

static double measure(Interpreter *interpreter, const Program *program, double threshold) {
    Arena *arena = interpreter->arena;
    run_moves(interpreter, program);
    if (!closes_by_packing(program, arena->space)) {
        close_plainly(interpreter, program);
        double ratio =
            arena_score(arena, &interpreter->input, program_aim(program, arena->space), threshold);
        interpreter->optimum = interpreter->input.optimum;
        return ratio;
    }
    arena->effort.evals++;
    arena->effort.work += 2000;
    if (interpreter->input.count == 0 || !interpreter_can_send(interpreter))
        return 0;
    double least = (double)amount_small(interpreter->board.load[0]);
    double optimum = pack_coarse_jobs(
        interpreter, threshold > 1 ? least / (threshold - 1) : INFINITY, PACKING_WORK);
    interpreter->optimum = optimum;
    return optimum > 0 ? 1 + least / optimum : 0;
}

bool program_score(Interpreter *interpreter, Program *program, double threshold) {
    program->ratio = measure(interpreter, program, threshold);
    program->scale = interpreter->optimum / (double)interpreter->arena->space->unit;
    return program->ratio > 0 && program->ratio >= threshold;
}

void program_input(Interpreter *interpreter, const Program *program, Candidate *candidate) {
    Arena *arena = interpreter->arena;
    run_moves(interpreter, program);
    if (closes_by_packing(program, arena->space) && interpreter->input.count > 0)
        close_by_packing(interpreter);
    else
        close_plainly(interpreter, program);
    candidate_copy(candidate, &interpreter->input);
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
