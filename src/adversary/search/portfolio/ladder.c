#include "adversary/search/portfolio/ladder.h"

#include "adversary/search/portfolio/accounts.h"
#include "core/memory.h"

#include <math.h>

// Runs of one program.
enum { LEAST_RUNS = 2, PROMOTION_RUNS = 40, TUNING_RUNS = 200, EXPLORING_RUNS = 700 };

// Chances, as one in so many.
enum {
    OPEN_ENDED_WHEN_EXPLORING = 8, // a program without closing jobs
    OPEN_ENDED_OTHERWISE = 24,
    FROM_BELOW = 4,   // a program of a lower rung
    FROM_NOTHING = 3, // a random one, when exploring
    NUMBERS_ONLY = 3, // no edits of its moves
};

enum { JOBS_A_MACHINE = 25 }; // of a typical program
enum { HANDED_UP = 2 };       // a rung that does not explore tunes only its best programs

// Of all the work so far, as one part in so many.
static const double promotion_parts[] = {40, 8}; // by Program.closes
static const double tuning_parts = 10;
static const double rung_work_parts = 4; // a rung's own past work counts this little against it

static const double exploring_share = 1, handing_up_share = 0.2, top_rung_bonus = 0.8;

static double program_cost(const Rung *rung) {
    const Space *space = &rung->space;
    double jobs = (double)JOBS_A_MACHINE * space->machines;
    // Any other algorithm is sent coarse sand, and is asked about few of the jobs.
    return algorithm_places(space->algorithm) ? jobs * (double)space->reply_cost
                                              : 2.0 * space->machines * (double)space->reply_cost;
}

// A new best program climbs the ladder at once, with a brief tuning on each rung, as soon as that
// is a modest part of all the work. Returns that work, or 0 if there is nothing to promote.
static double plan_promotion(Search *search, Task *task) {
    for (int closes = 1; closes >= 0; closes--)
        for (int i = search->rung_count - 2; i >= 0; i--) {
            Rung *rung = &search->rungs[i];
            double cost = program_cost(rung);
            double spare = accounts_total_work(search) / promotion_parts[closes] -
                           rung->pass / rung_work_parts;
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
    double thorough = MIN(TUNING_RUNS * cost, accounts_total_work(search) / tuning_parts);
    return MAX(MAX(usual, LEAST_RUNS * cost), thorough);
}

static bool explores(const Search *search, int rung) {
    return rung + 1 == search->rung_count ||
           accounts_usual_task(search) > EXPLORING_RUNS * program_cost(&search->rungs[rung]);
}

static int choose_rung(const Search *search) {
    int next = 0;
    double soonest = INFINITY;
    for (int i = 0; i < search->rung_count; i++) {
        const Rung *rung = &search->rungs[i];
        double share = (explores(search, i) ? exploring_share : handing_up_share) +
                       (i == 0 ? top_rung_bonus : 0);
        double due = (rung->pass + tuning_work(search, rung, accounts_usual_task(search))) / share;
        if (due <= soonest) {
            soonest = due;
            next = i;
        }
    }
    return next;
}

static double plan_tuning(Search *search, Task *task, Pcg *pcg, double usual) {
    task->rung = choose_rung(search);
    const Rung *rung = &search->rungs[task->rung];
    bool exploring = explores(search, task->rung);
    bool closes = !pcg_one_in(pcg, exploring ? OPEN_ENDED_WHEN_EXPLORING : OPEN_ENDED_OTHERWISE);
    task->program.closes = closes;
    const Shelf *shelf = &rung->shelves[closes];
    bool lifts = shelf->count == 0 || pcg_one_in(pcg, FROM_BELOW);
    for (int below = task->rung + 1; lifts && below < search->rung_count; below++)
        if (search->rungs[below].shelves[closes].count > 0) {
            shelf = &search->rungs[below].shelves[closes];
            break;
        }
    if (shelf->count > 0 && !(exploring && pcg_one_in(pcg, FROM_NOTHING))) {
        int choices = exploring ? shelf->count : MIN(shelf->count, HANDED_UP);
        task->program = shelf->members[pick_rank(pcg, choices)];
        task->edit = shelf == &rung->shelves[closes] && !pcg_one_in(pcg, NUMBERS_ONLY);
    }
    return tuning_work(search, rung, usual);
}

double ladder_plan(Search *search, Task *task, Pcg *pcg, double usual) {
    double work = plan_promotion(search, task);
    if (work == 0)
        work = plan_tuning(search, task, pcg, usual);
    search->rungs[task->rung].pass += work;
    return work;
}
