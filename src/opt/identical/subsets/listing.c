#include "opt/identical/subsets/listing.h"

#include "opt/identical/subsets/disjoint.h"

enum {
    MOST_JOBS = 64,            // a subset is one word
    LEAST_SIZE = 1 << 12,      // of the largest job
    FEW_A_MACHINE = 4,         // with fewer jobs, patterns do better
    BEYOND_PATTERNS = 1 << 26, // unless the largest is this
    JOBS_A_REPEAT = 8,         // equal sizes multiply the subsets, so few are allowed
    MEMORY_DIVISOR = 8,        // for each list
    HEADROOM_DIVISOR = 128,    // the halves go a little past the limit, to serve the next ones too
    FEW_SUBSETS = 32,          // with fewer than these the limit takes a long step,
    LONG_STEP = 7,             // of so many times a machine's share of the slack
};

typedef struct {
    Subset *at;
    size_t count;
} List;

typedef struct {
    Solver *solver;
    const Jobs *jobs;
    List half[2]; // every subset of the even and of the odd jobs with a sum up to `most`
    int64_t most;
    Subset *found;
    size_t found_count, found_room;
} Listing;

bool subsets_suit(const Jobs *jobs) {
    if (jobs->count > MOST_JOBS || jobs->count <= jobs->machines)
        return false;
    int repeats = 0;
    for (int job = 1; job < jobs->count; job++)
        repeats += jobs->size[job] == jobs->size[job - 1];
    return jobs->size[0] >=
               (jobs->count < FEW_A_MACHINE * jobs->machines ? BEYOND_PATTERNS : LEAST_SIZE) &&
           repeats <= jobs->count / JOBS_A_REPEAT;
}

static bool list_half(Listing *listing, int side) {
    const Jobs *jobs = listing->jobs;
    List *list = &listing->half[side];
    free(list->at);
    *list = (List){NEW(Subset, 1), 1};
    Subset *spare = NULL;
    int job = side;
    for (; job < jobs->count; job += 2) {
        if (list->count * sizeof(Subset) > listing->solver->memory / MEMORY_DIVISOR ||
            !spend(listing->solver, list->count / 4))
            break;
        Subset *old = list->at;
        list->at = reallocate(spare, 2 * list->count, sizeof(Subset));
        Subset added = {jobs->size[job], UINT64_C(1) << job};
        list->count = subsets_extend(list->at, old, list->count, added, listing->most, false);
        spare = old;
    }
    free(spare);
    return job >= jobs->count;
}

// Finds the subsets that a machine can hold under this limit, given the slack.
static bool list_window(Listing *listing, int64_t limit) {
    Solver *solver = listing->solver;
    int64_t slack = MIN(jobs_slack(listing->jobs, limit), TOTAL_LIMIT);
    int64_t least = listing->jobs->cover ? limit : limit - slack;
    int64_t most = least + slack;
    if (most > listing->most) {
        listing->most = most + most / HEADROOM_DIVISOR;
        if (!list_half(listing, 0) || !list_half(listing, 1))
            return false;
    }
    const List *left = &listing->half[0];
    const Subset *right = listing->half[1].at;
    uint64_t room = MIN(work_left(solver) / 8, solver->memory / MEMORY_DIVISOR / sizeof(Subset));
    listing->found_count = 0;
    for (size_t i = 0, end = listing->half[1].count; i < left->count && end > 0;) {
        Subset first = left->at[i];
        int64_t sum = first.sum + right[end - 1].sum;
        // One comparison, which is nearly always false, finds the sums inside the window.
        for (size_t j = (uint64_t)(sum - least) <= (uint64_t)slack ? end : 0;
             j > 0 && first.sum + right[j - 1].sum >= least; j--) {
            if (listing->found_count >= room)
                return false;
            listing->found = reserve(listing->found, &listing->found_room, listing->found_count + 1,
                                     sizeof(Subset));
            listing->found[listing->found_count++] =
                (Subset){first.sum + right[j - 1].sum, first.members | right[j - 1].members};
        }
        end -= sum > most;
        i += sum <= most;
    }
    return spend(solver, (left->count + listing->half[1].count) / 8 + listing->found_count * 4);
}

static void listing_clear(Listing *listing) {
    free(listing->half[0].at);
    free(listing->half[1].at);
    free(listing->found);
}

Subset *subsets_list(Solver *solver, const Jobs *jobs, int64_t limit, size_t *count) {
    Listing listing = {solver, jobs, .most = -1};
    Subset *found = NULL;
    if (list_window(&listing, limit)) {
        found = listing.found;
        listing.found = NULL;
    }
    *count = listing.found_count;
    listing_clear(&listing);
    return found;
}

// Settles every cost up to `cost` with the subsets that are listed for it.
static bool settle(Bracket *bracket, Listing *listing, int64_t cost) {
    Solver *solver = bracket->solver;
    ScratchMark mark = solver->top;
    SubsetIndex index = subset_index(solver, &bracket->jobs, listing->found, listing->found_count);
    OptAnswer answer = OPT_YES;
    while (answer == OPT_YES && bracket_is_open(bracket))
        answer = bracket_probe_all(bracket, search_disjoint, &index, MIN(cost, bracket->high - 1));
    solver->top = mark;
    return answer != OPT_UNKNOWN;
}

void subsets_narrow(Bracket *bracket) {
    const Jobs *jobs = &bracket->jobs;
    Listing listing = {bracket->solver, jobs, .most = -1};
    // The search grows about as the slack to the power m, so the steps shrink once there is one.
    int64_t step =
        jobs_slack(jobs, as_cost(jobs->cover, bracket->low)) / jobs->machines / jobs->machines;
    while (bracket_goes_on(bracket)) {
        int64_t cost = bracket->low + MIN(step, bracket->high - 1 - bracket->low);
        int64_t limit = as_cost(jobs->cover, cost);
        if (!list_window(&listing, limit) || !settle(bracket, &listing, cost))
            break;
        int64_t excess = MIN(jobs_slack(jobs, limit) / jobs->machines + 1, INT64_MAX / 16);
        step = listing.found_count < FEW_SUBSETS ? LONG_STEP * excess : 2 * excess / jobs->machines;
    }
    listing_clear(&listing);
}
