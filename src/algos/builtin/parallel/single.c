// A memoryless algorithm that knows the optimum, as a family of one.
#include "algos/builtin/parallel/family.h"
#include "algos/player.h"
#include "core/memory.h"

typedef struct {
    Player player;
    Setting setting;
    const Amount *size;
} SingleDesk;

static void close_desk(void *desk) {
    player_close(&((SingleDesk *)desk)->player);
    free(desk);
}

static void *open_desk(const void *plan, Error *error) {
    SingleDesk *desk = NEW(SingleDesk, 1);
    if (player_open(&desk->player, plan, error))
        return desk;
    close_desk(desk);
    return NULL;
}

static size_t load(void *workspace, const Amount *size, size_t count, Amount optimum) {
    SingleDesk *desk = workspace;
    desk->size = size;
    desk->setting.known_opt = optimum;
    return 0;
}

static void start(void *workspace, size_t member) {
    SingleDesk *desk = workspace;
    board_restart(&desk->player.board, &desk->setting);
}

static int assign(void *workspace, size_t job) {
    SingleDesk *desk = workspace;
    Board *board = &desk->player.board;
    Error unused; // built-in rules never fail
    return board_put(board, player_choose(&desk->player, board, desk->size[job], &unused),
                     desk->size[job]);
}

static const FamilyKind SINGLE = {
    .open = open_desk, .close = close_desk, .load = load, .start = start, .assign = assign};

bool family_of(Algorithm *algorithm, Family *family) {
    if (!(algorithm->traits & ALGO_NEEDS_OPT))
        return false;
    if (algorithm->traits & ALGO_PARALLEL) {
        *family = *(const Family *)algorithm->rule;
        return true;
    }
    mpq_t bound;
    mpq_init(bound);
    bool fits = algorithm_is_memoryless(algorithm) && algorithm_proven_bound(algorithm, bound);
    if (fits)
        *family =
            (Family){&SINGLE, algorithm, 1, algorithm_factor(algorithm, amount_borrow(bound))};
    mpq_clear(bound);
    return fits;
}
