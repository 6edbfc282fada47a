#include "adversary/game/free/desk.h"

#include "core/limits.h"
#include "core/memory.h"

#include <math.h>

static void take_speeds(Desk *desk) {
    const Numbers *speeds = &desk->problem->speeds;
    int64_t *whole = NEW(int64_t, speeds->count);
    mpq_t unit;
    mpq_init(unit);
    numbers_refine_unit(unit, speeds);
    numbers_in_units(speeds, unit, whole);
    for (int next = 0; next < desk->machines; next++) {
        int at = next;
        for (; at > 0 && whole[next] < whole[desk->stated_as[at - 1]]; at--)
            desk->stated_as[at] = desk->stated_as[at - 1];
        desk->stated_as[at] = next;
    }
    for (int i = 0; i < desk->machines; i++)
        desk->speed[i] = (double)whole[desk->stated_as[i]];
    mpq_clear(unit);
    free(whole);
}

void desk_open(Desk *desk, const Problem *problem, int max_jobs) {
    *desk = (Desk){.problem = problem,
                   .machines = problem->machines,
                   .max_jobs = max_jobs > 0 ? MIN(max_jobs, GAME_MAX_DEPTH) : GAME_MAX_DEPTH,
                   .limits_jobs = max_jobs > 0 && max_jobs <= GAME_MAX_DEPTH,
                   .sign = problem->objective == COVER ? -1 : 1,
                   .related = problem_is_related(problem),
                   .promised = problem->knows_opt || problem->knows_sum,
                   .exact_sum = problem->knows_sum && (problem->objective == COVER || max_jobs > 0),
                   .speed = NEW(double, problem->machines),
                   .stated_as = NEW(int, problem->machines),
                   .solver = solver_new(0)};
    for (int i = 0; i < desk->machines; i++) {
        desk->speed[i] = 1;
        desk->stated_as[i] = i;
    }
    if (problem->speeds.count > 0)
        take_speeds(desk);
}

void desk_close(Desk *desk) {
    free(desk->speed);
    free(desk->stated_as);
    solver_free(desk->solver);
    *desk = (Desk){0};
}

void whole_speeds(const double *speed, int machines, int64_t *whole) {
    double top = 0;
    bool are_whole = true;
    for (int i = 0; i < machines; i++) {
        top = fmax(top, speed[i]);
        are_whole &= speed[i] == floor(speed[i]) && speed[i] <= GAME_MAX_SPEED;
    }
    for (int i = 0; i < machines; i++)
        whole[i] = MAX(1, llround(speed[i] * (are_whole ? 1 : GAME_MAX_SPEED / top)));
}
