// The loads that the replies at a strategy's node can lead to, in whole numbers.
#pragma once

#include <limits.h>
#include <stddef.h>

// Each entry is the ascending loads of one schedule after another. Zeroed, with a shape, is empty.
typedef struct {
    int machines, schedules;
    int *at;
    size_t count, capacity;
} LoadList;

static inline size_t load_list_width(const LoadList *list) {
    return (size_t)list->machines * list->schedules;
}

static inline int *load_list_at(const LoadList *list, size_t entry) {
    return list->at + entry * load_list_width(list);
}

int *load_list_append(LoadList *list, const int *loads);

enum { NEVER_ENOUGH = INT_MAX };

// Every way to place the job from every entry, in order and without repeats. The caller frees `at`.
// Loads stop at `enough`. Of the machines that the job takes there, only the emptiest gets it, and
// none that is there already: that leaves every load at least as high.
LoadList load_list_place(const LoadList *list, int job, int enough);

// Copies ascending loads, to another place, with the one in `slot` raised to `raised`.
static inline void loads_raise(int *to, const int *from, int machines, int slot, int raised) {
    int i = 0;
    do {
        int above = i + 1 < machines && from[i + 1] < raised ? from[i + 1] : raised;
        to[i] = i < slot || from[i] > above ? from[i] : above;
    } while (++i < machines);
}
