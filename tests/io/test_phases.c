#include "core/memory.h"
#include "core/pcg.h"
#include "io/view/phases.h"

#include <criterion/criterion.h>

// Inputs are made of pieces of every shape, on machines taken in turn or at random.
Test(phases, are_few_and_hold_each_job_once_in_the_shape_that_they_claim) {
    Pcg pcg = pcg_seeded(15, 2);
    for (int trial = 0; trial < 400; trial++) {
        Input input = {0};
        for (int pieces = pcg_below(&pcg, 30); pieces > 0; pieces--) {
            int64_t size = 100 + pcg_below(&pcg, 100), step = (int64_t)pcg_below(&pcg, 3) - 1;
            int64_t period = 1 + pcg_below(&pcg, 3), count = 1 + pcg_below(&pcg, 12);
            for (int64_t job = 0; job < count; job++)
                numbers_append_whole(&input.size, size + step * job + 50 * (job % period));
        }
        int machines = 1 + (int)pcg_below(&pcg, 8), *machine = NEW(int, input.size.count);
        for (size_t job = 0; job < input.size.count; job++)
            machine[job] = trial % 2 ? (int)job % machines : pcg_below(&pcg, machines);
        size_t most = 2 + pcg_below(&pcg, 30), next = 0;
        Phases phases = phases_of(&input, machine, machines, most);
        cr_assert_leq(phases.count, most);
        for (const Phase *at = phases.at; at < phases.at + phases.count; next += at++->count) {
            cr_assert(at->first == next && at->count > 0);
            mpq_t *size = input.size.at + next;
            for (size_t job = 1; job < at->count; job++) {
                cr_assert(at->shape != PHASE_EQUAL || mpq_equal(size[job], size[0]));
                for (size_t other = 0; at->shape == PHASE_LAYER && other < job; other++)
                    cr_assert_neq(machine[next + job], machine[next + other]);
                if (at->shape == PHASE_ROUNDS && job >= at->round)
                    cr_assert_float_eq(mpq_get_d(size[job]) / mpq_get_d(size[job - at->round]),
                                       mpq_get_d(size[at->round]) / mpq_get_d(size[0]), 1e-3);
            }
        }
        cr_assert_eq(next, input.size.count);
        free(phases.at);
        free(machine);
        input_clear(&input);
    }
}
