#include "adversary/game/grid/certificate.h"

#include "adversary/game/grid/choice.h"
#include "adversary/game/grid/finishers.h"
#include "core/visited.h"
#include "opt/solver.h"

// What a number costs in the strategy, and then in its JSON and the text of that.
enum { BYTES_PER_NUMBER = 320 };

typedef struct {
    Engine *engine;
    const Rules *rules;
    Strategy *strategy;
    Solver *solver;
    Visited visited;
    int64_t *sent; // the jobs on the path
    size_t sent_count, sent_capacity;
    size_t numbers; // in the strategy
    bool has_ratio;
} Builder;

static void append(Builder *builder, Numbers *numbers, int64_t units) {
    numbers_append_whole(numbers, units);
    builder->numbers++;
}

static void send(Builder *builder, size_t at, int job) {
    builder->sent =
        reserve(builder->sent, &builder->sent_capacity, builder->sent_count + 1, sizeof(int64_t));
    builder->sent[builder->sent_count++] = job;
    append(builder, &builder->strategy->nodes[at].jobs, job);
}

static void send_finishers(Builder *builder, size_t at, const Front *front, const int *packing) {
    int count, *jobs = finishers_list(builder->rules, front, packing, &count);
    for (int i = 0; i < count; i++)
        send(builder, at, jobs[i]);
    free(jobs);
}

// Returns the offline schedule's value.
static int64_t add_offline(Builder *builder, size_t at) {
    const Rules *rules = builder->rules;
    Instance instance = {.objective = builder->strategy->problem.objective,
                         .machines = rules->machines,
                         .count = (int)builder->sent_count,
                         .size = builder->sent};
    int *machine = NEW(int, builder->sent_count);
    if (rules->knows_opt)
        solver_decide(builder->solver, &instance, rules->cap, machine, false, 0);
    else
        solver_optimise(builder->solver, &instance, machine, false, 0);
    Numbers *offline = strategy_node_open_offline(&builder->strategy->nodes[at], rules->machines);
    int64_t load[GAME_MAX_LOADS] = {0};
    for (size_t job = 0; job < builder->sent_count; job++) {
        append(builder, &offline[machine[job]], builder->sent[job]);
        load[machine[job]] += builder->sent[job];
    }
    free(machine);
    int64_t value = load[0];
    for (int i = 1; i < rules->machines; i++)
        value = rules->cover ? MIN(value, load[i]) : MAX(value, load[i]);
    return value;
}

// The strategy proves the least of the ratios at which it stops.
static void note_ratio(Builder *builder, int online, int64_t offline) {
    mpq_t ours, theirs;
    mpq_inits(ours, theirs, NULL);
    rational_set(theirs, online, 1);
    rational_set(ours, offline, 1);
    Ratio ratio;
    ratio_init(&ratio);
    ratio_of(&ratio, builder->strategy->problem.objective, theirs, ours);
    if (!builder->has_ratio || ratio_compare(&ratio, &builder->strategy->ratio) < 0)
        ratio_copy(&builder->strategy->ratio, &ratio);
    builder->has_ratio = true;
    ratio_clear(&ratio);
    mpq_clears(ours, theirs, NULL);
}

// The entries of a front that have met their goals.
typedef struct {
    size_t count;
    const int *packing; // to fill up, if one is known to beat them all
    int goal, value;    // the hardest goal among them, and the best online value
} Losers;

static Losers find_losers(Builder *builder, const Front *front) {
    Losers losers = {0};
    Reply reply;
    for (size_t i = 0; i < front->loads.count; i++) {
        front_reply(builder->engine, front, i, &reply);
        if (!reply.lost)
            continue;
        int value = rules_value(builder->rules, &reply.state);
        bool cover = builder->rules->cover, first = !losers.count++;
        losers.goal = first || (reply.goal > losers.goal) == cover ? reply.goal : losers.goal;
        losers.value = first || (value > losers.value) == cover ? value : losers.value;
    }
    if (builder->rules->saturates && builder->rules->finishes && losers.count < front->loads.count)
        losers.packing = finishers_find_filling(builder->engine, front);
    losers.count = losers.packing ? front->loads.count : losers.count;
    return losers;
}

static void stop_losers(Builder *builder, size_t at, const Front *front, Losers losers) {
    const Rules *rules = builder->rules;
    if (rules->finishes && !losers.packing)
        losers.packing = packings_pick(&builder->engine->arena.packings, front->head.total,
                                       losers.goal, front->packings);
    if (rules->finishes)
        send_finishers(builder, at, front, losers.packing);
    int64_t offline = add_offline(builder, at);
    if (rules->knows_opt)
        note_ratio(builder, rules->top - rules->cover, rules->cap);
    else
        note_ratio(builder, losers.value, offline);
}

