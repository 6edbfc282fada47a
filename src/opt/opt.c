#include "opt/opt.h"

#include "opt/any_model/branch_and_bound.h"
#include "opt/common/jobs.h"
#include "opt/huge/huge.h"
#include "opt/identical/identical.h"

// What a schedule is worth depends only on ratios, so each task is solved in whole units.
typedef struct {
    Solver *solver;
    const Problem *problem;
    const Input *input;
    Schedule *schedule;
    bool warm;
    mpq_t bound;
} Task;

static Instance instance_of(const Task *task, const int64_t *size) {
    return (Instance){task->problem->objective, task->problem->machines,
                      (int)task->input->size.count, .size = size};
}

// Sets the bound, for a load that may be `error` units more than the sizes say.
static bool solve_on_integers(Task *task, const int64_t *size, const mpq_t unit, int64_t error) {
    Instance instance = instance_of(task, size);
    int64_t low = 0;
    int64_t cost = 0;
    identical_solve(task->solver, &instance, task->schedule->machine, task->warm, INT64_MIN,
                    INT64_MAX, &low, &cost);
    rational_set(task->bound, instance.objective == COVER ? error - low : low, 1);
    mpq_mul(task->bound, task->bound, unit);
    return cost <= low;
}

static void keep_better_bound(Task *task, const mpq_t bound) {
    int order = mpq_cmp(bound, task->bound);
    if (task->problem->objective == COVER ? order < 0 : order > 0)
        mpq_set(task->bound, bound);
}

// The rounded sizes give a bound, and a schedule that only their last bits can better.
static bool solve_rounded(Task *task, int64_t *size) {
    const Numbers *exact = &task->input->size;
    mpq_t unit;
    mpq_init(unit);
    huge_round(exact, size, unit);
    Schedule given;
    schedule_init(&given);
    if (task->warm) {
        schedule_evaluate(task->schedule, task->problem, task->input);
        schedule_copy(&given, task->schedule);
    }
    uint64_t outer = work_narrow(task->solver, work_left(task->solver) / 4 * 3);
    bool nearly = solve_on_integers(task, size, unit, (int64_t)exact->count);
    work_widen(task->solver, outer);
    if (task->warm) {
        schedule_evaluate(task->schedule, task->problem, task->input);
        int order = mpq_cmp(given.value, task->schedule->value);
        if (task->problem->objective == COVER ? order > 0 : order < 0)
            schedule_copy(task->schedule, &given);
    }
    task->warm = true;
    schedule_clear(&given);
    mpq_clear(unit);
    Instance rounded = instance_of(task, size);
    return nearly && huge_settle(task->solver, &rounded, exact, task->schedule->machine);
}

static int by_amount(const void *a, const void *b, void *context) {
    const Amount *key = context;
    int first = *(const int *)a;
    int second = *(const int *)b;
    int order = amount_lt(key[first], key[second]) - amount_lt(key[second], key[first]);
    return order ? order : first - second;
}

static const int *order_amounts(Solver *solver, const Amount *key, int count) {
    int *order = SCRATCH(solver, int, count);
    for (int i = 0; i < count; i++)
        order[i] = i;
    qsort_r(order, count, sizeof *order, by_amount, (void *)key);
    return order;
}

// `count` whole numbers: the entries in units, or ones if there are none.
static const Amount *amounts_in_units(Solver *solver, const Numbers *numbers, int count,
                                      const mpq_t unit) {
    Amount *amounts = SCRATCH(solver, Amount, count);
    mpq_t units;
    mpq_init(units);
    mpq_set_ui(units, 1, 1);
    for (int i = 0; i < count; i++) {
        if (numbers->count > 0)
            mpq_div(units, numbers->at[i], unit);
        amounts[i] = amount_from_mpq(units);
    }
    mpq_clear(units);
    return amounts;
}

static void settle_unit(mpq_t unit) {
    if (mpq_sgn(unit) == 0)
        mpq_set_ui(unit, 1, 1);
}

