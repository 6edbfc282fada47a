#include "adversary/search/phases/program.h"

#include "adversary/search/phases/moves.h"
#include "core/memory.h"

#include <math.h>

enum { PACKING_WORK = 200, FINAL_PACKING_WORK = 20000, LONG_INPUT = 1000 };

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

static double volume_bound(const Interpreter *interpreter) {
    return (double)amount_small(interpreter->board.total) / (interpreter->board.machines - 1);
}

// The makespan of that packing with fine sand as a fluid, or 0 if it is above `limit`.
static double pack_coarse_jobs(Interpreter *interpreter, double limit, uint64_t work) {
    Arena *arena = interpreter->arena;
    Candidate *coarse = &interpreter->coarse;
    int machines = arena->space->machines - 1;
    double bound = ceil(volume_bound(interpreter));
    candidate_restart(coarse, arena->space);
    for (int job = 0; job < interpreter->input.count; job++)
        if (!interpreter->is_sand[job]) {
            candidate_append(coarse, interpreter->input.size[job], 0);
            bound = MAX(bound, (double)interpreter->input.size[job]);
        }
    if (bound > limit || coarse->count == 0)
        return bound > limit ? 0 : bound;
    Instance instance = arena_instance(arena, coarse, machines);
    if (arena_decide(arena, coarse, &instance, (int64_t)bound, false, work) == OPT_YES)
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
    // The solver's work grows with the jobs, while what it can gain is a grain of ever finer sand.
    uint64_t work = (uint64_t)MAX(PACKING_WORK,
                                  FINAL_PACKING_WORK / (1 + interpreter->input.count / LONG_INPUT));
    pack_coarse_jobs(interpreter, INFINITY, work);
    pack_sand(interpreter);
    arena_optimise(arena, &interpreter->input, spare, true, work);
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
    double kept = 1 - interpreter->credit,
           credited = interpreter->credit * volume_bound(interpreter);
    double limit = threshold > 1 ? (least / (threshold - 1) - credited) / kept : INFINITY;
    interpreter->optimum = pack_coarse_jobs(interpreter, limit, PACKING_WORK);
    return interpreter->optimum > 0 ? 1 + least / (kept * interpreter->optimum + credited) : 0;
}

// So that a file can hold the very program in few digits.
static double as_written(double number) {
    return rint(MAX(-HIGHEST_LEVEL, MIN(number, HIGHEST_LEVEL)) * 1e7) / 1e7;
}

bool program_score(Interpreter *interpreter, Program *program, double threshold) {
    program->closing_share = as_written(program->closing_share);
    for (Move *move = program->moves; move < program->moves + program->length; move++) {
        move->level = as_written(move->level);
        move->share = as_written(move->share);
        move->slope = as_written(move->slope);
    }
    program->ratio = measure(interpreter, program, threshold);
    program->machines = interpreter->arena->space->machines;
    program->scale = interpreter->optimum / (double)interpreter->arena->space->unit;
    return program->ratio > 0 && program->ratio >= threshold;
}

bool program_input(Interpreter *interpreter, const Program *program, Candidate *candidate) {
    run_moves(interpreter, program);
    bool packs =
        closes_by_packing(program, interpreter->arena->space) && interpreter->input.count > 0;
    if (packs)
        close_by_packing(interpreter);
    else
        close_plainly(interpreter, program);
    candidate_copy(candidate, &interpreter->input);
    if (packs) {
        candidate->optimum = (double)candidate->size[candidate->count - 1];
        candidate->ratio =
            1 + (double)amount_small(interpreter->board.load[0]) / candidate->optimum;
    }
    return packs && candidate->count <= interpreter->arena->space->max_jobs;
}

void program_save(const Program *program, Bytes *bytes) {
    bytes_put_double(bytes, program->ratio);
    bytes_put_double(bytes, program->scale);
    bytes_put_int(bytes, program->closes);
    bytes_put_double(bytes, program->closing_share);
    bytes_put_int(bytes, program->length);
    for (const Move *move = program->moves; move < program->moves + program->length; move++) {
        bytes_put_int(bytes, move->kind);
        bytes_put_double(bytes, move->level);
        bytes_put_double(bytes, move->share);
        bytes_put_int(bytes, move->sloped);
        bytes_put_double(bytes, move->slope);
        bytes_put_int(bytes, move->sand.grains);
        bytes_put_int(bytes, move->sand.halvings);
    }
}

static Sand load_sand(Reader *reader) {
    int grains = reader_int_in(reader, 1, MOST_GRAINS);
    return (Sand){grains, reader_int_in(reader, 0, MOST_HALVINGS)};
}

void program_load(Program *program, Reader *reader, int version) {
    *program = (Program){.ratio = reader_double(reader)};
    program->scale = reader_double(reader);
    program->closes = reader_int_in(reader, 0, 1);
    program->closing_share = reader_double(reader);
    Sand of_all = version == 1 ? load_sand(reader) : (Sand){0};
    program->length = reader_int_in(reader, 0, MOST_MOVES);
    for (Move *move = program->moves; move < program->moves + program->length; move++) {
        move->kind = (MoveKind)reader_int_in(reader, 0, MOVE_KINDS - 1);
        move->level = reader_double(reader);
        move->share = reader_double(reader);
        move->sloped = reader_int_in(reader, 0, 1);
        move->slope = reader_double(reader);
        move->sand = version == 1 ? of_all : load_sand(reader);
    }
}
