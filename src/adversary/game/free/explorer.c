#include "adversary/game/free/explorer.h"

#include "adversary/game/free/export.h"
#include "adversary/game/free/lines.h"
#include "adversary/game/free/polish.h"
#include "adversary/game/free/walks.h"
#include "core/cluster.h"
#include "core/memory.h"

#include <math.h>

enum { LAYOUT_VERSION = 1 };
enum { PACKED_JOBS_A_SECOND = 150000, LEAST_PACKED_JOBS = 100000 }; // to export, check and write
enum { MOST_POLISHED_VARIABLES = 2000, MOST_GRID_MACHINES = 16 };
static const double start_precision = 1e-9, lifting_precision = 1e-3;
static const double start_share = 0.3;
static const double leader_bonus = 2; // for the share of the method that found the best
static const char *const finder_names[] = {"layers", "edits", "grids", "the start"};

typedef struct {
    Desk desk;
    LayerWalk layers;
    EditWalk edits;
    GridWalk grids;
    double seconds[BY_START];
    Shape start; // that waits to be polished
} Worker;

struct Explorer {
    Problem problem;
    ExplorerSettings settings;
    Trove trove;
    Worker *workers;
    double shares[BY_START];
    uint64_t runs, improvements_traded;
};

static int most_layers(const Explorer *explorer, const Desk *desk) {
    const GameLimits *limits = &explorer->settings.limits;
    double jobs = (double)limits->memory / BYTES_AN_EXPORTED_NUMBER;
    if (limits->deadline > 0)
        jobs = fmin(jobs, LEAST_PACKED_JOBS +
                              PACKED_JOBS_A_SECOND * fmax(limits->deadline - clock_seconds(), 0));
    int layers = MIN((int)(sqrt(2 * jobs) / desk->machines), (desk->max_jobs - 1) / desk->machines);
    return MAX(1, MIN(layers, MOST_LAYERS));
}

// Where layers apply they are by far the best start, and edits can keep up on few machines only.
static void choose_shares(Explorer *explorer, const Desk *desk) {
    double *share = explorer->shares, m = desk->machines;
    bool layers = layers_apply(desk);
    share[BY_LAYERS] = layers;
    share[BY_EDITS] = layers ? fmin(pow(8 / m, 2), 1) * (m <= 40) : 1;
    bool has_pairs = desk->sign < 0 && desk->problem->knows_opt && !desk->problem->decreasing;
    share[BY_GRIDS] = desk->related || m > (has_pairs ? GAME_MAX_LOADS : MOST_GRID_MACHINES) ? 0
                      : layers                   ? 0.1 * (m <= 6)
                      : desk->problem->knows_opt ? 2
                                                 : 0.4;
}

Explorer *explorer_new(const Problem *problem, const ExplorerSettings *settings, Error *error) {
    Explorer *explorer = NEW(Explorer, 1);
    int threads = settings->limits.threads;
    explorer->settings = *settings;
    explorer->workers = NEW(Worker, threads);
    problem_init(&explorer->problem, problem->objective, problem->machines);
    problem_copy(&explorer->problem, problem);
    trove_init(&explorer->trove, settings->target);
    bool sound = game_check_rules(problem, error) &&
                 (problem->schedules <= 1 ||
                  FAIL(error, "free sizes are for one schedule; leave out --schedules")) &&
                 (problem->machines <= FREE_MAX_MACHINES ||
                  FAIL(error, "a game with free sizes has at most %d machines; lower -m",
                       FREE_MAX_MACHINES));
    for (Worker *worker = explorer->workers; sound && worker < explorer->workers + threads;
         worker++) {
        desk_open(&worker->desk, &explorer->problem, settings->max_jobs);
        worker->desk.deadline = settings->limits.deadline;
        worker->desk.pcg = pcg_seeded(settings->seed, 0);
        worker->layers.most_layers = most_layers(explorer, &worker->desk);
        worker->grids.memory = settings->limits.memory / 2 / (size_t)threads;
    }
    if (sound) {
        choose_shares(explorer, &explorer->workers->desk);
        return explorer;
    }
    explorer_free(explorer);
    return NULL;
}

void explorer_free(Explorer *explorer) {
    if (!explorer)
        return;
    for (int i = 0; i < explorer->settings.limits.threads; i++) {
        Worker *worker = &explorer->workers[i];
        grid_walk_clear(&worker->grids);
        shape_clear(&worker->edits.shape);
        shape_clear(&worker->start);
        desk_close(&worker->desk);
    }
    trove_clear(&explorer->trove);
    problem_clear(&explorer->problem);
    free(explorer->workers);
    free(explorer);
}

