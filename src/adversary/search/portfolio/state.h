// What the parts of the search share. During a run, all of it is read and written under the lock.
#pragma once

#include "adversary/search/exhaustive/exhaustive.h"
#include "adversary/search/portfolio/pool.h"
#include "adversary/search/search.h"

enum { MOST_RUNGS = 20 };
enum { ANNEALED_RUNGS = 3 }; // or drawn on by annealing; the others have no use for inputs

// The same contest on a number of machines: rung 0 is the user's, and each next one has half.
// Small rungs are cheap to explore, and what they find is lifted.
typedef struct {
    Algorithm *owned;
    Space space;
    Pool pools[AIM_COUNT];
    Shelf shelves[2]; // by Program.closes
    double pass;      // the work that phases has had here
    double pace;      // seconds for a unit of that work, of late
    bool has_news[2]; // the rung below has a new best program on that shelf
} Rung;

typedef struct {
    double work;
    double pass; // work over weight: the method with the least goes next
    double gain; // a moving average of how often it improves on what is known
} Account;

// The last run of a program on the top rung; see ladder_plan_landing.
typedef struct {
    double earliest; // before then, the pace is known only from small rungs
    double deadline; // 0 if there is to be none
    double seconds;  // that the one before took, or 0
    double ratio;    // of that one's program, on the rung that it came from
    bool under_way;
} Landing;

struct Search {
    SearchSettings settings;
    int rung_count;
    Rung rungs[MOST_RUNGS];
    Arena *arenas; // a row of rungs a thread, opened when first needed

    Sequence best;
    bool has_best;
    const char *found_by;
    Program made_by; // none if another method found it
    uint64_t improvements;
    Ratio bound;
    bool has_bound;

    Account accounts[METHOD_COUNT];
    double longest_task; // that the clock allows; 0 for any
    Landing landing;
    uint64_t tasks; // planned so far, which numbers their random streams
    uint64_t evals;
    uint64_t foreign_evals; // of the other ranks
    int next_optimum;       // for the small trees

    bool exhausts_grid;
    Exhaustion exhaustion;
    int next_part;
};

// Null on failure.
Arena *search_arena(Search *search, int thread, int rung, Error *error);

// An arena of the main thread outside a run, begun with this much work; null on failure.
Arena *search_side_arena(Search *search, int rung, uint64_t work, double deadline);

// Takes the sequence if it is the best so far. `made_by` may be null.
void search_offer(Search *search, Sequence *sequence, const char *origin, const Program *made_by);

bool search_is_over(const Search *search);

// Merges what another rank saved, and returns its evals.
bool search_absorb(Search *search, Reader *reader, uint64_t *evals, Error *error);
