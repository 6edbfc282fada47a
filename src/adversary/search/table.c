#include "adversary/search/table.h"

#include "core/memory.h"

void table_init(Table *table, size_t bytes) {
    table->count = MAX(bytes / sizeof(TableEntry), 1);
    table->entries = NEW(TableEntry, table->count);
}

void table_clear(Table *table) {
    free(table->entries);
    *table = (Table){0};
}