// Any line can be read as layers, and one that was made as such gives its plan back.
static void suggest_plan(Explorer *explorer, const Line *line, int machines) {
    LayerPlan plan = {.count = (int)MIN((line->count - 1) / (size_t)machines, MOST_LAYERS)};
    const double *last = line->size + line->count - 1, *job = last - (size_t)plan.count * machines;
    double sum = 1;
    for (int layer = 0; layer < plan.count; layer++) {
        plan.first[layer] = 1;
        for (int i = 0; i < machines; i++)
            plan.first[layer] = fmin(plan.first[layer], *job++ / *last);
        sum += plan.first[layer];
    }
    plan.ratio = fmin(sum, 1.9) - 1e-3; // a guess, which what is built from it is to replace
    if (plan.count > 0)
        trove_offer_plan(&explorer->trove, &plan);
}

// A start may be long and poor, so each step with it leaves the search most of the time. Returns
// the deadline to put back.
static double shorten_deadline(Desk *desk) {
    double deadline = desk->deadline;
    if (deadline > 0)
        desk->deadline -= fmax(deadline - clock_seconds(), 0) * (1 - start_share);
    return deadline;
}

static bool keep_start(Explorer *explorer, bool proves) {
    Worker *first = explorer->workers;
    if (proves)
        trove_offer_shape(&explorer->trove, &first->desk, &first->start, BY_START);
    return proves;
}

static bool start_from_line(Explorer *explorer, Line *line, int machines, double promise) {
    Desk *desk = &explorer->workers->desk;
    Shape *start = &explorer->workers->start;
    bool lifts = machines != desk->machines;
    if (line->count > 0 && layers_apply(desk))
        suggest_plan(explorer, line, machines);
    if (lifts)
        line_stretch(line, machines, desk->machines);
    double precision = lifts ? lifting_precision : start_precision,
           deadline = shorten_deadline(desk);
    bool proves =
        line->count > 0 && !(lifts && explorer->shares[BY_EDITS] == 0) &&
        ((promise > 0 && line_shape(line, desk, desk->speed, promise, precision, start)) ||
         line_shape(line, desk, desk->speed, 0, precision, start));
    desk->deadline = deadline;
    line_clear(line);
    return keep_start(explorer, proves);
}

static bool start_from_numbers(Explorer *explorer, const Numbers *jobs, int machines) {
    const Problem *problem = &explorer->problem;
    const Desk *desk = &explorer->workers->desk;
    Line line = {0};
    double promise = line_from_numbers(&line, jobs) *
                     mpq_get_d(problem->knows_opt ? problem->known_opt : problem->known_sum);
    if (problem->knows_opt && problem->speeds.count > 0)
        promise *= mpq_get_d(problem->speeds.at[desk->stated_as[0]]) / desk->speed[0];
    return start_from_line(explorer, &line, machines, machines == desk->machines ? promise : 0);
}

// A far larger job rounds those before it to nothing, so they are played alone too.
bool explorer_start_from_jobs(Explorer *explorer, const Numbers *jobs, int machines) {
    Numbers exact = {.at = jobs->at, .count = line_exact_jobs(jobs)};
    bool proves = exact.count < jobs->count && start_from_numbers(explorer, &exact, machines);
    return start_from_numbers(explorer, jobs, machines) || proves;
}

bool explorer_start_from_strategy(Explorer *explorer, const Strategy *strategy) {
    Worker *first = explorer->workers;
    Line line = {0};
    line_from_strategy(&line, strategy);
    bool proves = keep_start(explorer, strategy_shape(strategy, &first->desk, &first->start));
    if (!proves || strategy->problem.machines != first->desk.machines)
        return start_from_line(explorer, &line, strategy->problem.machines, 0) || proves;
    if (layers_apply(&first->desk))
        suggest_plan(explorer, &line, strategy->problem.machines);
    line_clear(&line);
    return true;
}

void explorer_inherit(Explorer *explorer, const Explorer *earlier) {
    Strategy strategy;
    strategy_init(&strategy);
    if (explorer_export(earlier, &strategy))
        explorer_start_from_strategy(explorer, &strategy);
    strategy_clear(&strategy);
}

