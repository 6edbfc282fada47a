#include "adversary/game/grid/relaxed.h"

#include "core/memory.h"
#include "core/pcg.h"

#include <sys/mman.h>

// A hashed entry keeps the upper 48 bits of a scrambled key. Scrambling is one to one and the lower
// 16 bits choose the bucket, so two positions are never confused.
enum { WAYS = 2, LEAST_HASHED_BYTES = WAYS * 8 << 16, HUGE_PAGE = 2 << 20, POLL_EVERY = 4096 };
enum { UNKNOWN = 0, UNSAFE = 1, SAFE = 2, MOST_ANSWER = UINT16_MAX };

// Large blocks come from the kernel untouched, so a table costs only the pages that it uses.
static void *new_table(Relaxed *relaxed, size_t bytes, bool huge) {
    char *table = allocate(bytes, 1);
    size_t skip = -(uintptr_t)table % HUGE_PAGE;
    if (huge && bytes >= skip + HUGE_PAGE)
        madvise(table + skip, (bytes - skip) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
    pacer_charge(relaxed->pacer, relaxed->bytes = bytes);
    return table;
}

void relaxed_init(Relaxed *relaxed, const Rules *rules, Pacer *pacer) {
    *relaxed = (Relaxed){.rules = rules, .pacer = pacer, .most_bytes = pacer->limit / 4};
    uint64_t keys = rules->schedule_count;
    keys *= rules->game->problem.decreasing ? rules->size_count : 1;
    if (keys <= MIN(relaxed->most_bytes / sizeof(uint16_t), 1 << 28))
        relaxed->direct = new_table(relaxed, keys * sizeof(uint16_t), false);
    else
        relaxed->hashed = new_table(relaxed, LEAST_HASHED_BYTES, false);
}

void relaxed_clear(Relaxed *relaxed) {
    free(relaxed->direct);
    free(relaxed->hashed);
}

static bool wants_to_grow(const Relaxed *relaxed) {
    return relaxed->hashed && relaxed->stored > relaxed->bytes / 16 &&
           relaxed->bytes * 4 <= relaxed->most_bytes;
}

void relaxed_maintain(Relaxed *relaxed) {
    if (!wants_to_grow(relaxed))
        return;
    free(relaxed->hashed);
    pacer_refund(relaxed->pacer, relaxed->bytes);
    relaxed->hashed = new_table(relaxed, relaxed->bytes * 4, true);
    relaxed->stored = 0;
}

static inline uint64_t key_of(const Rules *rules, const int *load, int ceiling) {
    uint64_t number = rules_schedule_number(rules, load);
    return rules->game->problem.decreasing ? number * rules->size_count + ceiling : number;
}

static inline _Atomic uint64_t *bucket_of(const Relaxed *relaxed, uint64_t mixed) {
    return relaxed->hashed + (mixed * WAYS & (relaxed->bytes / 8 - 1));
}

static inline int recall(const Relaxed *relaxed, uint64_t key) {
    if (relaxed->direct)
        return atomic_load_explicit(&relaxed->direct[key], memory_order_relaxed);
    uint64_t mixed = scramble(key);
    for (int way = 0; way < WAYS; way++) {
        uint64_t entry =
            atomic_load_explicit(bucket_of(relaxed, mixed) + way, memory_order_relaxed);
        if ((entry ^ mixed) >> 16 == 0)
            return (uint16_t)entry;
    }
    return UNKNOWN;
}

// False during a pause, when the answer may rest on doubt and is not kept.
static bool remember(RelaxedSolver *solver, uint64_t key, int answer) {
    Relaxed *relaxed = solver->table;
    if (pacer_paused(relaxed->pacer))
        return false;
    if (relaxed->direct) {
        atomic_store_explicit(&relaxed->direct[key], (uint16_t)answer, memory_order_relaxed);
    } else {
        uint64_t mixed = scramble(key);
        _Atomic uint64_t *bucket = bucket_of(relaxed, mixed);
        uint64_t older =
            atomic_exchange_explicit(bucket, mixed >> 16 << 16 | answer, memory_order_relaxed);
        atomic_store_explicit(bucket + 1, older, memory_order_relaxed);
    }
    if (++solver->solved % POLL_EVERY == 0) {
        relaxed->stored += POLL_EVERY;
        pacer_check_clock(relaxed->pacer, true);
        if (wants_to_grow(relaxed))
            pacer_pause(relaxed->pacer);
    }
    return true;
}

static bool solve_makespan(RelaxedSolver *solver, const int *load, int total, int ceiling);

static inline bool makespan_is_safe(RelaxedSolver *solver, const int *load, int total,
                                    int ceiling) {
    const Rules *rules = solver->table->rules;
    // All that can still come fits on the least loaded machine.
    int most = load[0] + rules->horizon - total;
    if (most < rules->top && rules->optimum[most] < rules_least_makespan(rules, total, 0))
        return true;
    uint64_t key = key_of(rules, load, ceiling);
    int known = recall(solver->table, key);
    if (known != UNKNOWN || pacer_paused(solver->table->pacer))
        return known == SAFE;
    bool safe = solve_makespan(solver, load, total, ceiling);
    remember(solver, key, safe ? SAFE : UNSAFE);
    return safe;
}

static bool solve_makespan(RelaxedSolver *solver, const int *load, int total, int ceiling) {
    const Rules *rules = solver->table->rules;
    int machines = rules->machines, count = rules_sizes_allowed(rules, total, ceiling);
    int next[GAME_MAX_LOADS] = {0};
    for (int tried = 0; tried < count; tried++) {
        int size = solver->small_first && tried ? tried - 1 : count - 1 - tried;
        int job = rules->sizes[size], least = rules_least_makespan(rules, total + job, job);
        bool answered = false;
        for (int i = machines - 1; i >= 0 && !answered; i--) {
            int raised = load[i] + job;
            if (raised >= rules->top || rules->optimum[raised] >= least ||
                (i + 1 < machines && load[i] == load[i + 1]))
                continue;
            loads_raise(next, load, machines, i, raised);
            answered = makespan_is_safe(solver, next, total + job,
                                        rules->game->problem.decreasing ? size : ceiling);
        }
        if (!answered)
            return false;
    }
    return true;
}

// Cover with a known optimum: the least that the offline machines must still lack in all for the
// algorithm to be sure of covering its own. A job makes up at most its size of that.
static int volume_needed(RelaxedSolver *solver, const int *load, int ceiling) {
    const Rules *rules = solver->table->rules;
    if (load[0] == rules->top)
        return 0;
    uint64_t key = key_of(rules, load, ceiling);
    int needed = recall(solver->table, key), next[GAME_MAX_LOADS];
    if (needed != UNKNOWN || pacer_paused(solver->table->pacer))
        return needed != UNKNOWN ? needed : MOST_ANSWER;
    needed = 1;
    for (int size = 0; size <= ceiling; size++) {
        int job = rules->sizes[size], least = MOST_ANSWER;
        for (int i = 0; i < rules->machines && load[i] < rules->top; i++) {
            if (i > 0 && load[i] == load[i - 1])
                continue;
            loads_raise(next, load, rules->machines, i, MIN(load[i] + job, rules->top));
            int after =
                volume_needed(solver, next, rules->game->problem.decreasing ? size : ceiling);
            least = MIN(least, after);
            if (load[i] + job >= rules->top)
                break;
        }
        if (least > 0)
            needed = MAX(needed, MIN(least + MIN(job, rules->cap), MOST_ANSWER));
    }
    return remember(solver, key, needed) ? needed : MOST_ANSWER;
}

// Feeding the least loaded machine lifts no other above its load plus a job. If even then the mean
// load is short of the target, it stays so: the target grows faster than the mean.
static bool greedy_covers(const Rules *rules, const int *load, int total, int ceiling) {
    int64_t most = total;
    for (int i = 1; i < rules->machines; i++)
        most += MAX(load[0] + rules->sizes[ceiling] - load[i], 0);
    return most <= (int64_t)rules->machines * (rules->optimum[load[0]] - 1);
}

bool relaxed_is_safe(RelaxedSolver *solver, const int *load, int total, int ceiling) {
    const Rules *rules = solver->table->rules;
    if (!rules->cover)
        return load[rules->machines - 1] < rules->top &&
               makespan_is_safe(solver, load, total, ceiling);
    if (!rules->knows_opt)
        return greedy_covers(rules, load, total, ceiling);
    int needed = volume_needed(solver, load, ceiling);
    return needed < MOST_ANSWER && needed <= rules->machines * rules->cap - total;
}
