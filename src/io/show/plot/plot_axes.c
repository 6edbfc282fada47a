#include "io/show/plot/plot_view.h"

#include "core/memory.h"

#include <math.h>

// Widens the axis to round ends, with ticks at 1, 2 or 5 times a power of ten.
static Axis linear_axis(double low, double high, bool whole) {
    if (high - low <= 1e-9 * fabs(high) + 1e-100) {
        double margin = whole ? MAX(1, fabs(high) / 100) : MAX(fabs(high) / 100, 0.001);
        low -= low != 0 ? margin : 0;
        high += margin;
    }
    double rough = (high - low) / 7, step = pow(10, floor(log10(rough)));
    step *= rough > 5 * step ? 10 : rough > 2 * step ? 5 : rough > step ? 2 : 1;
    step = whole ? MAX(step, 1) : step;
    double first = floor(low / step + 1e-6), last = ceil(high / step - 1e-6);
    Axis axis = {.low = first * step, .high = last * step};
    for (int i = 0; i <= last - first && i < MOST_TICKS; i++)
        axis.ticks[axis.tick_count++] = (first + i) * step;
    return axis;
}

static Axis logarithmic_axis(double low, double high) {
    int first = (int)floor(log10(low)), last = (int)ceil(log10(high));
    Axis axis = {.low = pow(10, first), .high = pow(10, last), .logarithmic = true};
    for (int power = first; power <= last; power += 1 + (last - first) / 8)
        axis.ticks[axis.tick_count++] = pow(10, power);
    return axis;
}

void plot_axes(const Plot *plot, Axis *x, Axis *y) {
    Point low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
    double least_positive = INFINITY;
    bool whole = true;
    for (const Series *series = plot->series; series < plot->series + plot->count; series++) {
        for (const Point *at = series->points; at < series->points + series->count; at++) {
            low = (Point){MIN(low.x, at->x), MIN(low.y, at->y)};
            high = (Point){MAX(high.x, at->x), MAX(high.y, at->y)};
            least_positive = at->x > 1e-100 ? MIN(least_positive, at->x) : least_positive;
            whole &= at->x == floor(at->x);
        }
    }
    // The first entries of a log come at 0 seconds only by rounding, and sit at the left edge.
    bool wide = (plot->is_log || low.x > 0) && high.x >= 100 * least_positive;
    *x = wide ? logarithmic_axis(least_positive, high.x) : linear_axis(low.x, high.x, whole);
    *y = linear_axis(low.y, high.y, false);
}

double axis_share(const Axis *axis, double value) {
    value = MAX(axis->low, MIN(value, axis->high));
    return axis->logarithmic ? log(value / axis->low) / log(axis->high / axis->low)
                             : (value - axis->low) / (axis->high - axis->low);
}
