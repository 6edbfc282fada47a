#include "opt/any_model/branch_and_bound.h"

#include "opt/any_model/timetable.h"
#include "opt/realtime/timeline.h"
#include "opt/related/slowest_first.h"

#include <math.h>

enum { FIRST_EFFORT = 2048, MOST_RECURSION = 1024 };

typedef struct {
    Amount work, volume; // of the chosen machine before it took the job
    size_t mark;
} Undo;

typedef struct {
    Solver *solver;
    const General *general;
    Shop shop, spare;
    int *best;
    Time bound;
    bool proved;
    Amount *rest; // the total size from each job of by_size on
    // What beats the best schedule: at most this much work on each machine for makespan, at least
    // this much for cover. Targets outlive the Amounts of the search, so huge ones have a store.
    Amount *target;
    Numbers store;
    Undo *undo;
} Tree;

// The first whole amount of work past `best` on this machine: below it, or above it for cover.
static Amount target_for(Tree *tree, Time best, int machine) {
    bool cover = tree->general->cover;
    size_t mark = amount_mark();
    Amount scaled = amount_mul(best.work, tree->general->speed[machine]);
    Amount target;
    if (amount_is_small(scaled) && amount_is_small(best.speed) &&
        amount_small(scaled) < INT64_C(1) << 61) {
        int64_t work = amount_small(scaled);
        int64_t speed = amount_small(best.speed);
        target = amount_of(cover ? work / speed + 1 : (work + speed - 1) / speed - 1);
    } else {
        while (tree->store.count < (size_t)tree->general->machines)
            numbers_push(&tree->store);
        mpq_ptr exact = tree->store.at[machine];
        amount_to_mpq(exact, amount_div(scaled, best.speed));
        mpz_ptr whole = mpq_numref(exact);
        (cover ? mpz_fdiv_q : mpz_cdiv_q)(whole, whole, mpq_denref(exact));
        (cover ? mpz_add_ui : mpz_sub_ui)(whole, whole, 1);
        mpz_set_ui(mpq_denref(exact), 1);
        target = amount_borrow(exact);
    }
    amount_release(mark);
    return target;
}

static bool misses_target(const Tree *tree, Amount work, int machine) {
    return tree->general->cover ? amount_lt(work, tree->target[machine])
                                : amount_lt(tree->target[machine], work);
}

// Improves the schedule in the spare shop, and keeps it if it is the first or meets the targets.
static void offer_spare(Tree *tree, bool first) {
    const General *general = tree->general;
    Shop *shop = &tree->spare;
    shop_improve(shop, tree->bound);
    for (int i = 0; i < general->machines && !first; i++)
        if (misses_target(tree, shop->work[i], i))
            return;
    memcpy(tree->best, shop->machine, general->count * sizeof(int));
    Time best = shop_finish(shop, shop_worst(shop));
    for (int i = 0; i < general->machines; i++)
        tree->target[i] = target_for(tree, best, i);
    tree->proved = !time_better(general, tree->bound, best);
}

// The jobs from `depth` on must fit in the gaps that can take the smallest of them, or for cover
// must be enough, in number and size, for the machines that fall short.
static bool is_hopeless(const Tree *tree, int depth) {
    const General *general = tree->general;
    const Shop *shop = &tree->shop;
    Amount smallest = general->size[general->by_size[general->count - 1]];
    Amount sum = AMOUNT_ZERO;
    int short_of_target = 0;
    for (int i = 0; i < general->machines; i++) {
        bool misses = misses_target(tree, shop->work[i], i);
        if (general->cover && misses) {
            short_of_target++;
            sum = amount_add(sum, amount_max(smallest, amount_sub(tree->target[i], shop->work[i])));
        } else if (misses) {
            return true;
        } else if (!general->cover) {
            Amount gap = amount_sub(tree->target[i], shop->volume[i]);
            sum = amount_le(smallest, gap) ? amount_add(sum, gap) : sum;
        }
    }
    if (!general->cover)
        return amount_lt(sum, tree->rest[depth]);
    return short_of_target > general->count - depth ||
           (!general->release && amount_lt(tree->rest[depth], sum));
}

