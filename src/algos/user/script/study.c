// Trials before a search: how a script may be shown the machines, and what it costs.
#include "algos/user/script/play.h"

#include "core/memory.h"
#include "core/pcg.h"

enum { STUDY_MACHINES = 12, STUDY_INPUTS = 24, MOST_PIECES = 8, ROUND_LOAD = 720720 };
static const double most_misses = 0.05; // of the steps in the last trials, for them to pay

bool view_holds(ScriptPlayer *player, const Feed *exact, View view) {
    Feed feed = *exact;
    feed.setting.rough = true;
    int m = player->problem->machines, *stepped = NEW(int, feed.count);
    Amount *ours = NEW(Amount, 2 * m), *theirs = ours + m;
    Error ignored;
    bool holds = play_steps(player, &feed, view, false, stepped, &ignored);
    player->rolls.count = 0;
    Call call = pose_whole(player, &feed);
    const Reply *reply = holds ? oracle_ask_script(&player->oracle, &call, &ignored) : NULL;
    holds = reply && !reply->wants_roll;
    for (size_t job = 0; holds && job < feed.count; job++) {
        Amount *a = &ours[stepped[job]], *b = &theirs[reply->machines[job]];
        holds = amount_eq(*a, *b);
        *a = *b = amount_add(*a, feed.size[job]);
    }
    free(stepped);
    free(ours);
    return holds;
}

// Cuts up full machines, so that the input keeps any promise. Some inputs are all ties.
static Feed trial_input(const Problem *problem, Pcg *pcg, int trial, Amount *size, Amount *speed) {
    int m = problem->machines, count = 0;
    int grain = trial % 3 == 0 ? ROUND_LOAD / 12 : 1;
    for (int i = 0; i < m; i++) {
        speed[i] = AMOUNT_ONE;
        int left = ROUND_LOAD / grain;
        for (int pieces = 1 + pcg_below(pcg, MOST_PIECES); left > 0; pieces--) {
            int piece = pieces == 1 ? left : 1 + pcg_below(pcg, MAX(2 * left / pieces - 1, 1));
            size[count++] = amount_of((int64_t)piece * grain);
            left -= piece;
        }
    }
    if (problem->decreasing || trial % 2)
        qsort(size, (size_t)count, sizeof *size, amount_order);
    for (int i = 0; (problem->decreasing || trial % 2 == 0) && i < count / 2; i++) {
        int other = problem->decreasing ? count - 1 - i : i + pcg_below(pcg, count - i);
        Amount held = size[i];
        size[i] = size[other];
        size[other] = held;
    }
    Setting setting = {.speed = problem_is_related(problem) ? speed : NULL, .rough = true};
    setting.known_opt = amount_of(problem->knows_opt ? ROUND_LOAD : 0);
    setting.known_sum = amount_of(problem->knows_sum ? (int64_t)ROUND_LOAD * m : 0);
    return (Feed){(size_t)count, size, problem->realtime ? size : NULL, setting};
}

// Whether the view holds on every trial. `pays` says whether the paths came to repeat.
static bool try_view(ScriptPlayer *player, View view, bool *pays) {
    Amount size[STUDY_MACHINES * MOST_PIECES], speed[STUDY_MACHINES];
    Pcg pcg = pcg_seeded(1, 1);
    size_t jobs = 0;
    for (int trial = 0; trial < STUDY_INPUTS; trial++) {
        if (trial == STUDY_INPUTS * 3 / 4)
            jobs = player->oracle.misses = 0;
        Feed feed = trial_input(player->problem, &pcg, trial, size, speed);
        if (!view_holds(player, &feed, view))
            return false;
        jobs += feed.count;
        player->oracle.misses--; // the script's own run
    }
    *pays = (double)player->oracle.misses <= most_misses * (double)jobs;
    return true;
}

static uint64_t count_operations(ScriptPlayer *player) {
    Amount size[STUDY_MACHINES * MOST_PIECES], speed[STUDY_MACHINES];
    Pcg pcg = pcg_seeded(1, 2);
    Feed feed = trial_input(player->problem, &pcg, 1, size, speed);
    feed.setting.samples = true;
    Call call = pose_whole(player, &feed);
    call.traced = true;
    call.inputs = player->oracle.cells;
    Error ignored;
    script_call(player->oracle.script, &call, &player->oracle.path, &ignored);
    return 1 + (uint64_t)player->oracle.path.count / MAX(feed.count, 1);
}

// A script that fails here is taken as it is: the search will meet a real fault too.
static void try_script(Algorithm *algorithm) {
    Script *script = algorithm->rule;
    Error ignored;
    ScriptPlayer *player = script_open(algorithm, &ignored);
    script->operations_a_job = count_operations(player);
    View view = problem_is_related(&algorithm->problem) ? VIEW_TRUE : VIEW_RANKED;
    bool pays = false;
    while (algorithm_places(algorithm) && view <= VIEW_TRUE && !try_view(player, view, &pays))
        view++;
    if (view > VIEW_TRUE)
        algorithm->traits |= ALGO_WHOLE_INPUTS;
    script->view = algorithm_places(algorithm) ? view : VIEW_TRUE;
    algorithm->traits |= pays ? 0 : ALGO_SLOW_STEPS;
    script_close(player);
}

static void adopt(Algorithm *algorithm, const Algorithm *like) {
    Script *script = algorithm->rule;
    const Script *known = like->rule;
    algorithm->traits |= like->traits & (ALGO_WHOLE_INPUTS | ALGO_SLOW_STEPS);
    script->view = known->view;
    script->operations_a_job = 1 + known->operations_a_job * (uint64_t)algorithm->problem.machines /
                                       (uint64_t)like->problem.machines;
}

// Trials on few machines are quick, and tell as much. Audits go on checking the view.
void script_study(Algorithm *algorithm, const Algorithm *like) {
    Algorithm *small = NULL;
    if (!like && algorithm->problem.machines > STUDY_MACHINES) {
        Problem problem;
        problem_init(&problem, MAKESPAN, 0);
        problem_copy(&problem, &algorithm->problem);
        problem.machines = STUDY_MACHINES;
        numbers_truncate(&problem.speeds, STUDY_MACHINES);
        Error undefined;
        like = small = algorithm_new(&algorithm->spec, &problem, &undefined);
        problem_clear(&problem);
    }
    if (small)
        try_script(small);
    if (like)
        adopt(algorithm, like);
    else if (algorithm->problem.machines <= STUDY_MACHINES)
        try_script(algorithm);
    algorithm_free(small);
    const Script *script = algorithm->rule;
    if (algorithm->traits & ALGO_SLOW_STEPS)
        algorithm->cost = (Cost){script->language->call_cost, script->language->operation_cost *
                                                                  (script->operations_a_job + 20)};
    else
        algorithm->cost = (Cost){150, 3 * (12 + (uint64_t)algorithm->problem.machines)};
}
