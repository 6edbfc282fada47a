#include "io/view/view.h"

#include "core/memory.h"
#include "io/view/names.h"

#include <inttypes.h>

static int by_release(const void *first, const void *second, void *context) {
    const Numbers *release = context;
    size_t a = *(const size_t *)first, b = *(const size_t *)second;
    int order = mpq_cmp(release->at[a], release->at[b]);
    return order ? order : (a > b) - (a < b);
}

static void move_job(Schedule *to, size_t place, const Schedule *from, size_t job) {
    if (!from->count)
        return;
    to->machine[place] = from->machine[job];
    mpq_set(to->start.at[place], from->start.at[job]);
}

static void sort_by_release(View *view, const Sequence *given) {
    Sequence *sorted = &view->sorted;
    size_t count = given->input.size.count, *order = NEW(size_t, count);
    sequence_copy(sorted, given);
    for (size_t job = 0; job < count; job++)
        order[job] = job;
    qsort_r(order, count, sizeof *order, by_release, &sorted->input.release);
    view->arrival = NEW(size_t, count);
    for (size_t place = 0; place < count; place++) {
        size_t job = order[place];
        view->arrival[job] = place;
        mpq_set(sorted->input.size.at[place], given->input.size.at[job]);
        mpq_set(sorted->input.release.at[place], given->input.release.at[job]);
        move_job(&sorted->online, place, &given->online, job);
        move_job(&sorted->offline, place, &given->offline, job);
    }
    free(order);
    view->sequence = sorted;
}

void view_init(View *view, const Sequence *sequence) {
    *view = (View){.sequence = sequence};
    sequence_init(&view->sorted);
    const Numbers *release = &sequence->input.release;
    for (size_t job = 1; job < release->count && !view->arrival; job++)
        if (mpq_cmp(release->at[job], release->at[job - 1]) < 0)
            sort_by_release(view, sequence);
    sequence = view->sequence;
    view->played = view_is_optimum(view) ? &sequence->offline : &sequence->online;
    units_of_sequence(&view->units, sequence);
    view->phases =
        phases_of(&sequence->input, view->played->machine, sequence->problem.machines, MOST_PHASES);
}

void view_clear(View *view) {
    sequence_clear(&view->sorted);
    free(view->arrival);
    units_clear(&view->units);
    free(view->phases.at);
}

size_t view_phase_of(const View *view, size_t job) {
    size_t phase = 0;
    while (phase + 1 < view->phases.count && view->phases.at[phase + 1].first <= job)
        phase++;
    return phase;
}

Words view_phase_words(const View *view, size_t phase, size_t most_entries) {
    const Input *input = &view->sequence->input;
    const Phase *at = &view->phases.at[phase];
    Words told = phase_sizes(at, &input->size, &view->units, most_entries);
    if (!input->release.count)
        return told;
    mpq_srcptr first = input->release.at[at->first];
    mpq_srcptr last = input->release.at[at->first + at->count - 1];
    words_add(&told, ", released %s %s", mpq_equal(first, last) ? "at" : "from",
              units_one(&view->units, TIME, first).text);
    if (!mpq_equal(first, last))
        words_add(&told, " to %s", units_one(&view->units, TIME, last).text);
    return told;
}

Words view_phase_entry(const View *view, size_t phase, size_t most_entries) {
    const Phase *at = &view->phases.at[phase];
    return words("job%s %s: %s", at->count > 1 ? "s" : "", phase_jobs(at).text,
                 view_phase_words(view, phase, most_entries).text);
}

Words view_title(const View *view) {
    const Sequence *sequence = view->sequence;
    if (view_is_optimum(view))
        return words(sequence->offline.optimal ? "An optimal schedule"
                                               : "A schedule, not proved optimal");
    bool is_hearsay = sequence->unreplayed && sequence->online_kind != ONLINE_SCHEDULE;
    const char *kind = is_hearsay                                  ? "Claimed ratio"
                       : sequence->online_kind == ONLINE_ESTIMATE  ? "Estimated ratio"
                       : spec_get(&sequence->algorithm, "offline") ? "Approximation ratio"
                                                                   : "Ratio";
    return name_of_bound(&sequence->ratio, &view->units, kind,
                         name_of_algorithm(&sequence->algorithm).text);
}

Words view_setting(const View *view) {
    const Sequence *sequence = view->sequence;
    const char *one = sequence->offline.optimal ? "the optimum" : "the offline value";
    return words("%s%s%s", sequence->unreplayed ? UNREPLAYED_WARNING " " : "",
                 name_of_problem(&sequence->problem, &view->units).text,
                 units_note(&view->units, one).text);
}

Words view_estimate(const View *view) {
    const Estimate *estimate = &view->sequence->estimate;
    return words("The ratio is an estimate from %" PRIu64 " samples, not a proof: with %g%% "
                 "confidence the expected %s is between $%s$ and $%s$.",
                 estimate->samples, 100 * estimate->confidence,
                 objective_name(view->sequence->problem.objective),
                 units_write(&view->units, TIME, estimate->low, VALUE_DIGITS).text,
                 units_write(&view->units, TIME, estimate->high, VALUE_DIGITS).text);
}
