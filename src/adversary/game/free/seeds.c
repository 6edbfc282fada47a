#include "adversary/game/free/seeds.h"

#include "adversary/game/free/lines.h"
#include "adversary/game/free/minimax.h"
#include "core/memory.h"

#include <math.h>
#include <string.h>

enum { MOST_RUNS = 6, MOST_MENU = 5, MENU_NODES = 3000, LONGEST_SERIES = 40 };
static const double precision = 0.004;

static void draw_speeds(Desk *desk, double *speed) {
    double spread = pcg_log_uniform(&desk->pcg, 1.2, 4.0 * desk->machines);
    for (int i = 0; i < desk->machines; i++)
        speed[i] =
            desk->problem->speeds_open ? pcg_log_uniform(&desk->pcg, 1, spread) : desk->speed[i];
}

// There one job may stand against a whole run, which no menu of parts has.
static bool is_bare_cover(const Desk *desk) {
    return desk->sign < 0 && !desk->promised && !desk->problem->decreasing;
}

// Runs of equal jobs, mostly about one for each machine, that grow unless they must not.
static void draw_runs(Desk *desk, Line *line) {
    Pcg *pcg = &desk->pcg;
    int m = desk->machines;
    double size = 1, most_growth = is_bare_cover(desk) ? 4.0 * m * m : 4;
    for (int runs = 1 + pcg_below(pcg, MOST_RUNS); runs > 0; runs--) {
        int lengths[] = {m, m, m - 1, 1, 1 + pcg_below(pcg, m + 1)};
        line_append(line, size, MAX(lengths[pcg_below(pcg, LENGTH(lengths))], 1));
        size *= desk->problem->decreasing
                    ? pcg_log_uniform(&desk->pcg, 0.5, 1)
                    : pcg_log_uniform(&desk->pcg, desk->promised ? 0.7 : 1, most_growth);
    }
    line_append(line, size, 1 + desk->problem->decreasing * pcg_below(pcg, m));
}

// Each prefix of a geometric series is a smaller copy of the whole. So open speeds are made to fit
// one way of dealing its terms to the machines, which then fits every prefix.
static void draw_series(Desk *desk, Line *line, double *speed) {
    int m = desk->machines;
    double growth = pcg_log_uniform(&desk->pcg, 1 + 0.8 / m, 1 + 4.0 / m);
    int count =
        MIN((int)(log(pcg_log_uniform(&desk->pcg, 3, 300)) / log(growth)) + m, LONGEST_SERIES);
    if (desk->problem->speeds_open)
        memset(speed, 0, m * sizeof *speed);
    for (int term = 0; term < MAX(count, m); term++) {
        line_append(line, pow(growth, desk->problem->decreasing ? -term : term), 1);
        if (desk->problem->speeds_open)
            speed[term < m ? term : pcg_below(&desk->pcg, m)] += pow(growth, -term);
    }
}

// Any play with a few sizes, which are simple parts of one machine's optimum.
static bool play_menu(Desk *desk, const double *speed, Shape *shape) {
    Pcg *pcg = &desk->pcg;
    Hands hands;
    hands_init(&hands, desk, speed);
    int64_t menu[MOST_MENU], capacity = 0, fastest = 0;
    for (int i = 0; i < desk->machines; i++) {
        capacity += hands.speed[i];
        fastest = MAX(fastest, hands.speed[i]);
    }
    int parts = 3 + pcg_below(pcg, 18);
    hands.menu = menu;
    hands.menu_count = 2 + pcg_below(pcg, MOST_MENU - 1);
    for (int i = 0; i < hands.menu_count; i++)
        menu[i] = fastest * (i == 0 && pcg_coin(pcg) ? parts : 1 + pcg_below(pcg, parts));
    qsort(menu, (size_t)hands.menu_count, sizeof *menu, int64_order);
    mpq_set_si(hands.promise, desk->problem->knows_sum ? parts * capacity : parts, 1);
    hands.empty->menu_depth = desk->machines + 1 + pcg_below(pcg, 2 * desk->machines);
    bool proves = hands_best_shape(&hands, 1 + precision, INFINITY, precision, MENU_NODES, shape);
    hands_clear(&hands);
    return proves;
}

bool seed_shape(Desk *desk, Shape *shape) {
    double *speed = NEW(double, desk->machines);
    draw_speeds(desk, speed);
    Line line = {0};
    if (desk->related && pcg_coin(&desk->pcg))
        draw_series(desk, &line, speed);
    else if (pcg_coin(&desk->pcg) || is_bare_cover(desk))
        draw_runs(desk, &line);
    bool proves = line.count > 0 ? line_shape(&line, desk, speed, 0, precision, shape)
                                 : play_menu(desk, speed, shape);
    line_clear(&line);
    free(speed);
    return proves;
}
