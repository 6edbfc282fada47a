// Depth-first search that places one job at a time, largest first, without recursion.
#include "opt/identical/question.h"

enum { NONE = -1 };

typedef struct {
    int from, to;  // the machine's rank before and after it took the job
    int then;      // the first rank to try after the first choice
    bool forced;   // no other choice needs a try
    int64_t slack; // before the job was placed
} Step;

// Machines are ranked by `room`, the limit less the load, least first.
typedef struct {
    const Jobs *jobs;
    int64_t *room;
    int *name; // the machine at each rank
    Step *steps;
    int64_t smallest;
    bool dominance;
} Placing;

// The least load that is lost for good on a machine with this much room.
static inline int64_t waste(const Placing *placing, int64_t room) {
    if (placing->jobs->cover)
        return room <= 0 ? -room : MAX(placing->smallest - room, 0);
    return room < placing->smallest ? room : 0;
}

// The fullest machine worth a try. Sets `forced` if it is as good as any other.
static int first_choice(const Placing *placing, int job, Step *step) {
    const Jobs *jobs = placing->jobs;
    const int64_t *room = placing->room;
    int64_t size = jobs->size[job];
    int rank = 0;
    while (rank < jobs->machines && room[rank] < (jobs->cover ? 1 : size))
        rank++;
    step->forced = false;
    step->then = 0;
    if (rank == jobs->machines || !placing->dominance)
        return rank;
    if (jobs->cover) {
        // Of the machines that the job would cover, take the emptiest: what else would have covered
        // it covers the others too.
        while (rank + 1 < jobs->machines && room[rank + 1] <= size)
            rank++;
        // An exact fit can trade places with whatever else would cover the machine.
        step->forced = room[rank] == size;
    } else {
        // The same trade works if the fit is exact or the machine has room for one job only.
        step->forced = room[rank] == size || room[rank] < 2 * placing->smallest;
    }
    // A job like the last one joins it or goes further on: the ranks before have failed for this
    // size.
    if (!step->forced && !jobs->cover && job > 0 && jobs->size[job - 1] == size &&
        !step[-1].forced) {
        step->then = step[-1].from + 1;
        return room[step[-1].to] >= size ? step[-1].to : step->then;
    }
    return rank;
}

// Machines with equal loads are interchangeable.
static int next_choice(const Placing *placing, const Step *step, int rank) {
    if (step->forced)
        return placing->jobs->machines;
    int64_t room = placing->room[rank];
    while (rank < placing->jobs->machines && placing->room[rank] == room)
        rank++;
    return MAX(rank, step->then);
}

static int put(Placing *placing, int rank, int64_t size) {
    int64_t room = placing->room[rank] - size;
    int name = placing->name[rank];
    for (; rank > 0 && placing->room[rank - 1] > room; rank--) {
        placing->room[rank] = placing->room[rank - 1];
        placing->name[rank] = placing->name[rank - 1];
    }
    placing->room[rank] = room;
    placing->name[rank] = name;
    return rank;
}

static void take_back(Placing *placing, const Step *step, int64_t size) {
    int64_t room = placing->room[step->to] + size;
    int name = placing->name[step->to];
    for (int rank = step->to; rank < step->from; rank++) {
        placing->room[rank] = placing->room[rank + 1];
        placing->name[rank] = placing->name[rank + 1];
    }
    placing->room[step->from] = room;
    placing->name[step->from] = name;
}

static OptAnswer descend(Solver *solver, Placing *placing, int64_t slack, int *machine) {
    const Jobs *jobs = placing->jobs;
    uint64_t price = 1 + (uint64_t)jobs->machines / 64;
    int job = 0;
    for (;;) {
        if (jobs->cover ? placing->room[jobs->machines - 1] <= 0 : job == jobs->count) {
            memset(machine + job, 0, (jobs->count - job) * sizeof *machine);
            return OPT_YES;
        }
        if (!spend(solver, price))
            return OPT_UNKNOWN;
        Step *step = &placing->steps[job];
        step->slack = slack;
        int rank = jobs->machines;
        if (job < jobs->count)
            rank = first_choice(placing, job, step);
        for (;; rank = next_choice(placing, step, rank)) {
            if (rank < jobs->machines) {
                int64_t room = placing->room[rank];
                slack = step->slack + waste(placing, room) - waste(placing, room - jobs->size[job]);
                if (slack >= 0)
                    break;
                continue;
            }
            if (job == 0)
                return OPT_NO;
            step = &placing->steps[--job];
            take_back(placing, step, jobs->size[job]);
            rank = step->from;
        }
        machine[job] = placing->name[rank];
        step->from = rank;
        step->to = put(placing, rank, jobs->size[job]);
        job++;
    }
}

OptAnswer search_by_job(Solver *solver, const Question *question, int *machine) {
    const Jobs *jobs = &question->jobs;
    int64_t limit = question->limit;
    ScratchMark mark = solver->top;
    Placing placing = {.jobs = jobs, .dominance = uses(solver, RULE_DOMINANCE)};
    placing.room = SCRATCH(solver, int64_t, jobs->machines);
    placing.name = SCRATCH(solver, int, jobs->machines);
    placing.steps = SCRATCH(solver, Step, jobs->count + 1);
    placing.smallest = MIN(jobs->size[jobs->count - 1], limit);
    for (int i = 0; i < jobs->machines; i++) {
        placing.room[i] = limit;
        placing.name[i] = i;
    }
    OptAnswer answer = descend(solver, &placing, jobs_slack(jobs, limit), machine);
    solver->top = mark;
    return answer;
}
