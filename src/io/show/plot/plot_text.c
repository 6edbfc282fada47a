#include "io/show/plot/plot_view.h"

#include "core/memory.h"

#include <math.h>
#include <string.h>

enum { ROWS_A_TICK = 2, MOST_ROWS = MOST_TICKS * ROWS_A_TICK, WIDEST = 120, LABEL_WIDTH = 10 };

typedef struct {
    Axis x, y;
    int width, height;
    char cells[MOST_ROWS][WIDEST + 1]; // the lowest row first
} Grid;

static char mark_of(const Plot *plot, size_t index) {
    static const char marks[] = "*ox+#@%&";
    return (char)(plot->series[index].is_bound ? '-' : marks[index % (sizeof marks - 1)]);
}

static int column_of(const Grid *grid, double x) {
    return (int)lround(axis_share(&grid->x, x) * (grid->width - 1));
}

static void paint(Grid *grid, const Plot *plot, size_t index) {
    const Series *series = &plot->series[index];
    for (size_t i = 0; i < series->count; i++) {
        Point at = series->points[i];
        char *row = grid->cells[lround(axis_share(&grid->y, at.y) * (grid->height - 1))];
        int from = column_of(grid, at.x);
        if (plot->is_log && i + 1 < series->count)
            for (int column = from; column < column_of(grid, series->points[i + 1].x); column++)
                row[column] = (char)(row[column] == ' ' ? '.' : row[column]);
        if (row[from] == ' ' || !series->is_bound)
            row[from] = mark_of(plot, index);
    }
}

static void print_x_axis(FILE *out, const Grid *grid, const char *name) {
    char rule[WIDEST + 1] = "";
    memset(rule, '-', (size_t)grid->width);
    for (size_t i = 0; i < grid->x.tick_count; i++)
        rule[column_of(grid, grid->x.ticks[i])] = '+';
    fprintf(out, "%*s +%s\n", LABEL_WIDTH, "", rule);
    int used = 0;
    for (size_t i = 0; i < grid->x.tick_count; i++) {
        int column = LABEL_WIDTH + 2 + column_of(grid, grid->x.ticks[i]);
        column -= snprintf(NULL, 0, "%.9g", grid->x.ticks[i]) / 2;
        if (column > used)
            used += fprintf(out, "%*s%.9g", column - used, "", grid->x.ticks[i]);
    }
    fprintf(out, "\n%*s%s%s\n", LABEL_WIDTH + grid->width / 2, "", name,
            grid->x.logarithmic ? " (log scale)" : "");
}

void plot_print(FILE *out, const Plot *plot, int columns) {
    Grid grid = {.width = MAX(20, MIN(columns - LABEL_WIDTH - 6, WIDEST))};
    plot_axes(plot, &grid.x, &grid.y);
    grid.height = ((int)grid.y.tick_count - 1) * ROWS_A_TICK + 1;
    for (int row = 0; row < grid.height; row++)
        memset(grid.cells[row], ' ', (size_t)grid.width);
    for (size_t i = 0; i < plot->count; i++)
        paint(&grid, plot, i);
    fprintf(out, "%s\n", words_plain(plot_title(plot).text).text);
    for (int row = grid.height - 1; row >= 0; row--) {
        int length = grid.width;
        while (length && grid.cells[row][length - 1] == ' ')
            length--;
        if (row % ROWS_A_TICK)
            fprintf(out, "%*s |", LABEL_WIDTH, "");
        else
            fprintf(out, "%*.9g +", LABEL_WIDTH, grid.y.ticks[row / ROWS_A_TICK]);
        fprintf(out, "%.*s\n", length, grid.cells[row]);
    }
    print_x_axis(out, &grid, plot->x_name);
    for (size_t i = 0; i < plot->count; i++)
        fprintf(out, "  %c %s, ending at %.7g\n", mark_of(plot, i), plot->series[i].name,
                plot->series[i].points[plot->series[i].count - 1].y);
    if (plot->left_out)
        fprintf(out, "  left out for want of a finite ratio: %zu\n", plot->left_out);
}
