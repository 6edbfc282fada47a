// Runs tasks on every thread, with no barrier between them.
//
// Under a limit on evals, task i is planned after exactly the tasks up to i - window(i) have been
// merged, in order. So what each task sees does not depend on the threads or their timing.
// Otherwise a task is merged as soon as it ends.
#include "adversary/search/portfolio/accounts.h"
#include "adversary/search/portfolio/islands.h"
#include "adversary/search/portfolio/portfolio.h"
#include "core/budget.h"
#include "core/cluster.h"
#include "core/memory.h"

#include <omp.h>
#include <time.h>

enum { WIDEST_WINDOW = 512, LEAST_ALLOWANCE = 3000 };

static const double tick_seconds = 0.05;

typedef enum { FREE, RUNNING, ENDED } Stage;

typedef struct {
    Task task;
    Stage stage;
} Slot;

typedef struct {
    Search *search;
    const SearchBudget *budget;
    uint64_t eval_limit; // this rank's share
    omp_lock_t lock;
    Slot *slots;
    int slot_count;
    uint64_t planned, merged;
    uint64_t promised_evals; // to the tasks that are not merged yet
    atomic_bool over;
    bool failed;
    Error *error;
    Islands islands;
    double next_tick;
} Run;

static void end_run(Run *run) {
    atomic_store_explicit(&run->over, true, memory_order_relaxed);
}

static bool is_over(Run *run) {
    return atomic_load_explicit(&run->over, memory_order_relaxed);
}

static void merge(Run *run, Slot *slot) {
    Task *task = &slot->task;
    slot->stage = FREE;
    run->merged++;
    run->promised_evals -= run->eval_limit ? task->effort.eval_limit : 0;
    // Tasks after the deciding one were cut short at moments that depend on timing.
    if (run->failed || (run->eval_limit && search_is_over(run->search)))
        return;
    run->failed = task->effort.failed && !past_cutoff();
    if (run->failed)
        *run->error = task->effort.error;
    else if (task->effort.failed)
        run->search->evals += task->effort.evals;
    else
        portfolio_merge(run->search, task);
    if (run->failed || search_is_over(run->search))
        end_run(run);
    // There are hundreds of slots, and an input can be long.
    candidate_clear(&task->candidate);
    sequence_clear(&task->proof);
    sequence_init(&task->proof);
}

// It widens with the run, so that a task is never planned on much older news than the run is long.
static uint64_t window(const Run *run) {
    return run->search->exhausts_grid ? 1 : MIN(4 + run->planned / 12, WIDEST_WINDOW);
}

static uint64_t unpromised_evals(const Run *run) {
    return run->eval_limit - MIN(run->eval_limit, run->search->evals + run->promised_evals);
}

// Merges what has to be merged before the next task is planned; false if that is still running.
static bool catch_up(Run *run) {
    while (run->merged < run->planned &&
           (run->planned - run->merged >= window(run) || unpromised_evals(run) == 0)) {
        Slot *oldest = &run->slots[run->merged % (uint64_t)run->slot_count];
        if (oldest->stage != ENDED)
            return false;
        merge(run, oldest);
    }
    return true;
}

// Null if the thread has to wait; *none_left if it never will get one.
static Slot *take_task(Run *run, int thread, bool *none_left) {
    Slot *slot =
        &run->slots[run->eval_limit ? run->planned % (uint64_t)run->slot_count : (uint64_t)thread];
    if (run->eval_limit && !catch_up(run))
        return NULL;
    uint64_t left = unpromised_evals(run);
    bool is_last = run->eval_limit && left == 0;
    *none_left = is_over(run) || out_of_time(run->budget->deadline) ||
                 !(is_last ? portfolio_plan_last : portfolio_plan)(run->search, &slot->task);
    if (*none_left)
        return NULL;
    Effort *effort = &slot->task.effort;
    effort->deadline = run->budget->deadline;
    effort->eval_limit = UINT64_MAX;
    if (run->eval_limit) {
        uint64_t allowance = MAX(left / window(run), LEAST_ALLOWANCE);
        effort->eval_limit = is_last ? allowance : MIN(left, allowance);
        run->promised_evals += effort->eval_limit;
    }
    run->planned++;
    slot->stage = RUNNING;
    return slot;
}

