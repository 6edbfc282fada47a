#include "adversary/search/scoring/proof.h"

#include "adversary/score.h"
#include "core/budget.h"
#include "core/memory.h"

#include <math.h>
#include <string.h>

void draft_from_input(Sequence *sequence, const Space *space, const Numbers *speeds,
                      const Input *input, const int *offline_machine) {
    size_t count = input->size.count;
    problem_copy(&sequence->problem, space->problem);
    if (space->problem->speeds_open)
        numbers_copy(&sequence->problem.speeds, speeds);
    sequence->problem.speeds_open = false;
    input_copy(&sequence->input, input);
    schedule_resize(&sequence->offline, offline_machine ? count : 0);
    if (offline_machine)
        memcpy(sequence->offline.machine, offline_machine, count * sizeof(int));
    mpq_set_ui(sequence->limit.value, 0, 1);
    sequence->limit.infinite = false;
}

void draft_from_candidate(Sequence *sequence, const Space *space, const Candidate *candidate) {
    Numbers speeds = {0};
    for (int i = 0; i < candidate->speed_count; i++)
        numbers_append_whole(&speeds, candidate->speed[i]);
    mpq_t unit;
    mpq_init(unit);
    numbers_refine_unit(unit, space->speed ? &space->problem->speeds : &speeds);
    Input input = {0};
    for (int job = 0; job < candidate->count; job++) {
        numbers_append_whole(&input.size, candidate->size[job]);
        if (space->realtime)
            numbers_append_whole(&input.release, candidate->release[job]);
    }
    // The candidate's speeds are the sequence's times some factor, which stretches time.
    if (space->related) {
        if (space->speed)
            mpq_inv(unit, unit);
        numbers_scale(&input.release, unit);
        mpq_inv(unit, unit);
        numbers_scale(&speeds, unit);
    }
    draft_from_input(sequence, space, &speeds, &input, candidate->offline);
    mpq_clear(unit);
    input_clear(&input);
    numbers_clear(&speeds);
}

static void scale_input(Input *input, const mpq_t factor) {
    numbers_scale(&input->size, factor);
    numbers_scale(&input->release, factor);
}

bool draft_make_whole(Sequence *sequence) {
    mpq_t unit;
    mpq_init(unit);
    numbers_refine_unit(unit, &sequence->input.size);
    numbers_refine_unit(unit, &sequence->input.release);
    bool changes = mpq_sgn(unit) != 0 && mpq_cmp_ui(unit, 1, 1) != 0;
    if (changes) {
        mpq_inv(unit, unit);
        scale_input(&sequence->input, unit);
    }
    mpq_clear(unit);
    return changes;
}

static bool check_grid(const Numbers *numbers, const char *what, int grid, Error *error) {
    for (size_t job = 0; grid && job < numbers->count; job++)
        if (!rational_is_whole(numbers->at[job]) || mpq_cmp_si(numbers->at[job], grid, 1) > 0)
            return FAIL(error, "job %zu has no whole %s up to %d; raise or drop --grid", job + 1,
                        what, grid);
    return true;
}

// On related machines the grid of release times depends on the unit of speed, and is not checked.
static bool check_space(const Input *input, const Space *space, Error *error) {
    if (input->size.count > (size_t)space->max_jobs)
        return FAIL(error, "it has %zu jobs, more than --max-jobs and --memory allow",
                    input->size.count);
    return check_grid(&input->size, "size", space->grid, error) &&
           (space->related || check_grid(&input->release, "release time", space->grid, error));
}

