// A1, A2 and A3 of "Online Makespan Minimization with Parallel Schedules", as algorithms.
#include "algos/builtin/parallel/family.h"
#include "core/memory.h"

// Beyond this many schedules a trace is too long to be of use.
enum { MOST_TRACED = 200 };

typedef struct {
    const Family *family;
    void *desk;
    Draft draft;
} FamilyOffice;

static bool prepare_with(Algorithm *algorithm, bool (*build)(Algorithm *, Amount, Error *),
                         Error *error) {
    size_t mark = amount_mark();
    Amount epsilon;
    bool built = family_epsilon(algorithm, &epsilon, error) && build(algorithm, epsilon, error);
    amount_release(mark);
    algorithm->schedules = ((const Family *)algorithm->rule)->members;
    if (algorithm->schedules > MOST_TRACED)
        algorithm->traits |= ALGO_UNTRACED;
    return built;
}

static bool a3_prepare(Algorithm *algorithm, Amount epsilon, Error *error) {
    double least = a2_least_machines(epsilon);
    if (algorithm->problem.machines < least)
        return a1_prepare(algorithm, factor_value(factor_of(1, 3)), error) ||
               FAIL_AT(error, "on fewer than %.0f machines ps-a3 runs A1 with eps = 1/3", least);
    spec_set(&algorithm->spec, "keep", "all");
    return a2_prepare(algorithm, epsilon, error);
}

static bool prepare_a1(Algorithm *algorithm, Error *error) {
    return prepare_with(algorithm, a1_prepare, error);
}

static bool prepare_a2(Algorithm *algorithm, Error *error) {
    return prepare_with(algorithm, a2_prepare, error);
}

static bool prepare_a3(Algorithm *algorithm, Error *error) {
    return prepare_with(algorithm, a3_prepare, error);
}

static void dispose(void *rule) {
    Family *family = rule;
    if (family->plan)
        family->kind->dispose(family->plan);
}

static void *open_office(const Algorithm *algorithm, Error *error) {
    FamilyOffice *office = NEW(FamilyOffice, 1);
    office->family = algorithm->rule;
    office->desk = office->family->kind->open(office->family->plan, error);
    draft_init(&office->draft, algorithm->problem.machines);
    return office;
}

static void close_office(void *workspace) {
    FamilyOffice *office = workspace;
    office->family->kind->close(office->desk);
    draft_clear(&office->draft);
    free(office);
}

static bool play(const Algorithm *algorithm, void *workspace, const Feed *feed, Outcome *outcome,
                 Error *error) {
    FamilyOffice *office = workspace;
    const FamilyKind *kind = office->family->kind;
    Draft *draft = &office->draft;
    size_t likely = kind->load(office->desk, feed->size, feed->count, feed->setting.known_opt);
    Race race = {.feed = feed, .outcome = outcome, .machines = algorithm->problem.machines};
    for (size_t turn = 0; turn < office->family->members && !race.unbeatable; turn++) {
        size_t member = family_turn(turn, likely);
        size_t mark = amount_mark();
        if (race.found && !outcome->every && kind->hopeless &&
            kind->hopeless(office->desk, member, outcome->value)) {
            amount_release(mark);
            continue;
        }
        draft_restart(draft, feed->count);
        kind->start(office->desk, member);
        for (size_t job = 0; job < feed->count && !race_is_lost(&race, draft->makespan); job++)
            draft_put(draft, kind->assign(office->desk, job), feed->size[job]);
        race_enter(&race, draft, member, mark);
    }
    return true;
}

static bool proven_bound(const Algorithm *algorithm, mpq_t bound) {
    factor_to_mpq(bound, ((const Family *)algorithm->rule)->ratio);
    return true;
}

#define KEEP_HELP                                                                                  \
    "all of A1's guesses, or only those fitting under the optimum; by default all up to 10000"

#define FAMILY_FIELDS                                                                              \
    .traits = ALGO_PARALLEL | ALGO_NEEDS_OPT, .rule_size = sizeof(Family), .dispose = dispose,     \
    .open = open_office, .close = close_office, .play = play, .proven_bound = proven_bound

const AlgorithmType algo_ps_a1 = {
    .name = "ps-a1",
    .summary = "one schedule for each guess of how many jobs of each size class will come",
    .source = "Parallel Schedules, Theorem 2",
    .guarantee = "1+eps",
    .parameters = (const Parameter[]){{"eps", "1", "the accuracy"}, {"keep", NULL, KEEP_HELP}, {0}},
    .prepare = prepare_a1,
    FAMILY_FIELDS,
};

const AlgorithmType algo_ps_a2 = {
    .name = "ps-a2",
    .summary = "a constant number of target configurations and a reserve; from 256 machines",
    .source = "Parallel Schedules, Theorem 3",
    .guarantee = "4/3+eps",
    .parameters = (const Parameter[]){{"eps", "1", "the accuracy"}, {0}},
    .prepare = prepare_a2,
    FAMILY_FIELDS,
};

const AlgorithmType algo_ps_a3 = {
    .name = "ps-a3",
    .summary = "ps-a2 if there are machines enough for it; else ps-a1 with eps = 1/3",
    .source = "Parallel Schedules, Corollary 1",
    .guarantee = "4/3+eps",
    .parameters = (const Parameter[]){{"eps", "1", "the accuracy"}, {"keep", NULL, KEEP_HELP}, {0}},
    .prepare = prepare_a3,
    FAMILY_FIELDS,
};
