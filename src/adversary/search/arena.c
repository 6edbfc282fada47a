#include "adversary/search/arena.h"

#include "core/budget.h"
#include "core/memory.h"

#include <math.h>
#include <string.h>

enum {
    POLL_WORK = 300000,
    NODE_COST = 40,
    QUICK_PACKING = 24,
    THOROUGH_PACKING = 20000,
    PROOF_PACKING = 1500, // a promised optimum has to be proved
    SAMPLES = 24,
    HISTORY_WORDS = 1 << 15, // stays in the second-level cache
};

bool arena_open(Arena *arena, const Space *space, size_t memory, Error *error) {
    *arena = (Arena){.space = space, .memory = memory};
    arena->solver = solver_new(MIN(memory / 8, (size_t)16 << 20));
    arena->speed = NEW(Amount, space->machines);
    arena->load = NEW(int64_t, space->machines);
    arena->history = NEW(Amount, HISTORY_WORDS);
    return player_open(&arena->player, space->algorithm, error);
}

void arena_close(Arena *arena) {
    if (!arena->space)
        return;
    player_close(&arena->player);
    solver_free(arena->solver);
    free(arena->size);
    free(arena->release);
    free(arena->start);
    free(arena->online);
    free(arena->speed);
    free(arena->load);
    free(arena->history);
    arena->space = NULL;
}

void arena_begin(Arena *arena, const Effort *effort, uint64_t seed, uint64_t stream) {
    arena->effort = *effort;
    arena->pcg = pcg_seeded(scramble(seed ^ scramble(stream)), stream);
    arena->sample_seed = pcg_next64(&arena->pcg);
    arena->packing_work = QUICK_PACKING;
    arena->remembered = 0;
}

bool arena_poll(Arena *arena) {
    Effort *effort = &arena->effort;
    effort->next_poll = effort->work + POLL_WORK;
    effort->halted |= out_of_time(effort->deadline) ||
                      (effort->interrupted && effort->interrupted(effort->context));
    return effort->halted;
}

static void make_room(Arena *arena, int count) {
    if (count <= arena->room)
        return;
    arena->room = 2 * count + 64;
    arena->size = reallocate(arena->size, arena->room, sizeof(Amount));
    arena->release = reallocate(arena->release, arena->room, sizeof(Amount));
    arena->start = reallocate(arena->start, arena->room, sizeof(Amount));
    arena->online = reallocate(arena->online, arena->room, sizeof(int));
}

// Returns the machine that decides the value. With release times a load includes idle time.
static int add_up_offline(Arena *arena, const Candidate *candidate) {
    const Space *space = arena->space;
    int64_t *load = arena->load;
    memset(load, 0, space->machines * sizeof *load);
    for (int job = 0; job < candidate->count; job++) {
        int machine = candidate->offline[job];
        if (space->realtime) {
            __int128 ready =
                (__int128)candidate->release[job] * candidate_speed(candidate, machine);
            load[machine] = (int64_t)MIN(MAX(load[machine], ready), INT64_C(1) << 61);
        }
        load[machine] += candidate->size[job];
    }
    int worst = 0;
    for (int i = 1; i < space->machines; i++) {
        __int128 mine = (__int128)load[i] * candidate_speed(candidate, worst);
        __int128 theirs = (__int128)load[worst] * candidate_speed(candidate, i);
        worst = (mine < theirs) == space->cover ? i : worst;
    }
    return worst;
}

double arena_offline_value(Arena *arena, const Candidate *candidate) {
    int worst = add_up_offline(arena, candidate);
    return (double)arena->load[worst] / (double)candidate_speed(candidate, worst);
}

Amount arena_exact_offline_value(Arena *arena, const Candidate *candidate) {
    int worst = add_up_offline(arena, candidate);
    return amount_div(amount_of(arena->load[worst]), amount_of(candidate_speed(candidate, worst)));
}

