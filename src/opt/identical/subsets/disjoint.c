#include "opt/identical/subsets/disjoint.h"

static int group_of(const Subset *subset) {
    return subset->members ? __builtin_ctzll(subset->members) : 64;
}

static int by_group_and_waste(const void *a, const void *b, void *context) {
    const Subset *first = a;
    const Subset *second = b;
    const Jobs *jobs = context;
    if (group_of(first) != group_of(second))
        return group_of(first) - group_of(second);
    if (first->sum != second->sum)
        return (first->sum < second->sum) == jobs->cover ? -1 : 1;
    return (first->members > second->members) - (first->members < second->members);
}

SubsetIndex subset_index(Solver *solver, const Jobs *jobs, Subset *subsets, size_t count) {
    if (count > 0)
        qsort_r(subsets, count, sizeof *subsets, by_group_and_waste, (void *)jobs);
    uint64_t *holders = SCRATCH_ZEROS(solver, uint64_t, (count / 64 + 1) * jobs->count);
    SubsetIndex index = {subsets, .holders = holders};
    for (size_t i = 0; i < count && subsets[i].members; i++) {
        index.start[group_of(&subsets[i]) + 1]++;
        for (uint64_t rest = subsets[i].members; rest; rest &= rest - 1)
            holders[i / 64 * jobs->count + __builtin_ctzll(rest)] |= UINT64_C(1) << i % 64;
    }
    for (int job = 0; job < 64; job++)
        index.start[job + 1] += index.start[job];
    return index;
}

typedef struct {
    Solver *solver;
    const Question *question;
    const SubsetIndex *index;
    uint64_t all;
    int *machine;
} Choosing;

static int64_t waste_of(const Choosing *choosing, size_t subset) {
    const Question *question = choosing->question;
    return as_cost(question->jobs.cover, question->limit - choosing->index->subsets[subset].sum);
}

static void assign(const Choosing *choosing, uint64_t members, int machine) {
    for (; members; members &= members - 1)
        choosing->machine[__builtin_ctzll(members)] = machine;
}

static OptAnswer choose_rest(const Choosing *choosing, uint64_t used, int machines, int64_t slack,
                             bool may_wait);

// A no for a state that another thread is in sets `has_waited`, and proves nothing.
static OptAnswer visit(const Choosing *choosing, uint64_t used, int machines, int64_t slack,
                       bool *has_waited) {
    const Question *question = choosing->question;
    // Its topic is negative, since search_by_machine may know the jobs by other numbers.
    Visit visit = {question->ledger, ~question->limit, (uint64_t[]){used, (uint64_t)machines}, 2,
                   .machines = machines};
    Admittance admitted = ledger_enter(&visit, choosing->solver, has_waited);
    if (admitted == VISIT_TAKEN)
        *has_waited = true;
    if (admitted != VISIT_ENTERED)
        return OPT_NO;
    OptAnswer answer = choose_rest(choosing, used, machines, slack, true);
    ledger_leave(&visit, choosing->solver, answer == OPT_NO);
    return answer;
}

// The largest job that is left must be on some machine, so its group has all the choices.
static OptAnswer choose_rest(const Choosing *choosing, uint64_t used, int machines, int64_t slack,
                             bool may_wait) {
    if (machines == 0 && used != choosing->all)
        return OPT_NO;
    if (used == choosing->all && machines > 0 && choosing->question->jobs.cover)
        return OPT_NO;
    if (used == choosing->all || (machines == 1 && !choosing->index->is_sifted)) {
        assign(choosing, choosing->all & ~used, 0);
        return OPT_YES;
    }
    const SubsetIndex *index = choosing->index;
    const Jobs *jobs = &choosing->question->jobs;
    int largest = __builtin_ctzll(~used);
    size_t start = index->start[largest];
    size_t end = index->start[largest + 1];
    bool has_waited = false;
    for (; start < end && waste_of(choosing, start) <= slack; start = (start | 63) + 1) {
        if (!spend(choosing->solver, 1))
            return OPT_UNKNOWN;
        const uint64_t *holders = index->holders + start / 64 * jobs->count;
        uint64_t open = UINT64_MAX << start % 64;
        for (uint64_t rest = used >> largest << largest; rest; rest &= rest - 1)
            open &= ~holders[__builtin_ctzll(rest)];
        for (; open; open &= open - 1) {
            size_t subset = start / 64 * 64 + (size_t)__builtin_ctzll(open);
            if (subset >= end || waste_of(choosing, subset) > slack)
                break;
            uint64_t members = index->subsets[subset].members;
            int64_t waste = waste_of(choosing, subset);
            if (waste < 0)
                continue;
            OptAnswer answer = visit(choosing, used | members, machines - 1, slack - waste,
                                     may_wait ? &has_waited : NULL);
            if (answer == OPT_YES)
                assign(choosing, members, machines - 1);
            if (answer != OPT_NO)
                return answer;
        }
    }
    return has_waited ? choose_rest(choosing, used, machines, slack, false) : OPT_NO;
}

OptAnswer search_disjoint(Solver *solver, const Question *question, int *machine) {
    const Jobs *jobs = &question->jobs;
    Choosing choosing = {solver, question, question->tables, UINT64_MAX >> (64 - jobs->count),
                         machine};
    return choose_rest(&choosing, 0, jobs->machines, jobs_slack(jobs, question->limit), true);
}
