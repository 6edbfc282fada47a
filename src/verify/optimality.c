// Sizes become whole numbers, so that "better" gives each machine a whole amount of room: the most
// that it may take for makespan, the least that it must get for cover. Jobs are then tried, largest
// first, on every machine.
#include "verify/optimality.h"

#include "core/amount.h"
#include "core/budget.h"
#include "core/memory.h"
#include "core/pcg.h"
#include "verify/optimality_realtime.h"
#include "verify/rows.h"

#include <string.h>

enum { MOST_ROOMS = 1 << 22, MEMO_WORDS = 1 << 22, MOST_MEMO_BITS = 20, CLOCK_EVERY = 4096 };

typedef struct {
    bool cover;
    size_t machines, count;
    Amount *size; // descending
    Amount *rest; // rest[j] is the sum of the jobs from j on
    Amount *memo; // failed states, each a job number from 1 and the rooms; a new one evicts an old
    size_t memo_slots;
    uint64_t steps;
    const CheckLimits *limits;
} Packing;

// For makespan: of the jobs left, the k*m+1 largest put k+1 on one machine; and no machine holds
// more jobs than its room has for the smallest ones.
static bool cannot_fit(const Packing *p, size_t job, const Amount *room) {
    Amount widest = room[p->machines - 1];
    for (size_t k = 0, end = job + 1; end <= p->count; k++, end += p->machines)
        if (amount_lt(widest, amount_sub(p->rest[end - k - 1], p->rest[end])))
            return true;
    Amount usable = AMOUNT_ZERO;
    size_t places = 0;
    for (size_t i = 0, first = p->count; i < p->machines; i++) {
        while (first > job && amount_le(p->rest[first - 1], room[i]))
            first--;
        places += p->count - first;
        if (first < p->count)
            usable = amount_add(usable, room[i]);
    }
    return places < p->count - job || amount_lt(usable, p->rest[job]);
}

// For cover: the k largest jobs lie on at most k machines, so the others must cover the m-k least
// needy; and each machine takes at least as many jobs as it would of the largest ones.
static bool cannot_cover(const Packing *p, size_t job, const Amount *need) {
    Amount sum = AMOUNT_ZERO;
    size_t wanted = 0;
    for (size_t i = 0, end = job; i < p->machines; i++) {
        sum = amount_add(sum, need[i]);
        if (amount_lt(p->rest[MIN(job + p->machines - 1 - i, p->count)], sum))
            return true;
        while (end < p->count && amount_lt(amount_sub(p->rest[job], p->rest[end]), need[i]))
            end++;
        wanted += end - job;
    }
    return wanted > p->count - job;
}

// Null if the state holds a number that does not outlive this branch.
static Amount *memo_slot(const Packing *p, size_t job, const Amount *room) {
    uint64_t hash = job;
    for (size_t i = 0; i < p->machines; i++) {
        if (!amount_is_small(room[i]))
            return NULL;
        hash = scramble(hash + (uint64_t)room[i].bits);
    }
    return p->memo + hash % p->memo_slots * (p->machines + 1);
}

static void take_room(const Packing *p, Amount *to, const Amount *from, size_t i, Amount job) {
    memcpy(to, from, p->machines * sizeof *to);
    Amount left = amount_max(amount_sub(from[i], job), AMOUNT_ZERO);
    for (; i > 0 && amount_lt(left, to[i - 1]); i--)
        to[i] = to[i - 1];
    to[i] = left;
}

static bool out_of_budget(Packing *p) {
    p->steps += p->machines;
    if (p->limits->steps && p->steps > p->limits->steps)
        return true;
    return p->steps / p->machines % CLOCK_EVERY == 0 && out_of_time(p->limits->deadline);
}

static Optimality extend(Packing *p, size_t job, Amount *room);

static Optimality branch(Packing *p, size_t job, Amount *room) {
    Amount size = p->size[job];
    for (size_t i = p->machines; i-- > 0;) {
        if (p->cover ? amount_le(room[i], AMOUNT_ZERO) : amount_lt(room[i], size))
            break;
        if (i + 1 < p->machines && amount_eq(room[i], room[i + 1]))
            continue;
        size_t mark = amount_mark();
        take_room(p, room + p->machines, room, i, size);
        Optimality found = extend(p, job + 1, room + p->machines);
        amount_release(mark);
        // A job that covers a machine alone can swap with whatever else would cover it, so the
        // neediest such machine is the only one of them to try.
        if (found != NONE_BETTER || (p->cover && amount_le(room[i], size)))
            return found;
    }
    return NONE_BETTER;
}