Instance arena_instance(const Arena *arena, const Candidate *candidate, int machines) {
    const Space *space = arena->space;
    return (Instance){space->problem->objective,
                      machines,
                      candidate->count,
                      candidate->size,
                      space->related ? candidate->speed : NULL,
                      space->realtime ? candidate->release : NULL};
}

static void charge_solver(Arena *arena, uint64_t nodes_before, int count) {
    arena->effort.work +=
        (solver_nodes(arena->solver) - nodes_before + (uint64_t)count) * NODE_COST;
}

bool arena_optimise(Arena *arena, Candidate *candidate, int machines, bool warm, uint64_t work) {
    uint64_t nodes = solver_nodes(arena->solver);
    Instance instance = arena_instance(arena, candidate, machines);
    bool proved = solver_optimise(arena->solver, &instance, candidate->offline, warm, work);
    charge_solver(arena, nodes, candidate->count);
    return proved;
}

OptAnswer arena_decide(Arena *arena, Candidate *candidate, const Instance *question, int64_t limit,
                       bool warm, uint64_t work) {
    uint64_t nodes = solver_nodes(arena->solver);
    OptAnswer answer =
        solver_decide(arena->solver, question, limit, candidate->offline, warm, work);
    charge_solver(arena, nodes, question->count);
    return answer;
}

static Setting setting_for(Arena *arena, const Candidate *candidate) {
    const Problem *problem = arena->space->problem;
    Setting setting = {.rough = arena->packing_work > 0, .seed = arena->sample_seed};
    for (int i = 0; i < candidate->speed_count; i++)
        arena->speed[i] = amount_of(candidate->speed[i]);
    setting.speed = candidate->speed_count > 0 ? arena->speed : NULL;
    if (problem->knows_opt)
        setting.known_opt = arena_exact_offline_value(arena, candidate);
    for (int job = 0; problem->knows_sum && job < candidate->count; job++)
        setting.known_sum = amount_add(setting.known_sum, amount_of(candidate->size[job]));
    return setting;
}

static Feed feed_jobs(Arena *arena, const Candidate *candidate, const Setting *setting) {
    make_room(arena, candidate->count + 1);
    arena->remembered = 0;
    bool realtime = arena->space->realtime;
    for (int job = 0; job < candidate->count; job++) {
        arena->size[job] = amount_of(candidate->size[job]);
        arena->release[job] = amount_of(candidate->release[job]);
    }
    return (Feed){(size_t)candidate->count, arena->size, realtime ? arena->release : NULL,
                  *setting};
}

Feed arena_feed(Arena *arena, const Candidate *candidate) {
    Setting setting = setting_for(arena, candidate);
    return feed_jobs(arena, candidate, &setting);
}

static void charge_play(Arena *arena, size_t count) {
    arena->effort.work += arena->space->play_cost + count * arena->space->job_cost;
}

bool arena_play(Arena *arena, const Feed *feed, Aim aim, Amount *value) {
    Feed played = *feed;
    played.count -= aim == AIM_FLOOR;
    Outcome outcome = {.machine = arena->online, .start = feed->release ? arena->start : NULL};
    charge_play(arena, feed->count);
    if (played.count > 0 && !player_play(&arena->player, &played, &outcome, &arena->effort.error)) {
        arena_fail(arena);
        return false;
    }
    *value = outcome.value;
    if (aim != AIM_FLOOR)
        return true;
    Board *board = &arena->player.board;
    Amount least = played.count > 0 ? board->load[0] : AMOUNT_ZERO;
    if (!algorithm_is_memoryless(arena->space->algorithm)) {
        board_restart(board, &feed->setting);
        for (size_t job = 0; job < played.count; job++)
            board->load[arena->online[job]] =
                amount_add(board->load[arena->online[job]], feed->size[job]);
        least = board->load[0];
        for (int i = 1; i < board->machines; i++)
            least = amount_min(least, board->load[i]);
    }
    *value = amount_add(least, feed->size[played.count]);
    return true;
}

