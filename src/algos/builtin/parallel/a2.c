// A2. Each member sets aside so many core machines for each class of large job; large jobs beyond
// that go to the reserve by best fit, and small ones fill the core. Where the paper leaves a choice
// it takes the machine with the most room. Vectors that give the same configuration are one member.
#include "algos/builtin/parallel/family.h"
#include "algos/heap.h"

#include <math.h>
#include <string.h>

enum { MOST_CLASSES = 24 }; // 2l, with class 0 for small jobs and for machines without large ones

typedef struct {
    int machines, core, block; // m, mu and m0
    int paired, classes;       // classes 1..l come two to a machine; 2l in all
    Factor upper[MOST_CLASSES];
    Amount scale, limit, top[MOST_CLASSES]; // 4/3 + eps and each class's l+, times the scale
    int by_floor[MOST_CLASSES];             // the classes by ascending l-
    int *shares;                            // for each member, the machines of each class
    size_t members, share_room;
} A2Plan;

typedef struct {
    const A2Plan *plan;
    Classes jobs;
    Amount limit, top[MOST_CLASSES];
    int first[MOST_CLASSES], places[MOST_CLASSES], taken[MOST_CLASSES], opened[MOST_CLASSES];
    int arrivals[MOST_CLASSES];
    Amount least_large;
    const int *share;
    Heap sanded; // core machines with small jobs, by l+ plus those jobs
    Amount *reserve;
    int reserve_used;
} A2Desk;

static void *open_desk(const void *plan, Error *error) {
    A2Desk *desk = NEW(A2Desk, 1);
    desk->plan = plan;
    desk->reserve = NEW(Amount, desk->plan->machines - desk->plan->core);
    return desk;
}

static void close_desk(void *workspace) {
    A2Desk *desk = workspace;
    classes_clear(&desk->jobs);
    free(desk->sanded.at);
    free(desk->reserve);
    free(desk);
}

static void dispose(void *plan) {
    free(((A2Plan *)plan)->shares);
    free(plan);
}

static int jobs_a_machine(const A2Plan *plan, int band) {
    return band <= plan->paired ? 2 : 1;
}

// Returns the valid configuration of Lemma 5.
static size_t load(void *workspace, const Amount *size, size_t count, Amount optimum) {
    A2Desk *desk = workspace;
    const A2Plan *plan = desk->plan;
    classes_assign(&desk->jobs, plan->upper, plan->classes, plan->scale, size, count, optimum);
    desk->limit = amount_mul(plan->limit, optimum);
    int share[MOST_CLASSES] = {0};
    desk->least_large = optimum;
    for (size_t job = 0; job < count; job++) {
        share[desk->jobs.band[job]]++;
        if (desk->jobs.band[job] > 0)
            desk->least_large = amount_min(desk->least_large, size[job]);
    }
    memcpy(desk->arrivals, share, sizeof share);
    share[0] = plan->core;
    for (int c = 1; c < plan->classes; c++) {
        desk->top[c] = amount_mul(plan->top[c], optimum);
        share[c] = MIN(share[c] / jobs_a_machine(plan, c) / plan->block * plan->block, share[0]);
        share[0] -= share[c];
    }
    size_t width = (size_t)plan->classes;
    size_t member = plan->members - 1;
    while (member > 0 && memcmp(plan->shares + member * width, share, width * sizeof(int)) != 0)
        member--;
    return member;
}

// The large jobs without a place in the core all go to the reserve.
static bool hopeless(const void *workspace, size_t member, Amount limit) {
    const A2Desk *desk = workspace;
    const A2Plan *plan = desk->plan;
    const int *share = plan->shares + member * (size_t)plan->classes;
    int surplus = 0;
    for (int c = 1; c < plan->classes; c++)
        surplus += MAX(0, desk->arrivals[c] - share[c] * jobs_a_machine(plan, c));
    int reserve = plan->machines - plan->core;
    return amount_le(limit, amount_times(desk->least_large, (surplus + reserve - 1) / reserve));
}

static void start(void *workspace, size_t member) {
    A2Desk *desk = workspace;
    const A2Plan *plan = desk->plan;
    desk->share = plan->shares + member * (size_t)plan->classes;
    for (int c = 0, first = 0; c < plan->classes; first += desk->share[c++]) {
        desk->first[c] = first;
        desk->places[c] = desk->share[c] * jobs_a_machine(plan, c);
        desk->taken[c] = desk->opened[c] = 0;
    }
    desk->sanded.count = 0;
    desk->reserve_used = 0;
}

static int assign_reserve(A2Desk *desk, Amount size) {
    Amount *load = desk->reserve;
    Amount most = amount_sub(desk->limit, size);
    int best = -1;
    for (int i = 0; i < desk->reserve_used; i++)
        if (amount_le(load[i], most) && (best < 0 || amount_lt(load[best], load[i])))
            best = i;
    if (best < 0 && desk->reserve_used < desk->plan->machines - desk->plan->core) {
        best = desk->reserve_used++;
        load[best] = AMOUNT_ZERO;
    } else if (best < 0) {
        best = 0;
        for (int i = 1; i < desk->reserve_used; i++)
            if (amount_lt(load[i], load[best]))
                best = i;
    }
    load[best] = amount_add(load[best], size);
    return desk->plan->core + best;
}

