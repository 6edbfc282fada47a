#include "opt/opt.h"
#include "cli/command.h"
#include "cli/report.h"
#include "core/budget.h"
#include "core/cluster.h"
#include "io/joblist.h"
#include "io/result.h"
#include "io/summary.h"
#include "opt/switches.h"
#include "runner/signals.h"

#include <math.h>

static bool read_case(const Options *options, Problem *problem, Input *input, Error *error) {
    if (options->speeds_search)
        return FAIL(error, "opt needs the speeds themselves, as in --speeds 1,2,4");
    const JoblistOptions how = setup_joblist(options);
    int machines = 0;
    if (!joblist_read(options->operands[0], &how, input, &machines, error) ||
        !setup_machines(options, machines, &machines, error) ||
        !setup_problem(problem, options, machines, MAKESPAN, error))
        return false;
    problem->realtime |= input->release.count > 0;
    return !problem->realtime || problem->objective == MAKESPAN ||
           FAIL(error, "jobs with release times have a makespan but no cover; leave out "
                       "--objective cover");
}

// The distance between the value and the bound, as a share of the larger.
static void set_gap(mpq_t gap, const mpq_t value, const mpq_t bound) {
    mpq_sub(gap, value, bound);
    mpq_abs(gap, gap);
    if (mpq_sgn(gap) != 0)
        mpq_div(gap, gap, mpq_cmp(value, bound) > 0 ? value : bound);
}

static void print_summary(const Problem *problem, const Input *input, const Schedule *schedule,
                          const mpq_t bound, const mpq_t gap) {
    summary_print_input(stdout, problem, &(Spec){0}, input);
    summary_print_schedule(stdout, "Offline", problem, input, schedule);
    if (schedule->optimal)
        return;
    printf("Stopped before a proof. The best %s is at %s %s: a gap of %.3g%%.\n",
           objective_name(problem->objective), problem->objective == COVER ? "most" : "least",
           numeral(bound).text, 100 * mpq_get_d(gap));
}

static Status solve(const Options *options, const Problem *problem, const Input *input,
                    OptLimits limits, Error *error) {
    Schedule schedule;
    schedule_init(&schedule);
    mpq_t bound;
    mpq_t gap;
    mpq_inits(bound, gap, NULL);
    uint64_t nodes = 0;
    limits.nodes = &nodes;
    signals_catch();
    opt_solve(problem, input, &limits, &schedule, bound);
    signals_end_at(0);
    set_gap(gap, schedule.value, bound);

    Status status = schedule.optimal ? STATUS_DONE : STATUS_UNFINISHED;
    if (!options->json && cluster_rank() == 0)
        print_summary(problem, input, &schedule, bound, gap);
    if (options->json || options->output) {
        json_t *result = optimum_to_json(problem, input, &schedule);
        json_object_set_new(result, "bound", number_to_json(bound));
        json_object_set_new(result, "gap", number_to_json(gap));
        setup_stamp(result, options, json_pack("{sI}", "nodes", (json_int_t)nodes));
        if (!report_result(options, result, error))
            status = STATUS_BAD_INPUT;
        json_decref(result);
    }
    mpq_clears(bound, gap, NULL);
    schedule_clear(&schedule);
    return status;
}

static Status run(const Options *options, Error *error) {
    // A deadline that never comes still lets a signal end the search.
    OptLimits limits = {.deadline = options_deadline(options, INFINITY),
                        .work = options->evals,
                        .memory = options->memory,
                        .threads = options->threads};
    if (!rules_parse(&limits.without, options->without, error)) {
        error_prefix(error, "--without");
        return STATUS_BAD_INPUT;
    }
    Problem problem;
    problem_init(&problem, MAKESPAN, 1);
    Input input = {0};
    Status status = STATUS_BAD_INPUT;
    if (read_case(options, &problem, &input, error))
        status = solve(options, &problem, &input, limits, error);
    input_clear(&input);
    problem_clear(&problem);
    return status;
}

const Command command_opt = {
    .name = "opt",
    .usage = "FILE [-m M]",
    .summary = "the exact offline optimum",
    .details = "Finds a best schedule for the jobs in FILE, or on standard input for -, and proves "
               "that there is no better one. An instance file gives the machine count itself. If "
               "--time, --evals or Ctrl-C ends the search first, it prints the best schedule so "
               "far, the proven bound and the gap, and the status is 3.",
    .flags = "machines speeds objective arrival input-format column release-column without time "
             "evals memory threads output json quiet",
    .examples = "echo 3 3 2 2 2 | adversary opt - -m 2\n"
                "adversary opt jobs.txt -m 8 --objective cover --time 30s -o optimum.json\n"
                "adversary opt jobs.txt --speeds 1,2,4",
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
