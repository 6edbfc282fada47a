#include "adversary/search/portfolio/portfolio.h"

#include "adversary/search/anneal/tilings.h"
#include "adversary/search/portfolio/accounts.h"
#include "adversary/search/portfolio/ladder.h"
#include "core/cluster.h"
#include "core/memory.h"

#include <math.h>

// Then the optima start again, with the longer tasks of a later time.
enum { LARGEST_SMALL_TREE = 64 };
enum { OPENING_JOBS_A_MACHINE = 10 };

// Chances for an annealing task, as one in so many.
enum {
    ON_SECOND_RUNG = 6,
    FROM_RUNG_BELOW = 8, // it starts from an input for fewer machines
    FROM_RANDOM_INPUTS = 5,
    ON_TILINGS = 12,
    NOT_ON_TILINGS_IF_OFFLINE = 3, // such an algorithm packs, and has no other search on grids
};

// How many eighths of the tasks follow the floor, and how many if that is well behind the ratio.
enum { FLOOR_EIGHTHS = 7, LAGGING_FLOOR_EIGHTHS = 4 };
static const double floor_lag = 0.03;

// Tasks vary in length, from half the usual up by this many doublings.
static const double task_doublings = 2.5;

static const double rewards[] = {[REFUSED] = 0, [ENTERED] = 0.15, [NEW_BEST] = 1};
static const double program_worth = 0.5; // beside an input, since its score is only a guess

static Aim choose_aim(const Rung *rung, Pcg *pcg) {
    if (!rung->space.has_floor)
        return AIM_VALUE;
    const Pool *floor = &rung->pools[AIM_FLOOR], *value = &rung->pools[AIM_VALUE];
    bool lags = floor->count > 0 && value->count > 0 &&
                floor->members[0].ratio < value->members[0].ratio - floor_lag;
    return pcg_below(pcg, 8) < (lags ? LAGGING_FLOOR_EIGHTHS : FLOOR_EIGHTHS) ? AIM_FLOOR
                                                                              : AIM_VALUE;
}

static void plan_anneal(Search *search, Task *task, Pcg *pcg) {
    task->rung = search->rung_count > 1 && pcg_one_in(pcg, ON_SECOND_RUNG);
    const Rung *rung = &search->rungs[task->rung];
    task->aim = choose_aim(rung, pcg);
    task->tiles = tilings_apply(&rung->space) && (rung->space.algorithm->traits & ALGO_OFFLINE
                                                      ? !pcg_one_in(pcg, NOT_ON_TILINGS_IF_OFFLINE)
                                                      : pcg_one_in(pcg, ON_TILINGS));
    if (task->tiles)
        return;
    const Rung *source = rung;
    if (task->rung + 1 < search->rung_count && pcg_one_in(pcg, FROM_RUNG_BELOW))
        source++;
    const Pool *pool = &source->pools[task->aim];
    if (pool->count == 0 || pcg_one_in(pcg, FROM_RANDOM_INPUTS))
        return;
    // Long inputs cost more and gain less, so of two the one that is a third shorter is taken.
    const Candidate *first = &pool->members[pick_rank(pcg, pool->count)];
    const Candidate *second = &pool->members[pick_rank(pcg, pool->count)];
    candidate_copy(&task->candidate, second->count < first->count * 2 / 3 ? second : first);
    task->lifted_from = source == rung ? 0 : source->space.machines;
}

// A few scores on all the machines, so that even the least budget has a result.
static double plan_opening(const Search *search, Task *task) {
    const Space *space = &search->rungs[0].space;
    task->method = ANNEAL;
    return (double)(space->play_cost +
                    space->job_cost * OPENING_JOBS_A_MACHINE * (uint64_t)space->machines);
}

static void plan_small_trees(const Search *search, Task *task) {
    const Space *space = &search->rungs[0].space;
    task->part = search->next_optimum;
    if (space->fixed_opt > 0)
        task->part = (int)MIN(space->unit, INT32_MAX / 2 / space->machines);
}

