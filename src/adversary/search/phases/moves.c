#include "adversary/search/phases/moves.h"

#include "core/memory.h"

#include <math.h>

enum { FORCING_BITS = 18 };

int64_t interpreter_allowed_size(const Interpreter *interpreter, double size) {
    const Space *space = interpreter->arena->space;
    const Candidate *input = &interpreter->input;
    int64_t most = MIN(space->largest, 4 * space->unit);
    if (space->problem->decreasing && input->count > 0)
        most = input->size[input->count - 1];
    return llround(MAX(1, MIN(size, (double)most)));
}

bool interpreter_can_send(Interpreter *interpreter) {
    return interpreter->input.count < interpreter->arena->space->max_jobs &&
           !arena_halted(interpreter->arena);
}

static int reply(Interpreter *interpreter, int64_t size) {
    return MAX(0, arena_reply(interpreter->arena, &interpreter->input, &interpreter->board, size));
}

static void send_to(Interpreter *interpreter, int slot, int64_t size, bool sand) {
    size_t count = (size_t)interpreter->input.count;
    interpreter->is_sand =
        reserve(interpreter->is_sand, &interpreter->sand_room, count + 1, sizeof(bool));
    interpreter->is_sand[count] = sand;
    candidate_append(&interpreter->input, size, 0);
    board_put(&interpreter->board, slot, amount_of(size));
}

static void send(Interpreter *interpreter, double wanted, bool sand) {
    int64_t size = interpreter_allowed_size(interpreter, wanted);
    send_to(interpreter, reply(interpreter, size), size, sand);
}

static bool is_least(const Interpreter *interpreter, int slot) {
    return interpreter->board.load[slot].bits == interpreter->board.load[0].bits;
}

// Brackets the smallest size above `low` that lands on the least loaded machine, galloping from a
// guess, and bisects. Returns 0 if there is none.
static int64_t smallest_landing(Interpreter *interpreter, int64_t low, int *slot) {
    int64_t unit = interpreter->arena->space->unit;
    int64_t precision = MAX(1, unit >> FORCING_BITS);
    int64_t most = interpreter_allowed_size(interpreter, INFINITY);
    int64_t high = 0;
    int64_t stride =
        MAX(precision, interpreter->last_forced ? labs(interpreter->forced_rise) / 8 : unit / 16);
    int64_t size = MAX(interpreter->last_forced + interpreter->forced_rise, low + stride);
    for (; high ? high - low > precision : low < most; stride = MIN(4 * stride, most)) {
        size = MIN(size, most);
        int landed = reply(interpreter, size);
        if (is_least(interpreter, landed)) {
            high = size;
            *slot = landed;
            size = MAX(size - stride, low + (high - low) / 2);
        } else {
            low = size;
            size = high ? MIN(size + stride, low + (high - low) / 2) : size + stride;
        }
    }
    interpreter->forced_rise =
        interpreter->last_forced && high ? high - interpreter->last_forced : unit / 64;
    interpreter->last_forced = high;
    return high;
}

static void send_to_least(Interpreter *interpreter, double wanted) {
    int64_t size = interpreter_allowed_size(interpreter, wanted);
    int slot = reply(interpreter, size);
    if (!is_least(interpreter, slot))
        size = MAX(size, smallest_landing(interpreter, size, &slot));
    send_to(interpreter, slot, size, false);
}

// The halvings let the algorithm's loads and the offline machines settle with few jobs.
static void pour(Interpreter *interpreter, const Program *program, double volume) {
    int m = interpreter->board.machines;
    double grain = volume / (program->grains + 1 - exp2(-program->halvings));
    for (int round = 0; round < program->grains + program->halvings && grain >= 0.5; round++) {
        grain /= round < program->grains ? 1 : 2;
        for (int i = 0; i < m && interpreter_can_send(interpreter); i++)
            send(interpreter, grain, program->halvings >= FINE_SAND);
    }
}

int share_of(double share, int machines) {
    return (int)lround(MAX(0, MIN(share, 1)) * machines);
}

static void run_move(Interpreter *interpreter, const Program *program, const Move *move) {
    double unit = (double)interpreter->arena->space->unit;
    if (move->kind == MOVE_SAND) {
        if (move->level > 1e-3)
            pour(interpreter, program, MIN(move->level, 2) * unit);
        return;
    }
    interpreter->last_forced = interpreter->forced_rise = 0;
    int count = share_of(move->share, interpreter->board.machines);
    for (int sent = 0; sent < count && interpreter_can_send(interpreter); sent++) {
        double rise = move->sloped ? move->slope * ((sent + 0.5) / count - 0.5) : 0;
        double size = (move->level + rise) * unit;
        if (move->kind == MOVE_LIFT)
            size -= (double)amount_small(interpreter->board.load[0]);
        if (size < 1 && move->kind != MOVE_FORCE)
            return;
        if (move->kind == MOVE_BLOCK)
            send(interpreter, size, false);
        else
            send_to_least(interpreter, size);
    }
}

static bool opens_alike(const Program *a, const Program *b) {
    return b->length > 0 && a->moves[0].kind == MOVE_SAND && a->grains == b->grains &&
           a->halvings == b->halvings && a->moves[0].level == b->moves[0].level;
}

void run_moves(Interpreter *interpreter, const Program *program) {
    const Space *space = interpreter->arena->space;
    Setting setting = {.rough = true};
    if (space->problem->knows_opt)
        setting.known_opt = amount_of(space->unit);
    if (space->problem->knows_sum)
        setting.known_sum = amount_times(amount_of(space->unit), space->machines);
    board_restart(&interpreter->board, &setting);
    candidate_restart(&interpreter->input, space);
    for (int i = 0; i < program->length; i++) {

        if (i == 0 && opens_alike(program, &interpreter->opened_by)) {
            board_copy(&interpreter->board, &interpreter->after_sand);
            candidate_copy(&interpreter->input, &interpreter->opening);
            for (int job = 0; job < interpreter->input.count; job++)
                interpreter->is_sand[job] = program->halvings >= FINE_SAND;
        } else {
            run_move(interpreter, program, &program->moves[i]);
            if (i == 0 && program->moves[0].kind == MOVE_SAND) {
                board_copy(&interpreter->after_sand, &interpreter->board);
                candidate_copy(&interpreter->opening, &interpreter->input);
                interpreter->opened_by = *program;
            }
        }
    }
}
