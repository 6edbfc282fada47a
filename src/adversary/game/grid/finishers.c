#include "adversary/game/grid/finishers.h"

#include "adversary/game/grid/steps.h"

// Limits on the effort, and on the placements that a checker will have to list.
enum { MOST_PACKINGS = 48, MOST_STEPS = 2000, MOST_FILLING_JOBS = 8, MOST_RUN_JOBS_A_MACHINE = 2 };

// How many jobs of one size no entry has room for.
static int jobs_to_overflow(const Model *model, const Front *front, int job) {
    int most = 0;
    for (size_t row = 0; row < front->loads.count * model->schedules; row++) {
        const int *load = front->loads.at + row * model->machines;
        int room = 0;
        for (int i = 0; i < model->machines && load[model->machines - 1] < model->decisive_load;
             i++)
            room += (model->decisive_load - 1 - load[i]) / job;
        most = MAX(most, room);
    }
    return most + 1;
}

bool finishers_find_run(Engine *engine, const Front *front, int *move, int *repeats) {
    const Model *model = &engine->shared.model;
    Canvas canvas[2] = {0};
    int count = model_move_count(model, front->head.total, front->head.max_move);
    int most = model->game->max_jobs ? model->game->max_jobs - front->head.jobs : INT_MAX;
    bool found = false;
    for (int tried = 0; tried < count; tried++) {
        int job = model->sizes[tried], needed = jobs_to_overflow(model, front, job);
        if (needed > MIN(most, MOST_RUN_JOBS_A_MACHINE * model->machines) ||
            needed > (model->max_total - front->head.total) / job)
            continue;
        Set packings = front->packings;
        for (int i = 0; i < needed && !set_is_empty(packings); i++)
            packings = steps_forward(&engine->shared.packings, front->head.total + i * job, tried,
                                     packings, &canvas[i % 2]);
        most = needed - 1; // a larger job packs no better unless fewer are needed
        if (!set_is_empty(packings)) {
            found = true;
            *move = tried;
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

int *finishers_list(const Model *model, const Front *front, const int *packing, int *count) {
    int largest = model->sizes[front->head.max_move];
    int left = model->saturates ? INT_MAX : model->max_total - front->head.total;
    int level = model->saturates ? model->max_offline_load : model_least_makespan(model, 0, 0);
    int most_a_machine = level / largest + 1, *jobs = NEW(int, most_a_machine * model->machines);
    *count = 0;
    for (int i = 0; i < model->machines; i++) {
        int room = MIN(MAX(level - packing[i], 0), left);
        for (left -= room; room > 0; room -= largest)
            jobs[(*count)++] = MIN(room, largest);
    }
    qsort(jobs, *count, sizeof(int), compare_descending);
    return jobs;
}

// True also when the steps run out.
static bool can_cover(const Model *model, const int *load, const int *jobs, int count, int *steps) {
    int lacking = 0, short_machines = 0, next[GAME_MAX_LOADS];
    for (; short_machines < model->machines && load[short_machines] < model->decisive_load;
         short_machines++)
        lacking += model->decisive_load - load[short_machines];
    if (!lacking || --*steps < 0)
        return true;
    for (int i = 0; i < count; i++)
        lacking -= MIN(jobs[i], model->decisive_load - load[0]);
    for (int i = 0; i < short_machines && lacking <= 0 && count >= short_machines; i++) {
        loads_raise(next, load, model->machines, i, load[i] + jobs[0]);
        if ((i == 0 || load[i] != load[i - 1]) &&
            can_cover(model, next, jobs + 1, count - 1, steps))
            return true;
        if (load[i] + jobs[0] >= model->decisive_load)
            break;
    }
    return false;
}

static bool filling_wins(const Model *model, const Front *front, const int *packing) {
    int count, *jobs = finishers_list(model, front, packing, &count);
    bool wins = count <= MOST_FILLING_JOBS;
    for (size_t row = 0; wins && row < front->loads.count * model->schedules; row++)
        wins = !can_cover(model, front->loads.at + row * model->machines, jobs, count,
                          &(int){MOST_STEPS});
    free(jobs);
    return wins;
}

// The packings that overshoot least come first.
const int *finishers_find_filling(Engine *engine, const Front *front) {
    Packings *packings = &engine->shared.packings;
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
                    packings_list(packings, sum) + place * packings->model->machines;
                if (filling_wins(packings->model, front, packing))
                    return packing;
            }
    }
    return NULL;
}
