#include "adversary/search/portfolio.h"

#include "core/cluster.h"
#include "core/memory.h"

#include <math.h>

enum {
    JOBS_A_MACHINE = 25, // of a typical program
    PROMOTION_RUNS = 40,
    TUNING_RUNS = 200,
    EXPLORING_RUNS = 700,
    LARGEST_SMALL_TREE = 64, // then the optima start again, with the longer tasks of a later time
};

// Before any evidence: raw sizes and grids suit few machines, and programs many.
static double prior(const Space *space, Method method) {
    double few = MIN(1, 14.0 / space->machines);
    if (method == ANNEAL)
        return 4 * few * few + 0.1;
    if (!space->stepwise || (method == EXHAUSTIVE && !tree_applies(space)))
        return 0;
    if (method == PHASES)
        return MIN(space->machines / 6.0, 4);
    return method == BEAM ? 0.8 * few * few + 0.02 : 0.5 * pow(few, 4) + 0.001;
}

static double weight(const Search *search, Method method) {
    return prior(&search->rungs[0].space, method) * (0.15 + search->accounts[method].gain);
}

static void charge(Search *search, Method method, double work) {
    search->accounts[method].pass += work / MAX(weight(search, method), 1e-3);
}

static double work_so_far(const Search *search) {
    double work = 0;
    for (int method = 0; method < METHOD_COUNT; method++)
        work += search->accounts[method].work;
    return work;
}

// Short tasks give a first answer at once; they lengthen with the run, up to some seconds.
static double usual_work(const Search *search) {
    double spent = work_so_far(search);
    // Proving a record starts an outside program anew, which has to stay a small part of a task.
    double least = MAX(2e6, 2500.0 * (double)search->rungs[0].space.play_cost);
    return MIN(MAX(MAX(MIN(spent / 12, 4e7), spent / 800), least), 3e9);
}

static Method choose_method(const Search *search) {
    Method next = search->settings.method;
    if (next != AUTO)
        return next;
    double soonest = INFINITY;
    for (int method = 0; method < METHOD_COUNT; method++) {
        double share = weight(search, (Method)method);
        double due = search->accounts[method].pass + 1e5 / MAX(share, 1e-30);
        if (share > 0 && due < soonest) {
            soonest = due;
            next = (Method)method;
        }
    }
    return next;
}

static Aim choose_aim(const Rung *rung, Pcg *pcg) {
    if (!rung->space.has_floor)
        return AIM_VALUE;
    const Pool *pools = rung->pools;
    bool floor_lags = pools[AIM_FLOOR].count > 0 && pools[AIM_VALUE].count > 0 &&
                      pools[AIM_FLOOR].members[0].ratio < pools[AIM_VALUE].members[0].ratio - 0.03;
    return pcg_below(pcg, 8) < (floor_lags ? 4 : 7) ? AIM_FLOOR : AIM_VALUE;
}

static double plan_anneal(Search *search, Task *task, Pcg *pcg, double work) {
    task->rung = search->rung_count > 1 && pcg_below(pcg, 6) == 0;
    const Rung *rung = &search->rungs[task->rung];
    task->aim = choose_aim(rung, pcg);
    const Rung *source = rung;
    if (task->rung + 1 < search->rung_count && pcg_below(pcg, 8) == 0)
        source++;
    const Pool *pool = &source->pools[task->aim];
    if (pool->count == 0 || pcg_below(pcg, 5) == 0)
        return work;
    // Long inputs cost more and gain less, so the shorter of two is taken.
    const Candidate *first = &pool->members[pick_rank(pcg, pool->count)];
    const Candidate *second = &pool->members[pick_rank(pcg, pool->count)];
    candidate_copy(&task->candidate, second->count < first->count * 2 / 3 ? second : first);
    task->lifted_from = source == rung ? 0 : source->space.machines;
    return work;
}

static double program_cost(const Rung *rung) {
    const Space *space = &rung->space;
    double jobs = (double)JOBS_A_MACHINE * space->machines;
    bool replays = !algorithm_is_memoryless(space->algorithm);
    return jobs * (double)(space->job_cost + (replays ? space->play_cost : 0));
}

// A new best program climbs the ladder at once, with a brief tuning on each rung, as soon as that
// is a modest part of all the work. Returns that work, or 0 if there is nothing to promote.
static double plan_promotion(Search *search, Task *task) {
    for (int closes = 1; closes >= 0; closes--)
        for (int i = search->rung_count - 2; i >= 0; i--) {
            Rung *rung = &search->rungs[i];
            double cost = program_cost(rung);
            double spare = work_so_far(search) / (closes ? 8 : 40) - rung->pass / 4;
            if (!rung->has_news[closes] || spare < cost)
                continue;
            rung->has_news[closes] = false;
            task->rung = i;
            task->program = search->rungs[i + 1].shelves[closes].members[0];
            return MIN(PROMOTION_RUNS * cost, spare);
        }
    return 0;
}