static int assign_small(A2Desk *desk, Amount size) {
    Heap *sanded = &desk->sanded;
    Amount most = amount_sub(desk->limit, size);
    if (sanded->count > 0 && amount_le(sanded->at[0].key, most))
        return (int)heap_raise_top(sanded, size);
    // l+ ascends with l-, so if the first machine without small jobs has no room, none has.
    for (int i = 0; i < desk->plan->classes; i++) {
        int c = desk->plan->by_floor[i];
        if (desk->opened[c] == desk->share[c])
            continue;
        if (sanded->count > 0 && amount_le(sanded->at[0].key, desk->top[c]))
            break;
        int machine = desk->first[c] + desk->opened[c]++;
        heap_push(sanded, amount_add(desk->top[c], size), (size_t)machine);
        return machine;
    }
    return (int)heap_raise_top(sanded, size);
}

static int assign(void *workspace, size_t job) {
    A2Desk *desk = workspace;
    int c = desk->jobs.band[job];
    if (c == 0)
        return assign_small(desk, desk->jobs.scaled[job]);
    if (desk->taken[c] < desk->places[c])
        return desk->first[c] + (desk->taken[c]++ >> (c <= desk->plan->paired));
    return assign_reserve(desk, desk->jobs.scaled[job]);
}

static const FamilyKind A2 = {open_desk, close_desk, dispose, load, hopeless, start, assign};

// a + b * eps', where eps' = eps/8.
static Amount affine(Factor a, Factor b, Amount epsilon) {
    Amount fine = amount_div(epsilon, amount_of(8));
    return amount_add(factor_value(a), amount_mul(factor_value(b), fine));
}

// l = 2 + ceil(log2(3/8 + 1/(48 eps')))
static int paired_classes(Amount epsilon) {
    Amount span =
        amount_add(factor_value(factor_of(3, 8)), amount_div(AMOUNT_ONE, amount_times(epsilon, 6)));
    int lambda = 0;
    while (amount_lt(amount_of(1 << lambda), span))
        lambda++;
    return lambda + 2;
}

static double round_up(Amount value) {
    int64_t whole = (int64_t)amount_to_double(value);
    return (double)(whole + amount_lt(amount_of(whole), value));
}

double a2_least_machines(Amount epsilon) {
    return round_up(
        amount_div(amount_of(128 * paired_classes(epsilon)), amount_mul(epsilon, epsilon)));
}

static void set_classes(A2Plan *plan, Algorithm *algorithm, Amount epsilon) {
    int l = plan->paired;
    Amount scale = amount_times(algorithm_factor(algorithm, epsilon).denominator, (int64_t)48 << l);
    Amount base = affine(factor_of(1, 3), factor_of(-2, 1), epsilon);
    Amount step = affine(factor_of(1, 12), factor_of(3, 2), epsilon);
    plan->scale = algorithm_constant(algorithm, scale);
    Amount limit = affine(factor_of(4, 3), factor_of(8, 1), epsilon);
    plan->limit = algorithm_constant(algorithm, amount_mul(limit, scale));
    plan->upper[0] = algorithm_factor(algorithm, affine(factor_of(1, 3), factor_of(2, 1), epsilon));
    for (int i = 1; i <= l; i++) {
        Amount b = amount_add(base, amount_mul(step, factor_value(factor_of(4 << i, 1 << l))));
        plan->upper[i] = algorithm_factor(algorithm, b);
        plan->top[i] = algorithm_constant(algorithm, amount_mul(amount_times(b, 2), scale));
        plan->by_floor[2 * i - 1] = i;
        if (i < l) {
            plan->upper[l + i] = algorithm_factor(algorithm, amount_times(b, 2));
            plan->top[l + i] = plan->top[i];
            plan->by_floor[2 * i] = l + i;
        }
    }
}

// share[0] holds the core machines that are left.
static void list_configurations(A2Plan *plan, int *share, int band) {
    size_t width = (size_t)plan->classes;
    if (band == plan->classes) {
        plan->shares =
            reserve(plan->shares, &plan->share_room, (plan->members + 1) * width, sizeof(int));
        memcpy(plan->shares + plan->members++ * width, share, width * sizeof(int));
        return;
    }
    int left = share[0];
    for (int wanted = 0; wanted < left + plan->block; wanted += plan->block) {
        share[band] = MIN(wanted, left);
        share[0] = left - share[band];
        list_configurations(plan, share, band + 1);
    }
    share[0] = left;
}

bool a2_prepare(Algorithm *algorithm, Amount epsilon, Error *error) {
    int m = algorithm->problem.machines;
    double least = a2_least_machines(epsilon);
    if (m < least)
        return FAIL(error,
                    "A2 needs at least %.0f machines for this eps, not %d; ps-a3 takes fewer",
                    least, m);
    A2Plan shape = {.machines = m, .paired = paired_classes(epsilon)};
    shape.classes = 2 * shape.paired;
    Amount one = affine(factor_of(1, 1), factor_of(1, 1), epsilon);
    Amount two = affine(factor_of(1, 1), factor_of(2, 1), epsilon);
    shape.core = (int)round_up(amount_div(amount_times(one, m), two));
    shape.block = (m - shape.core) / (shape.classes - 1);
    double blocks = ceil((double)shape.core / shape.block);
    double members = 1;
    for (int c = 1; c < shape.classes; c++)
        members *= (blocks + c) / c;
    if (members > MOST_SCHEDULES)
        return FAIL(error, "A2 has %.3g distinct schedules here, too many to keep; raise eps",
                    members);
    A2Plan *plan = NEW(A2Plan, 1);
    *plan = shape;
    set_classes(plan, algorithm, epsilon);
    list_configurations(plan, (int[MOST_CLASSES]){plan->core}, 1);
    Factor ratio = algorithm_factor(algorithm, amount_div(plan->limit, plan->scale));
    *(Family *)algorithm->rule = (Family){&A2, plan, plan->members, ratio};
    return true;
}
