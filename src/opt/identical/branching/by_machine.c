// Bin completion: one machine at a time, in every way that the slack allows and no trade improves.
#include "core/team.h"
#include "opt/common/failures.h"
#include "opt/identical/bounds/counting.h"
#include "opt/identical/bounds/reachable_sums.h"
#include "opt/identical/patterns/knapsack.h"
#include "opt/identical/question.h"

enum {
    MANY_JOBS = 1024,
    STACK_A_JOB = 1200,
    COPIES_A_NODE = 16,
    MOST_PAIRED = 8,           // picked jobs among which every pair is tried for a trade
    BYTES_A_JOB_A_LEVEL = 128, // the memory to have in hand for the lists along a path
};

typedef struct {
    Solver *solver;
    int64_t limit;
    const Knapsack *knapsack; // may be null
    int *machine;
    bool dominance;
    Ledger *ledger;
    Failures failures;
    uint64_t *key; // see state_words
    int words;
} Completion;

// One machine's turn: the jobs that are left, and those picked from them so far.
typedef struct {
    Jobs jobs;
    const int *name; // each job's index in the question
    int64_t slack, margin;
    int *picked;
    bool *is_picked;
    bool insists, has_waited; // on a state that another thread is in
    uint64_t steps;
    uint64_t *sums; // of the jobs from each on; built once the steps have cost as much
    size_t words;
} Level;

// The jobs picked so far, and the least and most that the others must add.
typedef struct {
    int count;
    int64_t load, worth, least, most;
} Partial;

static OptAnswer fill_machine(Completion *completion, Level *level);

static bool has_unpicked(const Level *level, int64_t least, int64_t most) {
    const Jobs *jobs = &level->jobs;
    int job = jobs_first_within(jobs, 1, most);
    while (job < jobs->count && level->is_picked[job])
        job++;
    return job < jobs->count && jobs->size[job] >= least;
}

// Trading one or two picked jobs for one that is left is as good if it wastes less, or as much with
// fewer jobs: the machine that held that job can take the picked ones instead.
static bool is_dominated(const Level *level, int count, int64_t waste) {
    bool cover = level->jobs.cover;
    const int64_t *size = level->jobs.size;
    if (!cover && has_unpicked(level, 1, waste))
        return true;
    for (int i = 1; i < count; i++) {
        int64_t one = size[level->picked[i]];
        if (cover && waste > 0 && has_unpicked(level, one - waste, one - 1))
            return true;
        for (int j = 1; j < i && count <= MOST_PAIRED; j++) {
            int64_t two = one + size[level->picked[j]];
            if (has_unpicked(level, cover ? two - waste : two, cover ? two : two + waste))
                return true;
        }
    }
    return false;
}

static OptAnswer go_deeper(Completion *completion, const Level *level, int64_t slack,
                           int64_t margin) {
    Solver *solver = completion->solver;
    ScratchMark mark = solver->top;
    Level next = {.name = level->name, .slack = slack, .margin = margin};
    next.jobs = jobs_unplaced(solver, &level->jobs, completion->key, &next.name);
    OptAnswer answer = fill_machine(completion, &next);
    solver->top = mark;
    return answer;
}

static void toggle(Completion *completion, const Level *level, int count, int machines) {
    for (int i = 0; i < count; i++) {
        int name = level->name[level->picked[i]];
        completion->key[name / 64] ^= UINT64_C(1) << name % 64;
        completion->machine[name] = level->jobs.machines - 1;
    }
    uint64_t *last = &completion->key[completion->words - 1];
    *last = (*last << MACHINE_BITS >> MACHINE_BITS) | (uint64_t)machines << (64 - MACHINE_BITS);
}

