#include "opt/any_model/timetable.h"

enum { MOST_JOBS_BY_SIZE = 2000, MOST_GREEDY_STEPS = 50000000 };

// For makespan, the machine that finishes the job first. For cover, the one that is idle first, and
// the fastest of those. A huge input looks at only some machines for each job.
static int greedy_choice(const Timetable *timetable, int job, bool appends, int from, int looks) {
    const AmountInstance *instance = timetable->instance;
    size_t mark = amount_mark();
    int best = -1;
    Time best_time = {0};
    for (int look = 0, i = from; look < looks; look++, i = i + 1 < instance->machines ? i + 1 : 0) {
        Time time = timetable_finish(timetable, i);
        if (!instance->cover && appends)
            time.work = work_after(instance, time.work, job, i);
        else if (!instance->cover)
            time.work = timetable_work_if(timetable, i, job, -1);
        if (best < 0 || time_before(time, best_time) ||
            (instance->cover && !time_before(best_time, time) &&
             amount_lt(best_time.speed, time.speed))) {
            best = i;
            best_time = time;
        }
    }
    amount_release(mark);
    return best;
}

void timetable_fill_greedily(Timetable *timetable) {
    const AmountInstance *instance = timetable->instance;
    // Fitting jobs in between others takes quadratic time, so many are taken in order of release.
    bool appends = instance->release && instance->count > MOST_JOBS_BY_SIZE;
    int looks = MIN(instance->machines, MOST_GREEDY_STEPS / MAX(instance->count, 1));
    for (int i = 0, from = 0; i < instance->count;
         i++, from = (from + looks) % instance->machines) {
        int job = appends ? instance->by_release[instance->count - 1 - i] : instance->by_size[i];
        int to = greedy_choice(timetable, job, appends, from, looks);
        if (appends) {
            timetable->work[to] = work_after(instance, timetable->work[to], job, to);
            timetable->machine[job] = to;
        } else {
            timetable_add(timetable, job, to);
        }
    }
    if (appends)
        timetable_fill(timetable, timetable->machine);
    timetable->solver->nodes += 1 + (uint64_t)instance->count * looks / 32;
}

// Whether both machines beat the worst one's time once it gives `out` and takes `in`.
static bool relieves(const Timetable *timetable, int worst, int other, int out, int in) {
    const AmountInstance *instance = timetable->instance;
    size_t mark = amount_mark();
    Time now = timetable_finish(timetable, worst);
    bool better =
        time_better(instance, (Time){timetable_work_if(timetable, worst, in, out), now.speed},
                    now) &&
        time_better(instance,
                    (Time){timetable_work_if(timetable, other, out, in), instance->speed[other]},
                    now);
    amount_release(mark);
    return better;
}

static bool exchange(Timetable *timetable, int worst, int other, int out, int in) {
    if (other == worst || !relieves(timetable, worst, other, out, in))
        return false;
    if (out >= 0) {
        timetable_remove(timetable, out);
        timetable_add(timetable, out, other);
    }
    if (in >= 0) {
        timetable_remove(timetable, in);
        timetable_add(timetable, in, worst);
    }
    return true;
}

static bool relieve(Timetable *timetable, int worst) {
    const AmountInstance *instance = timetable->instance;
    for (int i = 0; i < instance->count; i++) {
        int job = instance->by_size[i];
        if (timetable->machine[job] != worst) {
            if (instance->cover && exchange(timetable, worst, timetable->machine[job], -1, job))
                return true;
            continue;
        }
        if (!spend(timetable->solver, 1 + (uint64_t)(instance->machines + instance->count) / 8))
            return false;
        for (int other = 0; other < instance->machines && !instance->cover; other++)
            if (exchange(timetable, worst, other, job, -1))
                return true;
        for (int in = 0; in < instance->count; in++) {
            if (exchange(timetable, worst, timetable->machine[in], job, in))
                return true;
            if (!spend(timetable->solver, 0))
                return false;
        }
    }
    return false;
}

void timetable_improve(Timetable *timetable, Time enough) {
    while (uses(timetable->solver, RULE_RESPLIT) && spend(timetable->solver, 1)) {
        int worst = timetable_worst(timetable);
        if (!time_better(timetable->instance, enough, timetable_finish(timetable, worst)) ||
            !relieve(timetable, worst))
            break;
    }
}
