// The list of published adversaries, and the problem that each one is for.
#include "adversary/published/adversary.h"

#include "core/suggest.h"

#include <string.h>

extern const Adversary adversary_graham, adversary_kpt_equal, adversary_kpt_m4, adversary_kpt_m5,
    adversary_kpt_large, adversary_fkt, adversary_albers_80, adversary_lpt_offline,
    adversary_lpt_realtime, adversary_realtime_m2, adversary_cover_greedy, adversary_cover_m2,
    adversary_cover_m3, adversary_cover_m4, adversary_yao_log, adversary_yao_sqrt,
    adversary_related_unbounded, adversary_related_known, adversary_related_decreasing,
    adversary_ps_thirds, adversary_ps_epsilon;

const Adversary *const adversaries[] = {&adversary_graham,
                                        &adversary_kpt_equal,
                                        &adversary_kpt_m4,
                                        &adversary_kpt_m5,
                                        &adversary_kpt_large,
                                        &adversary_fkt,
                                        &adversary_albers_80,
                                        &adversary_lpt_offline,
                                        &adversary_lpt_realtime,
                                        &adversary_realtime_m2,
                                        &adversary_cover_greedy,
                                        &adversary_cover_m2,
                                        &adversary_cover_m3,
                                        &adversary_cover_m4,
                                        &adversary_yao_log,
                                        &adversary_yao_sqrt,
                                        &adversary_related_unbounded,
                                        &adversary_related_known,
                                        &adversary_related_decreasing,
                                        &adversary_ps_thirds,
                                        &adversary_ps_epsilon,
                                        NULL};

const Adversary *adversary_find(const char *name, Error *error) {
    Suggestion suggestion = {.typed = name};
    for (const Adversary *const *adversary = adversaries; *adversary; adversary++) {
        if (strcmp((*adversary)->name, name) == 0)
            return *adversary;
        suggestion_offer(&suggestion, (*adversary)->name);
    }
    error_set(error, "there is no published sequence '%.60s'.%s 'adversary reproduce' lists them",
              name, suggestion_text(&suggestion));
    return NULL;
}

// By default one machine is this many times m(m-1) as fast as the others, which brings the bounds
// for related machines close to their limit m.
enum { FAST_FACTOR = 1000 };

static bool check_machines(const Adversary *adversary, int m, Error *error) {
    const char *name = adversary->name;
    if (adversary->least_machines == adversary->most_machines && m != adversary->machines)
        return FAIL(error, "%s is for %d machines only; use -m %d", name, adversary->machines,
                    adversary->machines);
    if (m < adversary->least_machines || m > adversary->most_machines)
        return FAIL(error, "%s takes %d to %d machines, not %d", name, adversary->least_machines,
                    adversary->most_machines, m);
    return true;
}

bool adversary_pose(const Adversary *adversary, Problem *problem, Error *error) {
    unsigned traits = adversary->traits;
    int m = problem->machines;
    if (!check_machines(adversary, m, error))
        return false;
    Objective own = traits & FOR_COVER ? COVER : MAKESPAN;
    if (problem->objective != own && !(traits & EITHER_OBJECTIVE))
        return FAIL(error, "%s is for %s only; drop --objective", adversary->name,
                    objective_name(own));
    if (problem_is_related(problem) && !(traits & ON_RELATED))
        return FAIL(error, "%s is for identical machines; drop --speeds", adversary->name);
    problem->knows_opt |= (traits & TELLS_OPTIMUM) != 0;
    problem->decreasing |= (traits & KEEPS_ORDER) != 0;
    problem->realtime |= (traits & IN_REALTIME) != 0;
    problem->speeds_open = false;
    if (traits & ON_RELATED && problem->speeds.count == 0)
        for (int i = 0; i < m; i++)
            numbers_append_whole(&problem->speeds,
                                 i + 1 < m ? 1 : (int64_t)FAST_FACTOR * m * (m - 1));
    return true;
}
