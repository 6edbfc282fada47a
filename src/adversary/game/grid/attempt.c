#include "adversary/game/grid/attempt.h"

#include "adversary/game/grid/certificate.h"

// Saved lemmas mean something only under the same stages, keys and numbering of packings. Raise
// this when any of them changes: an older checkpoint then repeats its current attempt.
enum { LAYOUT_VERSION = 1 };

enum {
    SLACK_DIVISOR = 7,  // at first a job may be this part of the grid smaller than the one before
    GROWTH_DIVISOR = 3, // each small grid that is tried first is this part larger than the last
};

// A game with some of the sizes, and perhaps a limit on the optimum.
typedef struct {
    int step, largest, max_optimum, slack;
} Stage;

struct Attempt {
    const Game *game;
    GameLimits limits;
    Stage *stages;
    size_t stage, stage_count, stage_capacity;
    Game current;   // initialised while there is an engine
    Engine *engine; // null before a stage of another game than the last
    uint64_t nodes; // of the engines that are gone
    bool is_long;   // some stage has outlasted its first slice, and the later ones are no smaller
};

static void add_stage(Attempt *attempt, Stage stage) {
    attempt->stages =
        reserve(attempt->stages, &attempt->stage_capacity, attempt->stage_count + 1, sizeof stage);
    attempt->stages[attempt->stage_count++] = stage;
}

static void add_game(Attempt *attempt, int step, int largest, int max_optimum) {
    const Game *game = attempt->game;
    bool cover = game->problem.objective == COVER;
    int slack = (largest / step + SLACK_DIVISOR - 1) / SLACK_DIVISOR;
    if (!cover && !game->problem.decreasing && !(game->without & GAME_MONOTONE))
        add_stage(attempt, (Stage){step, largest, max_optimum, slack});
    add_stage(attempt, (Stage){step, largest, max_optimum, ANY_SLACK});
}

// Without a promise most known strategies end with a job as large as the optimum, so that limit on
// the optimum comes first.
static void add_coarse_games(Attempt *attempt) {
    const Game *game = attempt->game;
    int largest = game_largest(game);
    for (int step = MIN(game->promised / 2, largest); step > 1; step--)
        if (game->promised % step == 0)
            add_game(attempt, step, largest, 0);
    if (game->promised)
        return;
    for (int smaller = 2; game_is_grid(game) && smaller < largest;
         smaller += MAX(smaller / GROWTH_DIVISOR, 1))
        add_game(attempt, 1, smaller, smaller);
    int64_t mean = game_last_total(game) / game->problem.machines;
    for (int max_optimum = largest; max_optimum < MIN(mean + largest, GAME_MAX_LOAD);
         max_optimum *= 2)
        add_game(attempt, 1, largest, max_optimum);
}

Attempt *attempt_new(const Game *game, const GameLimits *limits) {
    Attempt *attempt = NEW(Attempt, 1);
    attempt->game = game;
    attempt->limits = *limits;
    if (!(game->without & GAME_COARSE))
        add_coarse_games(attempt);
    add_game(attempt, 1, game_largest(game), 0);
    return attempt;
}

static void close_engine(Attempt *attempt) {
    if (!attempt->engine)
        return;
    attempt->nodes += engine_nodes(attempt->engine);
    engine_free(attempt->engine);
    attempt->engine = NULL;
    game_clear(&attempt->current);
}

void attempt_free(Attempt *attempt) {
    if (!attempt)
        return;
    close_engine(attempt);
    free(attempt->stages);
    free(attempt);
}

// GAME_UNDECIDED if there is now an engine to run.
static GameVerdict open_engine(Attempt *attempt) {
    const Stage *stage = &attempt->stages[attempt->stage];
    game_init_coarser(&attempt->current, attempt->game, stage->step, stage->largest);
    attempt->current.max_optimum = stage->max_optimum;
    bool playable = attempt->current.size_count > 0;
    attempt->engine = playable ? engine_new(&attempt->current, &attempt->limits) : NULL;
    if (!attempt->engine) {
        game_clear(&attempt->current);
        return playable ? GAME_TOO_LARGE : GAME_LOST;
    }
    engine_set_slack(attempt->engine, stage->slack);
    attempt->engine->started = attempt->is_long;
    return GAME_UNDECIDED;
}

GameVerdict attempt_run(Attempt *attempt, uint64_t most_nodes) {
    GameVerdict verdict = attempt->engine ? GAME_UNDECIDED : open_engine(attempt);
    if (attempt->engine)
        verdict = engine_run(attempt->engine, most_nodes);
    attempt->is_long |= verdict == GAME_UNDECIDED;
    if (verdict != GAME_LOST || !attempt_is_restricted(attempt))
        return verdict;
    const Stage *last = &attempt->stages[attempt->stage++], *next = last + 1;
    if (last->step != next->step || last->largest != next->largest ||
        last->max_optimum != next->max_optimum)
        close_engine(attempt);
    if (attempt->engine) // the adversary's lemmas carry over
        engine_set_slack(attempt->engine, next->slack);
    return GAME_UNDECIDED;
}

GameVerdict attempt_certify(Attempt *attempt, Strategy *strategy) {
    return certificate_build(attempt->engine, strategy);
}

uint64_t attempt_nodes(const Attempt *attempt) {
    return attempt->nodes + (attempt->engine ? engine_nodes(attempt->engine) : 0);
}

double attempt_done(const Attempt *attempt) {
    return attempt->engine ? attempt->engine->done : 0;
}

bool attempt_is_restricted(const Attempt *attempt) {
    return attempt->stage + 1 < attempt->stage_count;
}

void attempt_save(const Attempt *attempt, Bytes *bytes, size_t most) {
    bytes_put_int(bytes, LAYOUT_VERSION);
    bytes_put_int(bytes, (int64_t)attempt->stage);
    if (!attempt->engine)
        return;
    // Building a certificate may have lifted a restriction; the lemmas hold under it all the same.
    bytes_put_double(bytes, attempt->engine->done);
    lemmas_write(&attempt->engine->shared.lemmas, bytes, most);
}

bool attempt_restore(Attempt *attempt, Reader *reader) {
    if (reader_int(reader) != LAYOUT_VERSION)
        return !reader->failed;
    attempt->stage = reader_int_in(reader, 0, (int)attempt->stage_count - 1);
    if (reader->at == reader->end || open_engine(attempt) != GAME_UNDECIDED)
        return !reader->failed;
    attempt->engine->done = reader_double(reader);
    return !reader->failed &&
           lemmas_read(&attempt->engine->shared.lemmas, reader, attempt->current.size_count);
}