bool draft_prove(Sequence *sequence, const Space *space, uint64_t work, uint64_t seed,
                 Error *error) {
    const Problem *stated = space->problem;
    Problem *problem = &sequence->problem;
    OptLimits limits = {.deadline = cutoff(), .work = work, .memory = PROOF_MEMORY};
    limits.warm = sequence->offline.count == sequence->input.size.count;
    mpq_set(problem->known_opt, stated->known_opt);
    mpq_set(problem->known_sum, stated->known_sum);
    bool by_opt = mpq_sgn(stated->known_opt) != 0;
    if (!space->grid && (by_opt || mpq_sgn(stated->known_sum) != 0)) {
        mpq_t factor;
        mpq_init(factor);
        numbers_sum(factor, &sequence->input.size);
        if (by_opt && (!space->realtime || sequence->input.release.count > 0)) {
            opt_solve(problem, &sequence->input, &limits, &sequence->offline, NULL);
            limits.warm = true;
            mpq_set(factor, sequence->offline.value);
        }
        if (mpq_sgn(factor) > 0) {
            mpq_div(factor, by_opt ? stated->known_opt : stated->known_sum, factor);
            scale_input(&sequence->input, factor);
        }
        mpq_clear(factor);
    }
    return check_space(&sequence->input, space, error) &&
           score_sequence(sequence, space->algorithm, &limits, SCRUTINY_BRIEF, seed, error);
}

static bool take_speeds(Candidate *candidate, const Numbers *speeds) {
    mpq_t unit;
    mpq_init(unit);
    numbers_refine_unit(unit, speeds);
    bool fit = numbers_in_units(speeds, unit, candidate->speed);
    mpq_clear(unit);
    int64_t top = fit ? candidate_top_speed(candidate) : 1;
    for (int i = 0; fit && i < candidate->speed_count; i++)
        candidate->speed[i] *= MAX(1, MAX_SPEED / 4 / top);
    return fit && top <= INT32_MAX;
}

static int64_t scaled(const mpq_t number, const mpq_t factor, int64_t most) {
    mpq_t product;
    mpq_init(product);
    mpq_mul(product, number, factor);
    int64_t whole = mpq_cmp_si(product, most, 1) > 0 ? most : llround(mpq_get_d(product));
    mpq_clear(product);
    return whole;
}

// The factor that brings the optimum near the unit. It keeps whole numbers whole where it can.
static void choose_factor(mpq_t factor, const Space *space, const Sequence *sequence,
                          const Candidate *candidate) {
    mpq_t work, unit;
    mpq_inits(work, unit, NULL);
    mpq_set(work, sequence->offline.value);
    if (space->related) {
        rational_set(unit, candidate_top_speed(candidate), candidate->speed[0]);
        mpq_mul(unit, unit, sequence->problem.speeds.at[0]);
        mpq_mul(work, work, unit);
        mpq_set_ui(unit, 0, 1);
    }
    rational_set(factor, space->grid ? 1 : space->unit, 1);
    numbers_refine_unit(unit, &sequence->input.size);
    numbers_refine_unit(unit, &sequence->input.release);
    if (!space->grid && mpq_sgn(work) > 0) {
        mpq_div(factor, factor, work);
        mpq_mul(work, factor, unit);
        if (mpq_cmp_ui(work, 1, 1) >= 0) {
            mpz_fdiv_q(mpq_numref(work), mpq_numref(work), mpq_denref(work));
            mpz_set_ui(mpq_denref(work), 1);
            mpq_div(factor, work, unit);
        }
    }
    mpq_clears(work, unit, NULL);
}

bool candidate_from_sequence(Candidate *candidate, const Space *space, const Sequence *sequence) {
    candidate_restart(candidate, space);
    if (space->problem->speeds_open && !take_speeds(candidate, &sequence->problem.speeds))
        return false;
    mpq_t factor, clock;
    mpq_inits(factor, clock, NULL);
    choose_factor(factor, space, sequence, candidate);
    rational_set(clock, 1, candidate_speed(candidate, 0));
    mpq_mul(clock, clock, factor);
    if (space->related)
        mpq_mul(clock, clock, sequence->problem.speeds.at[0]);
    const Input *input = &sequence->input;
    for (size_t job = 0; job < input->size.count; job++) {
        int64_t size = scaled(input->size.at[job], factor, space->largest);
        int64_t release =
            space->realtime ? scaled(input->release.at[job], clock, space->largest) : 0;
        candidate_insert(candidate, (int)job, MAX(size, 1), release,
                         sequence->offline.machine[job]);
    }
    candidate_put_in_order(candidate, space);
    mpq_clears(factor, clock, NULL);
    return true;
}

void sequence_swap(Sequence *a, Sequence *b) {
    Sequence held = *a;
    *a = *b;
    *b = held;
}
