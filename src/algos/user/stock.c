#include "algos/user/stock.h"

#include "core/memory.h"

void stock_init(Stock *stock) {
    *stock = (Stock){.open = true};
    omp_init_lock(&stock->lock);
}

void stock_clear(Stock *stock, void (*end)(void *item)) {
    while (stock->count > 0)
        end(stock->idle[--stock->count]);
    free(stock->idle);
    if (stock->open)
        omp_destroy_lock(&stock->lock);
}

void *stock_take(Stock *stock) {
    omp_set_lock(&stock->lock);
    void *item = stock->count > 0 ? stock->idle[--stock->count] : NULL;
    omp_unset_lock(&stock->lock);
    return item;
}

void stock_put(Stock *stock, void *item) {
    omp_set_lock(&stock->lock);
    stock->idle = reserve(stock->idle, &stock->room, stock->count + 1, sizeof(void *));
    stock->idle[stock->count++] = item;
    omp_unset_lock(&stock->lock);
}
