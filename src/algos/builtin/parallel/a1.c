// One member of A1 follows the optimal schedule for its guess. A small job goes where the planned
// load plus the small jobs is least. A large job that was not guessed may go anywhere, the paper
// says; it goes to machine 0, which has the least planned load.
#include "algos/builtin/parallel/a1_plan.h"
#include "algos/builtin/parallel/family.h"
#include "algos/heap.h"

typedef struct {
    const Pattern *pattern;
    int first, end; // its machines
} Group;

typedef struct {
    int group, machine, taken;
} Cursor;

typedef struct {
    const A1Plan *plan;
    Amount optimum;
    Classes jobs;
    // For each class, the sum of its jobs from the i-th on, at tail[tail_of[class] + i].
    Amount *tail;
    size_t tail_room, tail_of[A1_MOST_CLASSES], arrivals[A1_MOST_CLASSES];
    int present[A1_MOST_CLASSES], present_count; // the classes that have jobs

    Group *groups; // from the heaviest down, so that they are walked backwards
    Cursor large[A1_MOST_CLASSES];
    Cursor fresh; // the first machine without a small job
    Amount fresh_level;
    Heap sanded; // the others
} A1Desk;

static void *open_desk(const void *plan, Error *error) {
    A1Desk *desk = NEW(A1Desk, 1);
    desk->plan = plan;
    desk->groups = NEW(Group, desk->plan->machines + 1);
    return desk;
}

static void close_desk(void *workspace) {
    A1Desk *desk = workspace;
    classes_clear(&desk->jobs);
    free(desk->tail);
    free(desk->groups);
    free(desk->sanded.at);
    free(desk);
}

static size_t load(void *workspace, const Amount *size, size_t count, Amount optimum) {
    A1Desk *desk = workspace;
    const A1Plan *plan = desk->plan;
    desk->optimum = optimum;
    classes_assign(&desk->jobs, plan->upper, plan->classes + 1, plan->scale, size, count, optimum);
    size_t seen[A1_MOST_CLASSES + 1] = {0};
    for (size_t job = 0; job < count; job++)
        seen[desk->jobs.band[job]]++;
    desk->tail = reserve(desk->tail, &desk->tail_room, count + A1_MOST_CLASSES, sizeof(Amount));
    uint16_t guess[A1_MOST_CLASSES] = {0};
    size_t end = 0;
    desk->present_count = 0;
    for (int c = 0; c < plan->classes; c++) {
        if (seen[c + 1] > 0)
            desk->present[desk->present_count++] = c;
        desk->arrivals[c] = seen[c + 1];
        guess[c] = (uint16_t)MIN(seen[c + 1], UINT16_MAX);
        desk->tail_of[c] = end;
        end += seen[c + 1];
        desk->tail[end++] = AMOUNT_ZERO;
    }
    for (size_t job = count; job-- > 0;) {
        int band = desk->jobs.band[job];
        if (band > 0) {
            Amount *tail = desk->tail + desk->tail_of[band - 1] + --seen[band];
            tail[0] = amount_add(tail[1], size[job]);
        }
    }
    int right = a1_plan_find(plan, guess);
    return (size_t)MAX(right, 0);
}

// Machine 0 gets at least the jobs beyond the guess.
static bool hopeless(const void *workspace, size_t member, Amount limit) {
    const A1Desk *desk = workspace;
    const uint16_t *guess = desk->plan->guesses + member * (size_t)desk->plan->classes;
    Amount surplus = AMOUNT_ZERO;
    for (int i = 0; i < desk->present_count; i++) {
        int c = desk->present[i];
        size_t guessed = MIN(guess[c], desk->arrivals[c]);
        surplus = amount_add(surplus, desk->tail[desk->tail_of[c] + guessed]);
    }
    return amount_le(limit, surplus);
}

static void start(void *workspace, size_t member) {
    A1Desk *desk = workspace;
    const A1Plan *plan = desk->plan;
    int count = 0;
    int end = plan->machines;
    for (int at = plan->layout_of[member]; end > 0; at = plan->layouts[at].below) {
        int first = at > 0 ? end - plan->layouts[at].repeat : 0;
        desk->groups[count++] = (Group){&plan->patterns[plan->layouts[at].pattern], first, end};
        end = first;
    }
    desk->fresh = (Cursor){count - 1, 0, 0};
    for (int c = 0; c < plan->classes; c++)
        desk->large[c] = desk->fresh;
    desk->fresh_level = amount_mul(desk->groups[count - 1].pattern->load, desk->optimum);
    desk->sanded.count = 0;
}

static int assign_large(A1Desk *desk, int band) {
    Cursor *cursor = &desk->large[band];
    for (; cursor->group >= 0; cursor->group--) {
        const Group *group = &desk->groups[cursor->group];
        int places = group->pattern->count[band];
        if (places > 0 && cursor->machine < group->end) {
            int machine = cursor->machine;
            if (++cursor->taken == places)
                *cursor = (Cursor){cursor->group, machine + 1, 0};
            return machine;
        }
        cursor->machine = group->end;
    }
    return 0;
}

static int assign(void *workspace, size_t job) {
    A1Desk *desk = workspace;
    if (desk->jobs.band[job] > 0)
        return assign_large(desk, desk->jobs.band[job] - 1);
    Cursor *fresh = &desk->fresh;
    Amount size = desk->jobs.scaled[job];
    if (fresh->group < 0 ||
        (desk->sanded.count > 0 && amount_le(desk->sanded.at[0].key, desk->fresh_level)))
        return (int)heap_raise_top(&desk->sanded, size);
    int machine = fresh->machine++;
    heap_push(&desk->sanded, amount_add(desk->fresh_level, size), (size_t)machine);
    if (fresh->machine == desk->groups[fresh->group].end && --fresh->group >= 0)
        desk->fresh_level = amount_mul(desk->groups[fresh->group].pattern->load, desk->optimum);
    return machine;
}

static const FamilyKind A1 = {open_desk, close_desk, a1_plan_free, load, hopeless, start, assign};

bool a1_prepare(Algorithm *algorithm, Amount epsilon, Error *error) {
    A1Plan *plan = a1_plan_new(algorithm, epsilon, error);
    if (plan)
        *(Family *)algorithm->rule = (Family){
            &A1, plan, plan->members, algorithm_factor(algorithm, amount_add(AMOUNT_ONE, epsilon))};
    return plan != NULL;
}
