#include "io/show/gantt/gantt.h"

#include "core/memory.h"
#include "io/summary.h"

enum { LONGEST_UNSCALED = 8, LONGEST_IN_A_PANEL_TITLE = 12 }; // characters of a value

static double quotient(const mpq_t a, const mpq_t b) {
    mpq_t exact;
    mpq_init(exact);
    mpq_div(exact, a, b);
    double near = mpq_get_d(exact);
    mpq_clear(exact);
    return near;
}

double gantt_share(const Gantt *gantt, const mpq_t time) {
    return mpq_sgn(gantt->latest) ? quotient(time, gantt->latest) : 0;
}

static int by_finish(const void *first, const void *second, void *context) {
    const Numbers *finish = context;
    int a = *(const int *)first, b = *(const int *)second;
    int order = mpq_cmp(finish->at[b], finish->at[a]);
    return order ? order : a - b;
}

// The fullest machine comes first, unless speeds tell the machines apart and all of them fit.
static void choose_machines(const Gantt *gantt, Panel *panel) {
    const Problem *problem = &gantt->sequence->problem;
    size_t machines = (size_t)problem->machines;
    panel->machine = NEW(int, machines);
    for (size_t i = 0; i < machines; i++)
        panel->machine[i] = (int)i;
    if (!problem->speeds.count || gantt->columns < machines)
        qsort_r(panel->machine, machines, sizeof(int), by_finish, &panel->finish);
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

// Online jobs lie in their order of arrival, and offline ones with the largest first.
static void place_blocks(const Gantt *gantt, Panel *panel) {
    const Problem *problem = &gantt->sequence->problem;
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
        mpq_set(time, gantt->sequence->input.size.at[job]);
        if (problem->speeds.count)
            mpq_div(time, time, problem->speeds.at[machine]);
        double length = gantt_share(gantt, time), key = panel->is_online ? 0 : -length;
        if (problem->realtime)
            key = gantt_share(gantt, schedule->start.at[job]);
        panel->blocks[panel->count++] = (Block){job, column_after[machine] - 1, key, length};
    }
    qsort(panel->blocks, panel->count, sizeof(Block), by_column_and_start);
    for (Block *block = panel->blocks; block < panel->blocks + panel->count; block++) {
        bool follows = block > panel->blocks && block[-1].column == block->column;
        if (!problem->realtime)
            block->start = follows ? block[-1].end : 0;
        block->end = MIN(block->start + block->end, 1);
    }
    mpq_clear(time);
    free(column_after);
}

static void rescale(Sequence *to, const Sequence *from) {
    sequence_copy(to, from);
    mpq_t factor;
    mpq_init(factor);
    mpq_inv(factor, from->offline.value);
    Numbers *lists[] = {&to->input.size, &to->input.release, &to->online.start, &to->offline.start};
    mpq_ptr values[] = {to->online.value, to->offline.value, to->problem.known_opt,
                        to->problem.known_sum};
    for (size_t i = 0; i < LENGTH(lists); i++)
        numbers_scale(lists[i], factor);
    for (size_t i = 0; i < LENGTH(values); i++)
        mpq_mul(values[i], values[i], factor);
    mpq_clear(factor);
}

void gantt_init(Gantt *gantt, const Sequence *sequence, size_t most_columns) {
    *gantt = (Gantt){.sequence = sequence,
                     .columns = MIN((size_t)sequence->problem.machines, most_columns)};
    mpq_init(gantt->latest);
    sequence_init(&gantt->rescaled);
    if (sequence->algorithm.name &&
        gmp_snprintf(NULL, 0, "%Qd", sequence->offline.value) > LONGEST_UNSCALED) {
        rescale(&gantt->rescaled, sequence);
        sequence = gantt->sequence = &gantt->rescaled;
    }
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
    for (Panel *panel = gantt->panels; panel < gantt->panels + gantt->panel_count; panel++) {
        panel->value = gantt_share(gantt, panel->schedule->value);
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
    mpq_clear(gantt->latest);
    sequence_clear(&gantt->rescaled);
}

char *gantt_title(const Sequence *sequence) {
    if (!sequence->algorithm.name)
        return copy_text(sequence->offline.optimal ? "An optimal schedule"
                                                   : "A schedule, not proved optimal");
    char *name = summary_algorithm(&sequence->algorithm), *ratio = summary_ratio(&sequence->ratio);
    char *title = format_text(
        "%s %s against %s", sequence->online_kind == ONLINE_ESTIMATE ? "Estimated ratio" : "Ratio",
        ratio, name);
    free(name);
    free(ratio);
    return title;
}

char *gantt_panel_title(const Gantt *gantt, const Panel *panel) {
    bool is_mean = panel->is_online && gantt->sequence->online_kind != ONLINE_SCHEDULE;
    const char *name = panel->schedule->optimal ? "optimum" : "offline";
    if (panel->is_online)
        name = gantt->sequence->unreplayed ? "not replayed" : "online";
    char *value = summary_rounded(panel->schedule->value, LONGEST_IN_A_PANEL_TITLE);
    char *title = format_text(
        "%s: %s %s", is_mean ? "one outcome" : name,
        is_mean ? "the mean is" : objective_name(gantt->sequence->problem.objective), value);
    free(value);
    return title;
}
