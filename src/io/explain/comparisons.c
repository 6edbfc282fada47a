// The tight comparisons as inequalities. Those that differ only in the rank of a machine are told
// once, with k for that rank.
#include "io/explain/parts.h"

#include "core/memory.h"

#include <string.h>

enum { MOST_ROWS = 8, MOST_JOBS_NAMED = 12, MOST_FORMS = 200 };

typedef struct {
    const View *view;
    const Comparison *comparison;
    const Term *pivot; // it gets the weight 1, and stands on the left
    bool general;      // its rank is written as k
} Writer;

static bool is_one_load(const Term *term) {
    return term->kind == TERM_LOAD && term->first == term->last;
}

// The load that the job would join; or else any one load, the job, or the latest job named.
static const Term *pivot_of(const Comparison *comparison) {
    const Term *end = comparison->terms + comparison->count, *job = NULL,
               *pivot = comparison->terms;
    for (const Term *term = comparison->terms; term < end; term++)
        job = term->kind == TERM_JOB ? term : job;
    int best = 0;
    for (const Term *term = comparison->terms; term < end; term++) {
        int merit = is_one_load(term) ? 3 + (job && mpq_sgn(job->weight) == mpq_sgn(term->weight))
                    : term == job     ? 2
                                      : term->kind == TERM_SIZE || term->kind == TERM_RELEASE;
        if (merit && merit >= best) {
            best = merit;
            pivot = term;
        }
    }
    return pivot;
}

static Words symbol_of(const Writer *writer, const Term *term, size_t index) {
    const View *view = writer->view;
    size_t machines = (size_t)view->sequence->problem.machines;
    if (term->kind != TERM_LOAD)
        return words("%c_{%zu}", term->kind == TERM_SIZE ? 'p' : 'r',
                     1 + (view->arrival ? view->arrival[index] : index));
    if (view->sequence->problem.speeds.count)
        return words("ℓ_{%zu}", index);
    size_t rank = writer->pivot->first;
    bool is_all = term->first == 0 && term->last + 1 == machines;
    if (!writer->general || (index == 0 && term != writer->pivot))
        return words("ℓ_{%zu}", index + 1);
    if (!is_all && index + 1 >= rank && index <= rank + 1)
        return words("ℓ_{k%s}", index == rank ? "" : index < rank ? "−1" : "+1");
    return index + 1 == machines ? words("ℓ_{m}") : words("ℓ_{%zu}", index + 1);
}

// In the view's units, and on the side where it is positive.
static void weigh(mpq_t weight, const Writer *writer, const Term *term) {
    const Units *units = &writer->view->units;
    mpq_div(weight, term->weight, writer->pivot->weight);
    mpq_abs(weight, weight);
    mpq_mul(weight, weight, units->factor[writer->pivot->kind == TERM_RELEASE ? TIME : SIZE]);
    if (term->kind != TERM_CONSTANT)
        mpq_div(weight, weight, units->factor[term->kind == TERM_RELEASE ? TIME : SIZE]);
}

// Beside the work on a related machine, a constant is a time at that machine's speed.
static Words write_constant(const Writer *writer, mpq_t constant) {
    const View *view = writer->view;
    const Numbers *speeds = &view->sequence->problem.speeds;
    if (!speeds->count || !is_one_load(writer->pivot))
        return words("$%s$", maths_of(constant, VALUE_DIGITS).text);
    size_t machine = writer->pivot->first;
    mpq_div(constant, constant, speeds->at[machine]);
    mpq_div(constant, constant, view->units.factor[SPEED]);
    return words("$%s · s_{%zu}$", maths_of(constant, VALUE_DIGITS).text, machine);
}

static Words write_term(const Writer *writer, const Term *term) {
    mpq_t weight;
    mpq_init(weight);
    weigh(weight, writer, term);
    size_t count = term->last - term->first + 1;
    Words first = symbol_of(writer, term, term->first), last = symbol_of(writer, term, term->last);
    bool is_one = !mpq_cmp_ui(weight, 1, 1);
    // All the loads below k are a mean even when there is only one.
    bool below =
        writer->general && term->kind == TERM_LOAD && !term->first && count == writer->pivot->first;
    Words body = term->kind == TERM_JOB ? words("p") : first;
    if (term->kind == TERM_LOAD && !is_one && (count > 1 || below)) {
        mpz_mul_ui(mpq_numref(weight), mpq_numref(weight), count);
        mpq_canonicalize(weight);
        body = words("mean(%s, …, %s)", first.text, below ? "ℓ_{k−1}" : last.text);
    } else if (count > 1) {
        body = words(is_one ? "%s + %s%s" : "(%s + %s%s)", first.text, count > 2 ? "… + " : "",
                     last.text);
    }
    Words factor = maths_of(weight, VALUE_DIGITS);
    Words written = term->kind == TERM_CONSTANT ? write_constant(writer, weight)
                    : !mpq_cmp_ui(weight, 1, 1) ? words("$%s$", body.text)
                                                : words("$%s · %s$", factor.text, body.text);
    mpq_clear(weight);
    return written;
}

static Words write_side(const Writer *writer, int sign) {
    Words side = {""};
    for (size_t i = 0; i < writer->comparison->count; i++)
        if (mpq_sgn(writer->comparison->terms[i].weight) == sign)
            words_add(&side, "%s%s", *side.text ? " $+$ " : "",
                      write_term(writer, &writer->comparison->terms[i]).text);
    return *side.text ? side : words("$0$");
}

