#include "core/strategy_loads.h"

#include "core/memory.h"

#include <string.h>

int *load_list_append(LoadList *list, const int *loads) {
    size_t width = load_list_width(list);
    list->at = reserve(list->at, &list->capacity, (list->count + 1) * width, sizeof(int));
    return memcpy(load_list_at(list, list->count++), loads, width * sizeof(int));
}

static int compare_loads(const void *a, const void *b, void *width) {
    const int *left = a, *right = b;
    for (size_t i = 0; i < *(size_t *)width; i++)
        if (left[i] != right[i])
            return left[i] < right[i] ? -1 : 1;
    return 0;
}

static void put_in_order(LoadList *list) {
    size_t width = load_list_width(list), machines = list->machines, kept = 0;
    for (size_t i = 0; list->schedules > 1 && i < list->count; i++)
        qsort_r(load_list_at(list, i), list->schedules, machines * sizeof(int), compare_loads,
                &machines);
    if (list->count > 1)
        qsort_r(list->at, list->count, width * sizeof(int), compare_loads, &width);
    for (size_t i = 0; i < list->count; i++)
        if (!kept || compare_loads(load_list_at(list, kept - 1), load_list_at(list, i), &width))
            memmove(load_list_at(list, kept++), load_list_at(list, i), width * sizeof(int));
    list->count = kept;
}

LoadList load_list_place(const LoadList *list, int job, int enough) {
    LoadList from = *list;
    int machines = list->machines;
    for (int k = 0; k < list->schedules; k++) {
        LoadList to = {.machines = machines, .schedules = list->schedules};
        for (size_t entry = 0; entry < from.count; entry++) {
            const int *all = load_list_at(&from, entry), *load = all + k * machines;
            for (int i = 0; i < machines; i++)
                if (i == 0 ||
                    (load[i] != load[i - 1] && load[i - 1] + job < enough && load[i] < enough))
                    loads_raise(load_list_append(&to, all) + k * machines, load, machines, i,
                                MIN(load[i] + job, enough));
        }
        if (k > 0)
            free(from.at);
        from = to;
    }
    put_in_order(&from);
    return from;
}
