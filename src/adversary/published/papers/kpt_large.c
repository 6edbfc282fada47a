// Section 6 of Karger, Phillips and Torng, fitted to a finite m. With the optimum as 1:
//   1. sand up to the mean c;
//   2. k jobs that each lift the shortest machine to `level` - 1/2;
//   3. m - k jobs that lift the others to `level`;
//   4. k jobs, each as small as will still go to the shortest machine, and at least 1/2;
//   5. a job of size 1, which ends at 1 + `level`.
// The fit is in floating point; what it proves is up to the exact replay.
#include "adversary/published/adversary.h"

#include "algos/player.h"
#include "core/memory.h"

#include <math.h>
#include <string.h>

enum { UNIT = 1 << 28, COARSEST_SAND = UNIT / 64, GRAINS_A_MACHINE = 2 };
static const double PAPER_RATIO = 1.9378;

typedef struct {
    int machines, shorts; // m and k
    double alpha, level, sand;
    double *load; // scratch, ascending
} Fit;

// A job above this size fits on no machine but the shortest.
static double forcing_size(const Fit *fit) {
    double below = 0;
    double size = 0;
    for (int k = 1; k < fit->machines; k++) {
        below += fit->load[k - 1];
        if (fit->alpha * below > (size + fit->load[k]) * k)
            size = fit->alpha * below / k - fit->load[k];
    }
    return size;
}

static void raise_shortest(const Fit *fit, double by) {
    double raised = fit->load[0] + by;
    int slot = fit->machines - 1;
    while (slot > 0 && fit->load[slot] > raised)
        slot--;
    memmove(fit->load, fit->load + 1, (size_t)slot * sizeof raised);
    fit->load[slot] = raised;
}

// Plays the first jobs of phase 4, and returns by how much they exceed 1/2 in all.
static double kickstart_excess(const Fit *fit, int jobs) {
    for (int i = 0; i < fit->machines; i++)
        fit->load[i] = i < fit->shorts ? fit->level - 0.5 : fit->level;
    double excess = 0;
    while (jobs-- > 0) {
        double size = fmax(0.5, forcing_size(fit) + 4.0 / UNIT);
        excess += size > 1 ? INFINITY : size - 0.5;
        raise_shortest(fit, size);
    }
    return excess;
}

static int finest_sand(int machines) {
    int size = COARSEST_SAND;
    while (size > 1 && size * 256.0 * machines > UNIT)
        size /= 2;
    return size;
}

// Two jobs of phase 4 must share an offline machine, which sets k, and all must sum to at most m.
static bool level_fits(Fit *fit) {
    int m = fit->machines;
    int too_few = 1;
    for (int enough = m - 1; fit->shorts = enough, enough - too_few > 1;) {
        fit->shorts = (too_few + enough) / 2;
        *(kickstart_excess(fit, 2) > 0 ? &too_few : &enough) = fit->shorts;
    }
    double total = m * fit->level + kickstart_excess(fit, fit->shorts) + 1;
    return kickstart_excess(fit, 2) == 0 && total <= m * (1 - (double)finest_sand(m) / UNIT);
}

// Whether phase 2 goes as planned on ideal sand, with a margin for the real one.
static bool sand_fits(Fit *fit) {
    const double margin = 0.012;
    double below = fit->load[0] = 1;
    for (int k = 1; k < fit->machines; k++)
        below += fit->load[k] = fit->alpha * below / k;
    for (int k = 0; k < fit->machines; k++)
        fit->load[k] *= fit->sand * fit->machines / below;
    double low = fit->level - 0.5;
    bool fits = fit->load[fit->machines - 1] + margin < low;
    for (int job = 0; fits && job < fit->shorts; job++) {
        fits = low - fit->load[0] > forcing_size(fit) + margin;
        raise_shortest(fit, low - fit->load[0]);
    }
    return fits;
}

static void maximise(Fit *fit, double *value, double low, double high, double precision,
                     bool (*fits)(Fit *)) {
    while (high - low > precision) {
        *value = (low + high) / 2;
        *(fits(fit) ? &low : &high) = *value;
    }
    *value = low;
    fits(fit);
}

static void close_fit(void *script) {
    free(((Fit *)script)->load);
    free(script);
}

// An opponent without the parameter, such as a script, shows its alpha in how far it will raise a
// tall machine of an almost flat schedule.
static bool probe_alpha(const Duel *duel, double *alpha, Error *error) {
    const int64_t height = 1LL << 40;
    Player player;
    bool answers = player_open(&player, duel->opponent, error);
    Board *board = &player.board;
    for (int i = 0; i < duel->machines; i++)
        board->load[i] = amount_of(height - (i == 0));
    board->total = amount_of(height * duel->machines - 1);
    int64_t too_large = height;
    for (int64_t fits = 0; answers && too_large - fits > 1;) {
        int64_t job = (fits + too_large) / 2;
        int slot = player_choose(&player, board, amount_of(job), error);
        answers = slot >= 0;
        *(slot > 0 ? &fits : &too_large) = job;
    }
    player_close(&player);
    *alpha = 1 + (double)(too_large + 2) / (double)height;
    return answers;
}

