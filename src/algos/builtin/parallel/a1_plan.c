// The schedules come from one dynamic program over all guesses, which adds a machine at a time. It
// does not use src/opt, so that a stored result is replayed alike whatever that solver becomes.
#include "algos/builtin/parallel/a1_plan.h"

#include "algos/builtin/parallel/family.h"
#include "core/memory.h"
#include "core/pcg.h"

#include <math.h>
#include <string.h>

enum { ALL_BY_DEFAULT = 10000, MOST_PATTERNS = 20000, MOST_STEPS = 60000000 };

typedef struct {
    A1Plan *plan;
    bool all;
    int most;                     // of one class in a guess
    Amount size[A1_MOST_CLASSES]; // rounded up, times the scale
    Amount capacity;              // every pattern's load is below it
} A1Planner;

void a1_plan_free(void *untyped) {
    A1Plan *plan = untyped;
    free(plan->patterns);
    free(plan->layouts);
    free(plan->guesses);
    free(plan->layout_of);
    free(plan->index);
    free(plan);
}

static int *index_slot(const A1Plan *plan, const uint16_t *guess) {
    size_t width = (size_t)plan->classes;
    uint64_t hash = 0;
    for (size_t c = 0; c < width; c++)
        hash = hash * 1000003 + guess[c];
    for (hash = scramble(hash);; hash++) {
        int *slot = &plan->index[hash & (plan->index_size - 1)];
        if (!*slot || !memcmp(plan->guesses + (*slot - 1) * width, guess, width * sizeof *guess))
            return slot;
    }
}

int a1_plan_find(const A1Plan *plan, const uint16_t *guess) {
    return *index_slot(plan, guess) - 1;
}

static int add_member(A1Plan *plan, const uint16_t *guess) {
    size_t width = (size_t)plan->classes;
    size_t member = plan->members++;
    plan->guesses = reserve(plan->guesses, &plan->guess_room, plan->members * width, sizeof *guess);
    memcpy(plan->guesses + member * width, guess, width * sizeof *guess);
    plan->layout_of = reserve(plan->layout_of, &plan->member_room, plan->members, sizeof(int));
    plan->layout_of[member] = 0;
    size_t first = member;
    if (2 * plan->members > plan->index_size) {
        free(plan->index);
        plan->index_size = MAX(64, 4 * plan->index_size);
        plan->index = NEW(int, plan->index_size);
        first = 0;
    }
    for (size_t i = first; i <= member; i++)
        *index_slot(plan, plan->guesses + i * width) = (int)i + 1;
    return (int)member;
}

static int add_layout(A1Plan *plan, int pattern, int below) {
    plan->layouts =
        reserve(plan->layouts, &plan->layout_room, plan->layout_count + 1, sizeof(Layout));
    Layout layout = {pattern, pattern > 0, below};
    if (below > 0 && plan->layouts[below].pattern == pattern)
        layout = (Layout){pattern, plan->layouts[below].repeat + 1, plan->layouts[below].below};
    plan->layouts[plan->layout_count] = layout;
    return (int)plan->layout_count++;
}

static bool list_patterns(const A1Planner *planner, Pattern pattern, int band) {
    A1Plan *plan = planner->plan;
    if (band == plan->classes) {
        plan->patterns =
            reserve(plan->patterns, &plan->pattern_room, plan->pattern_count + 1, sizeof pattern);
        plan->patterns[plan->pattern_count++] = pattern;
        return plan->pattern_count <= MOST_PATTERNS;
    }
    while (pattern.count[band] <= planner->most && amount_lt(pattern.load, planner->capacity)) {
        if (!list_patterns(planner, pattern, band + 1))
            return false;
        pattern.count[band]++;
        pattern.load = amount_add(pattern.load, planner->size[band]);
    }
    return true;
}

static int by_load(const void *a, const void *b) {
    const Pattern *first = a;
    const Pattern *second = b;
    if (!amount_eq(first->load, second->load))
        return amount_lt(first->load, second->load) ? -1 : 1;
    int band = 0;
    while (band + 1 < A1_MOST_CLASSES && first->count[band] == second->count[band])
        band++;
    return first->count[band] - second->count[band];
}

// Tries one more machine on top of a layout. The new machine is the heaviest, which loses nothing:
// an optimal schedule less its heaviest machine is no heavier than that machine.
static void grow(const A1Planner *planner, size_t member, int layout) {
    A1Plan *plan = planner->plan;
    size_t width = (size_t)plan->classes;
    for (int p = MAX(1, plan->layouts[layout].pattern); p < (int)plan->pattern_count; p++) {
        uint16_t guess[A1_MOST_CLASSES] = {0};
        bool guessed = true;
        for (size_t c = 0; c < width; c++) {
            guess[c] = (uint16_t)(plan->guesses[member * width + c] + plan->patterns[p].count[c]);
            guessed &= guess[c] <= planner->most;
        }
        if (!guessed)
            continue;
        int grown = a1_plan_find(plan, guess);
        if (grown >= 0 && plan->layouts[plan->layout_of[grown]].pattern <= p)
            continue;
        if (grown < 0)
            grown = add_member(plan, guess);
        plan->layout_of[grown] = add_layout(plan, p, layout);
    }
}

// The fitting guesses grow as a power of the machine count, with an exponent that rises towards
// the number of classes. So the last step foretells, if anything, too few.
static bool will_outgrow(const A1Plan *plan, size_t before, int machines) {
    double exponent =
        log((double)plan->members / (double)before) / log(machines / (machines - 1.0));
    return (double)plan->members * pow((double)plan->machines / machines, exponent) >
           MOST_SCHEDULES;
}

