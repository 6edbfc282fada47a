#include "adversary/game/free/fit.h"

#include "core/lp.h"
#include "core/memory.h"

#include <math.h>
#include <string.h>

enum { MOST_STEPS = 12, MOST_STEPS_WITH_SPEEDS = 40, MOST_ROUNDS = 80, PIVOTS_A_LOOK = 200 };

static const double tolerance = 1e-9;
static const double fine_gain = 2e-9, rough_gain = 1e-6; // a step that gains less is the last
static const double size_reach = 4;     // a step changes no size by more than this factor
static const double speed_reach = 0.05; // nor a speed by more than this share, which is linearised
static const double idle_room = 0.01;   // a condition with more is not written down in advance
static const double hope = 8;           // times the room found: the most that later steps may gain

typedef struct {
    int variable, above, below;
} Term;

typedef struct {
    uint64_t key;
    size_t first;
    int count, speed[2];
    bool hard;
} Condition;

struct Fit {
    Desk *desk;
    const Fitting *fitting;
    int columns; // the variables, and the speeds if they are open; the room is one more
    const double *base, *trial;
    double target, room;
    bool collects;
    double ratio, breach; // at the trial point: the least, and the worst of the hard conditions

    Term *terms;
    size_t term_count, term_room, first; // of the condition in hand
    size_t *place;                       // of each variable's term, from 1
    Condition *conditions;
    size_t count, condition_room;
    LpVector row;
    Lp lp; // it has a row for each condition, and keeps its basis from step to step
};

void fit_term(Fit *fit, int variable, int above, int below) {
    size_t *place = &fit->place[variable];
    if (!*place) {
        if (fit->term_count == fit->term_room)
            fit->terms = reserve(fit->terms, &fit->term_room, fit->term_count + 1, sizeof(Term));
        fit->terms[fit->term_count] = (Term){variable, 0, 0};
        *place = ++fit->term_count;
    }
    fit->terms[*place - 1].above += above;
    fit->terms[*place - 1].below += below;
}

static double speed_of(const Fit *fit, const double *point, int machine) {
    const double *speed = point + fit->fitting->variables;
    double sum = 0;
    for (int i = 0; machine == ALL_SPEEDS && i < fit->desk->machines; i++)
        sum += speed[i];
    return machine == ALL_SPEEDS ? sum : machine == NO_SPEED ? 1 : speed[machine];
}

static void sides_at(const Fit *fit, const Condition *condition, const double *point,
                     double *side) {
    side[0] = side[1] = 0;
    for (const Term *term = fit->terms + condition->first;
         term < fit->terms + condition->first + condition->count; term++) {
        side[0] += term->above * point[term->variable];
        side[1] += term->below * point[term->variable];
    }
    for (int i = 0; i < 2; i++)
        side[i] /= speed_of(fit, point, condition->speed[i]);
}

static double factor_of(const Fit *fit, const Condition *condition) {
    return condition->hard ? 1 : fit->target;
}

// In units of the condition's own size at the base.
static double room_at(const Fit *fit, const Condition *condition, const double *side) {
    double base[2], factor = factor_of(fit, condition);
    sides_at(fit, condition, fit->base, base);
    return (side[0] - factor * side[1]) / MAX(base[0], factor * base[1]);
}

static bool is_known(const Fit *fit, uint64_t key) {
    for (size_t i = fit->count; i-- > 0;)
        if (fit->conditions[i].key == key)
            return true;
    return false;
}

void fit_require(Fit *fit, int above_speed, int below_speed, bool hard) {
    Condition condition = {
        0, fit->first, (int)(fit->term_count - fit->first), {above_speed, below_speed}, hard};
    condition.key = scramble((uint64_t)above_speed << 32 ^ (uint64_t)below_speed << 1 ^ hard);
    for (const Term *term = fit->terms + fit->first; term < fit->terms + fit->term_count; term++) {
        fit->place[term->variable] = 0;
        condition.key += scramble((uint64_t)term->variable << 40 ^ (uint64_t)term->above << 20 ^
                                  (uint64_t)term->below);
    }
    double side[2];
    sides_at(fit, &condition, fit->trial, side);
    if (hard)
        fit->breach = MAX(fit->breach, side[1] / side[0]);
    else if (side[1] > 0)
        fit->ratio = MIN(fit->ratio, side[0] / side[1]);
    double wanted = hard ? (fit->trial == fit->base ? idle_room : 0) : fit->room;
    if (fit->collects && side[1] > 0 && room_at(fit, &condition, side) < wanted - 2 * tolerance &&
        !is_known(fit, condition.key)) {
        fit->conditions =
            reserve(fit->conditions, &fit->condition_room, fit->count + 1, sizeof condition);
        fit->conditions[fit->count++] = condition;
        fit->first = fit->term_count;
    }
    fit->term_count = fit->first;
}

// The ratio at a point, less what it would cost to mend the hard conditions.
static double examine(Fit *fit, const double *point, bool collects) {
    fit->trial = point;
    fit->collects = collects;
    fit->ratio = INFINITY;
    fit->breach = 1;
    fit->fitting->examine(fit->fitting->subject, point, fit);
    return fit->ratio / fit->breach;
}

static void put_entry(LpVector *row, int column, double value) {
    if (fabs(value) > 1e-13) {
        row->index[++row->length] = column + 1;
        row->value[row->length] = value;
    }
}

