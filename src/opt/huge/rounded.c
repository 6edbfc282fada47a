// Huge sizes rounded to machine integers, and the exact optimum among the schedules that then tie.
#include "opt/huge/huge.h"

#include "opt/identical/subsets/disjoint.h"
#include "opt/identical/subsets/listing.h"

enum { ROUNDED_BITS = 60, LISTING_WORK = 1 << 23 };

void huge_round(const Numbers *exact, int64_t *size, mpq_t unit) {
    numbers_sum(unit, exact);
    mpq_div_2exp(unit, unit, ROUNDED_BITS);
    mpz_t above;
    mpz_t below;
    mpz_inits(above, below, NULL);
    for (size_t job = 0; job < exact->count; job++) {
        mpz_mul(above, mpq_numref(exact->at[job]), mpq_denref(unit));
        mpz_mul(below, mpq_denref(exact->at[job]), mpq_numref(unit));
        mpz_fdiv_q(above, above, below);
        size[job] = mpz_get_si(above);
    }
    mpz_clears(above, below, NULL);
}

typedef struct {
    bool cover;
    const Numbers *exact;
    const int *order;
    mpq_t best, sum;
} Judge;

static bool beats_best(Judge *judge, uint64_t members) {
    mpq_set_ui(judge->sum, 0, 1);
    for (; members; members &= members - 1)
        mpq_add(judge->sum, judge->sum, judge->exact->at[judge->order[__builtin_ctzll(members)]]);
    return as_cost(judge->cover, mpq_cmp(judge->sum, judge->best)) < 0;
}

static void set_best(Judge *judge, const Jobs *jobs, const int *machine) {
    for (int i = 0; i < jobs->machines; i++) {
        uint64_t members = 0;
        for (int job = 0; job < jobs->count; job++)
            members |= (uint64_t)(machine[job] == i) << job;
        if (!beats_best(judge, members) || i == 0)
            mpq_set(judge->best, judge->sum);
    }
}

bool huge_settle(Solver *solver, const Instance *rounded, const Numbers *exact, int *machine) {
    int count = rounded->count;
    Judge judge = {rounded->objective == COVER, exact,
                   .order = order_descending(solver, rounded->size, count)};
    int64_t *size = SCRATCH(solver, int64_t, count);
    int *trial = SCRATCH(solver, int, count);
    for (int job = 0; job < count; job++) {
        size[job] = rounded->size[judge.order[job]];
        trial[job] = machine[judge.order[job]];
    }
    Question question = {.jobs = jobs_of(solver, judge.cover, rounded->machines, size, count)};
    const Jobs *jobs = &question.jobs;
    if (!uses(solver, RULE_SUBSETS) || !subsets_suit(jobs))
        return false;
    // Rounding takes less than a unit from each job.
    question.limit = MAX(as_cost(judge.cover, jobs_cost(solver, jobs, trial) + count), 0);
    size_t listed = 0;
    // With much slack the subsets are too many, but then the plain search has an easy task.
    uint64_t outer = work_narrow(solver, LISTING_WORK);
    Subset *subsets = subsets_list(solver, jobs, question.limit, &listed);
    work_widen(solver, outer);
    mpq_inits(judge.best, judge.sum, NULL);
    OptAnswer answer = subsets ? OPT_YES : OPT_UNKNOWN;
    while (answer == OPT_YES && spend(solver, 8 * listed)) {
        for (int job = 0; job < count; job++)
            machine[judge.order[job]] = trial[job];
        set_best(&judge, jobs, trial);
        size_t kept = 0;
        for (size_t i = 0; i < listed; i++)
            if (beats_best(&judge, subsets[i].members))
                subsets[kept++] = subsets[i];
        ScratchMark mark = solver->top;
        SubsetIndex index = subset_index(solver, jobs, subsets, listed = kept);
        index.is_sifted = true;
        question.tables = &index;
        answer = search_disjoint(solver, &question, trial);
        solver->top = mark;
    }
    mpq_clears(judge.best, judge.sum, NULL);
    free(subsets);
    return answer == OPT_NO;
}
