#include "adversary/game/grid/certificate.h"

#include "adversary/game/grid/choice.h"
#include "adversary/game/grid/finishers.h"
#include "core/visited.h"
#include "opt/solver.h"

// What a number costs in the strategy, and then in its JSON and the text of that.
enum { BYTES_PER_NUMBER = 320 };
// Shares of the memory limit.
enum { STRATEGY_THIRDS = 2, SOLVER_DIVISOR = 64 };

typedef struct {
    Engine *engine;
    const Model *model;
    Strategy *strategy;
    Solver *solver;
    Visited visited;
    int64_t *sent; // the jobs on the path
    size_t sent_count, sent_capacity;
    size_t numbers; // in the strategy
    bool has_ratio;
} Certifier;

static void append(Certifier *certifier, Numbers *numbers, int64_t units) {
    numbers_append_whole(numbers, units);
    certifier->numbers++;
}

static void send(Certifier *certifier, size_t at, int job) {
    certifier->sent = reserve(certifier->sent, &certifier->sent_capacity, certifier->sent_count + 1,
                              sizeof(int64_t));
    certifier->sent[certifier->sent_count++] = job;
    append(certifier, &certifier->strategy->nodes[at].jobs, job);
}

static void send_finishers(Certifier *certifier, size_t at, const Front *front,
                           const int *packing) {
    int count, *jobs = finishers_list(certifier->model, front, packing, &count);
    for (int i = 0; i < count; i++)
        send(certifier, at, jobs[i]);
    free(jobs);
}

// Returns the offline schedule's value.
static int64_t add_offline(Certifier *certifier, size_t at) {
    const Model *model = certifier->model;
    Instance instance = {.objective = certifier->strategy->problem.objective,
                         .machines = model->machines,
                         .count = (int)certifier->sent_count,
                         .size = certifier->sent};
    int *machine = NEW(int, certifier->sent_count);
    if (model->knows_opt)
        solver_decide(certifier->solver, &instance, model->max_offline_load, machine, false, 0);
    else
        solver_optimise(certifier->solver, &instance, machine, false, 0);
    Numbers *offline = strategy_node_open_offline(&certifier->strategy->nodes[at], model->machines);
    int64_t load[GAME_MAX_LOADS] = {0};
    for (size_t job = 0; job < certifier->sent_count; job++) {
        append(certifier, &offline[machine[job]], certifier->sent[job]);
        load[machine[job]] += certifier->sent[job];
    }
    free(machine);
    int64_t value = load[0];
    for (int i = 1; i < model->machines; i++)
        value = model->cover ? MIN(value, load[i]) : MAX(value, load[i]);
    return value;
}

// The strategy proves the least of the ratios at which it stops.
static void note_ratio(Certifier *certifier, int online, int64_t offline) {
    mpq_t online_value, offline_value;
    mpq_inits(online_value, offline_value, NULL);
    rational_set(online_value, online, 1);
    rational_set(offline_value, offline, 1);
    Ratio ratio;
    ratio_init(&ratio);
    ratio_of(&ratio, certifier->strategy->problem.objective, online_value, offline_value);
    if (!certifier->has_ratio || ratio_compare(&ratio, &certifier->strategy->ratio) < 0)
        ratio_copy(&certifier->strategy->ratio, &ratio);
    certifier->has_ratio = true;
    ratio_clear(&ratio);
    mpq_clears(online_value, offline_value, NULL);
}

// The entries of a front that have met their goals.
typedef struct {
    size_t count;
    const int *packing; // to fill up, if one is known to beat them all
    int goal, value;    // the best optimum that any of them calls for, and the best online value
} Losers;

static Losers find_losers(Certifier *certifier, const Front *front) {
    const Model *model = certifier->model;
    Losers losers = {0};
    Reply reply;
    for (size_t i = 0; i < front->loads.count; i++) {
        front_reply(certifier->engine, front, i, &reply);
        if (!reply.lost)
            continue;
        int value = model_value(model, &reply.state);
        bool first = losers.count++ == 0;
        losers.goal = first ? reply.goal : model_better(model, reply.goal, losers.goal);
        losers.value = first ? value : model_better(model, value, losers.value);
    }
    if (model->saturates && model->finishes && losers.count < front->loads.count)
        losers.packing = finishers_find_filling(certifier->engine, front);
    if (losers.packing)
        losers.count = front->loads.count;
    return losers;
}

static void stop_losers(Certifier *certifier, size_t at, const Front *front, Losers losers) {
    const Model *model = certifier->model;
    if (model->finishes && !losers.packing)
        losers.packing = packings_pick(&certifier->engine->shared.packings, front->head.total,
                                       losers.goal, front->packings);
    if (model->finishes)
        send_finishers(certifier, at, front, losers.packing);
    int64_t offline = add_offline(certifier, at);
    if (model->knows_opt)
        note_ratio(certifier, model_best_losing_value(model), model->max_offline_load);
    else
        note_ratio(certifier, losers.value, offline);
}

