// The table of phases: what each sends, where the jobs go, and the loads after it.
#include "io/explain/parts.h"

#include "core/memory.h"

#include <math.h>
#include <string.h>

enum { COLUMNS = 5, MOST_SIZES = 12, MOST_LOADS = 8 };

// The schedule so far, with a tournament that knows the machine that is free first.
typedef struct {
    const View *view;
    size_t machines;
    Numbers finish;
    size_t *winner; // of each match; the machines are the second half
    size_t highest;
    size_t *jobs; // that each machine got in this phase
} Replay;

typedef struct {
    size_t on_lowest, on_highest; // jobs
    mpq_t longest_wait;
} Tally;

static void play_match(Replay *replay, size_t match) {
    size_t a = replay->winner[2 * match], b = replay->winner[2 * match + 1];
    replay->winner[match] = mpq_cmp(replay->finish.at[a], replay->finish.at[b]) <= 0 ? a : b;
}

static void place(Replay *replay, size_t job, Tally *tally) {
    const Sequence *sequence = replay->view->sequence;
    const Schedule *schedule = replay->view->played;
    size_t machine = (size_t)schedule->machine[job];
    mpq_ptr finish = replay->finish.at[machine];
    tally->on_lowest += mpq_equal(finish, replay->finish.at[replay->winner[1]]) != 0;
    tally->on_highest += mpq_equal(finish, replay->finish.at[replay->highest]) != 0;
    replay->jobs[machine]++;
    mpq_t end;
    mpq_init(end);
    if (sequence->problem.realtime) {
        mpq_sub(end, schedule->start.at[job], sequence->input.release.at[job]);
        if (mpq_cmp(end, tally->longest_wait) > 0)
            mpq_set(tally->longest_wait, end);
    }
    mpq_set(end, sequence->input.size.at[job]);
    if (sequence->problem.speeds.count)
        mpq_div(end, end, sequence->problem.speeds.at[machine]);
    mpq_add(end, end, sequence->problem.realtime ? schedule->start.at[job] : finish);
    if (mpq_cmp(end, finish) > 0)
        mpq_set(finish, end);
    mpq_clear(end);
    if (mpq_cmp(finish, replay->finish.at[replay->highest]) > 0)
        replay->highest = machine;
    for (size_t match = (replay->machines + machine) / 2; match; match /= 2)
        play_match(replay, match);
}

static Words tell_spread(const Replay *replay, const Phase *phase) {
    const View *view = replay->view;
    size_t used = 0, most = 0, last = 0;
    for (size_t i = 0; i < replay->machines; i++) {
        used += replay->jobs[i] > 0;
        most = MAX(most, replay->jobs[i]);
        last = replay->jobs[i] ? i : last;
    }
    const Numbers *speeds = &view->sequence->problem.speeds;
    if (used == 1 && speeds->count)
        return words("on the machine of speed %s",
                     units_one(&view->units, SPEED, speeds->at[last]).text);
    if (used == 1)
        return words("%son machine %zu", phase->count > 1 ? "all " : "", last);
    if (used * most != phase->count)
        return words("on %s%zu machines", used == replay->machines ? "all " : "", used);
    Words each = most == 1 ? words("one") : words("%zu", most);
    return used == replay->machines ? words("%s on each machine", each.text)
                                    : words("%s each on %zu machines", each.text, used);
}

static Words tell_places(const Replay *replay, const Phase *phase, const Tally *tally) {
    const View *view = replay->view;
    const Sequence *sequence = view->sequence;
    Words told = tell_spread(replay, phase);
    if (sequence->problem.realtime && !mpq_sgn(tally->longest_wait))
        words_add(&told, ", at once");
    else if (sequence->problem.realtime)
        words_add(&told, ", after a wait of %s%s", phase->count > 1 ? "up to " : "",
                  units_one(&view->units, TIME, tally->longest_wait).text);
    else if (view_is_optimum(view) || spec_get(&sequence->algorithm, "offline"))
        return told; // its jobs were not placed in this order
    else if (tally->on_lowest == phase->count)
        words_add(&told, " (least loaded)");
    else if (tally->on_highest == phase->count)
        words_add(&told, " (most loaded)");
    else if (!tally->on_lowest)
        words_add(&told, " (not least loaded)");
    else
        words_add(&told, " (%zu on a least loaded)", tally->on_lowest);
    return told;
}

