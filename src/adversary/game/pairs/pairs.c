#include "adversary/game/pairs/pairs.h"

#include "adversary/game/pairs/proof.h"
#include "core/cluster.h"
#include "core/memory.h"

#include <math.h>

enum { LAYOUT_VERSION = 2000 }; // unlike any of the other solvers
enum { NODES_A_RUN = 100000, FIRST_ENTRIES = 1 << 12, GROWTH = 8, MEMORY_DIVISOR = 2 };
// Half of the machines are left after the opening, and no short win spends many jobs on one.
enum { JOBS_A_MACHINE = 2 };

struct Pairs {
    const Game *game;
    GameLimits limits;
    Opening opening;
    Seeker *seekers;
    // One search for each clutter, which take turns.
    int jobs[CLUTTERS]; // that a play may have for now
    uint64_t spent[CLUTTERS];
    double most_nodes;
};

// The table grows with the search, which soon finds again what the smaller one held.
static void size_table(Pairs *pairs) {
    size_t size = pairs->seekers->table_size;
    size_t most = MAX(pairs->limits.memory / MEMORY_DIVISOR / sizeof(uint64_t), FIRST_ENTRIES);
    if (size > pairs_nodes(pairs) || size == most)
        return;
    size = MIN(MAX(GROWTH * size, FIRST_ENTRIES), most);
    free((void *)pairs->seekers->table);
    _Atomic uint64_t *table = allocate_table(size * sizeof *table);
    for (int i = 0; i < pairs->limits.threads; i++) {
        pairs->seekers[i].table = table;
        pairs->seekers[i].table_size = size;
    }
}

Pairs *pairs_new(const Game *game, const GameLimits *limits, double most_nodes) {
    const Problem *problem = &game->problem;
    int winning = game_over_target(game, game->promised); // the best load that reaches the target
    // An algorithm that gets past half of the optimum also holds off every target above 2.
    int64_t limit = MAX(winning, (game->promised + 1) / 2);
    if (game->without & GAME_PAIRS || problem->objective != COVER || !problem->knows_opt ||
        problem_is_related(problem) || problem->schedules > 1 || limit > WORTH_MAX_LIMIT ||
        limit == game->promised)
        return NULL;
    bool may_win = limit == winning && game_is_grid(game) && game_largest(game) >= game->promised &&
                   !problem->decreasing && !game->max_jobs && !(game->without & GAME_DOMINANCE);
    Pairs *pairs = NEW(Pairs, 1);
    *pairs = (Pairs){game,
                     *limits,
                     {.machines = problem->machines, .pairs = (problem->machines - 1) / 2},
                     NEW(Seeker, limits->threads),
                     .most_nodes = may_win ? most_nodes : 0};
    worth_init(&pairs->opening.worth, (int)game->promised, (int)limit);
    for (int i = 0; i < limits->threads; i++)
        pairs->seekers[i] = (Seeker){&pairs->opening, .solver = solver_new(0), .thread = i};
    return pairs;
}

void pairs_free(Pairs *pairs) {
    if (!pairs)
        return;
    for (int i = 0; i < pairs->limits.threads; i++)
        solver_free(pairs->seekers[i].solver);
    free((void *)pairs->seekers->table);
    free(pairs->seekers);
    worth_clear(&pairs->opening.worth);
    free(pairs);
}

// Every thread starts at the root, and the first to end stops the others.
static int seek(Pairs *pairs, int clutter, uint64_t most_nodes) {
    int threads = pairs->limits.threads, answer = OUT_OF_NODES;
    Seeker *seekers = pairs->seekers;
    // A run starts from the root again, so it must be able to get somewhere.
    uint64_t nodes = MIN(MAX(most_nodes / (uint64_t)threads, WORTH_MAX_DEPTH), NODES_A_RUN);
    for (int i = 0; i < threads; i++) {
        seekers[i].node_limit = seekers[i].nodes + nodes;
        seekers[i].clutter = clutter;
    }
#pragma omp parallel for num_threads(threads) schedule(static, 1) reduction(max : answer)
    for (int i = 0; i < threads; i++) {
        int mine = seeker_solve(&seekers[i], &(Stock){0}, &(Bins){0}, pairs->jobs[clutter]);
        for (int other = 0; other < threads; other++)
            seekers[other].node_limit = 0;
        answer = MAX(answer, mine);
    }
    return answer;
}

static GameVerdict run_alone(Pairs *pairs, uint64_t most_nodes) {
    if (worth_refutes(&pairs->opening.worth))
        return GAME_LOST;
    int most_jobs = MIN(JOBS_A_MACHINE * pairs->opening.machines, WORTH_MAX_DEPTH), turn = -1;
    for (int clutter = 0; clutter < CLUTTERS; clutter++)
        if (pairs->jobs[clutter] <= most_jobs &&
            (turn < 0 || pairs->spent[clutter] < pairs->spent[turn]))
            turn = clutter;
    uint64_t before = pairs_nodes(pairs);
    if (turn < 0 || (double)before >= pairs->most_nodes)
        return GAME_TOO_LARGE;
    size_table(pairs);
    int answer = seek(pairs, turn, (uint64_t)fmin((double)most_nodes, pairs->most_nodes));
    pairs->spent[turn] += pairs_nodes(pairs) - before;
    pairs->jobs[turn] += answer == NO_WIN;
    return answer > NO_WIN ? GAME_WON : GAME_UNDECIDED;
}

GameVerdict pairs_run(Pairs *pairs, uint64_t most_nodes) {
    if (!pairs->limits.clustered)
        return run_alone(pairs, most_nodes);
    return cluster_broadcast_int(cluster_rank() == 0 ? (int)run_alone(pairs, most_nodes) : 0);
}

GameVerdict pairs_certify(Pairs *pairs, Strategy *strategy) {
    GameLimits rest = pairs->limits;
    rest.memory -= MIN(pairs->seekers->table_size * sizeof(uint64_t), rest.memory);
    return proof_write(pairs->seekers, pairs->game, &rest, strategy);
}

uint64_t pairs_nodes(const Pairs *pairs) {
    uint64_t nodes = 0;
    for (int i = 0; i < pairs->limits.threads; i++)
        nodes += pairs->seekers[i].nodes;
    return nodes;
}

void pairs_save(const Pairs *pairs, Bytes *bytes) {
    bytes_put_int(bytes, LAYOUT_VERSION);
    for (int clutter = 0; clutter < CLUTTERS; clutter++)
        bytes_put_int(bytes, pairs->jobs[clutter]);
}

bool pairs_restore(Pairs *pairs, Reader *reader) {
    Reader ahead = *reader;
    if (reader_int(&ahead) != LAYOUT_VERSION)
        return false;
    *reader = ahead;
    for (int clutter = 0; clutter < CLUTTERS; clutter++)
        pairs->jobs[clutter] = reader_int_in(reader, 0, WORTH_MAX_DEPTH + 1);
    return true;
}
