#include "adversary/search/moves.h"

#include "core/memory.h"

#include <math.h>

enum { FORCING_BITS = 18 };

int64_t runner_allowed_size(const Runner *runner, double size) {
    const Space *space = runner->arena->space;
    const Candidate *input = &runner->input;
    int64_t most = MIN(space->largest, 4 * space->unit);
    if (space->problem->decreasing && input->count > 0)
        most = input->size[input->count - 1];
    return llround(MAX(1, MIN(size, (double)most)));
}

bool runner_can_send(Runner *runner) {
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
    int64_t size = runner_allowed_size(runner, wanted);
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
    int64_t most = runner_allowed_size(runner, INFINITY);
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
    int64_t size = runner_allowed_size(runner, wanted);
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
        for (int i = 0; i < m && runner_can_send(runner); i++)
            send(runner, grain, program->halvings >= FINE_SAND);
    }
}

int share_of(double share, int machines) {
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
    for (int sent = 0; sent < count && runner_can_send(runner); sent++) {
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

void run_moves(Runner *runner, const Program *program) {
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
