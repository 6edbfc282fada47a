// The workspace of an algorithm that starts jobs in real time.
#pragma once

#include "algos/algorithm.h"
#include "algos/heap.h"

typedef struct {
    int machines;
    Amount *idle_from;
    Heap unreleased; // jobs by release time, then by their place in the input
    Heap waiting;
    const Feed *feed;
    Outcome *outcome;
} Dispatcher;

void *dispatcher_open(const Algorithm *algorithm, Error *error);
void dispatcher_close(void *workspace);

void dispatcher_restart(Dispatcher *dispatcher, const Feed *feed, Outcome *outcome);
int dispatcher_first_idle(const Dispatcher *dispatcher);
void dispatcher_start(Dispatcher *dispatcher, size_t job, int machine, Amount time);

// Whenever machines are idle, the fastest starts the largest waiting job. If `lock` is given,
// starting a job also keeps the other machines from starting one for that share of its size.
void dispatcher_largest_first(Dispatcher *dispatcher, const Factor *lock);
