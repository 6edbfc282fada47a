#include "adversary/game/grid/finishers.h"

#include "adversary/game/grid/steps.h"

// Limits on the effort, and on the placements that a checker will have to list.
enum { MOST_PACKINGS = 48, MOST_STEPS = 2000, MOST_FILLING_JOBS = 8 };

// How many jobs of one size no entry has room for.
static int jobs_to_overflow(const Rules *rules, const Front *front, int job) {
    int most = 0;
    for (size_t row = 0; row < front->loads.count * rules->schedules; row++) {
        const int *load = front->loads.at + row * rules->machines;
        int room = 0;
        for (int i = 0; i < rules->machines && load[rules->machines - 1] < rules->top; i++)
            room += (rules->top - 1 - load[i]) / job;
        most = MAX(most, room);
    }
    return most + 1;
}

bool finishers_find_run(Engine *engine, const Front *front, int *size, int *repeats) {
    const Rules *rules = &engine->arena.rules;
    Canvas canvas[2] = {0};
    int count = rules_sizes_allowed(rules, front->head.total, front->head.ceiling);
    int most = rules->game->max_jobs ? rules->game->max_jobs - front->head.jobs : INT_MAX;
    bool found = false;
    for (int tried = 0; tried < count; tried++) {
        int job = rules->sizes[tried], needed = jobs_to_overflow(rules, front, job);
        if (needed > MIN(most, 2 * rules->machines) ||
            needed > (rules->horizon - front->head.total) / job)
            continue;
        Set packings = front->packings;
        for (int i = 0; i < needed && !set_is_empty(packings); i++)
            packings = steps_forward(&engine->arena.packings, front->head.total + i * job, tried,
                                     packings, &canvas[i % 2]);
        most = needed - 1; // a larger job packs no better unless fewer are needed
        if (!set_is_empty(packings)) {
            found = true;
            *size = tried;
            *repeats = needed;
        }
    }
    free(canvas[0].word);
    free(canvas[1].word);
    return found;
}

static int compare_descending(const void *a, const void *b) {
    return *(const int *)b - *(const int *)a;
}

int *finishers_list(const Rules *rules, const Front *front, const int *packing, int *count) {
    int largest = rules->sizes[front->head.ceiling];
    int left = rules->saturates ? INT_MAX : rules->horizon - front->head.total;
    int level = rules->saturates ? rules->cap : rules_least_makespan(rules, 0, 0);
    int *jobs = NEW(int, rules->machines *(level / largest + 1));
    *count = 0;
    for (int i = 0; i < rules->machines; i++) {
        int room = MIN(MAX(level - packing[i], 0), left);
        for (left -= room; room > 0; room -= largest)
            jobs[(*count)++] = MIN(room, largest);
    }
    qsort(jobs, *count, sizeof(int), compare_descending);
    return jobs;
}

// True also when the steps run out.
static bool can_cover(const Rules *rules, const int *load, const int *jobs, int count, int *steps) {
    int lacking = 0, short_machines = 0, next[GAME_MAX_LOADS];
    for (; short_machines < rules->machines && load[short_machines] < rules->top; short_machines++)
        lacking += rules->top - load[short_machines];
    if (!lacking || --*steps < 0)
        return true;
    for (int i = 0; i < count; i++)
        lacking -= MIN(jobs[i], rules->top - load[0]);
    for (int i = 0; i < short_machines && lacking <= 0 && count >= short_machines; i++) {
        loads_raise(next, load, rules->machines, i, load[i] + jobs[0]);
        if ((i == 0 || load[i] != load[i - 1]) &&
            can_cover(rules, next, jobs + 1, count - 1, steps))
            return true;
        if (load[i] + jobs[0] >= rules->top)
            break;
    }
    return false;
}

static bool filling_wins(const Rules *rules, const Front *front, const int *packing) {
    int count, *jobs = finishers_list(rules, front, packing, &count);
    bool wins = count <= MOST_FILLING_JOBS;
    for (size_t row = 0; wins && row < front->loads.count * rules->schedules; row++)
        wins = !can_cover(rules, front->loads.at + row * rules->machines, jobs, count,
                          &(int){MOST_STEPS});
    free(jobs);
    return wins;
}

// The packings that overshoot least come first.
const int *finishers_find_filling(Engine *engine, const Front *front) {
    Packings *packings = &engine->arena.packings;
    Set set = front->packings;
    int tried = 0;
    for (int sum = front->head.total; sum >= 0 && tried < MOST_PACKINGS; sum--) {
        const Layer *layer = &packings->layers[sum];
        int base = layer->first_word + 1;
        for (int word = MAX(base, set.first); word < MIN(base + layer->words, set.end); word++)
            for (Word bits = set.word[word - set.first]; bits && tried++ < MOST_PACKINGS;
                 bits &= bits - 1) {
                size_t place = (size_t)(word - base) * 64 + __builtin_ctzll(bits);
                const int *packing =
                    packings_list(packings, sum) + place * packings->rules->machines;
                if (filling_wins(packings->rules, front, packing))
                    return packing;
            }
    }
    return NULL;
}