static bool solve_in_general(Task *task, mpq_t bound) {
    Solver *solver = task->solver;
    const Problem *problem = task->problem;
    const Input *input = task->input;
    int count = (int)input->size.count;
    size_t mark = amount_mark();
    mpq_t speed_unit;
    mpq_t size_unit;
    mpq_t time_unit;
    mpq_inits(speed_unit, size_unit, time_unit, NULL);
    numbers_refine_unit(speed_unit, &problem->speeds);
    settle_unit(speed_unit);
    numbers_refine_unit(size_unit, &input->size);
    mpq_div(time_unit, size_unit, speed_unit);
    numbers_refine_unit(time_unit, &input->release);
    settle_unit(time_unit);
    mpq_mul(size_unit, time_unit, speed_unit);

    General general = {problem->objective == COVER, problem->machines, count,
                       .size = amounts_in_units(solver, &input->size, count, size_unit)};
    general.speed = amounts_in_units(solver, &problem->speeds, problem->machines, speed_unit);
    general.by_size = order_amounts(solver, general.size, count);
    if (input->release.count > 0) {
        general.release = amounts_in_units(solver, &input->release, count, time_unit);
        general.by_release = order_amounts(solver, general.release, count);
    }
    bool proved = general_solve(solver, &general, task->schedule->machine, task->warm, bound);
    mpq_mul(bound, bound, time_unit);
    mpq_clears(speed_unit, size_unit, time_unit, NULL);
    amount_release(mark);
    return proved;
}

// Each way starts from the schedule of the one before, and plain branch and bound comes last.
static bool solve_huge(Task *task, int64_t *size, const mpq_t unit) {
    if (huge_compress(&task->input->size, unit, size)) {
        uint64_t outer = work_narrow(task->solver, work_left(task->solver) / 8 * 7);
        bool proved = solve_on_integers(task, size, unit, 0);
        work_widen(task->solver, outer);
        task->solver->top = (ScratchMark){0};
        task->warm = true;
        if (proved)
            return true;
    }
    if (solve_rounded(task, size))
        return true;
    task->solver->top = (ScratchMark){0};
    mpq_t bound;
    mpq_init(bound);
    bool proved = solve_in_general(task, bound);
    keep_better_bound(task, bound);
    mpq_clear(bound);
    return proved;
}

static bool solve_identical(Task *task) {
    const Numbers *sizes = &task->input->size;
    int64_t *size = NEW(int64_t, sizes->count);
    mpq_t unit;
    mpq_init(unit);
    numbers_refine_unit(unit, sizes);
    bool proved = numbers_in_units(sizes, unit, size) ? solve_on_integers(task, size, unit, 0)
                                                      : solve_huge(task, size, unit);
    mpq_clear(unit);
    free(size);
    return proved;
}

static Solver *solver_within(const OptLimits *limits) {
    Solver *solver = solver_new(limits->memory);
    solver->without = limits->without;
    solver->deadline = limits->deadline;
    if (limits->threads > 1)
        solver_add_threads(solver, limits->threads);
    return solver;
}

void opt_solve(const Problem *problem, const Input *input, const OptLimits *limits,
               Schedule *schedule, mpq_ptr bound) {
    Task task = {solver_within(limits), problem, input, schedule,
                 .warm = limits->warm && schedule->count == input->size.count};
    mpq_init(task.bound);
    if (!task.warm)
        schedule_resize(schedule, input->size.count);
    numbers_truncate(&schedule->start, 0);
    work_start(task.solver, limits->work, (int)input->size.count);
    bool identical = problem->speeds.count == 0 && input->release.count == 0;
    bool proved = identical ? solve_identical(&task) : solve_in_general(&task, task.bound);
    if (input->release.count > 0)
        schedule_start_early(schedule, problem, input);
    schedule_evaluate(schedule, problem, input);
    schedule->optimal = proved || mpq_equal(task.bound, schedule->value);
    if (bound)
        mpq_set(bound, schedule->optimal ? schedule->value : task.bound);
    if (limits->nodes)
        *limits->nodes = task.solver->nodes;
    mpq_clear(task.bound);
    solver_free(task.solver);
}