// Machines of one speed are interchangeable if they are empty, or without release times if their
// loads are equal.
static bool repeats_earlier(const Tree *tree, int machine) {
    const General *general = tree->general;
    const Shop *shop = &tree->shop;
    if (general->release && shop->first[machine] >= 0)
        return false;
    for (int i = 0; i < machine; i++)
        if ((general->release ? shop->first[i] < 0
                              : amount_eq(shop->work[i], shop->work[machine])) &&
            amount_eq(general->speed[i], general->speed[machine]))
            return true;
    return false;
}

// The first machine from `from` on that is worth a try, or the machine count.
static int next_machine(const Tree *tree, int depth, int from) {
    const General *general = tree->general;
    int job = general->by_size[depth];
    // Equal jobs take machines in ascending order. Of all the ways to relabel a schedule, the one
    // that comes first in the search obeys this rule and the one above.
    int last = general->by_size[MAX(depth - 1, 0)];
    if (depth > 0 && amount_eq(general->size[last], general->size[job]) &&
        (!general->release || amount_eq(general->release[last], general->release[job])))
        from = MAX(from, tree->shop.machine[last]);
    // While a machine falls short, no job is needed on one that is covered.
    bool all_covered = general->cover;
    for (int i = 0; i < general->machines && all_covered; i++)
        all_covered = !misses_target(tree, tree->shop.work[i], i);
    for (int i = from; i < general->machines; i++) {
        bool useful = general->cover
                          ? all_covered || misses_target(tree, tree->shop.work[i], i)
                          : !misses_target(tree, shop_work_if(&tree->shop, i, job, -1), i);
        if (useful && !repeats_earlier(tree, i))
            return i;
    }
    return general->machines;
}

static void leave(Tree *tree, int depth) {
    int job = tree->general->by_size[depth];
    int machine = tree->shop.machine[job];
    shop_remove(&tree->shop, job);
    tree->shop.work[machine] = tree->undo[depth].work;
    tree->shop.volume[machine] = tree->undo[depth].volume;
    amount_release(tree->undo[depth].mark);
}

static void branch(Tree *tree) {
    const General *general = tree->general;
    Shop *shop = &tree->shop;
    int depth = 0;
    int from = 0;
    while (!tree->proved && spend(tree->solver, 1 + (uint64_t)general->machines / 8)) {
        size_t mark = amount_mark();
        int machine = general->machines;
        bool hopeless = is_hopeless(tree, depth);
        if (!hopeless && depth == general->count) {
            shop_fill(&tree->spare, shop->machine);
            offer_spare(tree, false);
            // A higher target can make a covered machine useful again, so cover starts afresh.
            while (general->cover && depth > 0)
                leave(tree, --depth);
            from = 0;
            if (general->cover)
                continue;
        } else if (!hopeless) {
            machine = next_machine(tree, depth, from);
        }
        amount_release(mark);
        if (machine < general->machines) {
            tree->undo[depth] = (Undo){shop->work[machine], shop->volume[machine], mark};
            shop_add(shop, general->by_size[depth++], machine);
            from = 0;
        } else if (depth == 0) {
            tree->proved = true;
        } else {
            leave(tree, --depth);
            from = shop->machine[general->by_size[depth]] + 1;
        }
    }
    while (depth > 0)
        leave(tree, --depth);
}

// Machine integers on related machines, or on identical ones in real time, have a second search.
static bool has_second_search(const Tree *tree) {
    const General *general = tree->general;
    Amount horizon = tree->rest[0];
    if (general->release) {
        for (int i = 0; i < general->machines; i++)
            if (!amount_eq(general->speed[i], AMOUNT_ONE))
                return false;
        if (general->cover || general->machines > TIMELINE_MOST_MACHINES)
            return false;
        horizon = amount_add(horizon, general->release[general->by_release[0]]);
    }
    return uses(tree->solver, RULE_COMPLETE) && amount_lt(horizon, amount_of(INT64_C(1) << 61)) &&
           MAX(general->count, general->machines) <= MOST_RECURSION;
}