static void write_row(Fit *fit, int at) {
    const Condition *condition = &fit->conditions[at];
    double side[2], factor = factor_of(fit, condition);
    sides_at(fit, condition, fit->base, side);
    double unit = MAX(side[0], factor * side[1]), weight[] = {1 / unit, -factor / unit};
    double above = weight[0] / speed_of(fit, fit->base, condition->speed[0]);
    double below = weight[1] / speed_of(fit, fit->base, condition->speed[1]);
    LpVector *row = &fit->row;
    row->length = 0;
    for (const Term *term = fit->terms + condition->first;
         term < fit->terms + condition->first + condition->count; term++)
        put_entry(row, term->variable,
                  (term->above * above + term->below * below) * fit->base[term->variable]);
    for (int column = fit->fitting->variables, machine = 0; column < fit->columns;
         column++, machine++) {
        double slope = 0;
        for (int i = 0; i < 2; i++)
            if (condition->speed[i] == machine || condition->speed[i] == ALL_SPEEDS)
                slope -= weight[i] * side[i] * fit->base[column] /
                         speed_of(fit, fit->base, condition->speed[i]);
        put_entry(row, column, slope);
    }
    put_entry(row, fit->columns, condition->hard ? 0 : -1);
    if (at < lp_rows(&fit->lp))
        lp_set_row(&fit->lp, at + 1, row);
    else
        lp_add_row(&fit->lp, (LpBounds){0, INFINITY}, row);
}

// A size's column is its factor, and a speed's is its change as a share.
static void bound_columns(Fit *fit, double trust) {
    double reach = 1 + (size_reach - 1) * trust;
    const Fitting *fitting = fit->fitting;
    for (int column = 0; column < fitting->variables; column++) {
        bool stays = fitting->fixed ? fitting->fixed[column] : column == fitting->pinned;
        lp_bound_column(&fit->lp, column + 1,
                        stays ? (LpBounds){1, 1} : (LpBounds){1 / reach, reach});
    }
    for (int column = fitting->variables; column < fit->columns; column++)
        lp_bound_column(&fit->lp, column + 1,
                        (LpBounds){-speed_reach * trust, speed_reach * trust});
}

static bool solve(Fit *fit) {
    Lp *lp = &fit->lp;
    int give_up = lp_pivots(lp) + 20 * fit->columns + 500;
    LpOutcome outcome = LP_UNFINISHED;
    for (bool is_fresh = false;
         outcome == LP_UNFINISHED && lp_pivots(lp) < give_up && !desk_is_late(fit->desk);) {
        outcome = lp_solve(lp, (LpMethod){PIVOTS_A_LOOK, true, tolerance});
        if (outcome == LP_BAD_BASIS && !is_fresh) {
            lp_forget_basis(lp);
            is_fresh = true;
            outcome = LP_UNFINISHED;
        }
    }
    return outcome == LP_OPTIMAL;
}

// Leaves the program's best point, and returns its ratio; 0 if there is none.
static double take_step(Fit *fit, double trust, double hopeless, double *point) {
    fit->room = fit->count > 0 ? idle_room : 1;
    examine(fit, fit->base, true);
    fit->room = 1;
    bound_columns(fit, trust);
    double ratio = 0;
    size_t written = 0;
    for (int round = 0; round < MOST_ROUNDS && written < fit->count && fit->room > hopeless;
         round++) {
        while (written < fit->count)
            write_row(fit, (int)written++);
        if (!solve(fit))
            break;
        for (int i = 0; i < fit->columns; i++)
            point[i] = fit->base[i] * (lp_primal(&fit->lp, i + 1) + (i >= fit->fitting->variables));
        fit->room = lp_primal(&fit->lp, fit->columns + 1);
        ratio = examine(fit, point, true);
    }
    return ratio;
}

double fit_improve(Desk *desk, const Fitting *fitting, double *point, double rival) {
    bool open = desk->problem->speeds_open;
    int length = fitting->variables + desk->machines;
    Fit fit = {desk,
               fitting,
               open ? length : fitting->variables,
               point,
               .place = NEW(size_t, fitting->variables),
               .row = {0, NEW(int, length + 2), NEW(double, length + 2)}};
    double *trial = memcpy(NEW(double, length), point, length * sizeof(double));
    lp_start(&fit.lp, true);
    // A slight pull on the sizes keeps those that matter little from breaching new conditions.
    double least_gain = fitting->rough ? rough_gain : fine_gain,
           pull = fitting->rough ? -rough_gain : 0;
    for (int column = 0; column <= fit.columns; column++)
        lp_add_column(&fit.lp, column == fit.columns ? 1 : pull, (LpBounds){-1, 1}, NULL);
    double ratio = examine(&fit, point, false), trust = 1;
    for (int step = 0; step < (open ? MOST_STEPS_WITH_SPEEDS : MOST_STEPS) && isfinite(ratio);
         step++) {
        fit.target = ratio;
        double hopeless = (rival / ratio - 1) / hope;
        double gain = take_step(&fit, trust, hopeless, trial) - ratio;
        if (gain > 0) {
            memcpy(point, trial, length * sizeof(double));
            ratio += gain;
        }
        trust /= open && gain < fit.room * ratio / 4 ? 4 : 1;
        if (fit.room < MAX(hopeless, least_gain) || (gain < least_gain && (!open || trust < 1e-5)))
            break;
    }
    desk->nodes += 1 + (uint64_t)lp_pivots(&fit.lp);
    lp_close(&fit.lp);
    free(trial);
    free(fit.place);
    free(fit.terms);
    free(fit.conditions);
    free(fit.row.index);
    free(fit.row.value);
    return ratio;
}