// `room` ascends, and has space behind it for the deeper levels.
static Optimality extend(Packing *p, size_t job, Amount *room) {
    if (p->cover ? amount_le(room[p->machines - 1], AMOUNT_ZERO) : job == p->count)
        return BETTER_EXISTS;
    if (p->cover ? cannot_cover(p, job, room) : cannot_fit(p, job, room))
        return NONE_BETTER;
    if (!p->memo)
        return TOO_LARGE_TO_SEARCH;
    if (out_of_budget(p))
        return BETTER_UNKNOWN;
    Amount *slot = memo_slot(p, job, room);
    Amount key = amount_of((int64_t)job + 1);
    if (slot && slot->bits == key.bits && memcmp(slot + 1, room, p->machines * sizeof *room) == 0)
        return NONE_BETTER;
    Optimality found = branch(p, job, room);
    if (slot && found == NONE_BETTER) {
        *slot = key;
        memcpy(slot + 1, room, p->machines * sizeof *room);
    }
    return found;
}

static void set_rooms(Amount *room, const Problem *problem, const mpq_t value, const mpq_t unit) {
    mpq_t work, whole;
    mpq_inits(work, whole, NULL);
    for (int i = 0; i < problem->machines; i++) {
        mpq_div(work, value, unit);
        if (problem->speeds.count > 0)
            mpq_mul(work, work, problem->speeds.at[i]);
        bool cover = problem->objective == COVER;
        (cover ? mpz_fdiv_q : mpz_cdiv_q)(mpq_numref(whole), mpq_numref(work), mpq_denref(work));
        room[i] = amount_add(amount_from_mpq(whole), amount_of(cover ? 1 : -1));
    }
    row_sort(room, (size_t)problem->machines);
    mpq_clears(work, whole, NULL);
}

static void set_sizes(Packing *p, const Numbers *size, const mpq_t unit) {
    for (size_t job = 0; job < p->count; job++)
        p->rest[job] = amount_div(amount_borrow(size->at[job]), amount_borrow(unit));
    row_sort(p->rest, p->count);
    for (size_t job = 0; job < p->count; job++)
        p->size[job] = p->rest[p->count - 1 - job];
    for (size_t job = p->count; job-- > 0;)
        p->rest[job] = amount_add(p->rest[job + 1], p->size[job]);
}

static Optimality check_packing(const Problem *problem, const Numbers *size, const mpq_t unit,
                                const mpq_t value, const CheckLimits *limits) {
    size_t m = (size_t)problem->machines;
    size_t count = size->count;
    Packing p = {problem->objective == COVER, m, count, .limits = limits};
    p.size = NEW(Amount, count);
    p.rest = NEW(Amount, count + 1);
    bool searchable = count <= MOST_JOBS_SEARCHED && (count + 1) * m <= MOST_ROOMS;
    Amount *room = NEW(Amount, searchable ? (count + 1) * m : m);
    if (searchable) {
        p.memo_slots = MIN(MEMO_WORDS / (m + 1), (size_t)1 << MIN(count, MOST_MEMO_BITS));
        p.memo = NEW(Amount, p.memo_slots * (m + 1));
    }
    set_sizes(&p, size, unit);
    set_rooms(room, problem, value, unit);
    Optimality found = extend(&p, 0, room);
    free(p.memo);
    free(room);
    free(p.rest);
    free(p.size);
    return found;
}

Optimality check_optimality(const Problem *problem, const Input *input, const mpq_t value,
                            const CheckLimits *limits) {
    size_t mark = amount_mark();
    mpq_t unit;
    mpq_init(unit);
    numbers_refine_unit(unit, &input->size);
    Optimality found = NONE_BETTER;
    if (input->release.count > 0)
        found = check_realtime_optimality(problem, input, value, limits);
    else if (mpq_sgn(unit) > 0)
        found = check_packing(problem, &input->size, unit, value, limits);
    mpq_clear(unit);
    amount_release(mark);
    return found;
}
