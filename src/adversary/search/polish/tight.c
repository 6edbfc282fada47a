#include "adversary/search/polish/tight.h"

#include "algos/player.h"
#include "core/memory.h"
#include "core/tape.h"

#include <math.h>

enum { TAPE_MEMORY = 512 << 20, MOST_JOBS_AS_A_WHOLE = 5000 };
enum { MOST_TRACED = 400, MOST_LOADS_TRACED = 400000, MOST_A_JOB = 4, MOST_IN_ALL = 400 };
enum { MOST_STEPS_BACK = 50000000 }; // along one tape, to find gradients

static const double tightness = 1e-6;        // of the offline value
static const double tightness_beside = 1e-3; // of the job in hand, and of what is compared

typedef struct {
    Comparisons *found;
    const Sequence *sequence;
    Player player;
    Tape tape;
    Amount *speed;
    Setting setting;
    double most_slack, slack; // the time by which a tight comparison may hold: at all, and now
    double slowest, fastest;  // speeds
    size_t *last_job;         // of each machine, counting from 1
    // The tape's variables are so many of the first kind, and then the rest of the second.
    TermKind kinds[2];
    size_t of_first_kind;
} Tracer;

static bool add_term(Comparison *comparison, TermKind kind, size_t first, size_t last,
                     const mpq_t weight) {
    Term *term = comparison->count ? &comparison->terms[comparison->count - 1] : NULL;
    if (!mpq_sgn(weight))
        return true;
    if (term && term->kind == kind && term->last + 1 == first && mpq_equal(term->weight, weight)) {
        term->last = last;
        return true;
    }
    if (comparison->count == MOST_TERMS)
        return false;
    term = &comparison->terms[comparison->count++];
    *term = (Term){.kind = kind, first, last};
    mpq_init(term->weight);
    mpq_set(term->weight, weight);
    return true;
}

// Where the loads at both ends have one weight and some between have another, the algorithm has
// looked at their total. That becomes a term, and leaves the gradient.
static void take_out_total(Comparison *comparison, Numbers *gradient, size_t loads) {
    if (loads < 3 || !mpq_equal(gradient->at[0], gradient->at[loads - 1]))
        return;
    add_term(comparison, TERM_LOAD, 0, loads - 1, gradient->at[0]);
    for (size_t i = loads; i-- > 0;)
        mpq_sub(gradient->at[i], gradient->at[i], gradient->at[0]);
}

static bool make_terms(const Tracer *tracer, Comparison *comparison, Numbers *gradient,
                       const mpq_t constant) {
    if (tracer->kinds[0] == TERM_LOAD)
        take_out_total(comparison, gradient, tracer->of_first_kind);
    for (size_t i = 0; i < gradient->count; i++) {
        bool second = i >= tracer->of_first_kind;
        size_t index = second ? i - tracer->of_first_kind : i;
        if (!add_term(comparison, tracer->kinds[second], index, index, gradient->at[i]))
            return false;
    }
    return add_term(comparison, TERM_CONSTANT, 0, 0, constant);
}

// That a machine is empty, or that two loads or two jobs stand in order, is no limit on the sizes.
static bool is_trivial(const Comparison *comparison, bool tied) {
    const Term *a = comparison->terms, *b = a + 1;
    if (comparison->count != 2)
        return comparison->count < 2 && (tied || !comparison->count);
    return !comparison->strict && a->kind == b->kind && a->first == a->last &&
           b->first == b->last && mpq_get_d(a->weight) == -mpq_get_d(b->weight);
}

static TermKind kind_of(const Tracer *tracer, size_t variable) {
    return tracer->kinds[variable >= tracer->of_first_kind];
}

// How much of a variable makes one unit of time. A job may be tried on any machine, and is measured
// on the slowest that could run it within the offline value.
static double pace_of(const Tracer *tracer, size_t variable) {
    TermKind kind = kind_of(tracer, variable);
    if (!tracer->speed || kind == TERM_RELEASE)
        return 1;
    if (kind == TERM_LOAD)
        return amount_to_double(tracer->speed[variable]);
    double needed =
        tracer->tape.nodes[variable].rough_value / mpq_get_d(tracer->sequence->offline.value);
    return MAX(tracer->slowest, MIN(needed, tracer->fastest));
}

// Any two vanishing sizes are all but equal, so the margin must also be small beside what is
// compared. Release times are exempt: that one comes just after 0 is often the whole idea.
static bool is_tight(const Tracer *tracer, const Numbers *gradient, double margin) {
    double steepest = 0, largest = 0;
    for (size_t i = 0; i < gradient->count; i++) {
        if (!mpq_sgn(gradient->at[i]))
            continue;
        double weight = fabs(mpq_get_d(gradient->at[i]));
        steepest = MAX(steepest, weight * pace_of(tracer, i));
        largest = kind_of(tracer, i) == TERM_RELEASE
                      ? INFINITY
                      : MAX(largest, weight * tracer->tape.nodes[i].rough_value);
    }
    return isfinite(tracer->slack) && margin <= tracer->slack * steepest &&
           margin < tightness_beside * largest;
}

