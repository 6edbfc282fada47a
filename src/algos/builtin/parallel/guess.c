// A*: a family that needs the optimum, run for h guesses of it at once. A guess is raised when all
// its members have failed, and then ignores the jobs before. So its life is a series of eras that
// do not depend on one another: first all eras are found, and then each schedule is played alone.
#include "algos/builtin/member.h"
#include "algos/builtin/parallel/family.h"
#include "algos/heap.h"

#include <math.h>

enum { MOST_GUESSES = 2000, MOST_GUESSED_SCHEDULES = 10 * MOST_SCHEDULES };

// Between these, rounding up changes a number little and leaves it a machine integer.
static const double LEAST_TIDIED = 1e4, MOST_TIDIED = 1e15;

typedef struct {
    Algorithm *inner;
    Family family;
    size_t guesses; // h
    Amount growth;  // from one guess to the next
    Factor ratio;
} Ladder;

typedef struct {
    size_t guess; // which of the h
    Amount optimum, limit;
    size_t first, last; // its jobs; the last is the first of the next era too
    size_t horizon;     // the first job that is too much for this optimum: condition (iii)
    size_t death;       // the job by which every member has failed, or the count of jobs
    size_t likely, next;
    void *desk; // outlives the era, for the next input
} Era;

typedef struct {
    const Ladder *rule;
    int machines;
    const Feed *feed;
    Era *eras; // the first h are the first era of each guess
    size_t era_count, desk_count, era_room;
    size_t *current;  // the era of each guess
    Draft own, whole; // an era's view of a schedule, and the schedule
    Heap fallback;
} LadderOffice;

static bool derive(Algorithm *algorithm, Amount epsilon, Error *error) {
    Ladder *rule = algorithm->rule;
    Amount rho = factor_value(rule->family.ratio);
    Amount growth = amount_add(AMOUNT_ONE, amount_div(epsilon, amount_times(rho, 3)));
    Amount span = amount_add(AMOUNT_ONE, amount_div(amount_times(rho, 6), epsilon));
    double about = log(amount_to_double(span)) / log(amount_to_double(growth));
    if (about > MOST_GUESSES || about * (double)rule->family.members > MOST_GUESSED_SCHEDULES)
        return FAIL(error,
                    "ps-guess has %.0f guesses times %zu schedules here, too many; raise eps",
                    ceil(about), rule->family.members);
    for (Amount power = AMOUNT_ONE; amount_lt(power, span); rule->guesses++)
        power = amount_mul(power, growth);
    rule->growth = algorithm_constant(algorithm, growth);
    rule->ratio = algorithm_factor(algorithm, amount_add(rho, epsilon));
    algorithm->schedules = rule->guesses * rule->family.members;
    return true;
}

static bool hire(Algorithm *algorithm, Error *error) {
    Ladder *rule = algorithm->rule;
    char *text = member_unbracket(spec_get(&algorithm->spec, "of"));
    rule->inner = member_new(algorithm, text, &algorithm->problem, error);
    free(text);
    if (!rule->inner)
        return false;
    if (!family_of(rule->inner, &rule->family))
        return FAIL(error,
                    "ps-guess wraps an algorithm with a makespan ratio for a known optimum, such "
                    "as ps-a1, ps-a2, ps-a3 or azar-regev, not %s",
                    rule->inner->type->name);
    char *spelled = spec_text(&rule->inner->spec);
    text = format_text("[%s]", spelled);
    spec_set(&algorithm->spec, "of", text);
    free(text);
    free(spelled);
    return true;
}

static bool prepare(Algorithm *algorithm, Error *error) {
    size_t mark = amount_mark();
    Amount epsilon;
    bool valid = family_epsilon(algorithm, &epsilon, error) && hire(algorithm, error) &&
                 derive(algorithm, epsilon, error);
    amount_release(mark);
    return valid;
}

static void dispose(void *rule) {
    algorithm_free(((Ladder *)rule)->inner);
}

