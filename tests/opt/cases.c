#include "opt/cases.h"

#include "core/memory.h"

#include <criterion/criterion.h>

static int64_t draw_size(Pcg *pcg, int kind) {
    switch (kind) {
    case 0:
        return pcg_below(pcg, 7);
    case 1:
        return 1 + pcg_below(pcg, 30);
    case 2:
        return 20 + pcg_below(pcg, 25);
    case 3:
        return pcg_below(pcg, 4) ? 300 + pcg_below(pcg, 700) : 1 + pcg_below(pcg, 40);
    case 4:
        return 17 + 11 * pcg_below(pcg, 4);
    case 5:
        return 1 + pcg_below(pcg, 1000);
    default:
        return (int64_t)(pcg_next64(pcg) >> 24);
    }
}

void case_draw(Case *drawn, Pcg *pcg, int machines, int count) {
    drawn->instance =
        (Instance){pcg_below(pcg, 2) ? COVER : MAKESPAN, machines, count, .size = drawn->size};
    int kind = pcg_below(pcg, 7);
    for (int job = 0; job < count; job++) {
        drawn->size[job] = draw_size(pcg, kind);
        drawn->machine[job] = pcg_below(pcg, machines);
    }
}

void case_add_speeds(Case *drawn, Pcg *pcg) {
    int most = pcg_below(pcg, 3) ? 4 : 1 << 18;
    for (int i = 0; i < drawn->instance.machines; i++)
        drawn->speed[i] = 1 + pcg_below(pcg, most);
    drawn->instance.speed = drawn->speed;
}

void case_add_releases(Case *drawn, Pcg *pcg) {
    for (int job = 0; job < drawn->instance.count; job++)
        drawn->release[job] = drawn->size[pcg_below(pcg, job + 1)] * pcg_below(pcg, 4) / 2;
    drawn->instance.release = drawn->release;
}

void case_export(const Case *drawn, Problem *problem, Input *input) {
    const Instance *instance = &drawn->instance;
    problem_init(problem, instance->objective, instance->machines);
    problem->realtime = instance->release != NULL;
    *input = (Input){0};
    for (int i = 0; instance->speed && i < instance->machines; i++)
        numbers_append_whole(&problem->speeds, instance->speed[i]);
    for (int job = 0; job < instance->count; job++) {
        numbers_append_whole(&input->size, instance->size[job]);
        if (instance->release)
            numbers_append_whole(&input->release, instance->release[job]);
    }
}

// A machine finishes when the work released from some job on is done without a break.
static Value finish(const Instance *instance, int machine, uint64_t members) {
    Value value = {0, instance->speed ? instance->speed[machine] : 1};
    for (int first = 0; first < instance->count; first++) {
        if (!(members >> first & 1))
            continue;
        int64_t from = instance->release ? instance->release[first] : 0;
        int64_t work = from * value.speed;
        for (int job = 0; job < instance->count; job++)
            if (members >> job & 1 && (!instance->release || instance->release[job] >= from))
                work += instance->size[job];
        value.work = MAX(value.work, work);
    }
    return value;
}

bool value_equal(Value a, Value b) {
    return (__int128)a.work * b.speed == (__int128)b.work * a.speed;
}

bool value_worse(const Instance *instance, Value a, Value b) {
    __int128 excess = (__int128)a.work * b.speed - (__int128)b.work * a.speed;
    return instance->objective == COVER ? excess < 0 : excess > 0;
}

Value value_of(const Instance *instance, const int *machine) {
    uint64_t members[MOST_MACHINES] = {0};
    for (int job = 0; job < instance->count; job++) {
        if (machine[job] < 0 || machine[job] >= instance->machines)
            cr_assert_fail("job %d is on machine %d", job, machine[job]);
        members[machine[job]] |= UINT64_C(1) << job;
    }
    Value worst = finish(instance, 0, members[0]);
    for (int i = 1; i < instance->machines; i++) {
        Value value = finish(instance, i, members[i]);
        worst = value_worse(instance, value, worst) ? value : worst;
    }
    return worst;
}

Value brute_force(const Instance *instance) {
    int sets = 1 << instance->count;
    Value *best = NEW(Value, sets);
    Value *alone = NEW(Value, sets);
    for (int i = 0; i < instance->machines; i++) {
        for (int set = 0; set < sets; set++)
            alone[set] = finish(instance, i, (uint64_t)set);
        for (int set = sets - 1; set >= 0; set--) {
            Value least = alone[set];
            for (int part = set, first = true; i > 0; part = (part - 1) & set, first = false) {
                Value rest = best[set ^ part];
                Value value = value_worse(instance, alone[part], rest) ? alone[part] : rest;
                least = first || value_worse(instance, least, value) ? value : least;
                if (part == 0)
                    break;
            }
            best[set] = least;
        }
    }
    Value optimum = best[sets - 1];
    free(best);
    free(alone);
    return optimum;
}

int test_scale(void) {
    const char *scale = getenv("ADVERSARY_TEST_SCALE");
    return scale ? (int)MAX(strtol(scale, NULL, 10), 1) : 1;
}
