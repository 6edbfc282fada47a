// Each program asks for the least size e of an elevating job when s machines are short. At the
// optimum the short ones average a, and every other is as low as (3.7) allows: at 1 - epsilon for a
// while, then at alpha * A_j - e. There A_j - e/(alpha-1) grows by the factor (j+alpha)/(j+1) a
// step, so one table of products gives the total height for any e at once.
#include "algos/builtin/kpt_ceiling.h"

#include "core/memory.h"

#include <math.h>

static const long double MARGIN = 1e-11L;

typedef struct {
    long double alpha, tall, low; // alpha, 1 - epsilon and a
    int size;
    int ruled;           // how many machines or blocks obey (3.7); the others stay at 1 - epsilon
    long double own;     // how often e itself counts in the total
    long double *growth; // growth[j] is the product of the first j factors
} HeightProgram;

static long double total_height(const HeightProgram *p, int s, long double e) {
    long double deficit = s * (p->tall - p->low);
    long double headroom = (p->alpha - 1) * p->tall - e;
    long double flat = p->size * p->tall - deficit + p->own * e;
    if (headroom * p->ruled <= p->alpha * deficit)
        return flat;
    int rises = MAX(s, (int)ceill(p->alpha * deficit / headroom));
    if (rises >= p->ruled)
        return flat;
    long double rest = e / (p->alpha - 1);
    long double excess = p->tall - deficit / rises - rest;
    long double mean = rest + excess * p->growth[p->ruled] / p->growth[rises];
    return flat + (mean - p->tall) * p->ruled + deficit;
}

// The total is convex in e, and does not fall beyond the first `high`. Returns a size that is at
// most the least feasible one, or a negative number if there is none.
static long double least_job(const HeightProgram *p, int s, long double budget) {
    long double low = 0;
    long double high = (p->alpha - 1) * p->tall;
    while (total_height(p, s, high) > budget) {
        long double middle = (low + high) / 2;
        if (high - low < MARGIN / 16)
            return -1;
        long double here = total_height(p, s, middle);
        if (here > budget && total_height(p, s, middle + MARGIN / 32) < here)
            low = middle;
        else
            high = middle;
    }
    for (low = 0; high - low > MARGIN;) {
        long double middle = (low + high) / 2;
        if (total_height(p, s, middle) > budget)
            low = middle;
        else
            high = middle;
    }
    return low;
}

bool ceiling_proves(CeilingCase which, double alpha) {
    // Lemma 3.3 makes the last job large only from 1 + 1/sqrt(2) on.
    if (alpha < 1.7072 || alpha > 2)
        return false;
    HeightProgram p = {.alpha = alpha,
                       .tall = alpha - 1,
                       .low = alpha - 1.5,
                       .size = which.size,
                       .ruled = which.blocks ? which.size - 1 : which.size,
                       .own = which.blocks ? 0 : 1,
                       .growth = NEW(long double, which.size + 1)};
    p.growth[0] = 1;
    for (int j = 0; j < p.size; j++)
        p.growth[j + 1] = p.growth[j] * (j + p.alpha) / (j + 1);
    // The last job has size 1. The block form drops it, but keeps a half for each machine of the
    // current block: that one is tall though counted as short, or has a large job still to come.
    long double budget = p.size * (1 + MARGIN) - (which.blocks ? 0.5L : 1);
    bool proved = true;
    for (int s = 1; proved && s <= p.size; s++) {
        long double e = least_job(&p, s, budget);
        if (e < 0)
            break;
        proved = e >= 0.5L;
        budget -= e;
    }
    free(p.growth);
    return proved;
}

int ceiling_least(CeilingCase which) {
    int fails = CEILING_STEPS;
    int holds = 2 * CEILING_STEPS;
    if (!ceiling_proves(which, 2))
        return 0;
    while (holds - fails > 1) {
        int middle = (fails + holds) / 2;
        if (ceiling_proves(which, (double)middle / CEILING_STEPS))
            holds = middle;
        else
            fails = middle;
    }
    return holds;
}