static Words tell_loads(const Replay *replay) {
    const Units *units = &replay->view->units;
    const Problem *problem = &replay->view->sequence->problem;
    Numbers loads = {0};
    numbers_copy(&loads, &replay->finish);
    if (!problem->speeds.count)
        numbers_sort(&loads);
    Words told =
        units_list(units, TIME, &loads, loads.count > MOST_LOADS ? MOST_LOADS / 2 : MOST_LOADS);
    if (!*told.text) {
        mpq_t mean, count;
        mpq_inits(mean, count, NULL);
        numbers_sum(mean, &loads);
        mpq_set_ui(count, loads.count, 1);
        mpq_div(mean, mean, count);
        told = words("%s, mean %s", units_range(units, TIME, &loads, 1).text,
                     units_one(units, TIME, mean).text);
        mpq_clears(mean, count, NULL);
    }
    numbers_clear(&loads);
    return told;
}

// How far each job lies above a limit, or below if negative, where a strict comparison only just
// let it pass; otherwise 0. A comparison of loads blames the last job in them, unless one that is
// about the job itself did.
static double *find_limits(const View *view, const Comparisons *tight) {
    double *above = NEW(double, view->sequence->input.size.count);
    for (size_t i = 0; i < tight->count; i++) {
        const Comparison *at = &tight->at[i];
        if (at->strict && isfinite(at->above_limit) && above[at->latest] == 0)
            above[at->latest] = at->above_limit;
    }
    return above;
}

static Words tell_sizes(const View *view, size_t index, const double *above_limit) {
    const Phase *phase = &view->phases.at[index];
    Numbers sizes = phase_part(phase, &view->sequence->input.size);
    size_t above = 0, below = 0;
    for (size_t job = phase->first; job < phase->first + phase->count; job++) {
        above += above_limit[job] > 0;
        below += above_limit[job] < 0;
    }
    Words told = view_phase_words(view, index, MOST_SIZES);
    if (!above && !below)
        return told;
    Words list =
        units_list_at_limits(&view->units, SIZE, &sizes, above_limit + phase->first, MOST_SIZES);
    if (*list.text)
        return list;
    words_add(&told, "; %s at a limit $%s ε$", above + below == phase->count ? "each" : "some",
              above >= below ? "+" : "−");
    return told;
}

void explain_phases(Document *document, const View *view, const Comparisons *tight) {
    double *above_limit = find_limits(view, tight);
    const Problem *problem = &view->sequence->problem;
    size_t machines = (size_t)problem->machines;
    Replay replay = {view, machines, .winner = NEW(size_t, 2 * machines),
                     .jobs = NEW(size_t, machines)};
    for (size_t i = 0; i < machines; i++) {
        numbers_push(&replay.finish);
        replay.winner[machines + i] = i;
    }
    for (size_t match = machines - 1; match; match--)
        play_match(&replay, match);
    Words cells[MOST_PHASES + 1][COLUMNS] = {
        {{""}, {"Jobs"}, {"Sizes"}, {"Where they go"}, {"Loads after"}}};
    if (problem->realtime || problem->speeds.count)
        cells[0][COLUMNS - 1] = words("Machines end at");
    for (size_t i = 0; i < view->phases.count; i++) {
        const Phase *phase = &view->phases.at[i];
        Tally tally = {0};
        mpq_init(tally.longest_wait);
        memset(replay.jobs, 0, machines * sizeof *replay.jobs);
        for (size_t job = phase->first; job < phase->first + phase->count; job++)
            place(&replay, job, &tally);
        Words *row = cells[i + 1];
        row[0] = words("%c", phase_letter(i));
        row[1] = phase_jobs(phase);
        row[2] = tell_sizes(view, i, above_limit);
        row[3] = tell_places(&replay, phase, &tally);
        row[4] = tell_loads(&replay);
        mpq_clear(tally.longest_wait);
    }
    document_heading(document, "Phases");
    document_table(document, cells[0], view->phases.count + 1, COLUMNS);
    bool at_limits = false;
    for (size_t i = 1; i <= view->phases.count; i++)
        at_limits |= strstr(cells[i][2].text, "ε") != NULL;
    if (at_limits && !mpq_sgn(view->units.epsilon))
        document_paragraph(
            document, "A size with $ε$ only just passes a strict comparison that is listed below.");
    free(above_limit);
    numbers_clear(&replay.finish);
    free(replay.winner);
    free(replay.jobs);
}
