#include "adversary/game/grid/prove.h"

#include "adversary/game/attempt.h"
#include "core/budget.h"
#include "core/memory.h"

enum { MEMORY_BYTES = 1 << 30 };

bool game_prove(Strategy *strategy, const Problem *problem, int grid, const Ratio *target,
                Error *error) {
    if (target->infinite || mpq_cmp_ui(target->value, 1, 1) <= 0)
        return FAIL(error, "the target of a game is a number above 1");
    Numbers sizes = {0};
    for (int size = 1; size <= MIN(grid, GAME_MAX_SIZES + 1); size++)
        numbers_append_whole(&sizes, size);
    Game game;
    bool ok = game_init(&game, problem, &sizes, error);
    mpq_set(game.target, target->value);
    game.without = GAME_DOMINANCE;
    if (ok) {
        Attempt *attempt = attempt_new(&game, &(GameLimits){.memory = MEMORY_BYTES, .threads = 1});
        GameVerdict verdict = GAME_UNDECIDED;
        while (verdict == GAME_UNDECIDED && !stop_requested())
            verdict = attempt_run(attempt, UINT64_MAX);
        if (verdict == GAME_WON)
            verdict = attempt_certify(attempt, strategy);
        ok = verdict == GAME_WON || FAIL(error, "%s on the grid %d",
                                         verdict == GAME_LOST ? "no strategy reaches the target"
                                                              : "the game was not solved",
                                         grid);
        attempt_free(attempt);
    }
    game_clear(&game);
    numbers_clear(&sizes);
    return ok;
}