// A hash deals the parts to the ranks, so that each gets its share of the hard ones.
static bool plan_part(Search *search, Task *task) {
    const Exhaustion *exhaustion = &search->exhaustion;
    while (search->next_part < exhaustion->parts &&
           (exhaustion->done[search->next_part] ||
            scramble((uint64_t)search->next_part) % (uint64_t)cluster_size() !=
                (uint64_t)cluster_rank()))
        search->next_part++;
    task->effort.work_limit = UINT64_MAX;
    task->part = search->next_part;
    search->next_part += search->next_part < exhaustion->parts;
    return task->part < exhaustion->parts;
}

static void reset(Task *task, const Search *search) {
    *task = (Task){.candidate = task->candidate, .proof = task->proof};
    task->candidate.count = 0;
    task->candidate.ratio = 0;
    task->stream = search->tasks << 20 | (uint64_t)cluster_rank();
    task->method = accounts_next_method(search);
    task->incumbent = search->has_best ? ratio_to_double(&search->best.ratio) : 0;
    if (search->settings.target)
        task->goal = ratio_to_double(search->settings.target);
    else if (search->has_bound)
        task->goal = ratio_to_double(&search->bound);
}

bool portfolio_plan(Search *search, Task *task) {
    reset(task, search);
    if (search->exhausts_grid)
        return plan_part(search, task);
    search->tasks++;
    Pcg pcg = pcg_seeded(scramble(~search->settings.seed + scramble(task->stream)), task->stream);
    double work = accounts_usual_task(search) * exp2(task_doublings * pcg_unit(&pcg) - 1);
    double most = ladder_plan_landing(search, task);
    if (task->lands)
        work = most;
    else if (search->tasks == 1 && !search->has_best && search->settings.method == AUTO)
        work = plan_opening(search, task);
    else if (task->method == ANNEAL)
        plan_anneal(search, task, &pcg);
    else if (task->method == PHASES)
        work = ladder_plan(search, task, &pcg, work);
    else if (task->method == BEAM)
        task->aim = choose_aim(&search->rungs[0], &pcg);
    else
        plan_small_trees(search, task);
    work = MIN(work, most);
    task->effort.work_limit = task->planned_work = (uint64_t)work;
    accounts_charge(search, task->method, work);
    return true;
}

bool portfolio_plan_last(Search *search, Task *task) {
    reset(task, search);
    task->effort.work_limit = task->planned_work = (uint64_t)ladder_plan_landing_now(search, task);
    return task->lands;
}

void portfolio_merge(Search *search, Task *task) {
    Rung *rung = &search->rungs[task->rung];
    if (!task->lands) // it comes on top of the budget, as polishing does
        search->evals += MAX(1, MIN(task->effort.evals, task->effort.eval_limit));
    search->accounts[task->method].work += (double)task->effort.work;
    if (task->effort.work > task->planned_work)
        accounts_charge(search, task->method, (double)(task->effort.work - task->planned_work));
    Admission shelved = task->method == PHASES ? ladder_merge(search, task) : REFUSED;
    double reward = rewards[shelved] * program_worth;
    for (int aim = 0; aim < AIM_COUNT && !search->exhausts_grid; aim++) {
        task->candidate.ratio = task->scores[aim];
        double earned = rewards[pool_offer(&rung->pools[aim], &task->candidate)];
        reward = MAX(reward, earned);
    }
    accounts_reward(search, task->method, reward);
    if (task->proved)
        search_offer(search, &task->proof, method_name(task->method), &task->program);
    if (task->complete)
        exhaustion_mark(&search->exhaustion, task->part);
    else if (task->method == EXHAUSTIVE && !search->exhausts_grid)
        search->next_optimum = MAX(task->part, search->next_optimum) % LARGEST_SMALL_TREE + 1;
}