static OptAnswer close_machine(Completion *completion, Level *level, const Partial *partial) {
    Solver *solver = completion->solver;
    int64_t waste = labs(partial->load - completion->limit);
    int64_t margin = level->margin;
    if (completion->knapsack)
        margin -= completion->knapsack->most - partial->worth;
    solver->nodes += (uint64_t)partial->count / 2;
    if (margin < 0 || (completion->dominance && is_dominated(level, partial->count, waste)))
        return OPT_NO;
    int left = level->jobs.machines - 1;
    bool caches = uses(solver, RULE_CACHE);
    OptAnswer answer = OPT_NO;
    toggle(completion, level, partial->count, left);
    Visit visit = {completion->ledger, completion->limit, completion->key, completion->words,
                   .machines = left};
    Admittance admitted = caches && failures_has(&completion->failures, completion->key)
                              ? VISIT_FAILS
                              : ledger_enter(&visit, solver, !level->insists);
    level->has_waited |= admitted == VISIT_TAKEN;
    if (admitted == VISIT_ENTERED) {
        answer = go_deeper(completion, level, level->slack - waste, margin);
        ledger_leave(&visit, solver, answer == OPT_NO);
        if (answer == OPT_NO && caches)
            failures_add(&completion->failures, completion->key);
    }
    toggle(completion, level, partial->count, left + 1);
    return answer;
}

static void build_sums(Solver *solver, Level *level) {
    const Jobs *jobs = &level->jobs;
    size_t words = level->words;
    level->sums = SCRATCH(solver, uint64_t, words * jobs->count);
    uint64_t *row = level->sums + words * (jobs->count - 1);
    memset(row, 0, words * sizeof *row);
    row[0] = 1;
    for (int job = jobs->count - 1; job > 0; job--, row -= words)
        sums_add(solver, row - words, row, words, jobs->size[job]);
    solver->nodes += sums_price(words, jobs->count);
}

// Whether the jobs after `job` might finish the machine.
static bool can_finish(const Completion *completion, const Level *level, int job,
                       const Partial *partial) {
    const Knapsack *knapsack = completion->knapsack;
    if (knapsack && partial->worth + knapsack_bound(knapsack, level->name[job] + 1,
                                                    completion->limit - partial->load) <
                        knapsack->most - level->margin)
        return false;
    if (partial->least <= 0)
        return partial->most >= 0;
    const Jobs *jobs = &level->jobs;
    if (partial->least > partial->most || partial->least > jobs_between(jobs, job + 1, jobs->count))
        return false;
    // It takes at least this many jobs, and even the smallest may be too much.
    int64_t largest = jobs->size[job + 1];
    int needed = partial->least <= largest ? 1 : (int)((partial->least - 1) / largest + 1);
    if (jobs_between(jobs, jobs->count - needed, jobs->count) > partial->most)
        return false;
    return !level->sums || sums_first(level->sums + level->words * job, partial->least,
                                      partial->most) <= partial->most;
}

static OptAnswer pick_more(Completion *completion, Level *level, int from, Partial partial);

static inline OptAnswer pick(Completion *completion, Level *level, int job, Partial partial) {
    int64_t size = level->jobs.size[job];
    level->picked[partial.count++] = job;
    partial.load += size;
    partial.least -= size;
    partial.most -= size;
    if (completion->knapsack)
        partial.worth += completion->knapsack->worth[level->name[job]];
    if (!can_finish(completion, level, job, &partial))
        return OPT_NO;
    level->is_picked[job] = true;
    OptAnswer answer = OPT_NO;
    if (!level->jobs.cover || partial.load < completion->limit)
        answer = pick_more(completion, level, job + 1, partial);
    if (answer == OPT_NO && partial.least <= 0)
        answer = close_machine(completion, level, &partial);
    level->is_picked[job] = false;
    return answer;
}

static OptAnswer pick_more(Completion *completion, Level *level, int from, Partial partial) {
    Solver *solver = completion->solver;
    const Jobs *jobs = &level->jobs;
    int64_t room = completion->limit - partial.load;
    if (!spend(solver, 1))
        return OPT_UNKNOWN;
    if (!level->sums && level->words && level->steps > 2 * sums_price(level->words, jobs->count))
        build_sums(solver, level);
    int start = jobs_first_within(jobs, from, partial.most);
    int fits =
        jobs->cover ? jobs_first_within(jobs, from, room - 1) : jobs_first_within(jobs, from, room);
    // For cover, the smallest job that finishes the machine beats every larger sum.
    if (jobs->cover && completion->dominance && fits > from)
        start = MAX(start, jobs_first_within(jobs, from, jobs->size[fits - 1]));
    for (int job = start; job < jobs->count; job++) {
        if (job > start && jobs->size[job] == jobs->size[job - 1])
            continue;
        Partial narrowed = partial;
        if (completion->dominance && jobs->cover && job >= fits && fits > from) {
            narrowed.most = MIN(partial.most, jobs->size[fits - 1] - 1);
        } else if (completion->dominance && !jobs->cover && job > from) {
            // For makespan, the sum must beat the largest job that was passed over, and leave no
            // room to trade this job for the one before.
            int64_t gain = jobs->size[job - 1] - jobs->size[job];
            narrowed.least = MAX(partial.least, room - gain + 1);
            if (job > fits)
                narrowed.least = MAX(narrowed.least, jobs->size[fits] + 1);
        }
        if (jobs_between(jobs, job, jobs->count) < partial.least)
            break;
        solver->nodes += ++level->steps % 4 == 0;
        OptAnswer answer = pick(completion, level, job, narrowed);
        if (answer != OPT_NO)
            return answer;
    }
    return OPT_NO;
}

