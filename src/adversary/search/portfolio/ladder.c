#include "adversary/search/portfolio/ladder.h"

#include "adversary/search/portfolio/accounts.h"
#include "core/budget.h"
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
enum {
    RUNS_A_POURING = 5
};                      // that reuse their opening sand, and so cost as much as one that pours it
enum { HANDED_UP = 2 }; // a rung that does not explore tunes only its best programs

// Of all the work so far, as one part in so many.
static const double promotion_parts[] = {40, 8}; // by Program.closes
static const double tuning_parts = 10, summit_parts = 6;
// A landing is one run, a few that reuse its sand, and the exact replay.
static const double runs_before_replay = 1.3, runs_a_landing = 3;
static const double least_of_landing = 0.6; // its time; the replay may go on past the deadline
static const double rung_work_parts = 4;    // a rung's own past work counts this little against it

static const double exploring_share = 1, handing_up_share = 0.2, summit_bonus = 0.8;

static double program_cost(const Rung *rung) {
    const Space *space = &rung->space;
    double jobs = (double)JOBS_A_MACHINE * space->machines;
    // Any other algorithm is sent coarse sand, and is asked about few of the jobs.
    return algorithm_places(space->algorithm) ? jobs * (double)space->reply_cost
                                              : 2.0 * space->machines * (double)space->reply_cost;
}

// The highest rung on which a program can be tuned by now. Above it, only the top one is played.
static int summit(const Search *search) {
    int rung = 0;
    while (rung + 1 < search->rung_count &&
           program_cost(&search->rungs[rung]) * TUNING_RUNS / RUNS_A_POURING >
               MAX(accounts_total_work(search) / summit_parts, accounts_usual_task(search)))
        rung++;
    return rung;
}

// A new best program climbs the ladder at once, with a brief tuning on each rung, as soon as that
// is a modest part of all the work. Returns that work, or 0 if there is nothing to promote.
static double plan_promotion(Search *search, Task *task) {
    int highest = summit(search);
    for (int closes = 1; closes >= 0; closes--)
        for (int i = search->rung_count - 2; i >= MAX(highest - 1, 0); i--) {
            int to = i < highest ? 0 : i;
            double cost = program_cost(&search->rungs[to]);
            double spare = accounts_total_work(search) / promotion_parts[closes] -
                           search->rungs[to].pass / rung_work_parts;
            if (!search->rungs[i].has_news[closes] ||
                spare < (i < highest ? runs_a_landing : 1) * cost)
                continue;
            search->rungs[i].has_news[closes] = false;
            task->rung = to;
            task->program = search->rungs[i + 1].shelves[closes].members[0];
            return MIN(PROMOTION_RUNS * cost, spare);
        }
    return 0;
}

const Program *ladder_best_program(const Search *search, int rung) {
    for (; rung < search->rung_count; rung++) {
        const Shelf *open = &search->rungs[rung].shelves[0], *closing = open + 1;
        if (open->count > 0 &&
            (closing->count == 0 || open->members->ratio > closing->members->ratio))
            return open->members;
        if (closing->count > 0)
            return closing->members;
    }
    return NULL;
}

static double pace_of(const Search *search, const Program *program) {
    const Rung *rung = search->rungs;
    while (rung->space.machines > program->machines &&
           rung + 1 < search->rungs + search->rung_count)
        rung++;
    return rung->pace;
}

static double land(Search *search, Task *task, const Program *program) {
    search->landing.under_way = task->lands = true;
    search->landing.ratio = program->ratio;
    task->method = PHASES;
    task->program = *program;
    return runs_before_replay * program_cost(&search->rungs[0]);
}

double ladder_plan_landing(Search *search, Task *task) {
    Landing *landing = &search->landing;
    double now = clock_seconds(), left = landing->deadline - now;
    if (left <= 0 || now < landing->earliest || landing->under_way || summit(search) == 0)
        return INFINITY;
    const Program *program = ladder_best_program(search, 1);
    double pace = program ? pace_of(search, program) : 0;
    double needed = landing->seconds > 0 ? landing->seconds
                                         : runs_a_landing * program_cost(&search->rungs[0]) * pace;
    if (!program || program->ratio == landing->ratio || !(pace > 0) ||
        left < least_of_landing * needed)
        return INFINITY;
    if (left - needed > accounts_usual_task(search) * pace)
        return (left - needed) / pace;
    return land(search, task, program);
}

double ladder_plan_landing_now(Search *search, Task *task) {
    const Program *program = summit(search) > 0 ? ladder_best_program(search, 1) : NULL;
    bool promises =
        program && program->ratio > task->incumbent && program->ratio != search->landing.ratio;
    return promises ? land(search, task, program) : 0;
}

Admission ladder_merge(Search *search, const Task *task) {
    Rung *rung = &search->rungs[task->rung];
    rung->pace = task->seconds / MAX((double)task->effort.work, 1);
    if (task->lands)
        search->landing.under_way = false;
    if (task->lands && task->proved)
        search->landing.seconds = task->seconds;
    Admission shelved = shelf_offer(&rung->shelves[task->program.closes], &task->program);
    if (shelved == NEW_BEST && task->rung > 0)
        rung[-1].has_news[task->program.closes] = true;
    return shelved;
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
    int highest = summit(search), next = highest;
    double soonest = INFINITY;
    for (int i = highest; i < search->rung_count; i++) {
        const Rung *rung = &search->rungs[i];
        double share = (explores(search, i) ? exploring_share : handing_up_share) +
                       (i == highest ? summit_bonus : 0);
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