static int compare_jobs(const void *a, const void *b) {
    return *(const int *)a - *(const int *)b;
}

static size_t find_node(Certifier *certifier, const int *loads, size_t width) {
    int *key = NEW(int, width + certifier->sent_count);
    memcpy(key, loads, width * sizeof(int));
    for (size_t i = 0; i < certifier->sent_count; i++)
        key[width + i] = (int)certifier->sent[i];
    qsort(key + width, certifier->sent_count, sizeof(int), compare_jobs);
    size_t at = visited_intern(&certifier->visited, key, width + certifier->sent_count,
                               certifier->strategy->count);
    free(key);
    return at;
}

static GameVerdict build_node(Certifier *certifier, const Front *parent, size_t entry, size_t *at);

// Where finishers would have to follow, the losers get nodes of their own like the rest.
static GameVerdict branch(Certifier *certifier, size_t at, const Front *front, Losers losers) {
    bool all_stop = losers.count == front->loads.count;
    bool some_stop = all_stop || (losers.count && !certifier->model->finishes);
    if (some_stop)
        stop_losers(certifier, at, front, losers);
    GameVerdict verdict = GAME_WON;
    Reply reply;
    for (size_t i = 0; !all_stop && verdict == GAME_WON && i < front->loads.count; i++) {
        front_reply(certifier->engine, front, i, &reply);
        if (reply.lost && some_stop)
            continue;
        size_t child = 0;
        verdict = build_node(certifier, front, i, &child);
        strategy_link(certifier->strategy, at, child);
    }
    return verdict;
}

// One node sends jobs for as long as the same job serves against every reply.
static GameVerdict grow_node(Certifier *certifier, size_t at, Front *front) {
    Canvas canvas[2] = {0};
    GameVerdict verdict = GAME_WON;
    Losers losers = find_losers(certifier, front);
    for (int turn = 0, move = 0, repeats = 0; move >= 0 && losers.count < front->loads.count;) {
        verdict = front_choose(certifier->engine, front, &move, &repeats);
        if (verdict != GAME_WON)
            break;
        for (; move >= 0 && repeats > 0; repeats--) {
            send(certifier, at, certifier->model->sizes[move]);
            Front next = front_advance(certifier->engine, front, move, &canvas[turn++ % 2]);
            free(front->loads.at);
            *front = next;
        }
        losers = find_losers(certifier, front);
    }
    if (verdict == GAME_WON)
        verdict = branch(certifier, at, front, losers);
    free(canvas[0].word);
    free(canvas[1].word);
    return verdict;
}

static GameVerdict build_node(Certifier *certifier, const Front *parent, size_t entry, size_t *at) {
    const int *loads = load_list_at(&parent->loads, entry);
    size_t width = load_list_width(&parent->loads), sent_before = certifier->sent_count;
    *at = find_node(certifier, loads, width);
    if (*at < certifier->strategy->count)
        return GAME_WON;
    if (certifier->numbers >
        certifier->engine->limits.memory / 3 * STRATEGY_THIRDS / BYTES_PER_NUMBER)
        return GAME_TOO_LARGE;
    if (stop_requested() || out_of_time(certifier->engine->limits.deadline))
        return GAME_UNDECIDED;
    engine_maintain(certifier->engine);
    strategy_add_node(certifier->strategy);
    for (size_t i = 0; i < width; i++)
        append(certifier, &certifier->strategy->nodes[*at].loads, loads[i]);
    Front front = *parent;
    front.loads =
        (LoadList){.machines = parent->loads.machines, .schedules = parent->loads.schedules};
    load_list_append(&front.loads, loads);
    GameVerdict verdict = grow_node(certifier, *at, &front);
    free(front.loads.at);
    certifier->sent_count = sent_before;
    return verdict;
}

GameVerdict certificate_build(Engine *engine, Strategy *strategy) {
    const Model *model = &engine->shared.model;
    Certifier certifier = {engine, model, strategy,
                           .solver = solver_new(engine->limits.memory / SOLVER_DIVISOR)};
    problem_copy(&strategy->problem, &model->game->problem);
    Canvas canvas = {0};
    int empty[GAME_MAX_LOADS] = {0};
    Front start = {.loads = {model->machines, model->schedules, empty, .count = 1},
                   .head.max_move = model->size_count - 1,
                   .packings = packings_start(&engine->shared.packings, &canvas)};
    size_t root;
    GameVerdict verdict = build_node(&certifier, &start, 0, &root);
    strategy_scale(strategy, model->game->unit);
    problem_copy(&strategy->problem, &model->game->problem); // its promise was never in units
    free(canvas.word);
    free(certifier.sent);
    visited_clear(&certifier.visited);
    solver_free(certifier.solver);
    return verdict;
}