static void *open_office(const Algorithm *algorithm, Error *error) {
    LadderOffice *office = NEW(LadderOffice, 1);
    office->rule = algorithm->rule;
    office->machines = algorithm->problem.machines;
    office->current = NEW(size_t, office->rule->guesses);
    draft_init(&office->own, office->machines);
    draft_init(&office->whole, office->machines);
    return office;
}

static void close_office(void *workspace) {
    LadderOffice *office = workspace;
    for (size_t i = 0; i < office->desk_count; i++)
        office->rule->family.kind->close(office->eras[i].desk);
    free(office->eras);
    free(office->current);
    free(office->fallback.at);
    draft_clear(&office->own);
    draft_clear(&office->whole);
    free(office);
}

// The member's machine for the next job of the era, or -1 if it fails there.
static int propose(LadderOffice *office, const Era *era, size_t job) {
    if (job >= era->horizon)
        return -1;
    int machine = office->rule->family.kind->assign(era->desk, job - era->first);
    Amount load = amount_add(office->own.load[machine], office->feed->size[job]);
    return amount_le(load, era->limit) ? machine : -1;
}

static void begin(LadderOffice *office, const Era *era, size_t member) {
    draft_restart(&office->own, office->feed->count);
    office->rule->family.kind->start(era->desk, member);
}

static size_t failure_of(LadderOffice *office, const Era *era, size_t member) {
    size_t mark = amount_mark();
    begin(office, era, member);
    size_t job = era->first;
    for (int machine; (machine = propose(office, era, job)) >= 0; job++)
        draft_put(&office->own, machine, office->feed->size[job]);
    amount_release(mark);
    return job;
}

// While a search is guessing, a large number may as well be whole, which keeps it out of GMP.
static Amount tidy(const LadderOffice *office, Amount value) {
    if (!office->feed->setting.rough || amount_is_small(value))
        return value;
    double rough = amount_to_double(value);
    return rough >= LEAST_TIDIED && rough < MOST_TIDIED ? amount_of((int64_t)ceil(rough)) : value;
}

static bool open_era(LadderOffice *office, size_t guess, Amount optimum, size_t first,
                     Error *error) {
    const Family *family = &office->rule->family;
    const Feed *feed = office->feed;
    size_t index = office->era_count++;
    if (index == office->desk_count) {
        office->eras = reserve(office->eras, &office->era_room, index + 1, sizeof(Era));
        office->eras[index].desk = family->kind->open(family->plan, error);
        if (!office->eras[index].desk)
            return false;
        office->desk_count++;
    }
    Era *era = &office->eras[index];
    Amount limit =
        amount_div(amount_mul(optimum, family->ratio.numerator), family->ratio.denominator);
    *era = (Era){guess, optimum, tidy(office, limit), first, feed->count - 1,
                 first, first,   .desk = era->desk};
    Amount room = amount_times(optimum, office->machines);
    for (Amount total = AMOUNT_ZERO; era->horizon < feed->count; era->horizon++) {
        total = amount_add(total, feed->size[era->horizon]);
        if (amount_lt(room, total) || amount_lt(optimum, feed->size[era->horizon]))
            break;
    }
    era->likely = family->kind->load(era->desk, feed->size + first, era->horizon - first, optimum);
    for (size_t turn = 0; turn < family->members && era->death < era->horizon; turn++) {
        size_t failure = failure_of(office, era, family_turn(turn, era->likely));
        era->death = MAX(era->death, failure);
    }
    office->current[guess] = index;
    return true;
}

