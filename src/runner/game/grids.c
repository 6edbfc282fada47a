#include "runner/game/grids.h"

#include "core/memory.h"
#include "core/text.h"
#include "io/summary.h"
#include "runner/setup.h"

enum { FINEST_FIRST_TARGET = 1 << 16 }; // its denominator, for a list of large sizes
enum { LAST_GRID = 10, LAST_GRID_WITH_TARGET = 40 };
enum { STEPS_A_GAP = 3 };

static mpq_srcptr promise_of(const Options *options) {
    return options->knows_opt ? options->known_opt : options->knows_sum ? options->known_sum : NULL;
}

// Whether the grid means the sizes 1..grid under a promise that does not depend on it.
static bool is_plain(const Options *options, int grid) {
    mpq_srcptr promise = promise_of(options);
    return !promise || (rational_is_whole(promise) && mpq_cmp_si(promise, grid, 1) >= 0) ||
           (options->knows_sum && rational_is_whole(promise) && mpq_sgn(promise) > 0);
}

static bool implies_sizes(const Options *options) {
    mpq_srcptr promise = promise_of(options);
    return options->sizes.count || (promise && rational_is_whole(promise) && mpq_sgn(promise) > 0);
}

// A target ends the run at the first grid that reaches it, so it can be given many more.
static Range default_grids(const Options *options) {
    int last = options->has_target ? LAST_GRID_WITH_TARGET : LAST_GRID;
    Range grids = {NEW(int, last), 0};
    for (int grid = 2; grid <= last; grid++)
        grids.at[grids.count++] = grid;
    return grids;
}

Range grids_to_play(const Options *options) {
    if (!options->grid.count && !implies_sizes(options))
        return default_grids(options);
    Range grids = {NEW(int, options->grid.count + 1), !options->grid.count};
    int widest = 0;
    for (size_t i = 0; i < options->grid.count; i++)
        if (is_plain(options, options->grid.at[i]))
            widest = MAX(widest, options->grid.at[i]);
    for (size_t i = 0; i < options->grid.count; i++)
        if (!is_plain(options, options->grid.at[i]) || options->grid.at[i] == widest)
            grids.at[grids.count++] = options->grid.at[i];
    return grids;
}

static bool list_sizes(Numbers *sizes, Problem *problem, const Options *options, int grid,
                       Error *error) {
    mpq_ptr promise = problem->knows_opt ? problem->known_opt : problem->known_sum;
    bool open = (problem->knows_opt || problem->knows_sum) && !mpq_sgn(promise);
    if (options->sizes.count) {
        numbers_copy(sizes, &options->sizes);
        return !open || FAIL(error, "with --sizes, give the promised value in place of 'any'");
    }
    int64_t count = grid;
    if ((!grid && !rational_to_int64(promise, &count)) || count > GAME_MAX_SIZES)
        return FAIL(error, "a game takes at most %d job sizes; use a smaller --grid",
                    GAME_MAX_SIZES);
    for (int size = 1; size <= count; size++)
        numbers_append_whole(sizes, size);
    if (open) {
        rational_set(promise, problem->knows_opt ? count : count * problem->machines, 1);
    } else if (grid && !is_plain(options, grid)) {
        mpq_t step;
        mpq_init(step);
        rational_set(step, 1, grid);
        mpq_mul(step, step, promise);
        numbers_scale(sizes, step);
        mpq_clear(step);
    }
    return true;
}

bool grid_game(Game *game, const Options *options, int machines, int grid, Error *error) {
    Problem problem;
    problem_init(&problem, MAKESPAN, machines);
    Numbers sizes = {0};
    Error ignored;
    bool ok = setup_problem(&problem, options, machines, MAKESPAN, error) &&
              list_sizes(&sizes, &problem, options, grid, error);
    problem.schedules = problem.schedules > 1 ? problem.schedules : 0;
    ok = game_init(game, &problem, &sizes, ok ? error : &ignored) && ok &&
         (!options->without || game_rules_parse(&game->without, options->without, error) ||
          FAIL_AT(error, "--without"));
    game->max_jobs = options->max_jobs;
    if (options->has_target)
        mpq_set(game->target, options->target.value);
    numbers_clear(&sizes);
    problem_clear(&problem);
    return ok;
}

