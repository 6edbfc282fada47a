#include "io/summary.h"

#include "core/json_bytes.h"
#include "core/memory.h"

#include <inttypes.h>
#include <string.h>

enum { MOST_RUNS = 40, MOST_RUNS_A_MACHINE = 12, MOST_MACHINES = 16 };

static void print_number(FILE *out, const char *before, const mpq_t number) {
    fprintf(out, "%s%s", before, numeral(number).text);
}

static void print_ratio(FILE *out, const char *label, const Ratio *ratio, const char *remark) {
    fprintf(out, "%-12s %s%s\n", label, ratio_numeral(ratio).text, remark);
}

// Some of the jobs, in order, each with its time if there are times.
typedef struct {
    const Numbers *size, *time;
    const Schedule *schedule; // null for every job
    int machine;
} Selection;

static size_t next_job(const Selection *selection, size_t job) {
    while (job < selection->size->count && selection->schedule &&
           selection->schedule->machine[job] != selection->machine)
        job++;
    return job;
}

static bool are_alike(const Selection *selection, size_t a, size_t b) {
    return mpq_equal(selection->size->at[a], selection->size->at[b]) &&
           (!selection->time->count || mpq_equal(selection->time->at[a], selection->time->at[b]));
}

// Prints the runs of equal jobs whose numbers are not in skip_from..skip_to-1, and counts them all.
static size_t print_runs(FILE *out, const Selection *selection, size_t skip_from, size_t skip_to) {
    size_t runs = 0, count = selection->size->count, skipped = 0;
    for (size_t job = next_job(selection, 0), next; job < count; job = next, runs++) {
        size_t length = 0;
        for (next = job; next < count && are_alike(selection, job, next); length++)
            next = next_job(selection, next + 1);
        if (runs >= skip_from && runs < skip_to) {
            skipped += length;
            continue;
        }
        if (skipped)
            fprintf(out, ", ... %zu more ...", skipped);
        skipped = 0;
        fputs(runs ? ", " : "", out);
        if (length > 1)
            fprintf(out, "%zu x ", length);
        print_number(out, "", selection->size->at[job]);
        if (selection->time->count)
            print_number(out, " at ", selection->time->at[job]);
    }
    return runs;
}

static void print_jobs(FILE *out, const Selection *selection, size_t most) {
    size_t runs = print_runs(out, selection, 0, SIZE_MAX);
    print_runs(out, selection, most / 2, runs > most ? runs - most / 2 : 0);
    fputs(runs ? "" : "no job", out);
}

void summary_print_numbers(FILE *out, const Numbers *numbers, size_t most_runs) {
    print_jobs(out, &(Selection){.size = numbers, .time = &(Numbers){0}}, most_runs);
}

void summary_print_jobs(FILE *out, const Input *input, size_t most_runs) {
    print_jobs(out, &(Selection){.size = &input->size, .time = &input->release}, most_runs);
}

static int deciding_machine(const Problem *problem, const Numbers *finish) {
    int deciding = 0, sign = problem->objective == MAKESPAN ? 1 : -1;
    for (int machine = 1; machine < problem->machines; machine++)
        if (mpq_cmp(finish->at[machine], finish->at[deciding]) * (int64_t)sign > 0)
            deciding = machine;
    return deciding;
}

static void print_machines(FILE *out, const Problem *problem, const Input *input,
                           const Schedule *schedule) {
    Numbers finish = {0};
    schedule_finish_times(&finish, schedule, problem, input);
    int deciding = deciding_machine(problem, &finish), hidden = 0;
    int shown = problem->machines <= MOST_MACHINES ? problem->machines : MOST_MACHINES / 4;
    for (int machine = 0; machine < problem->machines; machine++) {
        if (machine >= shown && machine != deciding) {
            hidden++;
            continue;
        }
        fprintf(out, "  machine %d", machine);
        if (problem->speeds.count)
            print_number(out, ", speed ", problem->speeds.at[machine]);
        print_number(out, problem->realtime ? ", ends at " : ", load ", finish.at[machine]);
        fputs(": ", out);
        print_jobs(out, &(Selection){&input->size, &schedule->start, schedule, machine},
                   MOST_RUNS_A_MACHINE);
        fputc('\n', out);
    }
    if (hidden)
        fprintf(out, "  and %d more machines\n", hidden);
    numbers_clear(&finish);
}

