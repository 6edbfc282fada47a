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
} Covering;

static int64_t waste_of(const Covering *covering, size_t subset) {
    const Question *question = covering->question;
    return as_cost(question->jobs.cover, question->limit - covering->index->subsets[subset].sum);
}

static void assign(const Covering *covering, uint64_t members, int machine) {
    for (; members; members &= members - 1)
        covering->machine[__builtin_ctzll(members)] = machine;
}

// The largest job that is left must be on some machine, so its group has all the choices.
static OptAnswer cover_rest(const Covering *covering, uint64_t used, int machines, int64_t slack) {
    if (machines == 0 && used != covering->all)
        return OPT_NO;
    if (used == covering->all && machines > 0 && covering->question->jobs.cover)
        return OPT_NO;
    if (used == covering->all || (machines == 1 && !covering->index->is_sifted)) {
        assign(covering, covering->all & ~used, 0);
        return OPT_YES;
    }
    const SubsetIndex *index = covering->index;
    const Jobs *jobs = &covering->question->jobs;
    int largest = __builtin_ctzll(~used);
    size_t start = index->start[largest];
    size_t end = index->start[largest + 1];
    for (; start < end && waste_of(covering, start) <= slack; start = (start | 63) + 1) {
        if (!spend(covering->solver, 1))
            return OPT_UNKNOWN;
        const uint64_t *holders = index->holders + start / 64 * jobs->count;
        uint64_t open = UINT64_MAX << start % 64;
        for (uint64_t rest = used >> largest << largest; rest; rest &= rest - 1)
            open &= ~holders[__builtin_ctzll(rest)];
        for (; open; open &= open - 1) {
            size_t subset = start / 64 * 64 + (size_t)__builtin_ctzll(open);
            if (subset >= end || waste_of(covering, subset) > slack)
                return OPT_NO;
            uint64_t members = index->subsets[subset].members;
            int64_t waste = waste_of(covering, subset);
            if (waste < 0 || (used == 0 && !is_my_part(covering->solver, members)))
                continue;
            OptAnswer answer = cover_rest(covering, used | members, machines - 1, slack - waste);
            if (answer == OPT_YES)
                assign(covering, members, machines - 1);
            if (answer != OPT_NO)
                return answer;
        }
    }
    return OPT_NO;
}

OptAnswer search_disjoint(Solver *solver, const Question *question, int *machine) {
    const Jobs *jobs = &question->jobs;
    Covering covering = {solver, question, question->tables, UINT64_MAX >> (64 - jobs->count),
                         machine};
    return cover_rest(&covering, 0, jobs->machines, jobs_slack(jobs, question->limit));
}
