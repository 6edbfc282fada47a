#include "opt/identical/subsets/halves.h"

size_t subsets_extend(Subset *to, const Subset *from, size_t count, Subset added, int64_t most,
                      bool distinct) {
    size_t made = 0;
    size_t with = 0;
    for (size_t without = 0; without < count; made++) {
        int64_t plain = from[without].sum;
        int64_t grown = from[with].sum + added.sum;
        bool grows = grown < plain;
        to[made].sum = grows ? grown : plain;
        to[made].members =
            from[grows ? with : without].members | (added.members & -(uint64_t)grows);
        with += grows | (distinct & (grown == plain));
        without += !grows;
    }
    for (; with < count && from[with].sum + added.sum <= most; with++)
        to[made++] = (Subset){from[with].sum + added.sum, from[with].members | added.members};
    return made;
}

// The distinct sums of every second number from `first`.
static Subset *list_half(Solver *solver, const int64_t *number, int first, int count, int64_t most,
                         size_t *length) {
    size_t room = (size_t)1 << (count - first + 1) / 2;
    Subset *list = SCRATCH(solver, Subset, room);
    Subset *spare = SCRATCH(solver, Subset, room);
    list[0] = (Subset){0};
    *length = 1;
    for (int i = first; i < count; i += 2) {
        Subset *old = list;
        Subset added = {number[i], UINT64_C(1) << i};
        *length = subsets_extend(spare, old, *length, added, most, true);
        list = spare;
        spare = old;
    }
    return list;
}

Subset subset_closest(Solver *solver, const int64_t *number, int count, int64_t target) {
    ScratchMark mark = solver->top;
    size_t lefts = 0;
    size_t rights = 0;
    const Subset *left = list_half(solver, number, 0, count, 2 * target, &lefts);
    const Subset *right = list_half(solver, number, 1, count, 2 * target, &rights);
    solver->nodes += 1 + (lefts + rights) / 4;
    Subset best = {0};
    int64_t best_miss = target;
    for (size_t i = 0, j = rights; i < lefts && j > 0 && best_miss > 0;) {
        int64_t miss = left[i].sum + right[j - 1].sum - target;
        if (labs(miss) < best_miss) {
            best_miss = labs(miss);
            best = (Subset){target + miss, left[i].members | right[j - 1].members};
        }
        i += miss < 0;
        j -= miss >= 0;
    }
    solver->top = mark;
    return best;
}
