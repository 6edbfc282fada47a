#include "adversary/search/exhaustive/transpositions.h"

#include "core/memory.h"

void transpositions_init(Transpositions *table, size_t bytes) {
    table->count = MAX(bytes / sizeof(Transposition), 1);
    table->entries = NEW(Transposition, table->count);
}

void transpositions_clear(Transpositions *table) {
    free(table->entries);
    *table = (Transpositions){0};
}