static void trade(Run *run, bool idle) {
    Bytes mine = {0};
    omp_set_lock(&run->lock);
    islands_pack(run->search, idle, run->failed ? run->error : NULL, &mine);
    omp_unset_lock(&run->lock);
    islands_exchange(&run->islands, &mine);
    omp_set_lock(&run->lock);
    Error error;
    if (!islands_unpack(&run->islands, run->search, &error) && !run->failed) {
        run->failed = true;
        *run->error = error;
    }
    if (run->failed || run->islands.stopping || search_is_over(run->search))
        end_run(run);
    omp_unset_lock(&run->lock);
    bytes_clear(&mine);
}

static void tick(Run *run) {
    double now = clock_seconds();
    if (now < run->next_tick)
        return;
    if (islands_due(&run->islands))
        trade(run, false);
    omp_set_lock(&run->lock);
    if (run->budget->tick)
        run->budget->tick(run->budget->context);
    omp_unset_lock(&run->lock);
    run->next_tick = clock_seconds() + tick_seconds;
}

static bool poll_as_main(void *run) {
    tick(run);
    return is_over(run);
}

static bool poll_as_helper(void *run) {
    return is_over(run);
}

static void pause_briefly(void) {
    nanosleep(&(struct timespec){.tv_nsec = 100000}, NULL);
}

static void work(Run *run, int thread) {
    for (bool none_left = false; !none_left;) {
        omp_set_lock(&run->lock);
        none_left = is_over(run);
        Slot *slot = none_left ? NULL : take_task(run, thread, &none_left);
        omp_unset_lock(&run->lock);
        if (slot) {
            slot->task.effort.interrupted = thread == 0 ? poll_as_main : poll_as_helper;
            slot->task.effort.context = run;
            task_run(&slot->task, run->search, thread);
            omp_set_lock(&run->lock);
            slot->stage = ENDED;
            if (!run->eval_limit)
                merge(run, slot);
            omp_unset_lock(&run->lock);
        } else if (!none_left) {
            pause_briefly();
        }
        if (thread == 0)
            tick(run);
    }
}

// The main thread stays on duty, for progress and checkpoints, until the last task has ended.
static void wait_for_others(Run *run) {
    for (bool running = true; running;) {
        running = false;
        omp_set_lock(&run->lock);
        for (int i = 0; i < run->slot_count; i++)
            running |= run->slots[i].stage == RUNNING;
        omp_unset_lock(&run->lock);
        if (running) {
            pause_briefly();
            tick(run);
        }
    }
}

bool search_run(Search *search, const SearchBudget *budget, Error *error) {
    if (!budget->evals && budget->deadline > 0)
        accounts_fit_to_clock(search, budget->deadline);
    uint64_t ranks = (uint64_t)cluster_size();
    Run run = {.search = search, .budget = budget, .error = error};
    run.eval_limit = (budget->evals + ranks - 1) / ranks;
    run.slot_count = run.eval_limit ? WIDEST_WINDOW + 1 : search->settings.threads;
    run.slots = NEW(Slot, run.slot_count);
    for (int i = 0; i < run.slot_count; i++)
        sequence_init(&run.slots[i].task.proof);
    search->next_part = 0;
    omp_init_lock(&run.lock);
    islands_start(&run.islands);
    if (search_is_over(search))
        end_run(&run);
#pragma omp parallel num_threads(search->settings.threads)
    {
        int thread = omp_get_thread_num();
        work(&run, thread);
        if (thread == 0)
            wait_for_others(&run);
    }
    while (run.merged < run.planned)
        merge(&run, &run.slots[run.merged % (uint64_t)run.slot_count]);
    while (ranks > 1 && !run.islands.all_idle) {
        trade(&run, true);
        if (budget->tick)
            budget->tick(budget->context);
    }
    islands_clear(&run.islands);
    omp_destroy_lock(&run.lock);
    for (int i = 0; i < run.slot_count; i++) {
        candidate_clear(&run.slots[i].task.candidate);
        sequence_clear(&run.slots[i].task.proof);
    }
    free(run.slots);
    return !run.failed;
}