static bool lay_out(const A1Planner *planner) {
    A1Plan *plan = planner->plan;
    add_layout(plan, 0, 0);
    add_member(plan, plan->patterns[0].count);
    size_t steps = 0;
    bool small = true;
    int fresh_from = 0; // layouts from here on were made with the last machine
    for (int machine = 0; small && machine < plan->machines; machine++) {
        size_t count = plan->members;
        int *before = memcpy(NEW(int, count), plan->layout_of, count * sizeof(int));
        int fresh = fresh_from;
        fresh_from = (int)plan->layout_count;
        for (size_t member = 0; member < count; member++)
            if (before[member] >= fresh)
                steps += plan->pattern_count - (size_t)plan->layouts[before[member]].pattern;
        small = steps <= MOST_STEPS;
        for (size_t member = 0; small && member < count; member++) {
            if (before[member] >= fresh)
                grow(planner, member, before[member]);
            small = plan->members <= MOST_SCHEDULES;
        }
        if (small && machine > 0 && !planner->all)
            small = !will_outgrow(plan, count, machine + 1);
        free(before);
    }
    return small;
}

// With eps' = p/q the sizes are whole multiples of q^-(l+1).
static void set_classes(A1Planner *planner, Algorithm *algorithm, Amount half) {
    A1Plan *plan = planner->plan;
    Amount growth = amount_add(AMOUNT_ONE, half);
    Amount upper = half;
    plan->upper[0] = algorithm_factor(algorithm, upper);
    for (int c = 1; c <= plan->classes; c++) {
        upper = amount_mul(upper, growth);
        plan->upper[c] = algorithm_factor(algorithm, upper);
    }
    plan->scale = plan->upper[plan->classes].denominator;
    Amount sum = AMOUNT_ZERO;
    for (int c = 0; c < plan->classes; c++) {
        planner->size[c] = amount_mul(factor_value(plan->upper[c + 1]), plan->scale);
        sum = amount_add(sum, planner->size[c]);
    }
    // Jobs that fit under the optimum are rounded up by less than the factor 1 + eps'. And no
    // optimal schedule is a whole job above its mean load.
    Amount mean = amount_div(amount_times(sum, planner->most), amount_of(plan->machines));
    planner->capacity = planner->all ? amount_add(mean, planner->size[plan->classes - 1])
                                     : amount_mul(growth, plan->scale);
}

static int count_classes(Amount half) {
    int classes = 0;
    for (Amount upper = half; amount_lt(upper, AMOUNT_ONE); classes++)
        upper = amount_add(upper, amount_mul(upper, half));
    return classes;
}

static int most_of_a_class(int machines, Amount half) {
    Amount total = amount_of(machines);
    int most = (int)fmin(machines / amount_to_double(half) + 2, 2e9);
    while (amount_lt(total, amount_times(half, most)))
        most--;
    return most;
}

static bool read_keep(Algorithm *algorithm, double digits, bool *all, Error *error) {
    if (!spec_get(&algorithm->spec, "keep"))
        spec_set(&algorithm->spec, "keep", digits <= log10(ALL_BY_DEFAULT) ? "all" : "fitting");
    const char *keep = spec_get(&algorithm->spec, "keep");
    *all = strcmp(keep, "all") == 0;
    return *all || strcmp(keep, "fitting") == 0 ||
           FAIL(error, "%s:keep is all or fitting, not '%.60s'", algorithm->type->name, keep);
}

A1Plan *a1_plan_new(Algorithm *algorithm, Amount epsilon, Error *error) {
    int m = algorithm->problem.machines;
    Amount half = amount_div(epsilon, amount_of(2));
    double rough = amount_to_double(half);
    int classes = (int)ceil(-log(rough) / log1p(rough));
    if (classes < A1_MOST_CLASSES)
        classes = count_classes(half);
    A1Planner planner = {.most = most_of_a_class(m, half)};
    double digits = classes * log10(planner.most + 1.0);
    if (!read_keep(algorithm, digits, &planner.all, error))
        return NULL;
    // At least the guesses with one job a machine fit.
    double least = exp(lgamma(m + classes + 1.0) - lgamma(m + 1.0) - lgamma(classes + 1.0));
    A1Plan *plan = planner.plan = NEW(A1Plan, 1);
    plan->machines = m;
    plan->classes = classes;
    bool small = classes <= A1_MOST_CLASSES &&
                 (planner.all ? digits : log10(least)) <= log10(MOST_SCHEDULES);
    if (small) {
        set_classes(&planner, algorithm, half);
        small = list_patterns(&planner, (Pattern){0}, 0);
    }
    if (small) {
        qsort(plan->patterns, plan->pattern_count, sizeof(Pattern), by_load);
        for (size_t p = 0; p < plan->pattern_count; p++)
            plan->patterns[p].load = algorithm_constant(algorithm, plan->patterns[p].load);
        if (lay_out(&planner))
            return plan;
    }
    a1_plan_free(plan);
    error_set(error, "A1 has %d^%d = %.2fe%.0f schedules on %d machines, too many to keep%s",
              planner.most + 1, classes, pow(10, digits - floor(digits)), floor(digits), m,
              planner.all ? "; try keep=fitting"
                          : " even without the guesses that cannot fit; raise eps or lower m");
    return NULL;
}