// The hot path: a memoryless algorithm on identical machines, loads only, each job's in a row.
static double play_from_history(Arena *arena, const Candidate *candidate, Aim aim) {
    int m = arena->space->machines;
    int count = candidate->count - (aim == AIM_FLOOR);
    make_room(arena, count + 1);
    Board board = {.machines = m, .machine = arena->player.board.machine};
    board.setting = setting_for(arena, candidate);
    const Setting *before = &arena->remembered_setting;
    bool same_promises = before->known_opt.bits == board.setting.known_opt.bits &&
                         before->known_sum.bits == board.setting.known_sum.bits;
    int job = 0;
    int64_t total = 0;
    int shared = same_promises ? MIN(count, arena->remembered) : 0;
    for (; job < shared && amount_small(arena->size[job]) == candidate->size[job]; job++)
        total += candidate->size[job];
    arena->remembered = 0;
    arena->remembered_setting = board.setting;
    charge_play(arena, (size_t)count);
    for (board.load = arena->history + job * m; job < count; job++, board.load += m) {
        Amount size = arena->size[job] = amount_of(candidate->size[job]);
        board.total = amount_of(total);
        total += candidate->size[job];
        int slot = player_choose(&arena->player, &board, size, &arena->effort.error);
        if (slot < 0) {
            arena_fail(arena);
            return 0;
        }
        board_raise(board.load, board.load + m, m, slot, size);
    }
    arena->remembered = count;
    if (aim == AIM_FLOOR)
        return (double)(amount_small(board.load[0]) + candidate->size[count]);
    return (double)amount_small(board.load[arena->space->cover ? 0 : m - 1]);
}

static double online_value(Arena *arena, const Candidate *candidate, Aim aim) {
    const Space *space = arena->space;
    if (space->stepwise && algorithm_is_memoryless(space->algorithm) &&
        (int64_t)(candidate->count + 1) * space->machines <= HISTORY_WORDS)
        return play_from_history(arena, candidate, aim);
    Feed feed = arena_feed(arena, candidate);
    int samples = space->algorithm->traits & ALGO_SAMPLED ? SAMPLES : 1;
    double sum = 0;
    Amount value;
    for (int i = 0; i < samples && arena_play(arena, &feed, aim, &value); i++, feed.setting.seed++)
        sum += amount_to_double(value);
    return sum / samples;
}

static double rough_ratio(const Space *space, double online, double offline) {
    double above = space->cover ? offline : online;
    double below = space->cover ? online : offline;
    if (below > 0)
        return above / below;
    return above > 0 ? INFINITY : 1;
}

// A bound on the optimum from the volume and the tallest job; negative if outside the space.
static double optimum_bound(const Space *space, const Candidate *candidate) {
    int64_t least = 1;
    int64_t tallest = 0;
    uint64_t total = 0;
    for (int job = 0; job < candidate->count; job++) {
        least = MIN(least, candidate->size[job]);
        tallest = MAX(tallest, candidate->size[job]);
        total += (uint64_t)candidate->size[job];
    }
    int64_t latest = candidate->count > 0 ? candidate->release[candidate->count - 1] : 0;
    // The first test keeps `total` from wrapping; the second is what the solver asks for.
    if ((double)(tallest + latest) * candidate->count >= 0x1p63 ||
        (double)total + (double)latest * candidate->count >= 0x1p60)
        return -1;
    if (least < 1 || MAX(tallest, latest) > space->largest || candidate->count < space->min_jobs ||
        candidate->count > space->max_jobs ||
        (space->fixed_sum > 0 && (double)total != space->fixed_sum))
        return -1;
    double capacity = space->related ? 0 : space->machines;
    for (int i = 0; i < candidate->speed_count; i++)
        capacity += (double)candidate->speed[i];
    double mean = (double)total / capacity;
    if (!space->cover)
        return MAX(mean, (double)tallest / (double)candidate_top_speed(candidate));
    if (space->related || space->machines == 1)
        return mean;
    return MIN(mean, (double)(total - (uint64_t)tallest) / (capacity - 1));
}

