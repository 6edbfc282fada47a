// The real-time adversaries of the scheduling notes. A job that is to come just after a decision
// comes one unit after it.
#include "adversary/published/adversary.h"

enum { LPT_JOB = 1000 };

static bool open_lpt(Duel *duel, Error *error) {
    if (duel_is_against(duel, "lpt"))
        duel_claim_whole(duel, EXACTLY, 3 * LPT_JOB, 2 * LPT_JOB + 1);
    duel->claim.limit = 1.5;
    return true;
}

static bool move_lpt(Duel *duel) {
    for (int i = 0; i < duel->machines; i++)
        duel_release(duel, amount_of(LPT_JOB), AMOUNT_ZERO);
    duel_release(duel, amount_of(2 * LPT_JOB), AMOUNT_ONE);
    return false;
}

const Adversary adversary_lpt_realtime = {
    .name = "lpt-realtime",
    .source = "Notes 2.2",
    .summary = "m equal jobs, and one twice as long a moment later",
    .traits = IN_REALTIME,
    .opponent = "lpt",
    .machines = 2,
    .least_machines = 2,
    .most_machines = 10000,
    .quick_machines = 1000,
    .open = open_lpt,
    .move = move_lpt,
};

// 1 - alpha and alpha, for alpha = (3 - sqrt 5)/2.
enum { FIRST_JOB = 618034, SECOND_JOB = 381966 };

static bool open_two(Duel *duel, Error *error) {
    duel_claim_whole(duel, AT_LEAST, 138196, 100000);
    duel->claim.limit = 1.381966;
    return true;
}

static bool move_two(Duel *duel) {
    Amount first = amount_of(FIRST_JOB);
    Amount second = amount_of(SECOND_JOB);
    Amount gap = amount_sub(first, second);
    if (duel->round == 0) {
        duel_release(duel, first, AMOUNT_ZERO);
        return true;
    }
    Amount x = duel->start[0];
    if (amount_le(gap, x))
        return false;
    if (duel->round == 1) {
        duel_release(duel, second, amount_add(x, AMOUNT_ONE));
        return true;
    }
    Amount y = duel->start[1];
    if (amount_le(y, amount_add(x, gap)))
        duel_release(duel, amount_sub(amount_add(first, second), y), amount_add(y, AMOUNT_ONE));
    else // the notes release it at y, which is too late for the offline schedule if y is large
        duel_release(duel, amount_sub(gap, x),
                     amount_add(amount_min(y, amount_add(x, second)), AMOUNT_ONE));
    return false;
}

const Adversary adversary_realtime_m2 = {
    .name = "realtime-m2",
    .source = "Notes 2.3",
    .summary = "three jobs, timed by how long the algorithm waits",
    .traits = ADAPTIVE | UNIVERSAL | IN_REALTIME,
    .opponent = "sleepy",
    .machines = 2,
    .least_machines = 2,
    .most_machines = 2,
    .quick_machines = 2,
    .open = open_two,
    .move = move_two,
};