// Tries the ways to fill the machine that waste from `least` to `most`.
static OptAnswer fill_within(Completion *completion, Level *level, int64_t least, int64_t most) {
    int64_t limit = completion->limit;
    Partial empty = {.least = level->jobs.cover ? limit + least : limit - most,
                     .most = level->jobs.cover ? limit + most : limit - least};
    return least > most ? OPT_NO : pick(completion, level, 0, empty);
}

static OptAnswer fill_machine(Completion *completion, Level *level) {
    Solver *solver = completion->solver;
    const Jobs *jobs = &level->jobs;
    // The slack has seen to it that the last machine meets the limit.
    if (jobs->machines == 1 || (!jobs->cover && jobs->count <= jobs->machines)) {
        for (int job = 0; job < jobs->count; job++)
            completion->machine[level->name[job]] = job % jobs->machines;
        return OPT_YES;
    }
    if (jobs->count < jobs->machines ||
        bound_by_counting(solver, jobs) > as_cost(jobs->cover, completion->limit))
        return OPT_NO;
    level->picked = SCRATCH(solver, int, jobs->count);
    level->is_picked = SCRATCH_ZEROS(solver, bool, jobs->count);
    size_t words = sums_words(completion->limit + (jobs->cover ? level->slack : 0));
    // Every level on the path may hold such a table.
    if (uses(solver, RULE_SUMS) &&
        words < sums_most_words(solver) / jobs->count / (jobs->machines * 2))
        level->words = words;
    // Machines that keep to their share of the slack come first.
    int64_t share = level->slack / jobs->machines;
    OptAnswer answer = fill_within(completion, level, 0, share);
    if (answer == OPT_NO)
        answer = fill_within(completion, level, share + 1, level->slack);
    level->insists = true;
    return answer == OPT_NO && level->has_waited ? fill_within(completion, level, 0, level->slack)
                                                 : answer;
}

// Whether one path down to a schedule is within the memory, and for many jobs the work and the
// stack.
static bool can_afford(const Solver *solver, const Jobs *jobs) {
    size_t copied = (size_t)jobs->count * jobs->machines;
    if (jobs->count > MOST_COMPLETED_JOBS || copied > solver->memory / BYTES_A_JOB_A_LEVEL)
        return false;
    return jobs->count <= MANY_JOBS || (copied / COPIES_A_NODE <= work_left(solver) &&
                                        (size_t)jobs->count * STACK_A_JOB <= team_stack_bytes());
}

OptAnswer search_by_machine(Solver *solver, const Question *question, int *machine) {
    const Jobs *jobs = &question->jobs;
    if (!can_afford(solver, jobs))
        return search_by_job(solver, question, machine);
    ScratchMark mark = solver->top;
    Completion completion = {solver, question->limit, question->tables, machine,
                             .dominance = uses(solver, RULE_DOMINANCE)};
    completion.ledger = question->ledger;
    completion.words = state_words(jobs);
    completion.key = SCRATCH_ZEROS(solver, uint64_t, completion.words);
    completion.failures = failures_new(solver, completion.words);
    Level level = {*jobs, order_as_given(solver, jobs->count), jobs_slack(jobs, question->limit),
                   .margin = question->tables ? knapsack_margin(question->tables) : 0};
    OptAnswer answer = fill_machine(&completion, &level);
    failures_free(&completion.failures);
    solver->top = mark;
    return answer;
}
