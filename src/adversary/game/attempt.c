#include "adversary/game/attempt.h"

#include "adversary/game/free/menu.h"
#include "adversary/game/grid/stages.h"
#include "core/memory.h"

enum { FEW_SIZES = 12 };
static const double many_packings = 2e6;

// One of the two is null.
struct Attempt {
    Stages *stages;
    Menu *menu;
};

// The grid solver keeps a bit for each sorted list of offline loads, which few sizes leave unused.
static bool suits_menu(const Game *game) {
    const Problem *problem = &game->problem;
    int64_t load = problem->knows_opt ? game->promised : game_largest(game);
    double packings = 1;
    for (int i = 1; i <= problem->machines; i++)
        packings *= (double)(load + i) / i;
    return problem_is_related(problem) || MAX(game_largest(game), game->promised) > GAME_MAX_LOAD ||
           (problem->schedules <= 1 && !game_is_grid(game) && game->size_count <= FEW_SIZES &&
            packings > many_packings);
}

Attempt *attempt_new(const Game *game, const GameLimits *limits) {
    Attempt *attempt = NEW(Attempt, 1);
    if (suits_menu(game))
        attempt->menu = menu_new(game, limits);
    else
        attempt->stages = stages_new(game, limits);
    return attempt;
}

void attempt_free(Attempt *attempt) {
    if (attempt->menu)
        menu_free(attempt->menu);
    stages_free(attempt->stages);
    free(attempt);
}

GameVerdict attempt_run(Attempt *attempt, uint64_t most_nodes) {
    return attempt->menu ? menu_run(attempt->menu, most_nodes)
                         : stages_run(attempt->stages, most_nodes);
}

GameVerdict attempt_certify(Attempt *attempt, Strategy *strategy) {
    return attempt->menu ? menu_certify(attempt->menu, strategy)
                         : stages_certify(attempt->stages, strategy);
}

uint64_t attempt_nodes(const Attempt *attempt) {
    return attempt->menu ? menu_nodes(attempt->menu) : stages_nodes(attempt->stages);
}

double attempt_done(const Attempt *attempt) {
    return attempt->menu ? -1 : stages_done(attempt->stages);
}

bool attempt_is_restricted(const Attempt *attempt) {
    return attempt->menu ? menu_is_restricted(attempt->menu)
                         : stages_is_restricted(attempt->stages);
}

void attempt_save(const Attempt *attempt, Bytes *bytes, size_t most) {
    if (attempt->menu)
        menu_save(attempt->menu, bytes);
    else
        stages_save(attempt->stages, bytes, most);
}

bool attempt_restore(Attempt *attempt, Reader *reader) {
    return attempt->menu ? menu_restore(attempt->menu, reader)
                         : stages_restore(attempt->stages, reader);
}