static void find_latest(const Tracer *tracer, Comparison *comparison, const Numbers *gradient,
                        double margin) {
    for (size_t i = 0, latest = 0; i < gradient->count; i++) {
        TermKind kind = kind_of(tracer, i);
        size_t job = kind == TERM_LOAD  ? tracer->last_job[tracer->player.board.machine[i]]
                     : kind == TERM_JOB ? comparison->job + 1
                                        : i + 1;
        if (!mpq_sgn(gradient->at[i]) || job <= latest)
            continue;
        latest = job;
        comparison->latest = job - 1;
        comparison->above_limit = -margin / mpq_get_d(gradient->at[i]);
    }
}

// False if it is not tight after all, or not worth telling.
static bool read_constraint(Tracer *tracer, const Constraint *constraint, size_t job) {
    const TapeNode *node = &tracer->tape.nodes[constraint->node];
    Numbers gradient = {0};
    mpq_t constant;
    mpq_init(constant);
    tape_linear_form(&tracer->tape, constraint->node, &gradient, constant);
    Comparison comparison = {job, .strict = constraint->relation == BELOW_ZERO};
    bool tight = is_tight(tracer, &gradient, -node->rough_value);
    if (tight && !tracer->sequence->problem.realtime)
        find_latest(tracer, &comparison, &gradient, -node->rough_value);
    bool fits = tight && make_terms(tracer, &comparison, &gradient, constant);
    bool kept = fits && !is_trivial(&comparison, node->value.bits == 0);
    Comparisons *found = tracer->found;
    found->left_out += tight && !fits;
    if (kept) {
        found->at = reserve(found->at, &found->capacity, found->count + 1, sizeof comparison);
        found->at[found->count++] = comparison;
    } else {
        comparison_clear(&comparison);
    }
    mpq_clear(constant);
    numbers_clear(&gradient);
    return kept;
}

// From the last comparison back, since the last are those that decided.
static void read_tape(Tracer *tracer, size_t job, int most) {
    const Tape *tape = &tracer->tape;
    double *steepness = NEW(double, tape->node_count);
    tape_estimate_steepness(tape, steepness);
    // The estimate may fall short, so what comes near gets a closer look.
    double near = 16 * tracer->slack * MAX(tracer->fastest, 1);
    int64_t steps = 0;
    for (int i = tape->constraint_count - 1; i >= 0 && most && steps < MOST_STEPS_BACK; i--) {
        const Constraint *constraint = &tape->constraints[i];
        int node = constraint->node;
        if (constraint->relation == SORTED ||
            -tape->nodes[node].rough_value > near * steepness[node])
            continue;
        steps += node + 50 * (int64_t)tape->variables;
        most -= read_constraint(tracer, constraint, job);
    }
    tracer->found->curved |= tape->curved;
    free(steepness);
}

static int by_load(const void *first, const void *second, void *context) {
    const Numbers *loads = context;
    int a = *(const int *)first, b = *(const int *)second;
    int order = mpq_cmp(loads->at[a], loads->at[b]);
    return order ? order : a - b;
}

// False unless the algorithm, shown only these loads, does what it did.
static bool trace_job(Tracer *tracer, Numbers *loads, size_t job) {
    Board *board = &tracer->player.board;
    board_restart(board, &tracer->setting);
    if (!tracer->speed)
        qsort_r(board->machine, loads->count, sizeof(int), by_load, loads);
    size_t mark = amount_mark();
    tape_start(&tracer->tape, TAPE_MEMORY);
    for (int slot = 0; slot < board->machines; slot++)
        board->load[slot] = tape_variable(amount_borrow(loads->at[board->machine[slot]]));
    Amount size = tape_variable(amount_borrow(tracer->sequence->input.size.at[job]));
    for (int slot = 0; slot < board->machines; slot++)
        board->total = amount_add(board->total, board->load[slot]);
    Error failure;
    int slot = player_choose(&tracer->player, board, size, &failure);
    tape_stop();
    bool alike = slot >= 0 && !tracer->tape.overflowed &&
                 mpq_equal(loads->at[board->machine[slot]],
                           loads->at[tracer->sequence->online.machine[job]]);
    // Fine sand comes that near to some limit by chance.
    double time = mpq_get_d(tracer->sequence->input.size.at[job]);
    if (tracer->speed)
        time /= amount_to_double(tracer->speed[tracer->sequence->online.machine[job]]);
    tracer->slack = time > tracer->most_slack ? MIN(tracer->most_slack, tightness_beside * time)
                                              : tracer->most_slack;
    if (alike)
        read_tape(tracer, job, MOST_A_JOB);
    amount_release(mark);
    return alike;
}

