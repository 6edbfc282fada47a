#include "algos/player.h"
#include "core/pcg.h"

#include <criterion/criterion.h>

enum { MOST = 300 };

// ALG_alpha as it is defined, for alpha = 97/50.
static int plain_kpt(const int64_t *load, int machines, int64_t job) {
    int chosen = 0;
    int64_t below = 0;
    for (int k = 1; k < machines; k++) {
        below += load[k - 1];
        chosen = 50 * (load[k] + job) * k <= 97 * below ? k : chosen;
    }
    return chosen;
}

static void plain_put(int64_t *load, int machines, int slot, int64_t job) {
    load[slot] += job;
    for (; slot + 1 < machines && load[slot] > load[slot + 1]; slot++) {
        int64_t taller = load[slot];
        load[slot] = load[slot + 1];
        load[slot + 1] = taller;
    }
}

// With thirds, some loads are fractions while their total is whole.
static void play_beside_plain(Player *player, Pcg *pcg, int64_t divisor) {
    Board *board = &player->board;
    int m = board->machines;
    int64_t load[MOST] = {0}, of_machine[MOST] = {0}, job = 1;
    Error error;
    for (int sent = 0; sent < 6 * m; sent++) {
        if (pcg_one_in(pcg, 20))
            job = 1 + pcg_below(pcg, 1 << pcg_below(pcg, 12));
        Amount size = amount_div(amount_of(job), amount_of(divisor));
        int slot = player_choose(player, board, size, &error);
        cr_assert_eq(slot, plain_kpt(load, m, job));
        plain_put(load, m, slot, job);
        of_machine[board_put(board, slot, size)] += job;
        int first = pcg_below(pcg, m), end = first + pcg_below(pcg, m - first + 1);
        int64_t sum = 0;
        for (int i = first; i < end; i++)
            sum += load[i];
        cr_assert(amount_eq(amount_times(board_sum(board, first, end), divisor), amount_of(sum)));
        cr_assert_eq(of_machine[board->machine[first]], load[first]);
    }
}

Test(board, many_machines_play_as_the_plain_definition_does) {
    Pcg pcg = pcg_seeded(1, 0);
    Spec spec = {0};
    Error error;
    cr_assert(spec_parse(&spec, "kpt:alpha=1.94", &error));
    for (int round = 0; round < 40; round++) {
        Problem problem;
        problem_init(&problem, MAKESPAN, 2 + pcg_below(&pcg, round % 4 ? MOST - 1 : MOST / 4));
        Algorithm *algorithm = algorithm_new(&spec, &problem, &error);
        Player player;
        cr_assert(algorithm && player_open(&player, algorithm, &error));
        size_t mark = amount_mark();
        play_beside_plain(&player, &pcg, round % 4 ? 1 : 3);
        amount_release(mark);
        player_close(&player);
        algorithm_free(algorithm);
        problem_clear(&problem);
    }
    spec_clear(&spec);
}
