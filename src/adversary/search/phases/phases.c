#include "adversary/search/phases/phases.h"

#include "adversary/search/phases/edit.h"
#include "adversary/search/phases/evolution.h"
#include "adversary/search/phases/moves.h"
#include "adversary/search/polish/polish.h"
#include "core/memory.h"

#include <math.h>

enum { DRAWS = 6, ACCENT_DRAWS = 60, RAISING_TRIES = 5, RESCALING_TRIES = 8 };
static const double volume_credit = 0.5;
// The least first step. What one machine more or less can change shrinks as they get many.
static const double longest_nudge = 0.002, nudge_a_machine = 0.2;
static const double rise_a_machine = 0.5; // the closing job takes one machine from the others
enum { RUNS_WORTH_RESCALING = 40 };       // which pours the sand again

static bool is_scale_free(const Space *space) {
    return !space->grid && !space->problem->knows_opt && !space->problem->knows_sum;
}

// The numbers to tune. Where scale does not matter an opening of sand sets it, and so is run once.
static int list_genes(Program *program, const Space *space, bool all_shares, double **genes) {
    int count = 0;
    for (int i = 0; i < program->length; i++) {
        Move *move = &program->moves[i];
        if (i > 0 || move->kind != MOVE_SAND || !is_scale_free(space))
            genes[count++] = &move->level;
        if (move->kind != MOVE_SAND && (all_shares || move->share < 1))
            genes[count++] = &move->share;
        if (move->kind != MOVE_SAND && move->sloped)
            genes[count++] = &move->slope;
    }
    if (program->closes && space->cover)
        genes[count++] = &program->closing_share;
    return count;
}

// More machines, or a saving of volume, leave room for all lifts to rise alike. That ridge is too
// narrow for the evolution strategy to find soon.
static void raise_lifts(Interpreter *interpreter, Program *program, double rise) {
    for (int tried = 0; tried < RAISING_TRIES && !arena_spent(interpreter->arena); tried++) {
        Program trial = *program;
        for (Move *move = trial.moves; move < trial.moves + trial.length; move++)
            move->level += move->kind == MOVE_LIFT ? ldexp(rise, -tried) : 0;
        if (program_score(interpreter, &trial, program->ratio))
            *program = trial;
    }
}

// Gives up early on a program that gains too slowly to catch up with `rival`.
static void tune(Interpreter *interpreter, Program *program, double step, double rival) {
    Arena *arena = interpreter->arena;
    Program trial = *program;
    double *genes[MOST_GENES];
    int count = list_genes(&trial, arena->space, pcg_one_in(&arena->pcg, 4), genes);
    Evolution evolution;
    evolution_start(&evolution, count, step);
    int period = 12 + 10 * count;
    double before = program->ratio;
    for (int tried = 1; count > 0 && !arena_spent(arena); tried++) {
        double change[MOST_GENES];
        evolution_propose(&evolution, &arena->pcg, change);
        trial = *program;
        for (int i = 0; i < count; i++)
            *genes[i] = MAX(-1, MIN(*genes[i] + change[i], 3));
        bool kept = program_score(interpreter, &trial, program->ratio);
        // A tie is no sign that the steps are too short.
        evolution_learn(&evolution, kept && trial.ratio > program->ratio);
        if (kept)
            *program = trial;
        if (tried % period != 0)
            continue;
        double gain = program->ratio - before;
        bool hopeless = program->ratio + 4 * gain + evolution.step / 4 < rival;
        if (hopeless || (!(gain > 1e-6) && evolution.step < 1e-3))
            break;
        before = program->ratio;
    }
}

// So far that a reader of its levels would be misled.
static bool has_drifted(const Program *program) {
    return fabs(program->scale - 1) > 1e-3;
}

// Brings the optimum back to the unit if it has drifted, unless that loses too much.
static void rescale(Interpreter *interpreter, Program *program, double drift, double loss) {
    if (!is_scale_free(interpreter->arena->space) || !(program->scale > 0) ||
        fabs(log(program->scale)) <= drift)
        return;
    // A tuned level lies on an edge, and rounding can push it over; a slightly other scale may not.
    int tries = has_drifted(program) ? RESCALING_TRIES : 1;
    for (int tried = 0; tried < tries && !arena_halted(interpreter->arena); tried++) {
        Program trial = *program;
        double scale = program->scale * (1 + 1e-6 * tried);
        for (int i = 0; i < trial.length; i++) {
            trial.moves[i].level /= scale;
            trial.moves[i].slope /= scale;
        }
        if (program_score(interpreter, &trial, program->ratio - loss)) {
            *program = trial;
            return;
        }
    }
}

