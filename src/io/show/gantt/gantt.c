#include "io/show/gantt/gantt.h"

#include "core/memory.h"

enum { MOST_BY_LOAD = 24 };
// The axis is cut if a machine ends so many times later than the optimum. For makespan that is the
// ratio itself, which is worth more room.
enum { CUT_COVER_PAST = 3, CUT_MAKESPAN_PAST = 10 };

double gantt_share(const mpq_t part, const mpq_t whole) {
    mpq_t exact;
    mpq_init(exact);
    if (mpq_sgn(whole))
        mpq_div(exact, part, whole);
    double near = mpq_get_d(exact);
    mpq_clear(exact);
    return near;
}

static int largest_first(const void *first, const void *second, void *context) {
    const Numbers *keys = context;
    int a = *(const int *)first, b = *(const int *)second;
    int order = mpq_cmp(keys->at[b], keys->at[a]);
    return order ? order : a - b;
}

static void find_largest_jobs(Numbers *largest, const Sequence *sequence) {
    for (int i = 0; i < sequence->problem.machines; i++)
        numbers_push(largest);
    for (size_t job = 0; job < sequence->offline.count; job++)
        if (mpq_cmp(sequence->input.size.at[job], largest->at[sequence->offline.machine[job]]) > 0)
            mpq_set(largest->at[sequence->offline.machine[job]], sequence->input.size.at[job]);
}

// Machines stand by speed or else by load. Many offline machines are all but equally full, and the
// order of their largest jobs shows more.
static void choose_machines(const Gantt *gantt, Panel *panel) {
    const Sequence *sequence = gantt->view->sequence;
    size_t machines = (size_t)sequence->problem.machines;
    panel->machine = NEW(int, machines);
    for (size_t i = 0; i < machines; i++)
        panel->machine[i] = (int)i;
    Numbers keys = {0};
    if (sequence->problem.speeds.count && gantt->columns == machines)
        numbers_copy(&keys, &sequence->problem.speeds);
    else if (panel->schedule != gantt->view->played && machines > MOST_BY_LOAD)
        find_largest_jobs(&keys, sequence);
    else
        numbers_copy(&keys, &panel->finish);
    qsort_r(panel->machine, machines, sizeof(int), largest_first, &keys);
    numbers_clear(&keys);
    for (size_t column = 1; column < gantt->columns; column++)
        panel->machine[column] = panel->machine[column * (machines - 1) / (gantt->columns - 1)];
}

static int by_column_and_start(const void *first, const void *second) {
    const Block *a = first, *b = second;
    if (a->column != b->column)
        return a->column < b->column ? -1 : 1;
    if (a->start != b->start)
        return a->start < b->start ? -1 : 1;
    return (a->job > b->job) - (a->job < b->job);
}

static void squeeze_past_cut(Panel *panel) {
    for (Block *first = panel->blocks, *end = first + panel->count, *next; first < end;
         first = next) {
        next = first + 1;
        if (first->end <= SHARE_TO_SCALE)
            continue;
        while (next < end && next->column == first->column)
            next++;
        double each = (1 - SHARE_TO_SCALE) / (double)(next - first);
        for (Block *block = first; block < next; block++) {
            block->start = block > first ? block[-1].end : MIN(block->start, SHARE_TO_SCALE);
            block->end = 1 - each * (double)(next - 1 - block);
        }
    }
}

// Without start times, jobs lie in their order of arrival.
static void place_blocks(const Gantt *gantt, Panel *panel) {
    const Problem *problem = &gantt->view->sequence->problem;
    const Schedule *schedule = panel->schedule;
    size_t *column_after = NEW(size_t, problem->machines); // 0 for a machine that is left out
    for (size_t column = 0; column < gantt->columns; column++)
        column_after[panel->machine[column]] = column + 1;
    panel->blocks = NEW(Block, schedule->count);
    mpq_t time;
    mpq_init(time);
    for (size_t job = 0; job < schedule->count; job++) {
        int machine = schedule->machine[job];
        if (!column_after[machine])
            continue;
        mpq_set(time, gantt->view->sequence->input.size.at[job]);
        if (problem->speeds.count)
            mpq_div(time, time, problem->speeds.at[machine]);
        double length = gantt_share(time, gantt->top);
        double start = problem->realtime ? gantt_share(schedule->start.at[job], gantt->top) : 0;
        panel->blocks[panel->count++] = (Block){job, column_after[machine] - 1, start, length};
    }
    qsort(panel->blocks, panel->count, sizeof(Block), by_column_and_start);
    for (Block *block = panel->blocks; block < panel->blocks + panel->count; block++) {
        bool follows = block > panel->blocks && block[-1].column == block->column;
        if (!problem->realtime)
            block->start = follows ? block[-1].end : 0;
        block->end = MIN(block->start + block->end, 1);
    }
    if (gantt->is_cut)
        squeeze_past_cut(panel);
    mpq_clear(time);
    free(column_after);
}

