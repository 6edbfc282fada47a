// Things that are slow to start, such as processes, kept for whichever thread needs one next.
#pragma once

#include <omp.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct {
    bool open;
    omp_lock_t lock;
    void **idle;
    size_t count, room;
} Stock;

void stock_init(Stock *stock);
void stock_clear(Stock *stock, void (*end)(void *item)); // also if it is only zeroed

void *stock_take(Stock *stock); // null if none is idle
void stock_put(Stock *stock, void *item);
