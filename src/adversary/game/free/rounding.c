#include "adversary/game/free/rounding.h"

#include "adversary/game/free/polish.h"
#include "core/memory.h"

#include <math.h>
#include <string.h>

enum { MOST_DIVING_VARIABLES = 300, EFFORT_A_FIT = 3000, FIRST_FINE_SCALE = 100000000 };
static const double exact_total = 0x1p52; // whole floats add up exactly below it
static const double widest_scale = 1e22;  // the largest power of ten that is a float
static const double float_noise = 4e-16;

// Only a sum that must be met needs the floats to add up exactly.
static double finest_scale(const Shape *shape, const Desk *desk) {
    return desk->exact_sum ? pow(10, floor(log10(exact_total / 2 / shape_most_jobs(shape))))
                           : widest_scale;
}

// Cuts each job down to the one before it, in one pass. Returns whether any was larger.
static bool cut_rises(Shape *shape) {
    bool any = false;
    for (int route = 0; route < shape->node_count * shape->machines; route++) {
        int next = shape->routes[route].next;
        double most = shape->size[shape->nodes[route / shape->machines].variable];
        if (next != STOP && shape->size[shape->nodes[next].variable] > most) {
            shape->size[shape->nodes[next].variable] = most;
            any = true;
        }
    }
    return any;
}

static double total_at(const Shape *shape, const ShapeNode *node) {
    double total = 0;
    for (int job = 0; job < node->jobs; job++)
        total += shape->size[shape->packed[node->packing + job].variable];
    return total;
}

// Each play's last job has a variable of its own then, and makes up the sum.
static void level_sums(Shape *shape) {
    double sum = 0;
    for (int pass = 0; pass < 2; pass++)
        for (const ShapeNode *node = shape->nodes; node < shape->nodes + shape->node_count;
             node++) {
            if (node->packing == NO_PACKING)
                continue;
            double total = total_at(shape, node);
            sum = fmax(sum, total);
            shape->size[node->variable] += pass * (sum - total);
        }
}

// Rounds `size` times the factor into the shape, and returns its ratio.
static double round_at(Shape *shape, const Desk *desk, const double *size, double factor) {
    int m = shape->machines, count = shape->variable_count;
    for (int variable = 1; variable < count; variable++)
        shape->size[variable] = fmax(round(size[variable] * factor), 1);
    double fastest = 0, scale = fmin(shape_largest(shape), GAME_MAX_SPEED);
    for (int i = 0; i < m; i++)
        fastest = fmax(fastest, size[count + i]);
    for (int i = 0; desk->problem->speeds_open && i < m; i++)
        shape->size[count + i] = fmax(round(size[count + i] / fastest * scale), 1);
    for (bool rises = desk->problem->decreasing; rises;)
        rises = cut_rises(shape);
    if (desk->exact_sum)
        level_sums(shape);
    if ((desk->problem->decreasing && cut_rises(shape)) ||
        shape_largest(shape) > 2 * finest_scale(shape, desk))
        return shape->ratio = 0;
    return shape_measure(shape, desk);
}

static int smallest_open(const Shape *shape, const bool *fixed) {
    int smallest = 0;
    for (int variable = 1; variable < shape->variable_count; variable++)
        if (!fixed[variable] && (!smallest || shape->size[variable] < shape->size[smallest]))
            smallest = variable;
    return smallest;
}

// Gives a variable and its equals this size, and lets the open ones make up for it.
static bool fix(Shape *shape, Desk *desk, bool *fixed, int variable, double size, double least) {
    double old = shape->size[variable];
    for (int other = 1; other < shape->variable_count; other++)
        if (!fixed[other] && fabs(shape->size[other] - old) < 1e-7 * old) {
            shape->size[other] = size;
            fixed[other] = true;
        }
    if (shape_measure(shape, desk) < least - 1e-8 || desk->promised || desk->problem->decreasing)
        shape_fit(shape, desk, fixed, least);
    return shape->ratio >= least - 1e-8;
}

// Fixes the sizes one by one from the smallest, which suffers most by rounding and becomes `first`.
static bool dive(Shape *shape, Desk *desk, double first, double least, double *effort) {
    size_t count = (size_t)shape->variable_count,
           bytes = (count + shape->machines) * sizeof(double);
    bool *fixed = NEW(bool, 2 * count), holds = true;
    double *saved = allocate(1, bytes), factor = first / shape->size[smallest_open(shape, fixed)];
    for (size_t variable = 0; variable < count; variable++)
        shape->size[variable] *= factor;
    for (int variable; holds && (variable = smallest_open(shape, fixed));) {
        double size = shape->size[variable], nearest = fmax(round(size), 1);
        memcpy(saved, shape->size, bytes);
        memcpy(fixed + count, fixed, count);
        *effort -= EFFORT_A_FIT + 10 * (double)shape->packed_count;
        if (fix(shape, desk, fixed, variable, nearest, least))
            continue;
        memcpy(shape->size, saved, bytes);
        memcpy(fixed, fixed + count, count);
        double other = nearest + (nearest > size ? -1 : 1);
        holds = other >= 1 && fix(shape, desk, fixed, variable, other, least);
    }
    memcpy(saved, shape->size, bytes);
    holds = holds && round_at(shape, desk, saved, 1) >= least * (1 - float_noise);
    free(fixed);
    free(saved);
    return holds;
}

// Every scale in turn, and then ever larger steps. Returns whether one reaches the ratio.
static bool try_scales(Shape *shape, Desk *desk, const double *size, double least, double effort) {
    double largest = shape_largest(shape);
    double cost =
        (double)shape->packed_count + (double)shape->node_count * shape->machines * shape->machines;
    double finest = finest_scale(shape, desk);
    for (double scale = effort > 0 ? 1 : FIRST_FINE_SCALE;;) {
        if (round_at(shape, desk, size, scale / largest) >= least * (1 - float_noise))
            return true;
        if (scale >= finest)
            return false;
        effort -= desk_is_late(desk) ? effort : cost;
        scale = effort > 0 ? scale + 1 : fmin(pow(10, floor(log10(scale) + 1e-9) + 1), finest);
    }
}

void shape_round(Shape *shape, Desk *desk, double least, double effort) {
    size_t bytes = (size_t)(shape->variable_count + shape->machines) * sizeof(double);
    double *size = memcpy(allocate(1, bytes), shape->size, bytes), *best = allocate(1, bytes);
    double largest = shape_largest(shape);
    double record =
        try_scales(shape, desk, size, least, effort / 2) ? shape_largest(shape) : INFINITY;
    memcpy(best, shape->size, bytes);
    // Sizes that were whole already may be the only ones that keep the ratio exactly.
    if (largest < record && largest == floor(largest) &&
        round_at(shape, desk, size, 1) >= least * (1 - float_noise)) {
        record = largest;
        memcpy(best, shape->size, bytes);
    }
    effort /= 2;
    for (double first = 1; effort > 0 && shape->variable_count <= MOST_DIVING_VARIABLES &&
                           first < record && !desk_is_late(desk);
         first = ceil(first * 1.1)) {
        memcpy(shape->size, size, bytes);
        if (dive(shape, desk, first, least, &effort) && shape_largest(shape) < record) {
            record = shape_largest(shape);
            memcpy(best, shape->size, bytes);
        }
    }
    round_at(shape, desk, best, 1);
    free(size);
    free(best);
}