static void print_value(FILE *out, const char *title, const Schedule *schedule,
                        const char *remark) {
    fprintf(out, "%-12s", title);
    print_number(out, " ", schedule->value);
    fprintf(out, "%s\n", remark);
}

void summary_print_schedule(FILE *out, const char *title, const Problem *problem,
                            const Input *input, const Schedule *schedule) {
    print_value(out, title, schedule, schedule->optimal ? " (optimal)" : "");
    print_machines(out, problem, input, schedule);
}

void summary_print_input(FILE *out, const Problem *problem, const Spec *algorithm,
                         const Input *input) {
    char *text = problem_text(problem);
    fprintf(out, "%-12s %s\n", "problem", text);
    free(text);
    if (algorithm->name) {
        text = summary_algorithm(algorithm);
        fprintf(out, "%-12s %s\n", "algorithm", text);
        free(text);
    }
    int width = fprintf(out, "%zu job%s", input->size.count, input->size.count == 1 ? "" : "s");
    fprintf(out, "%*s ", MAX(12 - width, 0), "");
    summary_print_jobs(out, input, MOST_RUNS);
    fputc('\n', out);
}

char *summary_algorithm(const Spec *algorithm) {
    char *typed = spec_text(algorithm); // a file's name or a command need not be UTF-8
    json_t *legible = json_legible_string(typed);
    char *text = copy_text(json_string_value(legible));
    json_decref(legible);
    free(typed);
    for (char *at = text; *at; at++)
        if ((unsigned char)*at < ' ' || *at == '\x7f')
            *at = '?';
    return text;
}

static void print_estimate(FILE *out, const Estimate *estimate) {
    fprintf(out,
            "%-12s the expected online value is from %s to %s with %g%% confidence (%" PRIu64
            " samples)\n",
            "interval", numeral_within(estimate->low, 8).text,
            numeral_within(estimate->high, 8).text, estimate->confidence * 100, estimate->samples);
}

void summary_print_sequence(FILE *out, const Sequence *sequence, mpq_srcptr upper_bound) {
    static const char *const remarks[] = {
        [ONLINE_SCHEDULE] = "",
        [ONLINE_EXPECTATION] = " (the exact expectation; one outcome follows)",
        [ONLINE_ESTIMATE] = " (a sample mean; one outcome follows)"};
    const Problem *problem = &sequence->problem;
    summary_print_input(out, problem, &sequence->algorithm, &sequence->input);
    print_value(out, spec_get(&sequence->algorithm, "offline") ? "its value" : "online",
                &sequence->online, remarks[sequence->online_kind]);
    print_machines(out, problem, &sequence->input, &sequence->online);
    print_value(out, "offline", &sequence->offline,
                sequence->offline.optimal ? " (optimal)" : " (feasible, not proved optimal)");
    print_machines(out, problem, &sequence->input, &sequence->offline);
    summary_print_ratio(out, sequence, upper_bound);
}

void summary_print_ratio(FILE *out, const Sequence *sequence, mpq_srcptr upper_bound) {
    bool estimated = sequence->online_kind == ONLINE_ESTIMATE;
    bool offline = spec_get(&sequence->algorithm, "offline");
    print_ratio(out, "ratio", &sequence->ratio,
                estimated ? " (an estimate, not a proof)"
                : offline ? " (an approximation ratio: the algorithm sees every job)"
                          : "");
    if (estimated)
        print_estimate(out, &sequence->estimate);
    if (sequence->limit.infinite || mpq_sgn(sequence->limit.value))
        print_ratio(out, "limit", &sequence->limit, " (approached by such inputs, not attained)");
    if (upper_bound) {
        Ratio bound;
        ratio_init(&bound);
        mpq_set(bound.value, upper_bound);
        print_ratio(out, "upper bound", &bound,
                    !estimated && !ratio_compare(&bound, &sequence->ratio) ? " (reached)" : "");
        ratio_clear(&bound);
    }
}