// The machine's target, or half of the way from there to the bound, and at most `most`.
static int64_t aim(const Tree *tree, int machine, bool halfway, int64_t most) {
    Amount exact = tree->target[machine];
    int64_t target = amount_le(exact, amount_of(most)) ? amount_small(exact) : most;
    double bound = amount_to_double(tree->bound.work) / amount_to_double(tree->bound.speed) *
                   amount_to_double(tree->general->speed[machine]);
    double way = fmin(bound, (double)most) - (double)target;
    return halfway && (way > 0) == tree->general->cover ? MAX(target + (int64_t)(way / 2), 0)
                                                        : target;
}

static OptAnswer ask_related(Tree *tree, bool halfway, int *machine) {
    const General *general = tree->general;
    Solver *solver = tree->solver;
    int64_t *size = SCRATCH(solver, int64_t, general->count);
    int count = 0;
    for (int i = 0; i < general->count; i++) {
        size[i] = amount_small(general->size[general->by_size[i]]);
        count += size[i] > 0;
    }
    Jobs jobs = jobs_of(solver, general->cover, general->machines, size, count);
    int64_t *target = SCRATCH(solver, int64_t, general->machines);
    for (int i = 0; i < general->machines; i++)
        target[i] = aim(tree, i, halfway, jobs_total(&jobs) + general->cover);
    int *sorted = SCRATCH_ZEROS(solver, int, general->count);
    OptAnswer answer = related_decide(solver, &jobs, target, sorted);
    for (int i = 0; i < general->count; i++)
        machine[general->by_size[i]] = sorted[i];
    return answer;
}

static OptAnswer ask_second_search(Tree *tree, bool halfway) {
    ScratchMark mark = tree->solver->top;
    size_t amounts = amount_mark();
    int *machine = tree->spare.machine;
    OptAnswer answer = tree->general->release
                           ? timeline_decide(tree->solver, tree->general,
                                             aim(tree, 0, halfway, INT64_C(1) << 61), machine)
                           : ask_related(tree, halfway, machine);
    if (answer == OPT_YES) {
        shop_fill(&tree->spare, machine);
        offer_spare(tree, false);
    }
    amount_release(amounts);
    tree->solver->top = mark;
    return answer;
}

// Neither search knows beforehand how long it needs, so they take turns that get longer.
static void alternate(Tree *tree) {
    Solver *solver = tree->solver;
    for (uint64_t effort = FIRST_EFFORT; !tree->proved && spend(solver, 0); effort *= 3) {
        uint64_t outer = work_narrow(solver, effort / 8);
        branch(tree);
        work_widen(solver, outer);
        OptAnswer answer = OPT_YES;
        for (bool halfway = true; !tree->proved && (answer == OPT_YES || !halfway);
             halfway = !halfway) {
            work_narrow(solver, halfway ? effort / 2 : effort);
            answer = ask_second_search(tree, halfway);
            tree->proved |= answer == OPT_NO && !halfway;
            work_widen(solver, outer);
        }
    }
}

bool general_solve(Solver *solver, const General *general, int *machine, bool warm, mpq_ptr bound) {
    if (general->count == 0)
        return true;
    size_t mark = amount_mark();
    Tree tree = {.solver = solver, .general = general, .best = machine};
    tree.shop = shop_new(solver, general);
    tree.spare = shop_new(solver, general);
    tree.target = SCRATCH(solver, Amount, general->machines);
    tree.undo = SCRATCH(solver, Undo, general->count);
    tree.rest = SCRATCH(solver, Amount, general->count + 1);
    tree.rest[general->count] = AMOUNT_ZERO;
    for (int i = general->count - 1; i >= 0; i--)
        tree.rest[i] = amount_add(tree.rest[i + 1], general->size[general->by_size[i]]);
    tree.bound = shop_bound(&tree.shop, tree.rest);
    if (bound)
        amount_to_mpq(bound, amount_div(tree.bound.work, tree.bound.speed));

    if (warm) {
        shop_fill(&tree.spare, machine);
        offer_spare(&tree, true);
        shop_empty(&tree.spare);
    }
    if (!warm || (!tree.proved && spend(solver, 0))) {
        shop_fill_greedily(&tree.spare);
        offer_spare(&tree, !warm);
    }
    if (has_second_search(&tree))
        alternate(&tree);
    else
        branch(&tree);
    numbers_clear(&tree.store);
    amount_release(mark);
    return tree.proved;
}
