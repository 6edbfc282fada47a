#include "opt/opt.h"

#include "opt/any_model/any_model.h"
#include "opt/common/jobs.h"
#include "opt/huge/huge.h"
#include "opt/identical/identical.h"

// How much of the work that is left each way with huge sizes may take from those after it.
enum { COMPRESSED_EIGHTHS = 7, ROUNDED_QUARTERS = 3 };

// What a schedule is worth depends only on ratios, so each call is solved in whole units.
typedef struct {
    Solver *solver;
    const Problem *problem;
    const Input *input;
    Schedule *schedule;
    bool warm;
    mpq_t bound;
} OptCall;

static Instance instance_of(const OptCall *call, const int64_t *size) {
    return (Instance){call->problem->objective, call->problem->machines,
                      (int)call->input->size.count, .size = size};
}

// Sets the bound, for a load that may be `error` units more than the sizes say.
static bool solve_on_integers(OptCall *call, const int64_t *size, const mpq_t unit, int64_t error) {
    Instance instance = instance_of(call, size);
    int64_t low = 0;
    int64_t cost = 0;
    identical_solve(call->solver, &instance, call->schedule->machine, call->warm, INT64_MIN,
                    INT64_MAX, &low, &cost);
    rational_set(call->bound, instance.objective == COVER ? error - low : low, 1);
    mpq_mul(call->bound, call->bound, unit);
    return cost <= low;
}

static void keep_better_bound(OptCall *call, const mpq_t bound) {
    int order = mpq_cmp(bound, call->bound);
    if (call->problem->objective == COVER ? order < 0 : order > 0)
        mpq_set(call->bound, bound);
}

// The rounded sizes give a bound, and a schedule that only their last bits can better.
static bool solve_rounded(OptCall *call, int64_t *size) {
    const Numbers *exact = &call->input->size;
    mpq_t unit;
    mpq_init(unit);
    huge_round(exact, size, unit);
    Schedule given;
    schedule_init(&given);
    if (call->warm) {
        schedule_evaluate(call->schedule, call->problem, call->input);
        schedule_copy(&given, call->schedule);
    }
    uint64_t outer = work_narrow(call->solver, work_left(call->solver) / 4 * ROUNDED_QUARTERS);
    bool nearly = solve_on_integers(call, size, unit, (int64_t)exact->count);
    work_widen(call->solver, outer);
    if (call->warm) {
        schedule_evaluate(call->schedule, call->problem, call->input);
        int order = mpq_cmp(given.value, call->schedule->value);
        if (call->problem->objective == COVER ? order > 0 : order < 0)
            schedule_copy(call->schedule, &given);
    }
    call->warm = true;
    schedule_clear(&given);
    mpq_clear(unit);
    Instance rounded = instance_of(call, size);
    return nearly && huge_settle(call->solver, &rounded, exact, call->schedule->machine);
}

static int by_amount(const void *a, const void *b, void *context) {
    const Amount *key = context;
    int first = *(const int *)a;
    int second = *(const int *)b;
    int order = amount_lt(key[first], key[second]) - amount_lt(key[second], key[first]);
    return order ? order : first - second;
}

static const int *order_amounts(Solver *solver, const Amount *key, int count) {
    int *order = order_as_given(solver, count);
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

static bool solve_on_amounts(OptCall *call, mpq_t bound) {
    Solver *solver = call->solver;
    const Problem *problem = call->problem;
    const Input *input = call->input;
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

    AmountInstance amounts = {problem->objective == COVER, problem->machines, count,
                              .size = amounts_in_units(solver, &input->size, count, size_unit)};
    amounts.speed = amounts_in_units(solver, &problem->speeds, problem->machines, speed_unit);
    amounts.by_size = order_amounts(solver, amounts.size, count);
    if (input->release.count > 0) {
        amounts.release = amounts_in_units(solver, &input->release, count, time_unit);
        amounts.by_release = order_amounts(solver, amounts.release, count);
    }
    bool proved = any_model_solve(solver, &amounts, call->schedule->machine, call->warm, bound);
    mpq_mul(bound, bound, time_unit);
    mpq_clears(speed_unit, size_unit, time_unit, NULL);
    amount_release(mark);
    return proved;
}

// Each way starts from the schedule of the one before, and plain branch and bound comes last.
static bool solve_huge(OptCall *call, int64_t *size, const mpq_t unit) {
    if (huge_compress(&call->input->size, unit, size)) {
        uint64_t outer =
            work_narrow(call->solver, work_left(call->solver) / 8 * COMPRESSED_EIGHTHS);
        bool proved = solve_on_integers(call, size, unit, 0);
        work_widen(call->solver, outer);
        call->solver->top = (ScratchMark){0};
        call->warm = true;
        if (proved)
            return true;
    }
    if (solve_rounded(call, size))
        return true;
    call->solver->top = (ScratchMark){0};
    mpq_t bound;
    mpq_init(bound);
    bool proved = solve_on_amounts(call, bound);
    keep_better_bound(call, bound);
    mpq_clear(bound);
    return proved;
}

static bool solve_identical(OptCall *call) {
    const Numbers *sizes = &call->input->size;
    int64_t *size = NEW(int64_t, sizes->count);
    mpq_t unit;
    mpq_init(unit);
    numbers_refine_unit(unit, sizes);
    bool proved = numbers_in_units(sizes, unit, size) ? solve_on_integers(call, size, unit, 0)
                                                      : solve_huge(call, size, unit);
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
    OptCall call = {solver_within(limits), problem, input, schedule,
                    .warm = limits->warm && schedule->count == input->size.count};
    mpq_init(call.bound);
    if (!call.warm)
        schedule_resize(schedule, input->size.count);
    numbers_truncate(&schedule->start, 0);
    work_start(call.solver, limits->work, (int)input->size.count);
    bool identical = problem->speeds.count == 0 && input->release.count == 0;
    bool proved = identical ? solve_identical(&call) : solve_on_amounts(&call, call.bound);
    if (input->release.count > 0)
        schedule_start_early(schedule, problem, input);
    schedule_evaluate(schedule, problem, input);
    schedule->optimal = proved || mpq_equal(call.bound, schedule->value);
    if (bound)
        mpq_set(bound, schedule->optimal ? schedule->value : call.bound);
    if (limits->nodes)
        *limits->nodes = call.solver->nodes;
    mpq_clear(call.bound);
    solver_free(call.solver);
}