bool grids_check_options(const Options *options, Error *error) {
    if (options->sizes.count && options->grid.count)
        return FAIL(error, "give --grid or --sizes, not both");
    Range grids = grids_to_play(options);
    int machines = 0, grid = 0;
    for (size_t i = 0; i < options->machines.count; i++)
        machines = MAX(machines, options->machines.at[i]);
    // A default grid that is too large is no fault of the user's, and ends the run when it comes.
    for (size_t i = 0; i < (options->grid.count ? grids.count : 1); i++)
        grid = MAX(grid, grids.at[i]);
    free(grids.at);
    Game game;
    bool ok = grid_game(&game, options, machines, grid, error);
    game_clear(&game);
    return ok;
}

// The online value, in units, at which a known optimum gives this ratio, rounded down or up.
static int64_t value_at(const Game *game, const mpq_t ratio, bool up) {
    bool cover = game->problem.objective == COVER;
    mpz_t value;
    mpz_init(value);
    mpz_mul_si(value, cover ? mpq_denref(ratio) : mpq_numref(ratio), game->promised);
    (up ? mpz_cdiv_q : mpz_fdiv_q)(value, value, cover ? mpq_numref(ratio) : mpq_denref(ratio));
    int64_t result = mpz_get_si(value);
    mpz_clear(value);
    return result;
}

// Narrows down the whole online values. The least loaded machine keeps a makespan below twice the
// optimum and a cover above zero. A step is shorter than bisection's, so that the easy wins are in
// hand before a target comes that may never be decided.
static bool next_known_target(Game *game, const mpq_t best, const mpq_t refuted, bool inherited) {
    bool cover = game->problem.objective == COVER;
    int64_t optimum = game->promised, step = cover ? -1 : 1;
    int64_t won = mpq_sgn(best) ? value_at(game, best, cover) : optimum;
    int64_t lost = mpq_sgn(refuted) ? value_at(game, refuted, !cover) : cover ? 0 : 2 * optimum;
    if ((lost - won) * step < 2)
        return false;
    int64_t gap = cover ? won - MAX(lost, optimum / 2) : lost - won; // up to the ratio 2
    int64_t value = won + step * (inherited ? 1 : MAX(gap / STEPS_A_GAP, 1));
    rational_set(game->target, cover ? optimum : value, cover ? value : optimum);
    return true;
}

bool grid_next_target(Game *game, const mpq_t best, const mpq_t refuted, bool inherited) {
    if (game->problem.knows_opt && !problem_is_related(&game->problem))
        return next_known_target(game, best, refuted, inherited);
    if (mpq_sgn(refuted))
        return false;
    if (!mpq_sgn(best)) {
        // The closer to 1, the longer the game. A known sum limits its length anyway.
        int64_t most = game->promised ? game->promised
                                      : 2 * (int64_t)game->problem.machines * game_largest(game);
        most = game_is_grid(game) || most < FINEST_FIRST_TARGET ? most : FINEST_FIRST_TARGET;
        rational_set(game->target, most + 1, most);
        return true;
    }
    // No ratio of two loads lies between the best and this.
    mpq_set_z(game->target, mpq_denref(best));
    mpq_mul_2exp(game->target, game->target, 96);
    mpq_inv(game->target, game->target);
    mpq_add(game->target, game->target, best);
    return true;
}

static void print_units(FILE *out, const Game *game, int64_t units) {
    mpq_t number;
    mpq_init(number);
    rational_set(number, units, 1);
    mpq_mul(number, number, game->unit);
    gmp_fprintf(out, "%Qd", number);
    mpq_clear(number);
}

char *grid_scope(const Game *game) {
    Text text;
    text_open(&text);
    bool spans = game_is_grid(game) && game->size_count > 3;
    bool whole = !mpq_cmp_si(game->unit, 1, 1);
    fputs("sizes ", text.out);
    for (int i = 0; i < game->size_count; i++) {
        if (spans && i > !whole && i + 1 < game->size_count)
            continue;
        if (i > 0)
            fputs(!spans || i + 1 < game->size_count ? ", " : whole ? ".." : ", ..., ", text.out);
        print_units(text.out, game, game->sizes[i]);
    }
    if (game->max_jobs)
        fprintf(text.out, ", at most %d jobs", game->max_jobs);
    if (game->problem.objective == COVER && !game->promised) {
        fputs(", in total at most ", text.out);
        print_units(text.out, game, game_last_total(game));
    }
    return text_close(&text);
}