// The algorithm is told the optimum, so that comes first and must be proved.
static double score_with_promise(Arena *arena, Candidate *candidate, Aim aim, double bound) {
    const Space *space = arena->space;
    candidate->optimum = arena_offline_value(arena, candidate);
    if (candidate->optimum != bound) {
        uint64_t work = arena->packing_work ? MAX(arena->packing_work, PROOF_PACKING) : 0;
        if (!arena_optimise(arena, candidate, space->machines, true, work))
            return 0;
        candidate->optimum = arena_offline_value(arena, candidate);
    }
    bool binds = space->fixed_opt > 0;
    if (candidate->optimum == 0 ||
        (binds && fabs(candidate->optimum / space->fixed_opt - 1) > 1e-13))
        return 0;
    return rough_ratio(space, online_value(arena, candidate, aim), candidate->optimum);
}

static double score_freely(Arena *arena, Candidate *candidate, Aim aim, double bound,
                           double threshold) {
    const Space *space = arena->space;
    double online = online_value(arena, candidate, aim);
    // No offline schedule beats the bound, so most candidates are refused without one.
    if (rough_ratio(space, online, bound) < threshold)
        return 0;
    candidate->optimum = arena_offline_value(arena, candidate);
    double ratio = rough_ratio(space, online, candidate->optimum);
    if (candidate->optimum == bound || (threshold > 0 && ratio >= threshold))
        return ratio;
    if (threshold > 0 && online > 0 && !space->related && !space->realtime) {
        Instance instance = arena_instance(arena, candidate, space->machines);
        int64_t limit = (int64_t)(space->cover ? ceil(online * threshold) : online / threshold);
        if (arena_decide(arena, candidate, &instance, limit, true, arena->packing_work) != OPT_YES)
            return 0;
    } else {
        arena_optimise(arena, candidate, space->machines, true, arena->packing_work);
    }
    candidate->optimum = arena_offline_value(arena, candidate);
    return rough_ratio(space, online, candidate->optimum);
}

double arena_score(Arena *arena, Candidate *candidate, Aim aim, double threshold) {
    arena->effort.evals++;
    arena->effort.work += 100;
    double bound = optimum_bound(arena->space, candidate);
    if (bound < 0 || arena->effort.failed)
        return candidate->ratio = 0;
    size_t mark = amount_mark();
    double ratio = arena->space->problem->knows_opt
                       ? score_with_promise(arena, candidate, aim, bound)
                       : score_freely(arena, candidate, aim, bound, threshold);
    amount_release(mark);
    return candidate->ratio = ratio < threshold || arena->effort.failed ? 0 : ratio;
}

double arena_settle(Arena *arena, Candidate *candidate, Aim aim) {
    uint64_t usual = arena->packing_work;
    arena->packing_work = usual ? THOROUGH_PACKING : 0;
    double ratio = arena_score(arena, candidate, aim, 0);
    arena->packing_work = usual;
    return ratio;
}

// An algorithm with a memory is asked by playing the whole prefix again.
static int reply_by_replay(Arena *arena, const Candidate *prefix, const Board *board, Amount job) {
    Feed feed = feed_jobs(arena, prefix, &board->setting);
    arena->size[feed.count++] = job;
    Amount value;
    if (!arena_play(arena, &feed, AIM_VALUE, &value))
        return -1;
    int slot = 0;
    while (board->machine[slot] != arena->online[prefix->count])
        slot++;
    return slot;
}

int arena_reply(Arena *arena, const Candidate *prefix, const Board *board, int64_t job) {
    if (arena->effort.failed)
        return -1;
    size_t mark = amount_mark();
    arena->effort.work += arena->space->job_cost;
    int slot = algorithm_is_memoryless(arena->space->algorithm)
                   ? player_choose(&arena->player, board, amount_of(job), &arena->effort.error)
                   : reply_by_replay(arena, prefix, board, amount_of(job));
    amount_release(mark);
    if (slot < 0)
        arena_fail(arena);
    return slot;
}