static double tuning_work(const Search *search, const Rung *rung, double usual) {
    double cost = program_cost(rung);
    return MAX(MAX(usual, 2 * cost), MIN(TUNING_RUNS * cost, work_so_far(search) / 10));
}

// New lists of moves are found where runs are cheap; the rungs between only hand them up.
static bool explores(const Search *search, int rung, double usual) {
    return rung + 1 == search->rung_count ||
           usual > EXPLORING_RUNS * program_cost(&search->rungs[rung]);
}

static int choose_rung(const Search *search, double usual) {
    int next = 0;
    double soonest = INFINITY;
    for (int i = 0; i < search->rung_count; i++) {
        const Rung *rung = &search->rungs[i];
        double share = (explores(search, i, usual) ? 1 : 0.2) + (i == 0 ? 0.8 : 0);
        double due = (rung->pass + tuning_work(search, rung, usual)) / share;
        if (due <= soonest) {
            soonest = due;
            next = i;
        }
    }
    return next;
}

static double plan_tuning(Search *search, Task *task, Pcg *pcg, double work) {
    task->rung = choose_rung(search, usual_work(search));
    const Rung *rung = &search->rungs[task->rung];
    bool exploring = explores(search, task->rung, usual_work(search));
    int closes = pcg_below(pcg, exploring ? 8 : 24) > 0;
    task->program.closes = closes;
    const Shelf *shelf = &rung->shelves[closes];
    bool lifts = shelf->count == 0 || pcg_below(pcg, 4) == 0;
    for (int below = task->rung + 1; lifts && below < search->rung_count; below++)
        if (search->rungs[below].shelves[closes].count > 0) {
            shelf = &search->rungs[below].shelves[closes];
            break;
        }
    if (shelf->count > 0 && !(exploring && pcg_below(pcg, 3) == 0)) {
        task->program =
            shelf->members[pick_rank(pcg, exploring ? shelf->count : MIN(shelf->count, 2))];
        task->edit = shelf == &rung->shelves[closes] && pcg_below(pcg, 3) > 0;
    }
    return tuning_work(search, rung, work);
}

static double plan_phases(Search *search, Task *task, Pcg *pcg, double usual) {
    double work = plan_promotion(search, task);
    if (work == 0)
        work = plan_tuning(search, task, pcg, usual);
    search->rungs[task->rung].pass += work;
    return work;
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
    task->method = choose_method(search);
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
    double work = usual_work(search) * exp2(2.5 * pcg_unit(&pcg) - 1);
    if (task->method == ANNEAL)
        work = plan_anneal(search, task, &pcg, work);
    else if (task->method == PHASES)
        work = plan_phases(search, task, &pcg, work);
    else if (task->method == BEAM)
        task->aim = choose_aim(&search->rungs[0], &pcg);
    else
        plan_small_trees(search, task);
    task->effort.work_limit = task->planned_work = (uint64_t)work;
    charge(search, task->method, work);
    return true;
}

void portfolio_merge(Search *search, Task *task) {
    static const double rewards[] = {[REFUSED] = 0, [ENTERED] = 0.15, [NEW_BEST] = 1};
    Rung *rung = &search->rungs[task->rung];
    Account *account = &search->accounts[task->method];
    search->evals += MAX(1, MIN(task->effort.evals, task->effort.eval_limit));
    account->work += (double)task->effort.work;
    if (task->effort.work > task->planned_work)
        charge(search, task->method, (double)(task->effort.work - task->planned_work));
    Admission shelved = shelf_offer(&rung->shelves[task->program.closes], &task->program);
    if (shelved == NEW_BEST && task->rung > 0)
        rung[-1].has_news[task->program.closes] = true;
    double reward = rewards[shelved] / 2;
    for (int aim = 0; aim < AIM_COUNT && !search->exhausts_grid; aim++) {
        task->candidate.ratio = task->scores[aim];
        double earned = rewards[pool_offer(&rung->pools[aim], &task->candidate)];
        reward = MAX(reward, earned);
    }
    account->gain += (reward - account->gain) / 8;
    if (task->proved)
        search_offer(search, &task->proof, method_name(task->method));
    if (task->complete)
        exhaustion_mark(&search->exhaustion, task->part);
    else if (task->method == EXHAUSTIVE && !search->exhausts_grid)
        search->next_optimum = MAX(task->part, search->next_optimum) % LARGEST_SMALL_TREE + 1;
}