// The guesses ascend round a ring from `*lowest`, since a raised one passes all the others.
static bool find_eras(LadderOffice *office, size_t *lowest, Error *error) {
    const Feed *feed = office->feed;
    size_t h = office->rule->guesses;
    office->era_count = 0;
    Amount highest = feed->size[0];
    for (size_t guess = 0; guess < h; guess++) {
        if (guess > 0)
            highest = tidy(office, amount_mul(highest, office->rule->growth));
        if (!open_era(office, guess, highest, 0, error))
            return false;
    }
    Amount total = AMOUNT_ZERO;
    for (size_t job = 0; job < feed->count; job++) {
        total = amount_add(total, feed->size[job]);
        size_t raised = h;
        while (raised > 0 && office->eras[office->current[(*lowest + raised - 1) % h]].death > job)
            raised--;
        if (raised > 0)
            highest = amount_max(amount_max(highest, feed->size[job]),
                                 amount_div(total, amount_of(office->machines)));
        for (; raised > 0; raised--, *lowest = (*lowest + 1) % h) {
            Era *old = &office->eras[office->current[*lowest]];
            old->last = job;
            old->next = office->era_count;
            highest = tidy(office, amount_mul(highest, office->rule->growth));
            if (!open_era(office, *lowest, highest, job, error))
                return false;
        }
    }
    return true;
}

// After a failure each job goes to the machine that is least loaded within the era.
static int fall_back(LadderOffice *office, Amount job) {
    for (size_t i = office->fallback.count; i < (size_t)office->machines; i++)
        heap_push(&office->fallback, office->own.load[i], i);
    return (int)heap_raise_top(&office->fallback, job);
}

// The job that opens a later era is placed already. Two machines swap names, so that it lies where
// the member would have put it.
static void play_era(LadderOffice *office, const Era *era, size_t member, const Race *race) {
    Draft *whole = &office->whole;
    begin(office, era, member);
    office->fallback.count = 0;
    int wanted = 0;
    int actual = 0;
    for (size_t job = era->first; job <= era->last && !race_is_lost(race, whole->makespan); job++) {
        Amount size = office->feed->size[job];
        int machine = office->fallback.count > 0 ? -1 : propose(office, era, job);
        if (machine < 0)
            machine = fall_back(office, size);
        else
            draft_put(&office->own, machine, size);
        if (job < whole->placed) {
            wanted = machine;
            actual = whole->machine[job];
        } else if (machine == wanted || machine == actual)
            draft_put(whole, wanted + actual - machine, size);
        else
            draft_put(whole, machine, size);
    }
}

static bool play(const Algorithm *algorithm, void *workspace, const Feed *feed, Outcome *outcome,
                 Error *error) {
    LadderOffice *office = workspace;
    size_t h = office->rule->guesses;
    size_t members = office->rule->family.members;
    office->feed = feed;
    outcome->value = AMOUNT_ZERO;
    size_t lowest = 0;
    if (feed->count == 0)
        return true;
    if (!find_eras(office, &lowest, error))
        return false;
    Race race = {.feed = feed, .outcome = outcome, .machines = office->machines};
    for (size_t turn = 0; turn < h * members && !race.unbeatable; turn++) {
        size_t guess = (lowest + turn / members) % h;
        size_t member = family_turn(turn % members, office->eras[office->current[guess]].likely);
        size_t mark = amount_mark();
        draft_restart(&office->whole, feed->count);
        size_t era = guess;
        do {
            play_era(office, &office->eras[era], member, &race);
            era = office->eras[era].next;
        } while (era > 0 && !race_is_lost(&race, office->whole.makespan));
        race_enter(&race, &office->whole, guess * members + member, mark);
    }
    return true;
}

static bool proven_bound(const Algorithm *algorithm, mpq_t bound) {
    factor_to_mpq(bound, ((const Ladder *)algorithm->rule)->ratio);
    return true;
}

const AlgorithmType algo_ps_guess = {
    .name = "ps-guess",
    .summary = "an algorithm that needs the optimum, run for a ladder of guesses at once",
    .source = "Parallel Schedules, Theorem 1",
    .guarantee = "that algorithm's, plus eps",
    .traits = ALGO_PARALLEL | ALGO_UNTRACED,
    .parameters = (const Parameter[]){{"eps", "1", "the accuracy"},
                                      {"of", "ps-a1", "the algorithm, such as [ps-a1:eps=1/2]"},
                                      {0}},
    .rule_size = sizeof(Ladder),
    .prepare = prepare,
    .dispose = dispose,
    .open = open_office,
    .close = close_office,
    .play = play,
    .proven_bound = proven_bound,
};
