#include "opt/any_model/timetable.h"

Shop shop_new(Solver *solver, const General *general) {
    Shop shop = {.solver = solver, .general = general};
    shop.machine = SCRATCH(solver, int, general->count);
    shop.work = SCRATCH(solver, Amount, general->machines);
    shop.volume = SCRATCH(solver, Amount, general->machines);
    shop.first = SCRATCH(solver, int, general->machines);
    if (general->release) {
        shop.next = SCRATCH(solver, int, general->count);
        shop.release_rank = SCRATCH(solver, int, general->count);
        for (int i = 0; i < general->count; i++)
            shop.release_rank[general->by_release[i]] = general->count - i;
    }
    shop_empty(&shop);
    return shop;
}

void shop_empty(Shop *shop) {
    for (int i = 0; i < shop->general->machines; i++) {
        shop->work[i] = shop->volume[i] = AMOUNT_ZERO;
        shop->first[i] = -1;
    }
}

static Amount then_run(const General *general, Amount work, int job, int machine) {
    Amount earliest = amount_mul(general->release[job], general->speed[machine]);
    return amount_add(amount_max(work, earliest), general->size[job]);
}

static Amount work_in_real_time(const Shop *shop, int machine, int taken, int given) {
    Amount work = AMOUNT_ZERO;
    uint64_t steps = 0;
    for (int job = shop->first[machine]; job >= 0; job = shop->next[job], steps++) {
        if (taken >= 0 && shop->release_rank[taken] < shop->release_rank[job]) {
            work = then_run(shop->general, work, taken, machine);
            taken = -1;
        }
        if (job != given)
            work = then_run(shop->general, work, job, machine);
    }
    shop->solver->nodes += steps / 16;
    return taken >= 0 ? then_run(shop->general, work, taken, machine) : work;
}

Amount shop_work_if(const Shop *shop, int machine, int taken, int given) {
    const General *general = shop->general;
    if (general->release) {
        size_t mark = amount_mark();
        Amount work = work_in_real_time(shop, machine, taken, given);
        if (amount_is_small(work))
            amount_release(mark);
        return work;
    }
    Amount work = shop->work[machine];
    if (taken >= 0)
        work = amount_add(work, general->size[taken]);
    return given >= 0 ? amount_sub(work, general->size[given]) : work;
}

// The link that points to the job, or would if it were on the machine.
static int *link_to(Shop *shop, int job, int machine) {
    int *link = &shop->first[machine];
    while (*link >= 0 && shop->release_rank[*link] < shop->release_rank[job])
        link = &shop->next[*link];
    return link;
}

static void enter(Shop *shop, int job, int machine) {
    shop->machine[job] = machine;
    shop->volume[machine] = amount_add(shop->volume[machine], shop->general->size[job]);
    if (shop->general->release) {
        int *link = link_to(shop, job, machine);
        shop->next[job] = *link;
        *link = job;
    }
}

static void update_work(Shop *shop, int machine) {
    shop->work[machine] =
        shop->general->release ? shop_work_if(shop, machine, -1, -1) : shop->volume[machine];
}

void shop_add(Shop *shop, int job, int machine) {
    enter(shop, job, machine);
    update_work(shop, machine);
}

void shop_remove(Shop *shop, int job) {
    int machine = shop->machine[job];
    shop->volume[machine] = amount_sub(shop->volume[machine], shop->general->size[job]);
    if (shop->general->release)
        *link_to(shop, job, machine) = shop->next[job];
    update_work(shop, machine);
}

void shop_fill(Shop *shop, const int *machine) {
    const General *general = shop->general;
    shop_empty(shop);
    for (int i = 0; i < general->count; i++) {
        int job = general->release ? general->by_release[i] : i;
        enter(shop, job, machine[job]);
    }
    for (int i = 0; i < general->machines; i++)
        update_work(shop, i);
    shop->solver->nodes += 1 + (uint64_t)general->count / 8;
}

int shop_worst(const Shop *shop) {
    int worst = 0;
    for (int i = 1; i < shop->general->machines; i++)
        if (time_better(shop->general, shop_finish(shop, worst), shop_finish(shop, i)))
            worst = i;
    return worst;
}
