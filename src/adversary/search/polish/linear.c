#include "adversary/search/polish/linear.h"

// The sparsest row with an entry in the column, which keeps fill-in and the numbers small.
static int choose_pivot(const Numbers *rows, int count, int column) {
    int pivot = -1;
    int fewest = count + 1;
    for (int row = column; row < count; row++) {
        if (mpq_sgn(rows[row].at[column]) == 0)
            continue;
        int entries = 0;
        for (int i = column; i < count; i++)
            entries += mpq_sgn(rows[row].at[i]) != 0;
        if (entries < fewest) {
            fewest = entries;
            pivot = row;
        }
    }
    return pivot;
}

// Subtracts the multiple of the pivot row, whose entry in the column is 1, that clears that entry.
static void eliminate(Numbers *row, const Numbers *pivot, int column, mpq_t product, Arena *arena) {
    if (mpq_sgn(row->at[column]) == 0)
        return;
    for (size_t i = (size_t)column + 1; i < row->count; i++)
        if (mpq_sgn(pivot->at[i]) != 0) {
            mpq_mul(product, row->at[column], pivot->at[i]);
            mpq_sub(row->at[i], row->at[i], product);
            arena->effort.work += 200 * (1 + mpz_size(mpq_denref(product)));
        }
    mpq_set_ui(row->at[column], 0, 1);
}

bool linear_solve(Numbers *rows, int count, Arena *arena) {
    mpq_t scratch;
    mpq_init(scratch);
    int column = 0;
    for (; column < count && !arena_spent(arena); column++) {
        int pivot = choose_pivot(rows, count, column);
        if (pivot < 0)
            break;
        Numbers chosen = rows[pivot];
        rows[pivot] = rows[column];
        rows[column] = chosen;
        mpq_inv(scratch, chosen.at[column]);
        numbers_scale(&rows[column], scratch);
        for (int row = column + 1; row < count; row++)
            eliminate(&rows[row], &rows[column], column, scratch, arena);
    }
    bool solved = column == count;
    for (column = count - 1; solved && column > 0; column--)
        for (int row = 0; row < column; row++)
            eliminate(&rows[row], &rows[column], column, scratch, arena);
    mpq_clear(scratch);
    return solved;
}
