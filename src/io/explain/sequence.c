#include "io/explain/guess.h"
#include "io/explain/parts.h"

#include <string.h>

static Words value_of(const View *view, const Schedule *schedule) {
    return words("$%s$", units_write(&view->units, TIME, schedule->value, VALUE_DIGITS).text);
}

static Words tell_values(const View *view) {
    const Sequence *sequence = view->sequence;
    const char *objective = objective_name(sequence->problem.objective);
    Words jobs = words_count(sequence->input.size.count, "job");
    Words offline = value_of(view, &sequence->offline);
    if (view_is_optimum(view))
        return words("On %s the %s is %s.", jobs.text, objective, offline.text);
    static const char *const senses[] = {
        [ONLINE_SCHEDULE] = "", [ONLINE_EXPECTATION] = "expected ", [ONLINE_ESTIMATE] = "mean "};
    Words told = words("On %s the algorithm's %s%s is %s, where %s %s.", jobs.text,
                       senses[sequence->online_kind], objective, value_of(view, view->played).text,
                       sequence->offline.optimal ? "the optimum is" : "an offline schedule has",
                       offline.text);
    if (sequence->unreplayed && sequence->online_kind != ONLINE_SCHEDULE)
        words_add(&told, " Nothing in the file bears out that value.");
    if (sequence->online_kind == ONLINE_ESTIMATE)
        words_add(&told, " %s", view_estimate(view).text);
    if (sequence->online_kind != ONLINE_SCHEDULE)
        words_add(&told, " The places and loads below are those of one outcome.");
    else if (sequence->problem.schedules > 1)
        words_add(&told, " The places and loads below are those of its best schedule.");
    else if (spec_get(&sequence->algorithm, "offline"))
        words_add(&told, " It sees every job before it places any.");
    return told;
}

// A decimal that reads the same as the ratio's own would not show that the limit is higher.
static Words tell_approach(const View *view, const Ratio *limit) {
    const Ratio *ratio = &view->sequence->ratio;
    Words form = units_of_ratio(&view->units, limit), own = units_of_ratio(&view->units, ratio);
    if (limit->infinite)
        return words("the ratio $%s$", form.text);
    mpq_t gap;
    mpq_init(gap);
    mpq_sub(gap, limit->value, ratio->value);
    Words more = maths_of(gap, 5);
    mpq_clear(gap);
    char *equals = strstr(form.text, " = "), *own_equals = strstr(own.text, " = ");
    if (!strcmp(equals ? equals + 3 : form.text, own_equals ? own_equals + 3 : own.text))
        *(equals ? equals : form.text) = '\0';
    return *form.text ? words("the ratio $%s$, which is $%s$ more", form.text, more.text)
                      : words("a ratio that is $%s$ more", more.text);
}

// The limit has more good digits than the ratio, and a guess needs no checked number.
static void tell_limit(Document *document, const View *view, const Ratio *limit) {
    const Sequence *sequence = view->sequence;
    bool stated = limit->infinite || mpq_sgn(limit->value);
    Words told = {""};
    if (stated)
        told = words(" Such inputs approach %s; that is not checked.",
                     tell_approach(view, limit).text);
    Words guess = guess_words(stated ? limit : &sequence->ratio);
    if (*guess.text && sequence->online_kind != ONLINE_ESTIMATE)
        words_add(&told, " %s", guess.text);
    if (*told.text)
        document_paragraph(document, told.text + 1);
}

void explain_sequence(Document *document, const Sequence *sequence, const Ratio *limit,
                      const Comparisons *tight) {
    View view;
    view_init(&view, sequence);
    document_title(document, view_title(&view).text);
    document_paragraph(
        document,
        words("%s %s " CUT_OFF_NOTE, view_setting(&view).text, tell_values(&view).text).text);
    if (!view_is_optimum(&view))
        tell_limit(document, &view, limit);
    if (sequence->input.size.count) {
        explain_phases(document, &view, tight);
        explain_ending(document, &view);
    }
    if (!view_is_optimum(&view) && sequence->input.size.count)
        explain_comparisons(document, &view, tight);
    view_clear(&view);
}
