// How a sequence ends: the machine that decides, and how the offline schedule does better.
#include "io/explain/parts.h"

#include "core/memory.h"

#include <string.h>

enum { MOST_LISTED = 30, MOST_PATTERNS = 5 }; // jobs; sets of phases

static Words time_of(const View *view, const mpq_t time) {
    return units_one(&view->units, TIME, time);
}

// "$1$ from A, $2$ from B"
static Words tell_contents(const View *view, int machine) {
    Words told = {""};
    mpq_t sum;
    mpq_init(sum);
    for (size_t i = 0; i < view->phases.count; i++) {
        const Phase *phase = &view->phases.at[i];
        mpq_set_ui(sum, 0, 1);
        for (size_t job = phase->first; job < phase->first + phase->count; job++)
            if (view->played->machine[job] == machine)
                mpq_add(sum, sum, view->sequence->input.size.at[job]);
        if (mpq_sgn(sum))
            words_add(&told, "%s%s from %c", *told.text ? ", " : "",
                      units_one(&view->units, SIZE, sum).text, phase_letter(i));
    }
    mpq_clear(sum);
    return *told.text ? told : words("no job");
}

// Whether the last job would have made the makespan at least as large on any other machine.
static bool is_forced(const View *view, const Numbers *finish) {
    const Sequence *sequence = view->sequence;
    size_t last = sequence->input.size.count - 1;
    int chosen = view->played->machine[last];
    bool forced = sequence->problem.objective == MAKESPAN && !sequence->problem.realtime &&
                  !view_is_optimum(view) && mpq_equal(finish->at[chosen], view->played->value);
    mpq_t end;
    mpq_init(end);
    for (int i = 0; forced && i < sequence->problem.machines; i++) {
        mpq_set(end, sequence->input.size.at[last]);
        if (sequence->problem.speeds.count)
            mpq_div(end, end, sequence->problem.speeds.at[i]);
        mpq_add(end, end, finish->at[i]);
        forced = i == chosen || mpq_cmp(end, finish->at[chosen]) >= 0;
    }
    mpq_clear(end);
    return forced;
}

static Words tell_deciding(const View *view) {
    const Sequence *sequence = view->sequence;
    const Problem *problem = &sequence->problem;
    Numbers finish = {0};
    schedule_finish_times(&finish, view->played, problem, &sequence->input);
    mpq_srcptr worst = numbers_extreme(&finish, problem->objective == MAKESPAN ? 1 : -1);
    int machine = view->played->machine[sequence->input.size.count - 1];
    machine = mpq_equal(finish.at[machine], worst) ? machine : (int)(worst - finish.at[0]);
    Words told = words("Machine %d", machine);
    if (problem->speeds.count)
        words_add(&told, ", of speed %s,",
                  units_one(&view->units, SPEED, problem->speeds.at[machine]).text);
    words_add(&told, " ends %s, at %s, with %s.", problem->objective == MAKESPAN ? "last" : "first",
              time_of(view, worst).text, tell_contents(view, machine).text);
    if (is_forced(view, &finish))
        words_add(&told, " By then no other machine would have been better for the last job.");
    numbers_clear(&finish);
    return told;
}

static Words tell_machine(const View *view, int machine) {
    const Sequence *sequence = view->sequence;
    Numbers held = {0};
    for (size_t job = 0; job < sequence->offline.count; job++)
        if (sequence->offline.machine[job] == machine)
            numbers_append(&held, sequence->input.size.at[job]);
    numbers_sort(&held);
    Words sum = words("{%s}", units_list(&view->units, SIZE, &held, MOST_LISTED).text);
    numbers_clear(&held);
    if (sequence->problem.speeds.count)
        words_add(&sum, " at speed %s",
                  units_one(&view->units, SPEED, sequence->problem.speeds.at[machine]).text);
    return sum;
}

// For few jobs. Machines that hold the same are told once.
static Words tell_packing(const View *view) {
    const Schedule *offline = &view->sequence->offline;
    Words *held = NEW(Words, offline->count), told = {""};
    for (size_t job = 0; job < offline->count; job++) {
        size_t first = 0;
        while (offline->machine[first] != offline->machine[job])
            first++;
        if (first == job)
            held[job] = tell_machine(view, offline->machine[job]);
    }
    for (size_t i = 0; i < offline->count; i++) {
        size_t times = 1;
        for (size_t k = i + 1; *held[i].text && k < offline->count; k++)
            if (!strcmp(held[i].text, held[k].text)) {
                *held[k].text = '\0';
                times++;
            }
        if (*held[i].text)
            words_add(&told, "%s%s%s", *told.text ? ", " : "They hold ", held[i].text,
                      times > 1 ? words(" on %zu machines", times).text : "");
    }
    free(held);
    words_add(&told, ".");
    return told;
}

