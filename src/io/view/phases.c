#include "io/view/phases.h"

#include "core/memory.h"

#include <math.h>

enum { LONGEST_ROUND = 16, LEAST_ROUNDS = 3, LEAST_STEADY = 3, MOST_IN_A_LOOSE_LAYER = 24 };
enum { NEGLIGIBLE = 500, NOISE = 100 }; // one job in so many: of all, and of the phase before

// Sizes are compared by their logarithms, which no size can overflow.
static const double same_size = 1e-6, same_factor = 1e-4, small_step = 0.01;
static const double largest_step = 0.27, largest_jump = 5; // 30%, and times the steps before it

// Jobs of one size and one release time.
typedef struct {
    size_t first, count;
    double level;
} Run;

typedef struct {
    Run *runs; // one more than there are, to end the last
    size_t count;
    size_t end; // of the runs that may join the one in hand
    const int *machine;
    size_t machines;
} Cutter;

static double level_of(const mpq_t size) {
    long above, below;
    double top = mpz_get_d_2exp(&above, mpq_numref(size));
    double bottom = mpz_get_d_2exp(&below, mpq_denref(size));
    return top > 0 ? log(top / bottom) + (double)(above - below) * M_LN2 : -1e6;
}

static bool is_released_later(const Input *input, size_t job) {
    return job && input->release.count &&
           !mpq_equal(input->release.at[job], input->release.at[job - 1]);
}

static void list_runs(Cutter *cutter, const Input *input) {
    Run *runs = cutter->runs = NEW(Run, input->size.count + 1);
    for (size_t job = 0; job < input->size.count; job++) {
        double level = level_of(input->size.at[job]);
        if (!job || fabs(level - runs[cutter->count - 1].level) > same_size ||
            is_released_later(input, job))
            runs[cutter->count++] = (Run){job, 0, level};
        runs[cutter->count - 1].count++;
    }
    runs[cutter->count].first = input->size.count;
}

// Each of these returns how many runs from `at` on have its shape, or 0.

static size_t rounds_from(const Cutter *cutter, size_t at, size_t *period) {
    const Run *runs = cutter->runs + at;
    size_t left = cutter->end - at, longest = 0;
    for (size_t trial = 1; trial <= LONGEST_ROUND && trial * LEAST_ROUNDS <= left; trial++) {
        double factor = runs[trial].level - runs[0].level;
        size_t length = trial;
        while (length < left && runs[length].count == runs[length - trial].count &&
               fabs(runs[length].level - runs[length - trial].level - factor) <=
                   same_factor * fabs(factor) + 1e-9)
            length++;
        length -= length % trial;
        if (length >= trial * LEAST_ROUNDS && length > longest) {
            longest = length;
            *period = trial;
        }
    }
    return longest;
}

static double step_to(const Run *run, double base) {
    return exp(run->level - base) - exp(run[-1].level - base);
}

// A run that could fill a layer is a phase of its own.
static size_t steady_from(const Cutter *cutter, size_t at) {
    const Run *runs = cutter->runs + at;
    size_t left = cutter->end - at, length = 1;
    if (left < LEAST_STEADY || runs[0].count >= MAX(cutter->machines, 3))
        return 0;
    double first = step_to(runs + 1, runs->level), second = step_to(runs + 2, runs->level);
    double largest = MAX(fabs(first), fabs(second));
    bool even = fabs(first - second) <= same_factor * largest;
    for (; length < left && runs[length].count < MAX(cutter->machines, 3); length++) {
        double step = step_to(runs + length, runs->level);
        even &= fabs(step - first) <= same_factor * largest;
        if (!(step * first > 0) || fabs(step) > largest_jump * largest ||
            (!even && fabs(runs[length].level - runs[length - 1].level) > largest_step))
            break;
        largest = MAX(largest, fabs(step));
    }
    return length >= LEAST_STEADY && fabs(first) <= largest_jump * fabs(second) ? length : 0;
}

