#include "adversary/search/scoring/space.h"

#include "core/limits.h"
#include "core/memory.h"

// Divisible by 1..16, so that jobs split evenly.
static const int64_t round_unit = 720720;

static bool take_speeds(Space *space, Error *error) {
    const Numbers *speeds = &space->problem->speeds;
    mpq_t unit;
    mpq_init(unit);
    numbers_refine_unit(unit, speeds);
    space->speed = NEW(int64_t, speeds->count);
    bool fit = numbers_in_units(speeds, unit, space->speed);
    for (size_t i = 0; i < speeds->count; i++)
        fit &= space->speed[i] <= INT32_MAX;
    space->fixed_opt *= mpq_get_d(unit);
    mpq_clear(unit);
    return fit || FAIL(error, "search needs speeds in a ratio of whole numbers below 2^31; "
                              "give them with fewer digits");
}

static void choose_scale(Space *space) {
    if (space->grid) {
        space->largest = space->grid;
        space->unit = space->fixed_opt > 0 ? (int64_t)space->fixed_opt : space->grid;
        space->unit = MAX(space->unit, 1);
        return;
    }
    // Polishing wants twelve digits; an outside program may hold sizes in 32 bits.
    int shift = space->algorithm->traits & ALGO_UNTRACED && !space->related ? 0 : 20;
    while (shift > 0 && (round_unit << shift) > (INT64_C(1) << 54) / space->machines)
        shift--;
    space->unit = round_unit << shift;
    space->largest = 16 * space->unit;
}

void space_set_cost(Space *space, Cost cost) {
    enum { TYPICAL_JOBS_A_MACHINE = 3 };
    const Algorithm *algorithm = space->algorithm;
    space->play_cost = cost.play;
    space->job_cost = space->reply_cost = cost.job;
    if (!algorithm_places(algorithm))
        space->reply_cost =
            cost.play + cost.job * TYPICAL_JOBS_A_MACHINE * (uint64_t)space->machines;
    else if (algorithm->traits & ALGO_SLOW_STEPS)
        space->reply_cost += cost.play;
}

static Cost usual_cost(const Space *space) {
    const Algorithm *algorithm = space->algorithm;
    uint64_t m = (uint64_t)space->machines;
    uint64_t scan = MIN(m, (m + FEW_SLOTS) / 2); // many loads are moved and summed in vectors
    return (Cost){algorithm->traits & ALGO_UNTRACED ? 40000 : 150,
                  algorithm_places(algorithm) ? (12 + scan) * (space->related ? 6 : 1)
                                              : (60 + m) * algorithm->schedules};
}

bool space_init(Space *space, const Algorithm *algorithm, int grid, int max_jobs, Error *error) {
    const Problem *problem = &algorithm->problem;
    *space = (Space){
        .algorithm = algorithm,
        .problem = problem,
        .machines = problem->machines,
        .cover = problem->objective == COVER,
        .related = problem_is_related(problem),
        .realtime = problem->realtime,
        .grid = grid,
        .min_jobs = 1,
        .max_jobs = max_jobs ? max_jobs : MAX_JOBS,
        .fixed_opt = grid ? mpq_get_d(problem->known_opt) : 0,
        .fixed_sum = grid ? mpq_get_d(problem->known_sum) : 0,
    };
    if (!grid && mpq_sgn(problem->known_opt) != 0 && mpq_sgn(problem->known_sum) != 0)
        return FAIL(error, "search scales the input to one promise; give --known-opt any, "
                           "or add --grid");
    if (space->fixed_opt > 1e12 || space->fixed_sum > 1e12)
        return FAIL(error, "on a grid, a promised value is at most 1e12; lower it or drop --grid");
    if (problem->speeds.count > 0 && !take_speeds(space, error))
        return false;
    choose_scale(space);
    space_set_cost(space, algorithm->cost.job ? algorithm->cost : usual_cost(space));
    bool one_schedule = !(algorithm->traits & (ALGO_PARALLEL | ALGO_MIXTURE | ALGO_SAMPLED));
    space->stepwise =
        one_schedule && !(algorithm->traits & ALGO_OFFLINE) && !space->related && !space->realtime;
    space->has_floor = space->stepwise && !space->cover && space->machines > 1;
    space->polishable = !grid && !(algorithm->traits & (ALGO_UNTRACED | ALGO_SAMPLED));
    return true;
}

void space_clear(Space *space) {
    free(space->speed);
    *space = (Space){0};
}
