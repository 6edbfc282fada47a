#include "adversary/search/phases/phases.h"

#include "adversary/search/phases/edit.h"
#include "adversary/search/phases/evolution.h"
#include "adversary/search/polish/polish.h"
#include "core/memory.h"

#include <math.h>

enum { DRAWS = 6 };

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

// Brings the optimum back to the unit, and drops the moves that add nothing.
static void tidy(Interpreter *interpreter, Program *program) {
    Program trial = *program;
    if (is_scale_free(interpreter->arena->space) && program->scale > 0 &&
        fabs(log(program->scale)) > 0.1) {
        for (int i = 0; i < trial.length; i++) {
            trial.moves[i].level /= program->scale;
            trial.moves[i].slope /= program->scale;
        }
        if (program_score(interpreter, &trial, program->ratio - 1e-4))
            *program = trial;
    }
    for (int i = program->length - 1; i >= 0 && program->length > 1; i--) {
        trial = *program;
        remove_move(&trial, i);
        if (!arena_spent(interpreter->arena) &&
            program_score(interpreter, &trial, program->ratio - 1e-5))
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

void phases_task(Arena *arena, Program *program, bool edit, Candidate *candidate) {
    Interpreter interpreter;
    interpreter_open(&interpreter, arena);
    Pcg *pcg = &arena->pcg;
    bool fresh = program->length == 0;
    if (!fresh)
        program_score(&interpreter, program, 0);
    while (!arena_spent(arena) && !isinf(program->ratio)) {
        bool restart = program->length == 0 || (fresh && !pcg_one_in(pcg, 4));
        Program trial = *program;
        if (restart || edit || fresh)
            trial = draw_start(&interpreter, restart ? NULL : program, program->closes);
        edit = edit || pcg_one_in(pcg, 2);
        if (trial.length == 0)
            continue;
        // The more a start has lost, the further it is from a peak.
        double loss = MAX(program->ratio - trial.ratio, 0.002 * pow(20, pcg_unit(pcg)));
        tune(&interpreter, &trial, restart ? 0.05 : MIN(loss, 0.05), program->ratio);
        if (program_merit(&trial) > program_merit(program) || program->length == 0) {
            *program = trial;
            tidy(&interpreter, program);
        }
    }
    if (program->length > 0 && !arena_halted(arena)) {
        program_input(&interpreter, program, candidate);
        polish(arena, candidate, program_aim(program, arena->space));
    }
    interpreter_close(&interpreter);
}
