#include "adversary/game/free/lines.h"
#include "adversary/game/free/polish.h"
#include "adversary/game/free/walks.h"
#include "core/memory.h"
#include "core/rational.h"

#include <math.h>

enum { FIRST_WIDEST = 4, NODES_A_STEP = 2000, TARGET_UNIT = 1000000 };
enum { FIRST_MEMORY = 64 << 20, MEMORY_A_SECOND = 32 << 20 };
static const double least_seconds = 0.02, share_of_one_game = 0.06; // of all the walk's time
static const double least_lag = 1e-3, most_lag = 0.06;              // of a target behind the best

void grid_walk_clear(GridWalk *walk) {
    if (!walk->attempt)
        return;
    attempt_free(walk->attempt);
    walk->attempt = NULL;
    game_clear(&walk->game);
}

static bool make_game(Game *game, const Desk *desk, int grid) {
    Problem problem;
    problem_init(&problem, MAKESPAN, 0);
    problem_copy(&problem, desk->problem);
    rational_set(problem.known_opt, problem.knows_opt ? grid : 0, 1);
    rational_set(problem.known_sum, problem.knows_sum ? (int64_t)grid * desk->machines : 0, 1);
    Numbers sizes = {0};
    for (int size = 1; size <= grid; size++)
        numbers_append_whole(&sizes, size);
    Error unplayable;
    bool made = game_init(game, &problem, &sizes, &unplayable);
    game->max_jobs = desk->limits_jobs ? desk->max_jobs : 0;
    numbers_clear(&sizes);
    problem_clear(&problem);
    return made;
}

// Half the games try to beat the best. The others may yield a shape that polishing lifts past it.
static void begin(GridWalk *walk, Desk *desk, const Trove *trove) {
    walk->widest = MAX(walk->widest, FIRST_WIDEST);
    walk->grid =
        MIN(walk->widest + 1 + walk->widest / 8 - pcg_below(&desk->pcg, walk->widest / 2 + 1),
            MOST_WALKED_GRID);
    double target = fmax(trove->ratio, 1.05), refuted = walk->refuted[walk->grid];
    if (pcg_coin(&desk->pcg) || (refuted > 0 && refuted <= target + 2.0 / TARGET_UNIT))
        target = 1 + ((refuted > 0 ? fmin(target, refuted) : target) - 1) *
                         (1 - pcg_log_uniform(&desk->pcg, least_lag, most_lag));
    walk->seconds = 0;
    if (!make_game(&walk->game, desk, walk->grid)) {
        game_clear(&walk->game);
        return;
    }
    rational_set(walk->game.target, (int64_t)(target * TARGET_UNIT) + 1, TARGET_UNIT);
    size_t memory =
        (size_t)fmin(FIRST_MEMORY + MEMORY_A_SECOND * walk->all_seconds, (double)walk->memory);
    walk->attempt = attempt_new(&walk->game, &(GameLimits){memory, 1, desk->deadline, false});
}

static void harvest(GridWalk *walk, Desk *desk, Trove *trove) {
    Strategy strategy;
    strategy_init(&strategy);
    Shape shape = {0};
    if (attempt_certify(walk->attempt, &strategy) == GAME_WON &&
        strategy_shape(&strategy, desk, &shape)) {
        trove_offer_shape(trove, desk, &shape, BY_GRIDS);
        shape_polish(&shape, desk, trove->ratio - 0.01);
        trove_offer_shape(trove, desk, &shape, BY_GRIDS);
    }
    shape_clear(&shape);
    strategy_clear(&strategy);
}

void walk_grids(GridWalk *walk, Desk *desk, Trove *trove) {
    double began = clock_seconds();
    if (!walk->attempt)
        begin(walk, desk, trove);
    if (!walk->attempt)
        return;
    uint64_t before = attempt_nodes(walk->attempt);
    GameVerdict verdict = attempt_run(walk->attempt, NODES_A_STEP);
    desk->nodes += 1 + attempt_nodes(walk->attempt) - before;
    if (verdict == GAME_WON)
        harvest(walk, desk, trove);
    if (verdict == GAME_LOST)
        walk->refuted[walk->grid] = mpq_get_d(walk->game.target);
    walk->seconds += clock_seconds() - began;
    walk->all_seconds += clock_seconds() - began;
    bool is_slow = walk->seconds > least_seconds + share_of_one_game * walk->all_seconds;
    if (is_slow || verdict == GAME_TOO_LARGE)
        walk->widest = MIN(walk->widest, walk->grid) - 1;
    else if (verdict != GAME_UNDECIDED)
        walk->widest = MAX(walk->widest, walk->grid);
    if (is_slow || verdict != GAME_UNDECIDED)
        grid_walk_clear(walk);
}