static Words write_comparison(const View *view, const Comparison *comparison, bool general) {
    static const char *const relations[2][2] = {{"≥", ">"}, {"≤", "<"}};
    const Term *pivot = pivot_of(comparison);
    Writer writer = {view, comparison, pivot,
                     general && is_one_load(pivot) && !view->sequence->problem.speeds.count};
    int sign = mpq_sgn(pivot->weight);
    return words("%s $%s$ %s", write_side(&writer, sign).text,
                 relations[sign > 0][comparison->strict], write_side(&writer, -sign).text);
}

// The comparisons that are written alike.
typedef struct {
    Words text;
    const Comparison *first, *last;
    size_t jobs, lowest, highest; // the last two are values of k
    unsigned phases;
    Words named, named_with_ranks; // the first jobs
} Form;

static void count_in(Form *form, const View *view, const Comparison *comparison) {
    size_t rank = pivot_of(comparison)->first + 1, job = comparison->job;
    form->lowest = form->first ? MIN(form->lowest, rank) : rank;
    form->highest = MAX(form->highest, rank);
    form->phases |= 1U << view_phase_of(view, job);
    if ((!form->first || form->last->job != job) && form->jobs++ < MOST_JOBS_NAMED) {
        const char *comma = form->first ? ", " : "";
        words_add(&form->named, "%s%zu", comma, job + 1);
        words_add(&form->named_with_ranks, "%s%zu ($k = %zu$)", comma, job + 1, rank);
    }
    form->first = form->first ? form->first : comparison;
    form->last = comparison;
}

static size_t gather_forms(Form *forms, const View *view, const Comparisons *tight) {
    size_t count = 0;
    for (size_t i = 0; i < tight->count; i++) {
        const Comparison *at = &tight->at[i];
        // In a whole run one test is often made in both its forms, and the strict one says all.
        Comparison plain = *at;
        plain.strict &= tight->traced > 0;
        Words text = write_comparison(view, &plain, true);
        size_t form = 0;
        while (form < count && strcmp(forms[form].text.text, text.text) != 0)
            form++;
        if (form == MOST_FORMS)
            continue;
        count += form == count;
        forms[form].text = text;
        count_in(&forms[form], view, at);
        forms[form].first = at->strict && !tight->traced ? at : forms[form].first;
    }
    return count;
}

static Words tell_where(const Form *form) {
    bool varies = form->lowest < form->highest;
    if (form->jobs <= MOST_JOBS_NAMED)
        return words("job%s %s", form->jobs > 1 ? "s" : "",
                     (varies ? &form->named_with_ranks : &form->named)->text);
    Words told = words("%zu jobs, in", form->jobs);
    for (size_t phase = 0, shown = 0; phase < MOST_PHASES; phase++)
        if (form->phases >> phase & 1)
            words_add(&told, "%s %c", shown++ ? "," : "", phase_letter(phase));
    if (varies)
        words_add(&told, ", with $k$ from %zu to %zu", form->lowest, form->highest);
    return told;
}

// And then the simplest.
static int most_jobs_first(const void *first, const void *second) {
    const Form *a = first, *b = second;
    if (a->jobs != b->jobs)
        return a->jobs > b->jobs ? -1 : 1;
    if (a->first->count != b->first->count)
        return a->first->count < b->first->count ? -1 : 1;
    return (a->first > b->first) - (a->first < b->first);
}

static Words tell_notation(const View *view, const Comparisons *tight) {
    const Sequence *sequence = view->sequence;
    Words told =
        words("The algorithm found these true, with equality or by at most a millionth of the "
              "offline value%s. ",
              sequence->problem.speeds.count ? ", in time" : "");
    if (!tight->traced)
        words_add(&told, "Job $j$ has size $p_{j}$%s.",
                  sequence->problem.realtime ? " and release time $r_{j}$" : "");
    else
        words_add(&told, "A job of size $p$ arrives, and %s.",
                  sequence->problem.speeds.count
                      ? "machine $i$ has the work $ℓ_{i}$ and the speed $s_{i}$"
                      : "the loads are $ℓ_{1} ≤ … ≤ ℓ_{m}$");
    if (tight->curved)
        words_add(&told, " Products and quotients are replaced by their tangents.");
    return told;
}

static Words tell_extent(const View *view, const Comparisons *tight, size_t more) {
    Words told = {""};
    if (tight->traced && tight->traced < view->sequence->input.size.count)
        words_add(&told, " A sample of %s was traced; of equal jobs in a row, only the last.",
                  words_count(tight->traced, "job").text);
    if (more)
        words_add(&told, " Left out: %zu more.", more);
    if (tight->left_out)
        words_add(&told, " Left out for having many terms: %zu.", tight->left_out);
    return told;
}

void explain_comparisons(Document *document, const View *view, const Comparisons *tight) {
    document_heading(document, "Tight comparisons");
    if (tight->obstacle) {
        document_paragraph(document, words("Not known: %s.", tight->obstacle).text);
        return;
    }
    Form *forms = NEW(Form, MOST_FORMS);
    size_t count = gather_forms(forms, view, tight), rows = MIN(count, MOST_ROWS);
    qsort(forms, count, sizeof *forms, most_jobs_first);
    Words cells[MOST_ROWS + 1][2] = {{{"Comparison"}, {"Tight at"}}};
    for (size_t i = 0; i < rows; i++) {
        cells[i + 1][0] =
            write_comparison(view, forms[i].first, forms[i].lowest < forms[i].highest);
        cells[i + 1][1] = tight->traced ? tell_where(&forms[i]) : (Words){""};
    }
    Words told = count || tight->left_out
                     ? tell_notation(view, tight)
                     : words("None, apart from ties between equal or vanishing loads or jobs.");
    words_add(&told, "%s", tell_extent(view, tight, count - rows).text);
    document_paragraph(document, told.text);
    document_table(document, cells[0], rows + 1, 2);
    free(forms);
}
