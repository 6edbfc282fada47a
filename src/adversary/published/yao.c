// Values on a distribution, for Yao's principle: the opponent's, and the best deterministic one.
#include "adversary/published/duel.h"

#include "core/memory.h"

bool yao_score(Duel *duel, const OptLimits *limits, uint64_t seed, mpq_t value, Sequence *worst,
               Error *error) {
    int draws = duel->adversary->distribution.draws(duel->machines);
    Amount sum = AMOUNT_ZERO;
    Sequence one;
    sequence_init(&one);
    bool scored = true;
    for (duel->draw = 0; scored && duel->draw < draws; duel->draw++) {
        scored = duel_play(duel, limits, seed, &one, error) &&
                 (one.offline.optimal || FAIL(error, "an optimum was not proved in time"));
        if (scored && !one.ratio.infinite)
            sum = amount_add(sum, amount_div(AMOUNT_ONE, amount_borrow(one.ratio.value)));
        if (scored && (duel->draw == 0 || ratio_compare(&one.ratio, &worst->ratio) > 0))
            sequence_copy(worst, &one);
    }
    amount_to_mpq(value, amount_div(sum, amount_of(draws)));
    sequence_clear(&one);
    return scored;
}

// The best value comes from every way to place the first phase, each ending then placed greedily,
// which is optimal for equal jobs.

enum { MOST_MACHINES = 64, MOST_KINDS = 8, MOST_DRAWS = 8 };

typedef struct {
    int copies;
    int64_t size, optimum;
} Ending;

typedef struct {
    int machines, kinds, draws;
    int64_t size[MOST_KINDS]; // of the first phase, descending
    int left[MOST_KINDS];
    Ending endings[MOST_DRAWS];
    int64_t load[MOST_MACHINES]; // descending
    int64_t common, best;        // values are counted in 1/common
} Placements;

// The raised machines ascend as the untouched ones do, so the lowest is at the front of either.
static int64_t cover_after(const Placements *p, const Ending *ending) {
    int64_t raised[MOST_MACHINES + 1];
    int untouched = p->machines;
    for (int front = 0, back = 0;; back++) {
        bool from_raised =
            front < back && (untouched == 0 || raised[front] < p->load[untouched - 1]);
        int64_t lowest = from_raised ? raised[front++] : p->load[--untouched];
        if (back == ending->copies)
            return lowest;
        raised[back] = lowest + ending->size;
    }
}

static void evaluate(Placements *p) {
    int64_t value = 0;
    for (const Ending *ending = p->endings; ending < p->endings + p->draws; ending++)
        value += cover_after(p, ending) * (p->common / ending->optimum);
    p->best = MAX(p->best, value);
}

// Gives `machine` some jobs of each kind from `kind` on. Loads descend, so each machine takes one
// of the largest jobs left: in both distributions one job outweighs all smaller ones.
static void fill(Placements *p, int machine, int kind) {
    if (kind == p->kinds) {
        fill(p, machine + 1, 0);
        return;
    }
    if (machine == p->machines || (machine > 0 && p->load[machine - 1] == 0)) {
        evaluate(p);
        return;
    }
    int64_t before = p->load[machine];
    int left = p->left[kind];
    for (int copies = before == 0 && left > 0; copies <= left; copies++) {
        p->load[machine] = before + copies * p->size[kind];
        if (machine > 0 && p->load[machine] > p->load[machine - 1])
            break;
        p->left[kind] = left - copies;
        fill(p, machine, kind + 1);
    }
    p->load[machine] = before;
    p->left[kind] = left;
}

bool yao_best_deterministic(Duel *duel, mpq_t value, Error *error) {
    const Distribution *distribution = &duel->adversary->distribution;
    if (duel->machines > distribution->most_exact_machines)
        return FAIL(error, "the best deterministic value is computed up to %d machines",
                    distribution->most_exact_machines);
    Placements p = {duel->machines, .draws = distribution->draws(duel->machines)};
    for (duel->draw = 0; duel->draw < p.draws; duel->draw++) {
        duel->count = 0;
        duel->adversary->move(duel);
        p.endings[duel->draw] =
            (Ending){(int)duel->count - duel->note, amount_small(duel->size[duel->count - 1]),
                     amount_small(duel_offline_value(duel))};
        p.common = MAX(p.common, p.endings[duel->draw].optimum); // they are powers of one number
    }
    for (int job = duel->note - 1; job >= 0; job--) {
        if (p.kinds == 0 || p.size[p.kinds - 1] != amount_small(duel->size[job]))
            p.size[p.kinds++] = amount_small(duel->size[job]);
        p.left[p.kinds - 1]++;
    }
    fill(&p, 0, 0);
    rational_set(value, p.best, p.common * p.draws);
    return true;
}
