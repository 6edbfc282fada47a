#include "game/plain.h"

#include "adversary/game/pairs/pairs.h"

#include <criterion/criterion.h>

static const GameLimits ALONE = {.memory = 1 << 26, .threads = 1};

static GameVerdict pairs_verdict(Case from, GameLimits limits) {
    Game game;
    case_to_game(&game, &from);
    Pairs *pairs = pairs_new(&game, &limits, 1e6);
    GameVerdict verdict = GAME_UNDECIDED;
    while (verdict == GAME_UNDECIDED)
        verdict = pairs_run(pairs, UINT64_MAX);
    if (verdict == GAME_WON) {
        Strategy strategy;
        strategy_init(&strategy);
        cr_assert_eq(pairs_certify(pairs, &strategy), GAME_WON);
        assert_wins(&strategy, &game, from.known_opt);
        strategy_clear(&strategy);
    }
    pairs_free(pairs);
    game_clear(&game);
    return verdict;
}

// The grid solver is held to a plain minimax in its turn.
Test(pairs, verdicts_agree_with_the_grid_solver) {
    int verdicts[GAME_TOO_LARGE + 1] = {0};
    for (int machines = 1; machines <= 5; machines++)
        for (int optimum = 2; optimum <= 13; optimum++)
            for (int limit = 1; limit < optimum; limit++) {
                Case game = known_opt_case(COVER, machines, optimum, optimum, limit);
                GameVerdict verdict = pairs_verdict(game, ALONE);
                verdicts[verdict]++;
                Strategy strategy;
                strategy_init(&strategy);
                if (verdict != GAME_TOO_LARGE)
                    cr_assert_eq(engine_verdict(&game, GAME_PAIRS, ALONE, &strategy), verdict,
                                 "%d/%d on %d machines", optimum, limit, machines);
                strategy_clear(&strategy);
            }
    cr_assert_gt(verdicts[GAME_WON], 80);
    cr_assert_gt(verdicts[GAME_LOST], 40);
}

// Ebenlendr, Noga, Sgall and Woeginger have an algorithm with ratio 11/6.
Test(pairs, nothing_above_the_upper_bound_is_left_open) {
    for (int optimum = 2; optimum <= 80; optimum++) {
        // Below 12, half of an odd optimum can be a win, and then says nothing of higher targets.
        int lowest = optimum < 12 ? (optimum + 1) / 2 : optimum / 2 - 1;
        for (int limit = lowest; 6 * optimum > 11 * limit; limit++)
            cr_assert_eq(pairs_verdict(known_opt_case(COVER, 50, optimum, optimum, limit), ALONE),
                         GAME_LOST, "%d/%d", optimum, limit);
    }
}

Test(pairs, threads_win_on_many_machines) {
    GameLimits limits = {.memory = 32 << 20, .threads = 3};
    cr_assert_eq(pairs_verdict(known_opt_case(COVER, 9, 27, 9, 5), limits), GAME_WON);
    cr_assert_eq(pairs_verdict(known_opt_case(COVER, 14, 20, 20, 11), limits), GAME_WON);
}

Test(pairs, the_search_alone_wins_in_little_memory) {
    Case cases[] = {known_opt_case(COVER, 9, 27, 9, 5), known_opt_case(COVER, 14, 20, 20, 11)};
    for (int i = 0; i < 2; i++) {
        Game game;
        case_to_game(&game, &cases[i]);
        Pairs *pairs = pairs_new(&game, &(GameLimits){.memory = 4 << 20, .threads = 3}, 1e6);
        GameVerdict verdict = GAME_UNDECIDED;
        while (verdict == GAME_UNDECIDED)
            verdict = pairs_run(pairs, UINT64_MAX);
        cr_assert_eq(verdict, GAME_WON);
        pairs_free(pairs);
        game_clear(&game);
    }
}

Test(pairs, a_saved_search_goes_on_and_another_solvers_state_is_left_alone) {
    Case from = known_opt_case(COVER, 9, 27, 9, 5);
    Game game;
    case_to_game(&game, &from);
    Pairs *first = pairs_new(&game, &ALONE, 1e6), *second = pairs_new(&game, &ALONE, 1e6);
    while (pairs_run(first, UINT64_MAX) != GAME_WON)
        cr_assert_lt(pairs_nodes(first), 1000000);
    Bytes saved = {0}, foreign = {0};
    bytes_put_int(&foreign, 1);
    Reader reader = bytes_reader(&foreign);
    cr_assert(!pairs_restore(second, &reader) && reader_int(&reader) == 1);
    pairs_save(first, &saved);
    reader = bytes_reader(&saved);
    cr_assert(pairs_restore(second, &reader) && !reader.failed);
    Bytes again = {0};
    pairs_save(second, &again);
    cr_assert_eq(again.size, saved.size);
    cr_assert_arr_eq(again.data, saved.data, saved.size);
    bytes_clear(&again);
    bytes_clear(&foreign);
    bytes_clear(&saved);
    pairs_free(first);
    pairs_free(second);
    game_clear(&game);
}
