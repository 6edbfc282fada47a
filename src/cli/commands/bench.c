#include "adversary/search/bench.h"
#include "cli/command.h"
#include "cli/report.h"
#include "core/memory.h"
#include "core/pcg.h"
#include "core/team.h"
#include "io/result.h"

#include <inttypes.h>
#include <math.h>

enum {
    MACHINES = 8,
    JOBS = 30,
    DEFAULT_EVALS = 3000000,
    SEEDS = 5,
    TREE_GRID = 14,
    TREE_JOBS = 16
};

static const char opponent[] = "kpt:alpha=1.85";
static const char target_text[] = "1.8619";
static const double patience = 1; // seconds for one seed

typedef struct {
    Measure scores, nodes, one_thread, two_threads;
    double time_to_target[METHOD_COUNT + 1]; // infinite if most seeds miss it
    uint64_t signature;
} Figures;

static SearchSettings settings_for(const Options *options, Method method, int threads) {
    return (SearchSettings){
        .method = method, .threads = threads, .seed = options->seed, .memory = options->memory};
}

static bool measure_rates(const Options *options, const Algorithm *algorithm, Figures *figures,
                          Error *error) {
    uint64_t evals = options->evals ? options->evals : DEFAULT_EVALS;
    SearchSettings tree = settings_for(options, EXHAUSTIVE, 1);
    tree.grid = TREE_GRID;
    tree.max_jobs = TREE_JOBS;
    tree.memory = MIN(tree.memory, 64 << 20);
    SearchSettings one = settings_for(options, ANNEAL, 1);
    SearchSettings two = settings_for(options, ANNEAL, team_plan(2).threads);
    if (!bench_scores(algorithm, JOBS, evals, &figures->scores, error) ||
        !bench_search(algorithm, &tree, 4 * evals, 0, &figures->nodes, error) ||
        !bench_search(algorithm, &one, 2 * evals, 0, &figures->one_thread, error) ||
        !bench_search(algorithm, &two, 2 * evals, 0, &figures->two_threads, error))
        return false;
    const Measure *counted[] = {&figures->scores, &figures->nodes, &figures->one_thread,
                                &figures->two_threads};
    for (size_t i = 0; i < LENGTH(counted); i++)
        figures->signature = scramble(figures->signature + counted[i]->count) + counted[i]->work;
    figures->signature %= 1000000000;
    return true;
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static bool measure_time_to_target(const Options *options, const Algorithm *algorithm,
                                   Method method, double *median, Error *error) {
    Ratio target;
    ratio_init(&target);
    bool sound = ratio_parse(&target, target_text, error);
    SearchSettings settings = settings_for(options, method, options->threads);
    settings.target = &target;
    double seconds[SEEDS];
    for (int seed = 0, misses = 0; seed < SEEDS; seed++, settings.seed++) {
        Measure measure = {0};
        if (sound && misses <= SEEDS / 2)
            sound =
                bench_search(algorithm, &settings, 0,
                             options->seconds > 0 ? options->seconds : patience, &measure, error);
        misses += !measure.reached_target;
        seconds[seed] = measure.reached_target ? measure.seconds : INFINITY;
    }
    qsort(seconds, SEEDS, sizeof *seconds, ascending);
    *median = seconds[SEEDS / 2];
    ratio_clear(&target);
    return sound;
}

static double rate(const Measure *measure) {
    return (double)measure->count / measure->seconds;
}

static double speed_up(const Figures *figures) {
    return figures->one_thread.seconds / figures->two_threads.seconds;
}

static void print_figures(const Options *options, const Figures *figures) {
    printf("Against %s on %d machines\n", opponent, MACHINES);
    printf("scores a second      %.0f on one core, with about %d jobs\n", rate(&figures->scores),
           JOBS);
    printf("allocations          %zu in the inner loop\n", figures->scores.allocations);
    printf("tree nodes a second  %.0f on one core\n", rate(&figures->nodes));
    printf("two threads          %.2f times one, on the same work\n", speed_up(figures));
    printf("time to %s       median of %d seeds on %d threads\n", target_text, SEEDS,
           options->threads);
    for (int method = 0; method <= AUTO; method++) {
        double seconds = figures->time_to_target[method];
        if (isinf(seconds))
            printf("  %-18s not reached\n", method_name((Method)method));
        else
            printf("  %-18s %.3f s\n", method_name((Method)method), seconds);
    }
    printf("signature            %" PRIu64 "\n", figures->signature);
}

static bool deliver_figures(const Options *options, const Figures *figures, Error *error) {
    json_t *times = json_object();
    for (int method = 0; method <= AUTO; method++) {
        double seconds = figures->time_to_target[method];
        json_object_set_new(times, method_name((Method)method),
                            isinf(seconds) ? json_null() : json_real(seconds));
    }
    json_t *result = result_new("bench");
    json_object_update_new(
        result, json_pack("{s:f, s:I, s:f, s:f, s:o, s:I}", "scores_per_second",
                          rate(&figures->scores), "inner_loop_allocations",
                          (json_int_t)figures->scores.allocations, "nodes_per_second",
                          rate(&figures->nodes), "two_thread_speedup", speed_up(figures),
                          "seconds_to_target", times, "signature", (json_int_t)figures->signature));
    setup_stamp(result, options, NULL);
    bool delivered = report_result(options, result, error);
    json_decref(result);
    return delivered;
}

static Status bench(const Options *options, Error *error) {
    Algorithm *algorithm = setup_algorithm(options, opponent, MACHINES, error);
    Figures figures = {0};
    bool sound = algorithm && measure_rates(options, algorithm, &figures, error);
    for (int method = 0; sound && method <= AUTO; method++)
        sound = measure_time_to_target(options, algorithm, (Method)method,
                                       &figures.time_to_target[method], error);
    algorithm_free(algorithm);
    if (sound && !options->json)
        print_figures(options, &figures);
    return sound && deliver_figures(options, &figures, error) ? STATUS_DONE : STATUS_BAD_INPUT;
}

const Command command_bench = {
    .name = "bench",
    .usage = "",
    .summary = "measure the speed of the search",
    .details = "Prints scores and tree nodes a second, the gain from a second thread, and each "
               "method's time to a target. The signature counts work, not time: it changes only "
               "when the search behaves differently. --evals scales the work, and --time limits "
               "each run towards the target.",
    .flags = "evals time threads seed memory output json quiet",
    .examples = "adversary bench\n"
                "adversary bench --json",
    .run = bench,
};
