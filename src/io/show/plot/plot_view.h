// A plot in the terminal and as a picture, on the same axes.
#pragma once

#include "io/show/canvas/canvas.h"

enum { MOST_TICKS = 16 };

typedef struct {
    double low, high;
    bool logarithmic;
    double ticks[MOST_TICKS];
    size_t tick_count;
} Axis;

// The x axis is logarithmic if its values span two orders of magnitude.
void plot_axes(const Plot *plot, Axis *x, Axis *y);
double axis_share(const Axis *axis, double value); // from 0 to 1

Words plot_opponent(const Plot *plot); // empty if the file does not name it
Words plot_x_name(const Plot *plot);
Words plot_title(const Plot *plot);

void plot_print(FILE *out, const Plot *plot, int columns);
void plot_draw(Canvas *canvas, const Plot *plot);
