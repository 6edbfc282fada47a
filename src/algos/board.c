#include "algos/board.h"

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
