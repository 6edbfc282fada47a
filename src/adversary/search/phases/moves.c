#include "adversary/search/phases/moves.h"

#include "core/memory.h"

#include <math.h>

enum { FORCING_BITS = 18, BLACK_BOX_FORCING_BITS = 8 }; // each costs a question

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

static bool is_black_box(const Interpreter *interpreter) {
    return !algorithm_places(interpreter->arena->space->algorithm);
}

static int reply(Interpreter *interpreter, int64_t size) {
    interpreter->asked = size;
    return MAX(0, arena_reply(interpreter->arena, &interpreter->input, &interpreter->board, size));
}

static void append(Interpreter *interpreter, int64_t size, bool sand) {
    size_t count = (size_t)interpreter->input.count;
    if (count >= interpreter->sand_room)
        interpreter->is_sand =
            reserve(interpreter->is_sand, &interpreter->sand_room, count + 1, sizeof(bool));
    interpreter->is_sand[count] = sand;
    candidate_append(&interpreter->input, size, 0);
}

static void send_to(Interpreter *interpreter, int slot, int64_t size, bool sand) {
    if (interpreter->asked != size && interpreter->arena->space->algorithm->traits & ALGO_MEMORY)
        reply(interpreter, size);
    append(interpreter, size, sand);
    player_put(&interpreter->arena->player, &interpreter->board, slot, amount_of(size));
    interpreter->placed++;
}

// A black box answers for a whole input at once, so it is asked only when the loads are needed.
static void send(Interpreter *interpreter, double wanted, bool sand) {
    int64_t size = interpreter_allowed_size(interpreter, wanted);
    if (is_black_box(interpreter))
        append(interpreter, size, sand);
    else
        send_to(interpreter, reply(interpreter, size), size, sand);
}

static bool is_least(const Interpreter *interpreter, int slot) {
    return interpreter->board.load[slot].bits == interpreter->board.load[0].bits;
}

// Puts the unwatched jobs on the board. With `to_least` it takes back those from the first that
// went to any other than a least loaded machine.
static void catch_up(Interpreter *interpreter, bool to_least) {
    Candidate *input = &interpreter->input;
    Board *board = &interpreter->board;
    bool watched = interpreter->placed < input->count &&
                   arena_watch(interpreter->arena, input, &board->setting);
    for (; watched && interpreter->placed < input->count; interpreter->placed++) {
        int slot = 0;
        while (board->machine[slot] != interpreter->arena->online[interpreter->placed])
            slot++;
        if (to_least && !is_least(interpreter, slot))
            break;
        board_put(board, slot, amount_of(input->size[interpreter->placed]));
    }
    input->count = interpreter->placed;
}

// Brackets the smallest size above `low` that lands on the least loaded machine, galloping from a
// guess, and bisects. Returns 0 if there is none.
static int64_t smallest_landing(Interpreter *interpreter, int64_t low, int *slot) {
    int64_t unit = interpreter->arena->space->unit;
    int64_t precision =
        MAX(1, unit >> (is_black_box(interpreter) ? BLACK_BOX_FORCING_BITS : FORCING_BITS));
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
static void pour(Interpreter *interpreter, Sand sand, double volume) {
    int m = interpreter->board.machines;
    double grain = volume / (sand.grains + 1 - exp2(-sand.halvings));
    for (int round = 0; round < sand.grains + sand.halvings && grain >= 0.5; round++) {
        grain /= round < sand.grains ? 1 : 2;
        for (int i = 0; i < m && interpreter_can_send(interpreter); i++)
            send(interpreter, grain, sand_is_fine(sand));
    }
}

int share_of(double share, int machines) {
    return (int)lround(MAX(0, MIN(share, 1)) * machines);
}

// The size of the move's job of that number, or 0 if the move is over.
static double size_in_move(const Interpreter *interpreter, const Move *move, int sent,
                           const Board *board) {
    int count = share_of(move->share, board->machines);
    double rise = move->sloped ? move->slope * ((sent + 0.5) / count - 0.5) : 0;
    double size = (move->level + rise) * (double)interpreter->arena->space->unit;
    if (move->kind == MOVE_LIFT)
        size -= (double)amount_small(board->load[0]);
    return sent >= count || (size < 1 && move->kind != MOVE_FORCE) ? 0 : MAX(size, 1);
}

// Sends the rest of a move in the hope that each job lands on the least loaded machine, and keeps
// as many as did. Returns their number.
static int send_hopefully(Interpreter *interpreter, const Move *move, int sent) {
    Board *hoped = &interpreter->hoped;
    int before = interpreter->placed;
    board_copy(hoped, &interpreter->board);
    for (double size; (size = size_in_move(interpreter, move, sent, hoped)) > 0 &&
                      interpreter_can_send(interpreter);
         sent++) {
        send(interpreter, size, false);
        board_put(hoped, 0, amount_of(interpreter->input.size[interpreter->input.count - 1]));
    }
    catch_up(interpreter, true);
    return interpreter->placed - before;
}

bool move_is_idle(const Move *move) {
    if (move->kind == MOVE_SAND)
        return move->level <= 1e-3;
    return move->share <= 0 ||
           (move->kind != MOVE_FORCE && move->level + fabs(move->slope) / 2 <= 0);
}

static void run_move(Interpreter *interpreter, const Move *move) {
    if (move->kind == MOVE_SAND) {
        if (!move_is_idle(move))
            pour(interpreter, move->sand,
                 MIN(move->level, 2) * (double)interpreter->arena->space->unit);
        return;
    }
    interpreter->last_forced = interpreter->forced_rise = 0;
    bool hopes = is_black_box(interpreter) && move->kind != MOVE_BLOCK;
    if (hopes)
        catch_up(interpreter, false);
    for (int sent = 0; interpreter_can_send(interpreter); sent++) {
        sent += hopes ? send_hopefully(interpreter, move, sent) : 0;
        double size = size_in_move(interpreter, move, sent, &interpreter->board);
        if (size == 0 || !interpreter_can_send(interpreter))
            return;
        if (move->kind == MOVE_BLOCK)
            send(interpreter, size, false);
        else
            send_to_least(interpreter, size);
    }
}

static bool is_same_sand(const Move *a, const Move *b) {
    return a->kind == MOVE_SAND && a->sand.grains == b->sand.grains &&
           a->sand.halvings == b->sand.halvings && a->level == b->level;
}

// Most programs open with sand, and keep it while they are tuned; so it is poured once.
static void run_first_move(Interpreter *interpreter, const Move *move) {
    if (is_same_sand(move, &interpreter->opened_by)) {
        board_copy(&interpreter->board, &interpreter->after_sand);
        candidate_copy(&interpreter->input, &interpreter->opening);
        interpreter->placed = interpreter->input.count;
        for (int job = 0; job < interpreter->input.count; job++)
            interpreter->is_sand[job] = sand_is_fine(move->sand);
        return;
    }
    run_move(interpreter, move);
    if (move->kind == MOVE_SAND) {
        catch_up(interpreter, false);
        board_copy(&interpreter->after_sand, &interpreter->board);
        candidate_copy(&interpreter->opening, &interpreter->input);
        interpreter->opened_by = *move;
    }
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
    interpreter->placed = 0;
    for (int i = 0; i < program->length; i++)
        (i == 0 ? run_first_move : run_move)(interpreter, &program->moves[i]);
    catch_up(interpreter, false);
}
