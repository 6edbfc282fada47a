// Loads are kept times Desk.sign, so that for either objective more is better for the adversary,
// and ascend among the slots of one speed. A decided position leaves a lemma, the weakest bound on
// each slot under which the same proof works: at least that much and the adversary wins, or at most
// that much and the algorithm does. Both are sound because a machine's load matters only by being
// past a threshold.
#include "adversary/game/free/minimax.h"

#include "core/memory.h"

#include <math.h>
#include <string.h>

enum { LOST = -2, GAVE_UP = -3, NODES_A_LOOK = 256, LINE_MEMORY = 1 << 29 };
static const int64_t unbounded = INT64_C(1) << 62;

// What one depth works with; each has a number for each slot.
typedef struct {
    int64_t *outcome, *merged, *reply_bound, *move_bound;
    Route *routes;
} Frame;

void minimaxer_init(Minimaxer *minimaxer, Hands *hands, bool merges, size_t memory) {
    *minimaxer = (Minimaxer){.hands = hands, .merges = merges, .memory = memory};
    mpq_init(minimaxer->target);
}

void minimaxer_clear(Minimaxer *minimaxer) {
    for (size_t depth = 0; depth < minimaxer->frame_room; depth++)
        free(minimaxer->frames[depth]);
    free((void *)minimaxer->frames);
    free(minimaxer->wins);
    free(minimaxer->routes);
    mpq_clear(minimaxer->target);
}

void minimaxer_aim(Minimaxer *minimaxer, const mpq_t target) {
    mpq_set(minimaxer->target, target);
    minimaxer->hands->solves++;
    minimaxer->win_count = 0;
}

static Frame frame_at(Minimaxer *minimaxer, int depth) {
    size_t m = (size_t)minimaxer->hands->desk->machines, room = minimaxer->frame_room;
    if ((size_t)depth >= room) {
        minimaxer->frames = reserve((void *)minimaxer->frames, &minimaxer->frame_room,
                                    (size_t)depth + 1, sizeof(void *));
        for (; room < minimaxer->frame_room; room++)
            minimaxer->frames[room] = NEW(int64_t, 5 * m);
    }
    int64_t *words = minimaxer->frames[depth];
    return (Frame){words, words + m, words + 2 * m, words + 3 * m, (Route *)(words + 4 * m)};
}

static bool meets_promise(const Hands *hands, const mpq_t value, int sign) {
    if (hands->slack == 0)
        return sign * mpq_cmp(value, hands->promise) <= 0;
    return sign * (mpq_get_d(value) / mpq_get_d(hands->promise) - 1) <= hands->slack;
}

// The offline value that a stop with this hand counts against, from its packing or, before that,
// from the most that can be hoped of one. False if there can be no stop.
static bool offline_value(const Hands *hands, const Hand *hand, mpq_t value) {
    const Desk *desk = hands->desk;
    int64_t capacity = 0, fastest = 1;
    for (int i = 0; i < desk->machines; i++) {
        capacity += hands->speed[i];
        fastest = MAX(fastest, hands->speed[i]);
    }
    if (desk->exact_sum) {
        rational_set(value, hand->total, 1);
        if (!meets_promise(hands, value, -1))
            return false;
    }
    int64_t tallest = hand->size[hand->count - 1];
    if (hand->is_packed)
        rational_set(value, hand->work, hand->speed);
    else if (desk->sign > 0 && (__int128)tallest * capacity > (__int128)hand->total * fastest)
        rational_set(value, tallest, fastest);
    else
        rational_set(value, hand->total, capacity);
    if (desk->problem->knows_opt) {
        bool keeps = meets_promise(hands, value, desk->sign);
        mpq_set(value, hands->promise);
        return keeps;
    }
    if (desk->problem->knows_sum && desk->sign > 0) {
        mpq_t level;
        mpq_init(level);
        rational_set(level, 1, capacity);
        mpq_mul(level, level, hands->promise);
        if (mpq_cmp(level, value) > 0)
            mpq_set(value, level);
        mpq_clear(level);
    }
    return mpq_sgn(value) > 0;
}

