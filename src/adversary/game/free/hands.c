#include "adversary/game/free/hands.h"

#include "core/memory.h"

#include <string.h>

enum { FIRST_BUCKETS = 64, USUAL_PACKING_WORK = 300 };

static void file_away(Hands *hands, Hand *hand) {
    Hand **bucket = &hands->buckets[hand->key & (hands->bucket_count - 1)];
    hand->in_bucket = *bucket;
    *bucket = hand;
}

static void grow(Hands *hands) {
    Hand **old = hands->buckets;
    size_t old_count = hands->bucket_count;
    hands->bucket_count = MAX(4 * old_count, FIRST_BUCKETS);
    hands->buckets = allocate(hands->bucket_count, sizeof(void *));
    for (size_t i = 0; i < old_count; i++)
        for (Hand *hand = old[i], *next; hand; hand = next) {
            next = hand->in_bucket;
            file_away(hands, hand);
        }
    free((void *)old);
}

// Takes the sizes.
static Hand *intern(Hands *hands, uint64_t key, int64_t *size, int count, int64_t total) {
    if (hands->count == hands->bucket_count)
        grow(hands);
    Hand *hand = hands->buckets[key & (hands->bucket_count - 1)];
    while (hand && (hand->count != count || memcmp(hand->size, size, count * sizeof *size) != 0))
        hand = hand->in_bucket;
    if (hand) {
        free(size);
        return hand;
    }
    hand = NEW(Hand, 1);
    *hand = (Hand){.count = count, .total = total, .size = size, .key = key};
    hands->count++;
    hands->bytes += 2 * sizeof *hand + (count * 2 + hands->desk->machines) * sizeof *size;
    file_away(hands, hand);
    return hand;
}

void hands_init(Hands *hands, Desk *desk, const double *speed) {
    *hands = (Hands){.desk = desk,
                     .speed = NEW(int64_t, desk->machines),
                     .packing_work = USUAL_PACKING_WORK,
                     .most_total = INT64_MAX};
    whole_speeds(speed, desk->machines, hands->speed);
    mpq_init(hands->promise);
    hands->empty = intern(hands, 0, NEW(int64_t, 0), 0, 0);
}

void hands_clear(Hands *hands) {
    for (size_t i = 0; i < hands->bucket_count; i++)
        for (Hand *hand = hands->buckets[i], *next; hand; hand = next) {
            next = hand->in_bucket;
            free(hand->size);
            free(hand->machine);
            free(hand->moves);
            free(hand->won.at);
            free(hand->lost.at);
            free(hand->threshold);
            free(hand);
        }
    free((void *)hands->buckets);
    free(hands->speed);
    mpq_clear(hands->promise);
}

void hands_convert_promise(Hands *hands, const Problem *stated) {
    if (!stated->knows_opt || stated->speeds.count == 0)
        return;
    mpq_mul(hands->promise, hands->promise, stated->speeds.at[hands->desk->stated_as[0]]);
    mpz_mul_si(mpq_denref(hands->promise), mpq_denref(hands->promise), hands->speed[0]);
    mpq_canonicalize(hands->promise);
}

static bool is_allowed(Hands *hands, const Hand *from, int64_t size) {
    const Problem *problem = hands->desk->problem;
    if (size < 1 || size >= (INT64_C(1) << 60) - from->total ||
        (problem->decreasing && from->count > 0 && size > from->size[0]))
        return false;
    double sum = problem->knows_sum ? mpq_get_d(hands->promise) * (1 + hands->slack) : 0;
    if (problem->knows_sum && (double)(from->total + size) > sum)
        return false;
    hands->is_cut_off |= from->count >= hands->desk->max_jobs && !hands->desk->limits_jobs;
    return from->count < hands->desk->max_jobs;
}

Hand *hands_add_move(Hands *hands, Hand *from, int64_t size) {
    if (!from || !is_allowed(hands, from, size))
        return NULL;
    for (const HandMove *move = from->moves; move < from->moves + from->move_count; move++)
        if (move->size == size)
            return move->next;
    int64_t *sizes = NEW(int64_t, from->count + 1);
    int at = from->count;
    for (; at > 0 && from->size[at - 1] > size; at--)
        sizes[at] = from->size[at - 1];
    sizes[at] = size;
    memcpy(sizes, from->size, at * sizeof *sizes);
    Hand *next = intern(hands, from->key + scramble((uint64_t)size), sizes, from->count + 1,
                        from->total + size);
    from->moves = reallocate(from->moves, (size_t)from->move_count + 1, sizeof(HandMove));
    from->moves[from->move_count++] = (HandMove){size, next};
    hands->bytes += sizeof(HandMove);
    return next;
}

// Large jobs first, since they end a play soonest.
void hand_list_moves(Hands *hands, Hand *hand) {
    if (hand->has_menu_moves || hand->menu_depth == 0 || hand->total > hands->most_total)
        return;
    hand->has_menu_moves = true;
    for (int i = hands->menu_count - 1; i >= 0; i--) {
        int64_t size = hands->menu[i];
        int copies = 0;
        for (int job = 0; hands->most_copies > 0 && job < hand->count; job++)
            copies += hand->size[job] == size;
        if ((hands->ascending && hand->count > 0 && size < hand->size[hand->count - 1]) ||
            (hands->most_copies > 0 && copies >= hands->most_copies))
            continue;
        Hand *next = hands_add_move(hands, hand, size);
        if (next)
            next->menu_depth = MAX(next->menu_depth, hand->menu_depth - 1);
    }
}

static int by_size(const void *a, const void *b) {
    const SizedJob *first = a, *second = b;
    return first->size != second->size ? (first->size > second->size) - (first->size < second->size)
                                       : first->machine - second->machine;
}

void hand_suggest(Hands *hands, Hand *hand, SizedJob *jobs) {
    if (hand->machine || hand->count == 0)
        return;
    qsort(jobs, (size_t)hand->count, sizeof *jobs, by_size);
    hand->machine = NEW(int, hand->count);
    for (int job = 0; job < hand->count; job++)
        hand->machine[job] = jobs[job].machine;
}

void hand_pack(Hands *hands, Hand *hand) {
    Desk *desk = hands->desk;
    if (hand->is_packed)
        return;
    bool warm = hand->machine != NULL;
    hand->machine = warm ? hand->machine : NEW(int, hand->count);
    Instance instance = {desk->problem->objective,
                         desk->machines,
                         hand->count,
                         hand->size,
                         desk->related ? hands->speed : NULL,
                         NULL};
    hands->packed_roughly |=
        !solver_optimise(desk->solver, &instance, hand->machine, warm, hands->packing_work);
    desk->nodes++;
    int64_t *work = NEW(int64_t, desk->machines);
    for (int job = 0; job < hand->count; job++)
        work[hand->machine[job]] += hand->size[job];
    for (int i = 0; i < desk->machines; i++)
        if (i == 0 || desk->sign * ((__int128)work[i] * hand->speed -
                                    (__int128)hand->work * hands->speed[i]) >
                          0) {
            hand->work = work[i];
            hand->speed = hands->speed[i];
        }
    hand->is_packed = true;
    free(work);
}