static int compare_jobs(const void *a, const void *b) {
    return *(const int *)a - *(const int *)b;
}

static size_t find_node(Builder *builder, const int *loads, size_t width) {
    int *key = NEW(int, width + builder->sent_count);
    memcpy(key, loads, width * sizeof(int));
    for (size_t i = 0; i < builder->sent_count; i++)
        key[width + i] = (int)builder->sent[i];
    qsort(key + width, builder->sent_count, sizeof(int), compare_jobs);
    size_t at = visited_intern(&builder->visited, key, width + builder->sent_count,
                               builder->strategy->count);
    free(key);
    return at;
}

static GameVerdict build_node(Builder *builder, const Front *parent, size_t entry, size_t *at);

// Where finishers would have to follow, the losers get nodes of their own like the rest.
static GameVerdict branch(Builder *builder, size_t at, const Front *front, Losers losers) {
    bool all_stop = losers.count == front->loads.count;
    bool some_stop = all_stop || (losers.count && !builder->rules->finishes);
    if (some_stop)
        stop_losers(builder, at, front, losers);
    GameVerdict verdict = GAME_WON;
    Reply reply;
    for (size_t i = 0; !all_stop && verdict == GAME_WON && i < front->loads.count; i++) {
        front_reply(builder->engine, front, i, &reply);
        if (reply.lost && some_stop)
            continue;
        size_t child = 0;
        verdict = build_node(builder, front, i, &child);
        strategy_link(builder->strategy, at, child);
    }
    return verdict;
}

// One node sends jobs for as long as the same job serves against every reply.
static GameVerdict grow_node(Builder *builder, size_t at, Front *front) {
    Canvas canvas[2] = {0};
    GameVerdict verdict = GAME_WON;
    Losers losers = find_losers(builder, front);
    for (int turn = 0, size = 0, repeats = 0; size >= 0 && losers.count < front->loads.count;) {
        verdict = front_choose(builder->engine, front, &size, &repeats);
        if (verdict != GAME_WON)
            break;
        for (; size >= 0 && repeats > 0; repeats--) {
            send(builder, at, builder->rules->sizes[size]);
            Front next = front_advance(builder->engine, front, size, &canvas[turn++ % 2]);
            free(front->loads.at);
            *front = next;
        }
        losers = find_losers(builder, front);
    }
    if (verdict == GAME_WON)
        verdict = branch(builder, at, front, losers);
    free(canvas[0].word);
    free(canvas[1].word);
    return verdict;
}

static GameVerdict build_node(Builder *builder, const Front *parent, size_t entry, size_t *at) {
    const int *loads = load_list_at(&parent->loads, entry);
    size_t width = load_list_width(&parent->loads), sent_before = builder->sent_count;
    *at = find_node(builder, loads, width);
    if (*at < builder->strategy->count)
        return GAME_WON;
    if (builder->numbers > builder->engine->limits.memory / 3 * 2 / BYTES_PER_NUMBER)
        return GAME_TOO_LARGE;
    if (stop_requested() || out_of_time(builder->engine->limits.deadline))
        return GAME_UNDECIDED;
    engine_maintain(builder->engine);
    strategy_add_node(builder->strategy);
    for (size_t i = 0; i < width; i++)
        append(builder, &builder->strategy->nodes[*at].loads, loads[i]);
    Front front = *parent;
    front.loads =
        (LoadList){.machines = parent->loads.machines, .schedules = parent->loads.schedules};
    load_list_append(&front.loads, loads);
    GameVerdict verdict = grow_node(builder, *at, &front);
    free(front.loads.at);
    builder->sent_count = sent_before;
    return verdict;
}

GameVerdict certificate_build(Engine *engine, Strategy *strategy) {
    const Rules *rules = &engine->arena.rules;
    Builder builder = {engine, rules, strategy, .solver = solver_new(engine->limits.memory / 64)};
    problem_copy(&strategy->problem, &rules->game->problem);
    Canvas canvas = {0};
    int empty[GAME_MAX_LOADS] = {0};
    Front start = {.loads = {rules->machines, rules->schedules, empty, .count = 1},
                   .head.ceiling = rules->size_count - 1,
                   .packings = packings_start(&engine->arena.packings, &canvas)};
    size_t root;
    GameVerdict verdict = build_node(&builder, &start, 0, &root);
    strategy_scale(strategy, rules->game->unit);
    problem_copy(&strategy->problem, &rules->game->problem);
    free(canvas.word);
    free(builder.sent);
    visited_clear(&builder.visited);
    solver_free(builder.solver);
    return verdict;
}
