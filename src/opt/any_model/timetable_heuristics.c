#include "opt/any_model/timetable.h"

enum { MOST_JOBS_BY_SIZE = 2000, MOST_GREEDY_STEPS = 50000000 };

// For makespan, the machine that finishes the job first. For cover, the one that is idle first, and
// the fastest of those. A huge input looks at only some machines for each job.
static int greedy_choice(const Shop *shop, int job, bool appends, int from, int looks) {
    const General *general = shop->general;
    size_t mark = amount_mark();
    int best = -1;
    Time best_time = {0};
    for (int look = 0, i = from; look < looks; look++, i = i + 1 < general->machines ? i + 1 : 0) {
        Time time = shop_finish(shop, i);
        if (!general->cover && appends)
            time.work =
                amount_add(amount_max(time.work, amount_mul(general->release[job], time.speed)),
                           general->size[job]);
        else if (!general->cover)
            time.work = shop_work_if(shop, i, job, -1);
        if (best < 0 || time_before(time, best_time) ||
            (general->cover && !time_before(best_time, time) &&
             amount_lt(best_time.speed, time.speed))) {
            best = i;
            best_time = time;
        }
    }
    amount_release(mark);
    return best;
}

void shop_fill_greedily(Shop *shop) {
    const General *general = shop->general;
    // Fitting jobs in between others takes quadratic time, so many are taken in order of release.
    bool appends = general->release && general->count > MOST_JOBS_BY_SIZE;
    int looks = MIN(general->machines, MOST_GREEDY_STEPS / MAX(general->count, 1));
    for (int i = 0, from = 0; i < general->count; i++, from = (from + looks) % general->machines) {
        int job = appends ? general->by_release[general->count - 1 - i] : general->by_size[i];
        int to = greedy_choice(shop, job, appends, from, looks);
        if (appends) {
            Amount earliest = amount_mul(general->release[job], general->speed[to]);
            shop->work[to] = amount_add(amount_max(shop->work[to], earliest), general->size[job]);
            shop->machine[job] = to;
        } else {
            shop_add(shop, job, to);
        }
    }
    if (appends)
        shop_fill(shop, shop->machine);
    shop->solver->nodes += 1 + (uint64_t)general->count * looks / 32;
}

// Whether both machines beat the worst one's time once it gives `out` and takes `in`.
static bool relieves(const Shop *shop, int worst, int other, int out, int in) {
    const General *general = shop->general;
    size_t mark = amount_mark();
    Time now = shop_finish(shop, worst);
    bool better =
        time_better(general, (Time){shop_work_if(shop, worst, in, out), now.speed}, now) &&
        time_better(general, (Time){shop_work_if(shop, other, out, in), general->speed[other]},
                    now);
    amount_release(mark);
    return better;
}

static bool exchange(Shop *shop, int worst, int other, int out, int in) {
    if (other == worst || !relieves(shop, worst, other, out, in))
        return false;
    if (out >= 0) {
        shop_remove(shop, out);
        shop_add(shop, out, other);
    }
    if (in >= 0) {
        shop_remove(shop, in);
        shop_add(shop, in, worst);
    }
    return true;
}

static bool relieve(Shop *shop, int worst) {
    const General *general = shop->general;
    for (int i = 0; i < general->count; i++) {
        int job = general->by_size[i];
        if (shop->machine[job] != worst) {
            if (general->cover && exchange(shop, worst, shop->machine[job], -1, job))
                return true;
            continue;
        }
        if (!spend(shop->solver, 1 + (uint64_t)(general->machines + general->count) / 8))
            return false;
        for (int other = 0; other < general->machines && !general->cover; other++)
            if (exchange(shop, worst, other, job, -1))
                return true;
        for (int in = 0; in < general->count; in++) {
            if (exchange(shop, worst, shop->machine[in], job, in))
                return true;
            if (!spend(shop->solver, 0))
                return false;
        }
    }
    return false;
}

void shop_improve(Shop *shop, Time enough) {
    while (uses(shop->solver, RULE_RESPLIT) && spend(shop->solver, 1)) {
        int worst = shop_worst(shop);
        if (!time_better(shop->general, enough, shop_finish(shop, worst)) || !relieve(shop, worst))
            break;
    }
}