static void choose_axis(Gantt *gantt) {
    const Sequence *sequence = gantt->view->sequence;
    bool cover = sequence->problem.objective == COVER;
    mpq_srcptr value = sequence->offline.value, played = gantt->view->played->value;
    value = cover && mpq_cmp(played, value) > 0 ? played : value;
    gantt->is_cut =
        gantt_share(gantt->latest, value) > (cover ? CUT_COVER_PAST : CUT_MAKESPAN_PAST);
    mpq_set(gantt->top, gantt->latest);
    mpq_set_d(gantt->to_scale, gantt->is_cut ? SHARE_TO_SCALE : 1);
    if (gantt->is_cut)
        mpq_add(gantt->top, value, value);
    mpq_mul(gantt->to_scale, gantt->to_scale, gantt->top);
}

void gantt_init(Gantt *gantt, const View *view, size_t most_columns) {
    const Sequence *sequence = view->sequence;
    *gantt = (Gantt){view, .columns = MIN((size_t)sequence->problem.machines, most_columns)};
    mpq_inits(gantt->latest, gantt->to_scale, gantt->top, NULL);
    if (sequence->algorithm.name)
        gantt->panels[gantt->panel_count++] = (Panel){&sequence->online, .is_online = true};
    gantt->panels[gantt->panel_count++] = (Panel){.schedule = &sequence->offline};
    for (Panel *panel = gantt->panels; panel < gantt->panels + gantt->panel_count; panel++) {
        schedule_finish_times(&panel->finish, panel->schedule, &sequence->problem,
                              &sequence->input);
        for (size_t i = 0; i <= panel->finish.count; i++) {
            // An expected value may lie above every machine of the outcome that is shown.
            mpq_srcptr time = i ? panel->finish.at[i - 1] : panel->schedule->value;
            if (mpq_cmp(time, gantt->latest) > 0)
                mpq_set(gantt->latest, time);
        }
    }
    choose_axis(gantt);
    for (Panel *panel = gantt->panels; panel < gantt->panels + gantt->panel_count; panel++) {
        double value = gantt_share(panel->schedule->value, gantt->top);
        panel->value = MIN(value, 1);
        choose_machines(gantt, panel);
        place_blocks(gantt, panel);
    }
}

void gantt_clear(Gantt *gantt) {
    for (size_t i = 0; i < gantt->panel_count; i++) {
        numbers_clear(&gantt->panels[i].finish);
        free(gantt->panels[i].machine);
        free(gantt->panels[i].blocks);
    }
    mpq_clears(gantt->latest, gantt->to_scale, gantt->top, NULL);
}

void round_ticks(Numbers *ticks, const Units *units, Quantity quantity, const mpq_t end, int most) {
    mpq_t step, ten;
    mpq_inits(step, ten, NULL);
    mpq_mul(step, end, units->factor[quantity]);
    long power =
        (long)mpz_sizeinbase(mpq_numref(step), 10) - (long)mpz_sizeinbase(mpq_denref(step), 10) - 3;
    mpz_ui_pow_ui(mpq_numref(ten), 10, (unsigned long)labs(power));
    if (power < 0)
        mpq_inv(ten, ten);
    mpq_div(step, ten, units->factor[quantity]);
    // From a step that is too fine, through 2, 5 and 10 times as much.
    for (int i = 0; gantt_share(end, step) >= most + 1; i++) {
        rational_set(ten, i % 3 == 1 ? 5 : 4, 2);
        mpq_mul(step, step, ten);
    }
    mpq_set_ui(ten, 0, 1);
    // An end that falls short of a tick by ε still gets it.
    for (; !ticks->count || (mpq_sgn(end) && gantt_share(ten, end) < 1.001);
         mpq_add(ten, ten, step))
        numbers_append(ticks, ten);
    mpq_clears(step, ten, NULL);
}

Words tick_label(const Units *units, Quantity quantity, const mpq_t tick) {
    mpq_t shown;
    mpq_init(shown);
    mpq_mul(shown, tick, units->factor[quantity]);
    Words label = words("$%s$", maths_of(shown, VALUE_DIGITS).text);
    mpq_clear(shown);
    return label;
}

Words gantt_cut_note(const Gantt *gantt) {
    const Units *units = &gantt->view->units;
    if (!gantt->is_cut)
        return (Words){""};
    return words("Past %s the axis is not to scale, and the last machine ends at %s.",
                 tick_label(units, TIME, gantt->to_scale).text,
                 units_one(units, TIME, gantt->latest).text);
}

Words gantt_panel_title(const Gantt *gantt, const Panel *panel) {
    const Sequence *sequence = gantt->view->sequence;
    bool is_mean = panel->is_online && sequence->online_kind != ONLINE_SCHEDULE;
    const char *name = panel->schedule->optimal ? "optimum" : "offline";
    if (panel->is_online && sequence->unreplayed)
        name = "not replayed";
    else if (panel->is_online)
        name = spec_get(&sequence->algorithm, "offline") ? "algorithm" : "online";
    return words("%s: %s $%s$", is_mean ? "one outcome" : name,
                 is_mean ? "the mean is" : objective_name(sequence->problem.objective),
                 units_write(&gantt->view->units, TIME, panel->schedule->value, VALUE_DIGITS).text);
}