static bool take_a_machine_each(const int *machine, size_t machines) {
    bool *taken = NEW(bool, machines);
    size_t job = 0;
    while (job < machines && machine[job] >= 0 && !taken[machine[job]])
        taken[machine[job++]] = true;
    free(taken);
    return job == machines;
}

// A wide layer whose sizes go up and down is better told by its parts.
static size_t layer_from(const Cutter *cutter, size_t at) {
    const Run *runs = cutter->runs + at;
    size_t machines = cutter->machines, length = 0, falls = 0;
    if (machines < 3 || runs->first % machines)
        return 0;
    for (; at + length < cutter->end && runs[length].first < runs->first + machines; length++)
        falls += length && runs[length].level < runs[length - 1].level;
    bool is_layer = length > 1 && runs[length].first == runs->first + machines &&
                    (machines <= MOST_IN_A_LOOSE_LAYER || !falls || falls == length - 1);
    return is_layer && take_a_machine_each(cutter->machine + runs->first, machines) ? length : 0;
}

// Moves *at past the phase.
static Phase next_phase(const Cutter *cutter, size_t *at) {
    const Run *runs = cutter->runs + *at;
    size_t period = 0, rounds = rounds_from(cutter, *at, &period);
    size_t layer = layer_from(cutter, *at), steady = layer ? 0 : steady_from(cutter, *at);
    size_t length = MAX(MAX(rounds, 1), MAX(layer, steady));
    PhaseShape shape = length == 1        ? PHASE_EQUAL
                       : length == rounds ? PHASE_ROUNDS
                       : layer            ? PHASE_LAYER
                                          : PHASE_STEADY;
    *at += length;
    return (Phase){shape, runs->first, runs[length].first - runs->first,
                   runs[period].first - runs->first};
}

// Joins neighbours that are mixed or have at most `small` jobs, but not the last phase, until only
// `enough` are left.
static void gather(Phases *phases, size_t small, size_t enough) {
    size_t kept = 1;
    for (size_t i = 1; i < phases->count; i++) {
        Phase *before = &phases->at[kept - 1], *phase = &phases->at[i];
        bool joins = i + 1 < phases->count && kept + phases->count - i > enough &&
                     (before->shape == PHASE_MIXED || before->count <= small) &&
                     (phase->shape == PHASE_MIXED || phase->count <= small);
        if (joins)
            *before = (Phase){PHASE_MIXED, before->first, before->count + phase->count, 0};
        else
            phases->at[kept++] = *phase;
    }
    phases->count = kept;
}

Phases phases_of(const Input *input, const int *machine, int machines, size_t most) {
    Cutter cutter = {.machine = machine, .machines = (size_t)machines};
    list_runs(&cutter, input);
    Phases phases = {NEW(Phase, cutter.count), 0};
    // A last job that stands alone is the blow that the rest prepares.
    size_t last = cutter.count - (cutter.count && cutter.runs[cutter.count - 1].count == 1);
    for (size_t at = 0; at < cutter.count;) {
        if (at == cutter.end)
            for (cutter.end++; cutter.end < last; cutter.end++)
                if (is_released_later(input, cutter.runs[cutter.end].first))
                    break;
        bool carries_on =
            at && at < last && fabs(cutter.runs[at].level - cutter.runs[at - 1].level) < small_step;
        Phase phase = next_phase(&cutter, &at),
              *before = phases.at + phases.count - (phases.count > 0);
        if (carries_on && before->shape == PHASE_STEADY && phase.count * NOISE < before->count)
            before->count += phase.count;
        else
            phases.at[phases.count++] = phase;
    }
    if (cutter.count > most)
        gather(&phases, 1, 0);
    free(cutter.runs);
    // Among very many phases the short ones are chance, and none of them is kept.
    for (size_t small = MAX(input->size.count / NEGLIGIBLE, 1); phases.count > most; small *= 2)
        gather(&phases, small, phases.count > 3 * most ? 0 : most);
    return phases;
}
