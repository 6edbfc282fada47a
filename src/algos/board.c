#include "algos/board.h"

#include "core/lanes.h"
#include "core/memory.h"

#include <string.h>

void board_init(Board *board, int machines) {
    *board = (Board){machines, NEW(Amount, machines), NEW(int, machines), .total = AMOUNT_ZERO};
    board_restart(board, &(Setting){0});
}

void board_clear(Board *board) {
    free(board->load);
    free(board->machine);
    bytes_clear(&board->memory);
    *board = (Board){0};
}

void board_restart(Board *board, const Setting *setting) {
    for (int i = 0; i < board->machines; i++) {
        board->load[i] = AMOUNT_ZERO;
        board->machine[i] = i;
    }
    board->total = AMOUNT_ZERO;
    board->setting = *setting;
    board->memory.size = 0;
}

void board_copy(Board *to, const Board *from) {
    memcpy(to->load, from->load, (size_t)from->machines * sizeof(Amount));
    memcpy(to->machine, from->machine, (size_t)from->machines * sizeof(int));
    to->total = from->total;
    to->setting = from->setting;
    bytes_copy(&to->memory, &from->memory);
}

// The loads are part of the total, so if that is a machine integer their sum cannot overflow.
WITH_LANES Amount board_long_sum(const Board *board, int first, int end) {
    enum { STRIDE = 2 * LANES };
    const Amount *load = board->load;
    Amount sum = AMOUNT_ZERO;
    if (amount_is_small(board->total)) {
        typedef uint64_t Words __attribute__((vector_size(sizeof(Lanes))));
        Words sums = {0}, tags = {0};
        int slot = first;
        for (; slot + STRIDE <= end; slot += STRIDE) {
            Words low = (Words) * (const Lanes *)(load + slot);
            Words high = (Words) * (const Lanes *)(load + slot + LANES);
            sums += low + high;
            tags |= low | high;
        }
        if (amount_is_small((Amount){(int64_t)(tags[0] | tags[1] | tags[2] | tags[3])})) {
            sum.bits = (int64_t)(sums[0] + sums[1] + sums[2] + sums[3]);
            first = slot;
        }
    }
    for (; first < end; first++)
        sum = amount_add(sum, load[first]);
    return sum;
}

// Moves the shorter machines above the slot down by one, and returns the slot that this frees.
int board_make_way(Board *board, int slot, Amount raised) {
    int shorter = slot, taller = board->machines;
    while (taller - shorter > 1) {
        int middle = (shorter + taller) / 2;
        if (amount_sorts_before(raised, board->load[middle]))
            taller = middle;
        else
            shorter = middle;
    }
    size_t count = (size_t)(shorter - slot);
    memmove(board->load + slot, board->load + slot + 1, count * sizeof(Amount));
    memmove(board->machine + slot, board->machine + slot + 1, count * sizeof(int));
    return shorter;
}

static bool finishes_by(const Board *board, int a, int b) {
    const Amount *speed = board->setting.speed;
    return amount_scaled_le(board->load[a], speed[b], board->load[b], speed[a]);
}

int board_least_loaded(const Board *board) {
    int least = 0;
    for (int i = 1; board->setting.speed && i < board->machines; i++)
        if (!finishes_by(board, least, i))
            least = i;
    return least;
}

Amount board_value(const Board *board, Objective objective) {
    const Amount *speed = board->setting.speed;
    if (!speed)
        return board->load[objective == MAKESPAN ? board->machines - 1 : 0];
    int worst = 0;
    for (int i = 1; i < board->machines; i++) {
        Amount mine = amount_mul(board->load[i], speed[worst]);
        Amount theirs = amount_mul(board->load[worst], speed[i]);
        bool ends_later = amount_sorts_before(theirs, mine);
        if (objective == MAKESPAN ? ends_later : !ends_later)
            worst = i;
    }
    return amount_div(board->load[worst], speed[worst]);
}