static void set_thresholds(const Minimaxer *minimaxer, Hand *hand) {
    const Hands *hands = minimaxer->hands;
    int sign = hands->desk->sign;
    mpq_t value;
    mpz_t load;
    mpq_init(value);
    mpz_init(load);
    bool can_stop = offline_value(hands, hand, value);
    (sign > 0 ? mpq_mul : mpq_div)(value, value, minimaxer->target);
    for (int i = 0; i < hands->desk->machines; i++) {
        if (i == 0 || hands->speed[i] != hands->speed[i - 1]) {
            mpz_mul_si(load, mpq_numref(value), sign * hands->speed[i]);
            mpz_cdiv_q(load, load, mpq_denref(value));
        }
        bool is_huge = mpz_sizeinbase(load, 2) > 61;
        hand->threshold[i] = !can_stop       ? unbounded
                             : hand->goes_on ? unbounded - 1
                             : is_huge       ? sign * unbounded / 2
                                             : mpz_get_si(load);
    }
    hand->threshold_is_final = hand->is_packed || !can_stop;
    mpq_clear(value);
    mpz_clear(load);
}

static void refresh(const Minimaxer *minimaxer, Hand *hand) {
    const Hands *hands = minimaxer->hands;
    if (hand->solved_in == hands->solves)
        return;
    hand->solved_in = hands->solves;
    hand->won.count = hand->lost.count = 0;
    hand->threshold = hand->threshold ? hand->threshold : NEW(int64_t, hands->desk->machines);
    if (hand->count > 0)
        set_thresholds(minimaxer, hand);
}

// A row is a bound for each slot and then its win.
static const int64_t *find_lemma(const LoadRows *rows, const int64_t *loads, int m, int sign) {
    for (size_t at = rows->count; at > 0;) {
        at -= (size_t)m + 1;
        const int64_t *row = rows->at + at;
        int slot = m - 1;
        while (slot >= 0 && (sign > 0 ? loads[slot] >= row[slot] : loads[slot] <= row[slot]))
            slot--;
        if (slot < 0)
            return row;
    }
    return NULL;
}

static void add_lemma(Hands *hands, LoadRows *rows, const int64_t *bound, int win) {
    size_t m = (size_t)hands->desk->machines, room = rows->room;
    rows->at = reserve(rows->at, &rows->room, rows->count + m + 1, sizeof(int64_t));
    hands->bytes += (rows->room - room) * sizeof(int64_t);
    memcpy(rows->at + rows->count, bound, m * sizeof *bound);
    rows->at[rows->count + m] = win;
    rows->count += m + 1;
}

// Returns the slot that the reply's moves to.
static int place(const Hands *hands, const int64_t *loads, int reply, int64_t rise,
                 int64_t *outcome) {
    const int64_t *speed = hands->speed;
    int m = hands->desk->machines, to = reply;
    bool sorts = !hands->desk->problem->speeds_open;
    memcpy(outcome, loads, m * sizeof *loads);
    int64_t load = loads[reply] + rise;
    for (; sorts && to + 1 < m && speed[to + 1] == speed[to] && loads[to + 1] < load; to++)
        outcome[to] = loads[to + 1];
    for (; sorts && to > 0 && speed[to - 1] == speed[to] && loads[to - 1] > load; to--)
        outcome[to] = loads[to - 1];
    outcome[to] = load;
    return to;
}

// The slot that is past the threshold after the reply, or -1.
static int witness(const Hand *next, const int64_t *loads, int m, int reply, int64_t rise) {
    if (loads[reply] + rise >= next->threshold[reply])
        return reply;
    for (int slot = m - 1; slot >= 0; slot--)
        if (slot != reply && loads[slot] >= next->threshold[slot])
            return slot;
    return -1;
}

// Marks the replies that stop, starts the bound with what they need, and counts the others. The
// hand is packed only if that could matter.
static int find_stops(Minimaxer *minimaxer, Hand *next, const int64_t *loads, int64_t rise,
                      Frame frame) {
    int m = minimaxer->hands->desk->machines, open = 0;
    for (int slot = 0; slot < m; slot++)
        frame.move_bound[slot] = -unbounded;
    for (int reply = 0; reply < m; reply++) {
        int slot = witness(next, loads, m, reply, rise);
        if (slot >= 0 && !next->threshold_is_final) {
            hand_pack(minimaxer->hands, next);
            set_thresholds(minimaxer, next);
            return find_stops(minimaxer, next, loads, rise, frame);
        }
        frame.routes[reply] = (Route){slot >= 0 ? STOP : 0, slot};
        open += slot < 0;
        if (slot >= 0)
            frame.move_bound[slot] =
                MAX(frame.move_bound[slot], next->threshold[slot] - (slot == reply ? rise : 0));
    }
    return open;
}