// For many jobs: the sets of phases that share a machine most often.
static Words tell_patterns(const View *view) {
    const Sequence *sequence = view->sequence;
    size_t machines = (size_t)sequence->problem.machines, times[1 << MOST_PHASES] = {0};
    unsigned *holds = NEW(unsigned, machines);
    for (size_t job = 0; job < sequence->offline.count; job++)
        holds[sequence->offline.machine[job]] |= 1U << view_phase_of(view, job);
    for (size_t i = 0; i < machines; i++)
        times[holds[i]]++;
    free(holds);
    Words told = {"They hold jobs of the phases"};
    machines -= times[0];
    times[0] = 0;
    for (size_t listed = 0; machines && listed < MOST_PATTERNS; listed++) {
        size_t most = 0;
        for (size_t set = 1; set < LENGTH(times); set++)
            most = times[set] > times[most] ? set : most;
        words_add(&told, "%s ", listed ? "," : "");
        for (size_t phase = 0, shown = 0; phase < MOST_PHASES; phase++)
            if (most >> phase & 1)
                words_add(&told, "%s%c", shown++ ? "+" : "", phase_letter(phase));
        words_add(&told, " (%s)",
                  listed ? words("%zu", times[most]).text
                         : words_count(times[most], "machine").text);
        machines -= times[most];
        times[most] = 0;
    }
    words_add(&told, "%s.", machines ? words(", and others (%zu)", machines).text : "");
    return told;
}

static Words tell_offline(const View *view) {
    const Sequence *sequence = view->sequence;
    Numbers finish = {0};
    schedule_finish_times(&finish, &sequence->offline, &sequence->problem, &sequence->input);
    size_t full = 0;
    for (size_t i = 0; i < finish.count; i++)
        full += mpq_equal(finish.at[i], sequence->offline.value) != 0;
    const Units *units = &view->units;
    Words told = words("%s machines end %s", view_is_optimum(view) ? "The" : "Offline the",
                       full == finish.count ? "together at " : "between ");
    if (full < finish.count)
        words_add(&told, "%s and ", units_one(units, TIME, numbers_extreme(&finish, -1)).text);
    words_add(&told, "%s", units_one(units, TIME, numbers_extreme(&finish, 1)).text);
    if (full < finish.count)
        words_add(&told, ", with %s at %s", words_count(full, "machine").text,
                  time_of(view, sequence->offline.value).text);
    numbers_clear(&finish);
    words_add(&told, ". %s",
              (sequence->offline.count <= MOST_LISTED ? tell_packing : tell_patterns)(view).text);
    return told;
}

// The best of the bounds that need no search. Returns its reason.
static const char *simple_bound(mpq_t bound, const Sequence *sequence) {
    const Problem *problem = &sequence->problem;
    const Input *input = &sequence->input;
    const char *reason =
        problem->speeds.count ? "the total work over the total speed" : "the mean load";
    mpq_t other;
    mpq_init(other);
    numbers_sum(other, &problem->speeds);
    if (!problem->speeds.count)
        mpq_set_si(other, problem->machines, 1);
    numbers_sum(bound, &input->size);
    mpq_div(bound, bound, other);
    mpq_set_ui(other, 0, 1);
    numbers_refine_unit(other, &input->size);
    if (!problem->speeds.count && !problem->realtime && mpq_sgn(other)) {
        mpq_div(bound, bound, other);
        reason =
            rational_is_whole(bound) ? reason : "the mean load, rounded to the sizes' common unit";
        rational_round(bound, problem->objective == MAKESPAN);
        mpq_mul(bound, bound, other);
    }
    for (size_t job = 0; problem->objective == MAKESPAN && job < input->size.count; job++) {
        mpq_set(other, input->size.at[job]);
        if (problem->speeds.count)
            mpq_div(other, other, numbers_extreme(&problem->speeds, 1));
        if (problem->realtime)
            mpq_add(other, other, input->release.at[job]);
        if (mpq_cmp(other, bound) > 0) {
            mpq_set(bound, other);
            reason = "the earliest end of one job alone";
        }
    }
    mpq_clear(other);
    return reason;
}

static Words tell_optimality(const View *view) {
    const Schedule *offline = &view->sequence->offline;
    mpq_t bound;
    mpq_init(bound);
    const char *reason = simple_bound(bound, view->sequence);
    Words told = words("No schedule is better, since that is %s.", reason);
    if (!mpq_equal(bound, offline->value))
        told = words("A simple bound is %s, which is %s. %s", time_of(view, bound).text, reason,
                     offline->optimal ? "A search confirms that no schedule is better."
                                      : "A better schedule may exist.");
    mpq_clear(bound);
    return told;
}

void explain_ending(Document *document, const View *view) {
    document_heading(document, view_is_optimum(view) ? "The schedule" : "The end");
    document_paragraph(document, tell_deciding(view).text);
    document_paragraph(document, tell_offline(view).text);
    if (view_is_optimum(view))
        document_paragraph(document, tell_optimality(view).text);
}
