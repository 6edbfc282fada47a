#include "algos/builtin/parallel/a1_plan.h"
#include "algos/builtin/parallel/family.h"
#include "algos/player.h"
#include "core/memory.h"
#include "core/pcg.h"
#include "support/opponent.h"

#include <criterion/criterion.h>
#include <string.h>

enum { OPTIMUM = 720 };

// Each machine's OPTIMUM is cut into pieces, which are then shuffled.
static size_t draw_jobs(Pcg *pcg, int machines, Amount *size) {
    size_t count = 0;
    int longest = OPTIMUM / (1 + pcg_below(pcg, 2));
    for (int i = 0; i < machines; i++)
        for (int left = OPTIMUM, pieces = 4; left > 0; pieces--) {
            int piece = 1 + pcg_below(pcg, longest);
            piece = pieces == 1 ? left : MIN(piece, left);
            left -= piece;
            size_t other = (size_t)pcg_below(pcg, (int)count + 1);
            size[count++] = size[other];
            size[other] = amount_of(piece);
        }
    return count;
}

static int64_t makespan_of(const Feed *feed, const int *machine, int machines) {
    int64_t *load = NEW(int64_t, machines);
    int64_t makespan = 0;
    for (size_t job = 0; job < feed->count; job++) {
        load[machine[job]] += amount_small(feed->size[job]);
        makespan = MAX(makespan, load[machine[job]]);
    }
    free(load);
    return makespan;
}

// Giving up on schedules early must not change the best, and no schedule may look ahead.
static void check_input(Player *player, Feed feed, double ratio) {
    const Algorithm *algorithm = player->algorithm;
    int m = algorithm->problem.machines;
    size_t n = feed.count;
    Error error;
    Outcome quick = {.machine = NEW(int, n)};
    Outcome full = {.machine = NEW(int, n), .every = NEW(int, n * algorithm->schedules)};
    Outcome early = {.machine = NEW(int, n), .every = NEW(int, n * algorithm->schedules)};
    cr_assert(player_play(player, &feed, &quick, &error) &&
              player_play(player, &feed, &full, &error));
    int64_t best = INT64_MAX;
    for (size_t k = 0; k < algorithm->schedules; k++) {
        int64_t makespan = makespan_of(&feed, full.every + k * n, m);
        best = MIN(best, makespan);
    }
    cr_assert_eq(amount_small(quick.value), best);
    cr_assert_eq(makespan_of(&feed, quick.machine, m), best);
    cr_assert_leq((double)best, ratio * OPTIMUM);
    feed.count = (n + 1) / 2;
    cr_assert(player_play(player, &feed, &early, &error));
    bool online = true;
    for (size_t k = 0; k < algorithm->schedules; k++)
        online &=
            !memcmp(early.every + k * feed.count, full.every + k * n, feed.count * sizeof(int));
    cr_assert(online);
    free(quick.machine);
    free(full.machine);
    free(full.every);
    free(early.machine);
    free(early.every);
}

static void check_family(const char *text, int machines, size_t schedules, int inputs) {
    Algorithm *algorithm = opponent_new(text, MAKESPAN, machines);
    cr_assert(schedules == 0 || algorithm->schedules == schedules, "%zu", algorithm->schedules);
    mpq_t bound;
    mpq_init(bound);
    cr_assert(algorithm_proven_bound(algorithm, bound));
    Player player;
    Error error;
    cr_assert(player_open(&player, algorithm, &error));
    Amount *size = NEW(Amount, 4 * machines);
    Pcg pcg = pcg_seeded(3, (uint64_t)machines);
    while (inputs-- > 0) {
        size_t mark = amount_mark();
        Feed feed = {draw_jobs(&pcg, machines, size), size,
                     .setting.known_opt = amount_of(OPTIMUM)};
        check_input(&player, feed, mpq_get_d(bound) + 1e-9);
        amount_release(mark);
    }
    free(size);
    player_close(&player);
    mpq_clear(bound);
    algorithm_free(algorithm);
}

Test(families, a1_keeps_its_ratio_and_its_best_schedule) {
    check_family("ps-a1", 5, 121, 200);
    check_family("ps-a1:keep=fitting", 20, 231, 50);
    check_family("ps-a1:eps=1/2", 3, 0, 100);
    check_family("ps-a3", 2, 0, 30);
}

Test(families, a2_keeps_its_ratio_and_its_best_schedule) {
    check_family("ps-a2", 256, 4960, 2);
}

Test(families, guessing_keeps_its_ratio_and_its_best_schedule) {
    check_family("ps-guess", 2, 425, 20);
    check_family("ps-guess:eps=1/4,of=azar-regev", 4, 0, 30);
}

Test(families, best_of_keeps_every_members_schedules) {
    check_family("best-of:of=[list,ps-a1:eps=1,keep=all,kpt]", 3, 51, 50);
}

static Amount size_of(const A1Plan *plan, int band) {
    return amount_mul(factor_value(plan->upper[band + 1]), plan->scale);
}

static int64_t brute_force(const A1Plan *plan, uint16_t *left, int band, int64_t *load) {
    while (band < plan->classes && left[band] == 0)
        band++;
    int64_t best = band < plan->classes ? INT64_MAX : 0;
    for (int i = 0; i < plan->machines; i++) {
        if (band == plan->classes) {
            best = MAX(best, load[i]);
            continue;
        }
        int64_t size = amount_small(size_of(plan, band));
        left[band]--;
        load[i] += size;
        int64_t makespan = brute_force(plan, left, band, load);
        best = MIN(best, makespan);
        load[i] -= size;
        left[band]++;
    }
    return best;
}

static void check_layouts(const char *text, int machines) {
    Algorithm *algorithm = opponent_new(text, MAKESPAN, machines);
    const A1Plan *plan = ((const Family *)algorithm->rule)->plan;
    for (size_t member = 0; member < plan->members; member++) {
        uint16_t left[A1_MOST_CLASSES] = {0};
        int used = 0;
        for (int at = plan->layout_of[member]; at > 0; at = plan->layouts[at].below) {
            const Layout *layout = &plan->layouts[at];
            used += layout->repeat;
            for (int c = 0; c < plan->classes; c++)
                left[c] += (uint16_t)(layout->repeat * plan->patterns[layout->pattern].count[c]);
        }
        Amount top = plan->patterns[plan->layouts[plan->layout_of[member]].pattern].load;
        size_t mark = amount_mark();
        if (used > machines || a1_plan_find(plan, left) != (int)member ||
            brute_force(plan, left, 0, (int64_t[4]){0}) != amount_small(top))
            cr_assert_fail("%s, member %zu", text, member);
        amount_release(mark);
    }
    algorithm_free(algorithm);
}

Test(families, a1_plans_an_optimal_schedule_for_each_guess) {
    check_layouts("ps-a1", 2);
    check_layouts("ps-a1:eps=0.7,keep=fitting", 4);
    check_layouts("ps-a1:eps=1/2", 2);
}