// Drops the moves that add nothing.
static void tidy(Interpreter *interpreter, Program *program) {
    rescale(interpreter, program, 0.1, 1e-4);
    for (int i = program->length - 1; i >= 0 && program->length > 1; i--) {
        Program trial = *program;
        remove_move(&trial, i);
        if (move_is_idle(&program->moves[i]) ||
            (!arena_spent(interpreter->arena) &&
             program_score(interpreter, &trial, program->ratio - 1e-5)))
            *program = trial;
    }
}

// The best of a few draws: edits of `from`, or one list of moves with various numbers.
static Program draw_start(Interpreter *interpreter, const Program *from, bool closes) {
    Arena *arena = interpreter->arena;
    Program best = {0};
    Program shape;
    random_program(&arena->pcg, arena->space, closes, &shape);
    for (int draw = 0; draw < (from ? 1 : DRAWS) && !arena_spent(arena); draw++) {
        Program trial = from ? *from : shape;
        if (from)
            edit_program(&arena->pcg, arena->space, &trial);
        for (int i = 1; !from && i < trial.length; i++) {
            Move *move = &trial.moves[i];
            move->level *= exp2(pcg_unit(&arena->pcg) - 0.5);
            move->share = move->share < 1 ? pcg_unit(&arena->pcg) : move->share;
        }
        if (program_score(interpreter, &trial, best.ratio))
            best = trial;
    }
    return best;
}

// The best of many accents, or none. A small change seldom raises the ratio before the rest is
// tuned to it; but with credit for volume, one run tells whether it is worth that.
static Program draw_accent(Interpreter *interpreter, const Program *from) {
    Arena *arena = interpreter->arena;
    Program best = *from;
    interpreter->credit = volume_credit;
    program_score(interpreter, &best, 0);
    double plain = best.ratio;
    best.length = 0;
    for (int draw = 0; draw < ACCENT_DRAWS && !arena_spent(arena); draw++) {
        Program trial = *from;
        if (accent_program(&arena->pcg, &trial) &&
            program_score(interpreter, &trial, best.ratio + 1e-6))
            best = trial;
    }
    interpreter->credit = 0;
    double saving = (best.ratio - plain) / volume_credit;
    if (best.length > 0 && program_score(interpreter, &best, 0))
        raise_lifts(interpreter, &best, saving / 2);
    return best;
}

static void improve(Interpreter *interpreter, Program *program, bool edit) {
    Arena *arena = interpreter->arena;
    Pcg *pcg = &arena->pcg;
    bool fresh = program->length == 0;
    double nudge = MIN(longest_nudge, nudge_a_machine / arena->space->machines);
    while (!arena_spent(arena) && !isinf(program->ratio)) {
        bool restart = program->length == 0 || (fresh && !pcg_one_in(pcg, 4));
        Program trial = *program;
        if (!restart && edit && pcg_coin(pcg))
            trial = draw_accent(interpreter, program);
        else if (restart || edit || fresh)
            trial = draw_start(interpreter, restart ? NULL : program, program->closes);
        edit = edit || pcg_one_in(pcg, 2);
        if (trial.length == 0)
            continue;
        // The more a start has lost, the further it is from a peak.
        double loss = MAX(program->ratio - trial.ratio, nudge * pow(20, pcg_unit(pcg)));
        tune(interpreter, &trial, restart ? 0.05 : MIN(loss, 0.05), program->ratio);
        if (program_merit(&trial) > program_merit(program) || program->length == 0) {
            *program = trial;
            tidy(interpreter, program);
        }
    }
}

bool phases_task(Arena *arena, Program *program, bool edit, Candidate *candidate) {
    Interpreter interpreter;
    interpreter_open(&interpreter, arena);
    int fewer = program->machines, m = arena->space->machines;
    if (program->length > 0 && program_score(&interpreter, program, 0) && fewer > 0 && fewer < m)
        raise_lifts(&interpreter, program, rise_a_machine * (1.0 / fewer - 1.0 / m));
    improve(&interpreter, program, edit);
    if (arena->effort.evals >= RUNS_WORTH_RESCALING && !arena_halted(arena))
        rescale(&interpreter, program, 1e-6, has_drifted(program) ? 1e-5 : 1e-6);
    bool is_scored = false;
    if (candidate && program->length > 0 && !arena_halted(arena)) {
        is_scored = program_input(&interpreter, program, candidate);
        if (polish_is_affordable(arena, candidate)) {
            is_scored = false;
            arena_score(arena, candidate, program_aim(program, arena->space), 0);
            polish(arena, candidate, program_aim(program, arena->space));
        }
    }
    interpreter_close(&interpreter);
    return is_scored;
}
