// Placing one job, through `place` or `assign`.
#include "algos/user/script/play.h"

#include "algos/user/quote.h"
#include "core/budget.h"
#include "core/memory.h"
#include "core/tape.h"

#include <string.h>

enum { DECLINED = -2 };

static void sort_by_load(int *slot, const Board *board) {
    for (int next = 0; next < board->machines; next++) {
        int at = next;
        for (; at > 0 && amount_lt(board->load[next], board->load[slot[at - 1]]); at--)
            slot[at] = slot[at - 1];
        slot[at] = next;
    }
}

// The order in which the script sees the slots, or null for the board's own. `place` is promised
// ascending loads and `assign` a fixed order; a board has the one or the other.
static const int *order_for(ScriptPlayer *player, const Board *board, View view) {
    bool wants_sorted = player->oracle.script->function == PLACE;
    if (board->setting.speed && wants_sorted) {
        sort_by_load(player->slot, board);
    } else if (!board->setting.speed && !wants_sorted && view == VIEW_TRUE) {
        for (int slot = 0; slot < board->machines; slot++)
            player->slot[board->machine[slot]] = slot;
    } else {
        return NULL;
    }
    return player->slot;
}

static Call pose(ScriptPlayer *player, const Board *board, Amount job, const int *order) {
    const Setting *setting = &board->setting;
    const Word *remembered = (const Word *)board->memory.data;
    int m = board->machines, numbers = board->memory.size ? (int)remembered[0].exact.bits : 0;
    Call call = {.exact = !setting->rough,
                 .input_count = INPUT_SPEEDS + (setting->speed ? 2 * m : m) + 1 + numbers};
    Word *to = oracle_inputs(&player->oracle, (size_t)call.input_count);
    to = put_numbers(to, (Amount[]){setting->known_opt, setting->known_sum}, NULL, 2, call.exact);
    if (setting->speed)
        to = put_numbers(to, setting->speed, order, m, call.exact);
    to = put_numbers(to, board->load, order, m, call.exact);
    to = put_numbers(to, &job, NULL, 1, call.exact);
    if (board->memory.size) {
        for (int i = 0; i < numbers; i++)
            to[i] = remembered[1 + i];
        call.shape = (const uint8_t *)(remembered + 1 + numbers);
        call.shape_size = board->memory.size - (1 + numbers) * sizeof(Word);
    }
    return call;
}

static void remember(ScriptPlayer *player, const Reply *reply) {
    Bytes *memory = &player->memory;
    memory->size = (1 + reply->number_count) * sizeof(Word) + reply->shape_size;
    if (memory->size > memory->capacity)
        memory->data = reserve(memory->data, &memory->capacity, memory->size, 1);
    Word *words = (Word *)memory->data;
    words[0].exact.bits = reply->number_count;
    for (int i = 0; i < reply->number_count; i++)
        words[1 + i] = player->oracle.cells[reply->numbers[i]];
    if (reply->shape_size > 0)
        memcpy(words + 1 + reply->number_count, reply->shape, reply->shape_size);
}

// Frees all that an exact step has made but the numbers in its memory, so that a long replay takes
// no more room than its input.
static void keep_only_memory(ScriptPlayer *player, size_t mark) {
    if (amount_mark() == mark || tape_is_recording())
        return;
    Word *words = (Word *)player->memory.data;
    Numbers held = {0};
    for (int i = 0; player->memory.size && i < words[0].exact.bits; i++)
        amount_to_mpq(numbers_push(&held), words[1 + i].exact);
    amount_release(mark);
    for (size_t i = 0; i < held.count; i++)
        words[1 + i].exact = amount_from_mpq(held.at[i]);
    numbers_clear(&held);
}

static void explain(ScriptPlayer *player, const Board *board, Amount job, const int *order,
                    Error *error) {
    int m = board->machines;
    Word *shown = oracle_inputs(&player->oracle, 2 * (size_t)m);
    error_append_amounts(error, "\n  on a job of size", &job, 1);
    put_numbers(shown, board->load, order, m, true);
    error_append_amounts(error, " with loads", &shown->exact, (size_t)m);
    if (board->setting.speed) {
        put_numbers(shown, board->setting.speed, order, m, true);
        error_append_amounts(error, ", speeds", &shown->exact, (size_t)m);
    }
    error_append_promises(error, player->problem, &board->setting);
}

static int step(ScriptPlayer *player, const Board *board, Amount job, View view, bool only_if_cheap,
                const Reply **wanted, Error *error) {
    const int *order = order_for(player, board, view);
    Call call = pose(player, board, job, order);
    call.ranked_loads = view == VIEW_RANKED ? board->machines : 0;
    call.rolls = player->rolls.at;
    call.roll_count = wanted ? player->rolls.count : 0;
    size_t mark = call.exact ? amount_mark() : 0;
    const Reply *reply = oracle_ask(&player->oracle, &call, only_if_cheap, error);
    if (!reply) {
        explain(player, board, job, order, error);
        return -1;
    }
    if (reply->wants_roll && wanted)
        *wanted = reply;
    else if (reply->wants_roll)
        refuse_hidden_draw(player, error);
    if (reply->escapes || reply->wants_roll)
        return DECLINED;
    if (player->oracle.script->function == ASSIGN)
        remember(player, reply);
    if (call.exact)
        keep_only_memory(player, mark);
    return order ? order[reply->machines[0]] : reply->machines[0];
}

int step_with_rolls(ScriptPlayer *player, const Board *board, Amount job, const Reply **wanted,
                    Error *error) {
    return step(player, board, job, VIEW_TRUE, false, wanted, error);
}

View view_for(const ScriptPlayer *player, const Setting *setting) {
    bool guessing = setting->rough || tape_is_recording();
    return guessing ? atomic_load_explicit(&player->oracle.script->view, memory_order_relaxed)
                    : VIEW_TRUE;
}

int script_place(const Algorithm *algorithm, void *workspace, const Board *board, Amount job,
                 Error *error) {
    return step(workspace, board, job, view_for(workspace, &board->setting), false, NULL, error);
}

const Bytes *script_memory(void *workspace) {
    return &((ScriptPlayer *)workspace)->memory;
}

bool play_steps(ScriptPlayer *player, const Feed *feed, View view, bool only_if_cheap, int *machine,
                Error *error) {
    Board *board = &player->board;
    board_restart(board, &feed->setting);
    for (size_t job = 0; job < feed->count; job++) {
        if (!player_may_go_on(job, error))
            return false;
        int slot = step(player, board, feed->size[job], view, only_if_cheap, NULL, error);
        if (slot < 0)
            return false;
        machine[job] = board_put(board, slot, feed->size[job]);
        Bytes earlier = board->memory;
        board->memory = player->memory;
        player->memory = earlier;
        player->memory.size = 0;
    }
    return true;
}
