#include "core/schedule.h"

#include "core/memory.h"

#include <string.h>

void input_copy(Input *to, const Input *from) {
    numbers_copy(&to->size, &from->size);
    numbers_copy(&to->release, &from->release);
}

void input_clear(Input *input) {
    numbers_clear(&input->size);
    numbers_clear(&input->release);
}

void schedule_init(Schedule *schedule) {
    *schedule = (Schedule){0};
    mpq_init(schedule->value);
}

void schedule_resize(Schedule *schedule, size_t count) {
    free(schedule->machine);
    schedule->machine = NEW(int, count);
    schedule->count = count;
    numbers_truncate(&schedule->start, 0);
}

void schedule_copy(Schedule *to, const Schedule *from) {
    schedule_resize(to, from->count);
    if (from->count > 0)
        memcpy(to->machine, from->machine, from->count * sizeof(int));
    numbers_copy(&to->start, &from->start);
    mpq_set(to->value, from->value);
    to->optimal = from->optimal;
}

void schedule_clear(Schedule *schedule) {
    free(schedule->machine);
    numbers_clear(&schedule->start);
    mpq_clear(schedule->value);
}

bool schedule_fits(const Schedule *schedule, const Input *input, int machines) {
    bool fits = schedule->count == input->size.count;
    for (size_t job = 0; fits && job < schedule->count; job++)
        fits = schedule->machine[job] >= 0 && schedule->machine[job] < machines;
    return fits;
}

static void set_zeros(Numbers *numbers, size_t count) {
    numbers_truncate(numbers, 0);
    while (numbers->count < count)
        numbers_push(numbers);
}

static void running_time(mpq_t time, const Problem *problem, const mpq_t work, int machine) {
    if (problem->speeds.count > 0)
        mpq_div(time, work, problem->speeds.at[machine]);
    else
        mpq_set(time, work);
}

static int by_release(const void *a, const void *b, void *context) {
    const Numbers *release = context;
    size_t first = *(const size_t *)a;
    size_t second = *(const size_t *)b;
    int order = mpq_cmp(release->at[first], release->at[second]);
    return order ? order : (first > second) - (first < second);
}

void schedule_start_early(Schedule *schedule, const Problem *problem, const Input *input) {
    size_t count = input->release.count;
    size_t *order = NEW(size_t, count);
    for (size_t job = 0; job < count; job++)
        order[job] = job;
    qsort_r(order, count, sizeof *order, by_release, (void *)&input->release);
    Numbers idle_from = {0};
    set_zeros(&idle_from, (size_t)problem->machines);
    set_zeros(&schedule->start, count);
    for (size_t i = 0; i < count; i++) {
        size_t job = order[i];
        mpq_ptr idle = idle_from.at[schedule->machine[job]];
        mpq_srcptr release = input->release.at[job];
        mpq_set(schedule->start.at[job], mpq_cmp(idle, release) > 0 ? idle : release);
        running_time(idle, problem, input->size.at[job], schedule->machine[job]);
        mpq_add(idle, idle, schedule->start.at[job]);
    }
    numbers_clear(&idle_from);
    free(order);
}

void schedule_finish_times(Numbers *finish, const Schedule *schedule, const Problem *problem,
                           const Input *input) {
    set_zeros(finish, (size_t)problem->machines);
    mpq_t end;
    mpq_init(end);
    for (size_t job = 0; job < schedule->count; job++) {
        mpq_ptr latest = finish->at[schedule->machine[job]];
        running_time(end, problem, input->size.at[job], schedule->machine[job]);
        mpq_add(end, end, schedule->start.count > 0 ? schedule->start.at[job] : latest);
        if (mpq_cmp(end, latest) > 0)
            mpq_swap(latest, end);
    }
    mpq_clear(end);
}

void schedule_evaluate(Schedule *schedule, const Problem *problem, const Input *input) {
    Numbers finish = {0};
    schedule_finish_times(&finish, schedule, problem, input);
    for (size_t i = 0; i < finish.count; i++) {
        int order = mpq_cmp(finish.at[i], schedule->value);
        if (i == 0 || (problem->objective == MAKESPAN ? order > 0 : order < 0))
            mpq_set(schedule->value, finish.at[i]);
    }
    numbers_clear(&finish);
}