static void pull_back_win(Frame frame, int m, int reply, int64_t rise) {
    int to = frame.routes[reply].slot;
    for (int slot = 0; slot < m; slot++) {
        int64_t *bound = &frame.move_bound[slot_before(slot, reply, to)];
        *bound = MAX(*bound, frame.reply_bound[slot] - (slot == to ? rise : 0));
    }
}

static int pull_back_loss(Frame frame, const Hand *next, const int64_t *bound, int m, int reply,
                          int64_t rise) {
    int to = frame.routes[reply].slot;
    for (int slot = 0; slot < m; slot++)
        frame.move_bound[slot_before(slot, reply, to)] =
            MIN(bound[slot], next->threshold[slot] - 1) - (slot == to ? rise : 0);
    return LOST;
}

static int solve(Minimaxer *minimaxer, Hand *hand, const int64_t *loads, int64_t *bound);

// Leaves the frame's routes, and in its move_bound what the verdict on this move rests on.
static int try_move(Minimaxer *minimaxer, HandMove move, const int64_t *loads, Frame frame) {
    const Hands *hands = minimaxer->hands;
    int m = hands->desk->machines;
    int64_t rise = hands->desk->sign * move.size;
    int open = find_stops(minimaxer, move.next, loads, rise, frame);
    for (int slot = 0; slot < m; slot++)
        frame.merged[slot] = unbounded;
    for (int reply = m - 1; reply >= 0; reply--) {
        if (frame.routes[reply].next == STOP)
            continue;
        frame.routes[reply].slot = place(hands, loads, reply, rise, frame.outcome);
        const int64_t *known = find_lemma(&move.next->lost, frame.outcome, m, -1);
        if (known)
            return pull_back_loss(frame, move.next, known, m, reply, rise);
        for (int slot = 0; slot < m; slot++)
            frame.merged[slot] = MIN(frame.merged[slot], frame.outcome[slot]);
    }
    // If that wins, its lemma answers each reply below.
    if (minimaxer->merges && open > 1 &&
        solve(minimaxer, move.next, frame.merged, frame.reply_bound) == GAVE_UP)
        return GAVE_UP;
    for (int reply = m - 1; reply >= 0; reply--) {
        if (frame.routes[reply].next == STOP)
            continue;
        place(hands, loads, reply, rise, frame.outcome);
        int win = solve(minimaxer, move.next, frame.outcome, frame.reply_bound);
        if (win < 0)
            return win == LOST ? pull_back_loss(frame, move.next, frame.reply_bound, m, reply, rise)
                               : win;
        frame.routes[reply].next = win;
        pull_back_win(frame, m, reply, rise);
    }
    return 0;
}

static int add_win(Minimaxer *minimaxer, HandMove move, const Route *routes) {
    size_t m = (size_t)minimaxer->hands->desk->machines, count = minimaxer->win_count++;
    minimaxer->wins = reserve(minimaxer->wins, &minimaxer->win_room, count + 1, sizeof(Win));
    minimaxer->routes =
        reserve(minimaxer->routes, &minimaxer->route_room, (count + 1) * m, sizeof(Route));
    minimaxer->wins[count] = (Win){move.next, move.size};
    memcpy(minimaxer->routes + count * m, routes, m * sizeof(Route));
    return (int)count;
}

size_t minimaxer_spare_bytes(const Minimaxer *minimaxer) {
    size_t used = minimaxer->hands->bytes + minimaxer->route_room * sizeof(Route) +
                  minimaxer->win_room * sizeof(Win);
    return minimaxer->memory - MIN(used, minimaxer->memory);
}

static bool must_give_up(Minimaxer *minimaxer) {
    Desk *desk = minimaxer->hands->desk;
    if (++desk->nodes >= minimaxer->next_look) {
        minimaxer->next_look = desk->nodes + (uint64_t)MAX(NODES_A_LOOK / desk->machines, 1);
        if (desk_is_late(desk) || minimaxer_spare_bytes(minimaxer) == 0)
            minimaxer->node_limit = 0;
    }
    return desk->nodes > minimaxer->node_limit;
}