static bool ends_a_run(const Numbers *size, size_t job) {
    return job + 1 == size->count || !mpq_equal(size->at[job], size->at[job + 1]);
}

// Of a long input, the last job of each run of equal ones; and of those, an even sample.
static bool trace_by_job(Tracer *tracer) {
    const Sequence *sequence = tracer->sequence;
    const Numbers *size = &sequence->input.size;
    size_t machines = (size_t)sequence->problem.machines, runs = 0;
    size_t most = MAX(1, MIN(MOST_TRACED, MOST_LOADS_TRACED / machines));
    for (size_t job = 0; job < size->count; job++)
        runs += ends_a_run(size, job);
    tracer->kinds[0] = TERM_LOAD;
    tracer->kinds[1] = TERM_JOB;
    tracer->of_first_kind = machines;
    tracer->last_job = NEW(size_t, machines);
    Numbers loads = {0};
    while (loads.count < machines)
        numbers_push(&loads);
    bool alike = true;
    for (size_t job = 0, left = runs, stride = 1 + runs / most; alike && job < size->count; job++) {
        if (size->count <= most || (ends_a_run(size, job) && --left % stride == 0)) {
            alike = trace_job(tracer, &loads, job);
            tracer->found->traced++;
        }
        mpq_ptr load = loads.at[sequence->online.machine[job]];
        mpq_add(load, load, size->at[job]);
        tracer->last_job[sequence->online.machine[job]] = job + 1;
    }
    free(tracer->last_job);
    numbers_clear(&loads);
    return alike;
}

static Amount *variables_of(const Numbers *numbers) {
    Amount *amounts = numbers->count ? NEW(Amount, numbers->count) : NULL;
    for (size_t i = 0; i < numbers->count; i++)
        amounts[i] = tape_variable(amount_borrow(numbers->at[i]));
    return amounts;
}

// Returns what is in the way, or null.
static const char *trace_whole(Tracer *tracer) {
    static const char *const too_long = "the input is too long to trace as a whole";
    const Input *input = &tracer->sequence->input;
    size_t count = input->size.count, mark = amount_mark();
    if (count > MOST_JOBS_AS_A_WHOLE)
        return too_long;
    tracer->kinds[0] = TERM_SIZE;
    tracer->kinds[1] = TERM_RELEASE;
    tracer->of_first_kind = count;
    tracer->slack = tracer->most_slack;
    tape_start(&tracer->tape, TAPE_MEMORY);
    Amount *size = variables_of(&input->size), *release = variables_of(&input->release);
    Outcome outcome = {.machine = NEW(int, count), .start = release ? NEW(Amount, count) : NULL};
    Error failure;
    bool played = player_play(&tracer->player, &(Feed){count, size, release, tracer->setting},
                              &outcome, &failure) &&
                  !outcome.unlisted;
    tape_stop();
    if (played && !tracer->tape.overflowed)
        read_tape(tracer, 0, MOST_IN_ALL);
    amount_release(mark);
    free(size);
    free(release);
    free(outcome.machine);
    free(outcome.start);
    return !played                   ? "the algorithm failed while it was traced"
           : tracer->tape.overflowed ? too_long
                                     : NULL;
}

void tight_find(Comparisons *found, const Algorithm *algorithm, const Sequence *sequence) {
    const Problem *problem = &sequence->problem;
    if (algorithm->traits & ALGO_UNTRACED || sequence->online_kind == ONLINE_ESTIMATE) {
        found->obstacle = "this algorithm's comparisons cannot be traced";
        return;
    }
    Tracer tracer = {found, sequence, .most_slack = tightness * mpq_get_d(sequence->offline.value)};
    tracer.slowest = tracer.fastest = 1;
    if (problem->speeds.count) {
        tracer.speed = NEW(Amount, problem->speeds.count);
        tracer.slowest = mpq_get_d(numbers_extreme(&problem->speeds, -1));
        tracer.fastest = mpq_get_d(numbers_extreme(&problem->speeds, 1));
    }
    for (size_t i = 0; i < problem->speeds.count; i++)
        tracer.speed[i] = amount_borrow(problem->speeds.at[i]);
    tracer.setting = (Setting){.speed = tracer.speed,
                               .known_opt = amount_borrow(problem->known_opt),
                               .known_sum = amount_borrow(problem->known_sum)};
    bool by_job = algorithm_is_memoryless(algorithm) &&
                  !(algorithm->traits & (ALGO_MIXTURE | ALGO_PARALLEL | ALGO_OFFLINE));
    Error failure;
    if (!player_open(&tracer.player, algorithm, &failure)) {
        found->obstacle = "the algorithm could not be started again";
    } else if (!by_job || !trace_by_job(&tracer)) {
        comparisons_clear(found);
        found->obstacle = trace_whole(&tracer);
    }
    player_close(&tracer.player);
    tape_clear(&tracer.tape);
    free(tracer.speed);
}
