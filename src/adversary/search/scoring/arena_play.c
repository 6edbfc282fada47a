// The online half of a score.
#include "adversary/search/scoring/arena.h"

#include "core/memory.h"

enum { SAMPLES = 24, WANTED_PRECISION = 1 << 30 };

static void make_room(Arena *arena, int count) {
    if (count <= arena->room)
        return;
    arena->room = 2 * count + 64;
    arena->size = reallocate(arena->size, arena->room, sizeof(Amount));
    arena->release = reallocate(arena->release, arena->room, sizeof(Amount));
    arena->start = reallocate(arena->start, arena->room, sizeof(Amount));
    arena->online = reallocate(arena->online, arena->room, sizeof(int));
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
    // A user's algorithm may be far slower than its cost says, so the clock is read after each
    // play.
    if (arena->space->algorithm->traits & ALGO_USERS)
        arena->effort.next_poll = 0;
    *value = outcome.value;
    arena->unlisted = outcome.unlisted;
    if (aim != AIM_FLOOR)
        return true;
    const Algorithm *algorithm = arena->space->algorithm;
    Amount *load = arena->player.board.load;
    Amount least = played.count > 0 ? load[0] : AMOUNT_ZERO;
    if (!algorithm_places(algorithm) || algorithm->traits & ALGO_USERS) {
        Problem emptiest = {.objective = COVER, .machines = arena->space->machines};
        least = feed_value(&played, arena->online, &emptiest, load);
    }
    *value = amount_add(least, feed->size[played.count]);
    return true;
}

static double play_from_history(Arena *arena, const Candidate *candidate, Aim aim, double wanted) {
    const Space *space = arena->space;
    int count = candidate->count - (aim == AIM_FLOOR);
    int64_t last = aim == AIM_FLOOR ? candidate->size[count] : 0;
    // A little to spare on either side covers the rounding in `wanted`.
    int64_t edge = (int64_t)MIN(wanted, 0x1p60 / space->machines);
    int64_t least = aim == AIM_FLOOR ? MAX(edge - edge / WANTED_PRECISION - 1 - last, 0) : 0;
    int64_t most = space->cover && wanted > 0 && (double)edge + 1 > wanted
                       ? edge + edge / WANTED_PRECISION + 1
                       : INT64_MAX;
    Setting setting = setting_for(arena, candidate);
    charge_play(arena, (size_t)count);
    bool failed = false;
    const Amount *load = history_play(&arena->history, &arena->player, &setting, candidate->size,
                                      count, least, most, &failed, &arena->effort.error);
    if (failed)
        arena_fail(arena);
    if (!load)
        return -1;
    return (double)(amount_small(load[aim == AIM_FLOOR || space->cover ? 0 : space->machines - 1]) +
                    last);
}

double arena_online_value(Arena *arena, const Candidate *candidate, Aim aim, double wanted) {
    const Space *space = arena->space;
    if (space->stepwise && algorithm_is_memoryless(space->algorithm) &&
        !(space->algorithm->traits & ALGO_SLOW_STEPS) &&
        history_has_room(candidate->count, space->machines))
        return play_from_history(arena, candidate, aim, wanted);
    Feed feed = arena_feed(arena, candidate);
    Amount value = AMOUNT_ZERO;
    if (!(space->algorithm->traits & ALGO_SAMPLED) &&
        (!arena_play(arena, &feed, aim, &value) || !arena->unlisted))
        return amount_to_double(value);
    feed.setting.samples = true;
    double sum = 0;
    for (int i = 0; i < SAMPLES && arena_play(arena, &feed, aim, &value); i++, feed.setting.seed++)
        sum += amount_to_double(value);
    return sum / SAMPLES;
}

bool arena_watch(Arena *arena, const Candidate *candidate, const Setting *setting) {
    Feed feed = feed_jobs(arena, candidate, setting);
    Amount value;
    return !arena->effort.failed && arena_play(arena, &feed, AIM_VALUE, &value);
}

// An algorithm that cannot be asked for one job is asked by playing the whole prefix again.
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
    const Algorithm *algorithm = arena->space->algorithm;
    int slot = -1;
    if (algorithm_places(algorithm)) {
        arena->effort.work += arena->space->reply_cost;
        slot = player_choose(&arena->player, board, amount_of(job), &arena->effort.error);
    }
    // With a memory, a fault's message needs the earlier jobs too.
    if (slot < 0 && !algorithm_is_memoryless(algorithm))
        slot = reply_by_replay(arena, prefix, board, amount_of(job));
    amount_release(mark);
    if (slot < 0)
        arena_fail(arena);
    return slot;
}