static bool open_fit(Duel *duel, Error *error) {
    int m = duel->machines;
    Amount given;
    double alpha = PAPER_RATIO;
    if (duel_parameter(duel, "alpha", &given))
        alpha = amount_to_double(given);
    else if (duel->opponent && algorithm_is_memoryless(duel->opponent) &&
             !probe_alpha(duel, &alpha, error))
        return false;
    Fit *fit = duel->script = NEW(Fit, 1);
    *fit = (Fit){m, .alpha = fmin(fmax(alpha, 1.5), 2), .load = NEW(double, m)};
    maximise(fit, &fit->level, 0.6, 1, 2e-7, level_fits);
    maximise(fit, &fit->sand, 0.04, 0.3, 1e-3, sand_fits);
    if (duel_is_against_plain_kpt(duel, &given) && alpha >= 1.9 && alpha <= PAPER_RATIO) {
        // The paper ignores terms of order 1/m: the last job alone takes 1/m from every machine.
        duel_claim_whole(duel, AT_LEAST, llround(PAPER_RATIO * 1e4) * m - 10000, 10000LL * m);
        duel->claim.limit = PAPER_RATIO;
    }
    return true;
}

// The grains halve in size, so that few jobs give both a fine profile and a tight offline packing.
static void send_sand(Duel *duel, const Fit *fit) {
    int64_t m = duel->machines;
    double coarse = fit->sand * UNIT / COARSEST_SAND - GRAINS_A_MACHINE;
    duel_send_whole(duel, llround(coarse * (double)m), COARSEST_SAND);
    for (int size = COARSEST_SAND / 2; size >= finest_sand(duel->machines); size /= 2)
        duel_send_whole(duel, GRAINS_A_MACHINE * m, size);
}

static int by_descending_size(const void *a, const void *b, void *sizes) {
    int64_t first = ((const Amount *)sizes)[*(const size_t *)a].bits;
    int64_t second = ((const Amount *)sizes)[*(const size_t *)b].bits;
    return (first < second) - (first > second);
}

// The fullest machine that the job fits on; if there is none, the emptiest.
static int best_fit(const int64_t *load, int machines, int64_t size) {
    int best = -1;
    int emptiest = 0;
    for (int i = 0; i < machines; i++) {
        if (load[i] + size <= UNIT && (best < 0 || load[i] > load[best]))
            best = i;
        if (load[i] < load[emptiest])
            emptiest = i;
    }
    return best >= 0 ? best : emptiest;
}

// The large jobs by best fit, largest first; then the sand by first fit.
static void pack(Duel *duel, size_t grains) {
    int m = duel->machines;
    int *offline = duel_plan_offline(duel);
    int64_t *load = NEW(int64_t, m);
    size_t large = duel->count - grains;
    size_t *order = NEW(size_t, large);
    for (size_t i = 0; i < large; i++)
        order[i] = grains + i;
    qsort_r(order, large, sizeof *order, by_descending_size, duel->size);
    int first = 0;
    for (size_t i = 0; i < duel->count; i++) {
        size_t job = i < large ? order[i] : i - large;
        int64_t size = amount_small(duel->size[job]);
        if (i >= large && job > 0 && size < amount_small(duel->size[job - 1]))
            first = 0;
        while (i >= large && first < m && load[first] + size > UNIT)
            first++;
        offline[job] = i >= large && first < m ? first : best_fit(load, m, size);
        load[offline[job]] += size;
    }
    free(order);
    free(load);
}

// `note` is the number of grains.
static bool move(Duel *duel) {
    const Fit *fit = duel->script;
    int m = duel->machines;
    if (duel->round == 0) {
        send_sand(duel, fit);
        duel->note = (int)duel->count;
        return true;
    }
    if (duel->round > m + fit->shorts) {
        duel_send_whole(duel, 1, UNIT);
        pack(duel, (size_t)duel->note);
        return false;
    }
    int64_t size = (int64_t)(fit->level * UNIT) - amount_small(duel->load[0]);
    if (duel->round <= fit->shorts)
        size -= UNIT / 2;
    if (duel->round > m) {
        for (int i = 0; i < m; i++)
            fit->load[i] = (double)amount_small(duel->load[i]);
        size = MAX(size, (int64_t)(forcing_size(fit) + 1e-3) + 1);
    }
    duel_send_whole(duel, size > 0, size);
    return true;
}

const Adversary adversary_kpt_large = {
    .name = "kpt-large",
    .source = "KPT 6",
    .summary = "sand, two lifts and the kickstart, which leave the schedule flat",
    .traits = ADAPTIVE | MANY_JOBS,
    .opponent = "kpt:alpha=1.93",
    .machines = 300,
    .least_machines = 6,
    .most_machines = 100000,
    .quick_machines = 2000,
    .open = open_fit,
    .close = close_fit,
    .move = move,
};