static Finder next_method(const Explorer *explorer, const Worker *worker, Finder leader) {
    Finder next = BY_EDITS;
    double soonest = INFINITY;
    for (Finder method = 0; method < BY_START; method++) {
        double share = explorer->shares[method] * (method == leader ? leader_bonus : 1);
        if (share > 0 && worker->seconds[method] / share < soonest) {
            soonest = worker->seconds[method] / share;
            next = method;
        }
    }
    return next;
}

static void work(Explorer *explorer, Worker *worker, Finder leader, double until,
                 uint64_t most_nodes) {
    Desk *desk = &worker->desk;
    Trove *trove = &explorer->trove;
    uint64_t nodes_before = desk->nodes;
    if (worker->start.node_count > 0 && worker->start.variable_count <= MOST_POLISHED_VARIABLES) {
        double deadline = shorten_deadline(desk);
        shape_polish(&worker->start, desk, 0);
        desk->deadline = deadline;
        trove_offer_shape(trove, desk, &worker->start, BY_START);
    }
    shape_clear(&worker->start);
    for (double now = clock_seconds(); now < until && desk->nodes - nodes_before < most_nodes &&
                                       !desk_is_late(desk) && !trove_has_target(trove);) {
        Finder method = next_method(explorer, worker, leader);
        desk->nodes++;
        if (method == BY_LAYERS)
            walk_layers(&worker->layers, desk, trove);
        else if (method == BY_EDITS)
            walk_edits(&worker->edits, desk, trove);
        else
            walk_grids(&worker->grids, desk, trove);
        double began = now;
        now = clock_seconds();
        worker->seconds[method] += now - began;
    }
}

static void trade(Explorer *explorer) {
    Bytes mine = {0}, *all = NEW(Bytes, cluster_size());
    trove_save(&explorer->trove, explorer->trove.improvements != explorer->improvements_traded,
               &mine);
    cluster_exchange(&mine, all);
    for (int rank = 0; rank < cluster_size(); rank++) {
        Reader reader = bytes_reader(&all[rank]);
        if (rank != cluster_rank())
            trove_load(&explorer->trove, &explorer->workers->desk, &reader);
        bytes_clear(&all[rank]);
    }
    explorer->improvements_traded = explorer->trove.improvements;
    bytes_clear(&mine);
    free(all);
}

void explorer_run(Explorer *explorer, double seconds, double deadline, uint64_t most_nodes) {
    int threads = explorer->settings.limits.threads;
    double until = clock_seconds() + seconds;
    Finder leader = explorer->trove.finder;
    uint64_t run = explorer->runs++ << 20 | (uint64_t)cluster_rank();
#pragma omp parallel for num_threads(threads) schedule(static, 1)
    for (int i = 0; i < threads; i++) {
        Worker *worker = &explorer->workers[i];
        worker->desk.pcg =
            pcg_seeded(scramble(explorer->settings.seed + scramble(run)), (uint64_t)i);
        worker->desk.deadline = deadline;
        work(explorer, worker, leader, until, MAX(most_nodes / (uint64_t)threads, 1));
    }
    if (explorer->settings.limits.clustered && cluster_size() > 1)
        trade(explorer);
}

void explorer_pass_target(Explorer *explorer) {
    explorer->trove.target = nextafter(explorer->trove.ratio * (1 + 1e-14), INFINITY);
}

ExplorerReport explorer_report(const Explorer *explorer) {
    const Trove *trove = &explorer->trove;
    ExplorerReport report = {trove->ratio,
                             finder_names[trove->finder],
                             trove->improvements,
                             0,
                             trove->best.packed_count,
                             trove_has_target(trove)};
    for (int i = 0; i < explorer->settings.limits.threads; i++)
        report.nodes += explorer->workers[i].desk.nodes;
    return report;
}

bool explorer_export(const Explorer *explorer, Strategy *strategy) {
    return explorer->trove.best.node_count > 0 &&
           shape_export(&explorer->trove.best, &explorer->workers->desk, NULL, strategy);
}

void explorer_save(const Explorer *explorer, Bytes *bytes) {
    bytes_put_int(bytes, LAYOUT_VERSION);
    bytes_put_int(bytes, (int64_t)explorer->runs);
    trove_save(&explorer->trove, true, bytes);
}

bool explorer_restore(Explorer *explorer, Reader *reader) {
    reader_int_in(reader, LAYOUT_VERSION, LAYOUT_VERSION);
    explorer->runs = (uint64_t)reader_int(reader);
    trove_load(&explorer->trove, &explorer->workers->desk, reader);
    return !reader->failed;
}