static bool keeps_promise(Minimaxer *minimaxer, Hand *hand) {
    if (!hand->threshold_is_final) {
        hand_pack(minimaxer->hands, hand);
        set_thresholds(minimaxer, hand);
    }
    return hand->threshold[0] != unbounded;
}

// A win, LOST or GAVE_UP; and the lemma's bound.
static int solve(Minimaxer *minimaxer, Hand *hand, const int64_t *loads, int64_t *bound) {
    Hands *hands = minimaxer->hands;
    int m = hands->desk->machines;
    const int64_t *known = find_lemma(&hand->won, loads, m, 1);
    known = known ? known : find_lemma(&hand->lost, loads, m, -1);
    if (known) {
        memcpy(bound, known, m * sizeof *bound);
        return (int)known[m];
    }
    if (must_give_up(minimaxer))
        return GAVE_UP;
    Frame frame = frame_at(minimaxer, hand->count);
    for (int slot = 0; slot < m; slot++)
        bound[slot] = unbounded;
    // Once a promised cover is reached, further jobs only help the algorithm; and a sum that is met
    // allows none. A hand that cannot be packed within a promised makespan has no future.
    bool knows_opt = hands->desk->problem->knows_opt, cover = hands->desk->sign < 0;
    bool is_over = ((knows_opt && cover) || hands->desk->exact_sum) && hand->count > 0 &&
                   keeps_promise(minimaxer, hand);
    if (!is_over)
        hand_list_moves(hands, hand);
    for (const HandMove *move = hand->moves; !is_over && move < hand->moves + hand->move_count;
         move++) {
        refresh(minimaxer, move->next);
        if (knows_opt && !cover && !keeps_promise(minimaxer, move->next))
            continue;
        int verdict = try_move(minimaxer, *move, loads, frame);
        if (verdict == GAVE_UP)
            return GAVE_UP;
        if (verdict != LOST) {
            int win = add_win(minimaxer, *move, frame.routes);
            add_lemma(hands, &hand->won, memcpy(bound, frame.move_bound, m * sizeof *bound), win);
            return win;
        }
        for (int slot = 0; slot < m; slot++)
            bound[slot] = MIN(bound[slot], frame.move_bound[slot]);
    }
    add_lemma(hands, &hand->lost, bound, LOST);
    return LOST;
}

GameVerdict minimaxer_run(Minimaxer *minimaxer, uint64_t nodes) {
    Hands *hands = minimaxer->hands;
    int m = hands->desk->machines;
    int64_t *loads = NEW(int64_t, 2 * m);
    minimaxer->node_limit = hands->desk->nodes + MIN(nodes, UINT64_MAX / 2);
    refresh(minimaxer, hands->empty);
    minimaxer->root = solve(minimaxer, hands->empty, loads, loads + m);
    free(loads);
    if (minimaxer->root == GAVE_UP)
        return minimaxer_spare_bytes(minimaxer) == 0 ? GAME_TOO_LARGE : GAME_UNDECIDED;
    return minimaxer->root == LOST ? GAME_LOST : GAME_WON;
}

bool hands_best_shape(Hands *hands, double least, double most, double precision, uint64_t nodes,
                      Shape *shape) {
    Desk *desk = hands->desk;
    Minimaxer minimaxer;
    minimaxer_init(&minimaxer, hands, !desk->related, LINE_MEMORY);
    mpq_t target;
    mpq_init(target);
    bool won = false;
    for (double aim = least; !won || most - least > precision;
         aim = fmin((least + most) / 2, 2 * least - 1 + 0.1)) {
        mpq_set_d(target, aim);
        minimaxer_aim(&minimaxer, target);
        if (minimaxer_run(&minimaxer, nodes) == GAME_WON) {
            minimaxer_shape(&minimaxer, shape);
            least = fmax(shape->ratio, aim);
            won = true;
        } else if (won) {
            most = aim;
        } else {
            break;
        }
    }
    mpq_clear(target);
    minimaxer_clear(&minimaxer);
    return won;
}
