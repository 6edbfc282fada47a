#include "adversary/search/phases.h"

#include "adversary/search/evolution.h"
#include "adversary/search/polish.h"
#include "core/memory.h"

#include <math.h>
#include <string.h>

enum { FINE_GRAINS = 6, DRAWS = 12 };

// What a move must add to the ratio to be worth its place.
static const double move_price = 2e-6;

static double merit(const Program *program) {
    return program->ratio - move_price * program->length;
}

static Move random_move(Pcg *pcg, double least, double most) {
    static const MoveKind kinds[] = {MOVE_LIFT,  MOVE_LIFT,  MOVE_LIFT, MOVE_FORCE,
                                     MOVE_BLOCK, MOVE_BLOCK, MOVE_SAND};
    Move move = {.kind = kinds[pcg_below(pcg, LENGTH(kinds))]};
    move.level = least + (most - least) * pcg_unit(pcg);
    move.share = 1.5 * pcg_unit(pcg);
    return move;
}

static void random_sand(Pcg *pcg, const Space *space, Program *program) {
    bool fine = pcg_below(pcg, 3) > 0 && !space->grid && space->max_jobs / space->machines > 24 &&
                algorithm_is_memoryless(space->algorithm);
    program->grains = fine ? FINE_GRAINS : 1 + pcg_below(pcg, 3);
    program->halvings = fine ? FINE_SAND : pcg_below(pcg, 2);
}

// Levels mostly rise, as the loads do.
static void random_program(Pcg *pcg, const Space *space, Program *program) {
    *program = (Program){.length = 1 + pcg_below(pcg, 4), .closes = pcg_below(pcg, 5) > 0};
    program->closing_share = 1.5 * pcg_unit(pcg);
    random_sand(pcg, space, program);
    double level = 0;
    for (int i = 0; i < program->length; i++) {
        double most = level + (1 - level) * MIN(1, 2.0 / (program->length - i));
        program->moves[i] = random_move(pcg, pcg_below(pcg, 4) > 0 ? level : 0, most);
        level = program->moves[i].level;
    }
    if (pcg_below(pcg, 2) == 0)
        program->moves[0].kind = MOVE_SAND;
}

static void remove_move(Program *program, int at) {
    program->length--;
    memmove(&program->moves[at], &program->moves[at + 1], (program->length - at) * sizeof(Move));
}

static void insert_move(Program *program, int at, Move move) {
    memmove(&program->moves[at + 1], &program->moves[at], (program->length - at) * sizeof(Move));
    program->moves[at] = move;
    program->length++;
}

static void edit_program(Pcg *pcg, const Space *space, Program *program) {
    int at = pcg_below(pcg, program->length);
    Move *move = &program->moves[at];
    int edit = pcg_below(pcg, 8);
    bool room = program->length < MOST_MOVES;
    if (edit < 2 && room) {
        Move added = random_move(pcg, 0, 1.2 * fabs(move->level));
        added.share *= pcg_unit(pcg);
        insert_move(program, at + pcg_below(pcg, 2), added);
    } else if (edit < 4 && room && move->kind != MOVE_SAND) {
        // Two halves of one move play as the whole did, and can then go their own ways.
        Move first = *move;
        first.share = MIN(move->share, 1) * pcg_unit(pcg);
        move->share -= first.share;
        insert_move(program, at, first);
    } else if (edit == 4 && program->length > 1) {
        remove_move(program, at);
    } else if (edit == 5) {
        move->sloped = !move->sloped && move->kind != MOVE_SAND;
        move->slope = 0;
    } else if (edit == 6) {
        random_sand(pcg, space, program);
    } else {
        move->kind = random_move(pcg, 0, 1).kind;
    }
}

// The numbers to tune. Where scale does not matter an opening of sand sets it, and so is run once.
static int list_genes(Program *program, const Space *space, double **genes) {
    bool scale_free = !space->grid && !space->problem->knows_opt && !space->problem->knows_sum;
    int count = 0;
    for (int i = 0; i < program->length; i++) {
        Move *move = &program->moves[i];
        if (i > 0 || move->kind != MOVE_SAND || !scale_free)
            genes[count++] = &move->level;
        if (move->kind != MOVE_SAND)
            genes[count++] = &move->share;
        if (move->kind != MOVE_SAND && move->sloped)
            genes[count++] = &move->slope;
    }
    if (program->closes && space->cover)
        genes[count++] = &program->closing_share;
    return count;
}

// Gives up early on a program that gains too slowly to catch up with `rival`.
static void tune(Runner *runner, Program *program, double step, double rival) {
    Arena *arena = runner->arena;
    Program trial = *program;
    double *genes[MOST_GENES];
    int count = list_genes(&trial, arena->space, genes);
    Evolution evolution;
    evolution_start(&evolution, count, step);
    int period = 30 + 12 * count;
    double before = program->ratio;
    for (int tried = 1; count > 0 && !arena_spent(arena); tried++) {
        double change[MOST_GENES];
        evolution_propose(&evolution, &arena->pcg, change);
        trial = *program;
        for (int i = 0; i < count; i++)
            *genes[i] = MAX(-1, MIN(*genes[i] + change[i], 3));
        trial.ratio = program_score(runner, &trial, program->ratio * (1 - 1e-12));
        bool kept = trial.ratio > 0 && trial.ratio >= program->ratio;
        if (kept)
            *program = trial;
        evolution_learn(&evolution, kept);
        if (tried % period != 0)
            continue;
        double gain = program->ratio - before;
        if (!(gain > 1e-6) || program->ratio + 8 * gain < rival)
            break;
        before = program->ratio;
    }
}

static void drop_idle_moves(Runner *runner, Program *program) {
    program_score(runner, program, INFINITY);
    for (int i = program->length - 1; i >= 0 && program->length > 1; i--)
        if (runner->idle[i])
            remove_move(program, i);
}

// The best of a few draws: new programs if `from` has no moves, else edits of it.
static Program draw_start(Runner *runner, const Program *from) {
    Arena *arena = runner->arena;
    Program best = {0};
    Program shape = *from;
    if (from->length == 0)
        random_program(&arena->pcg, arena->space, &shape);
    for (int draw = from->length > 0 ? DRAWS - 2 : 0; draw < DRAWS && !arena_spent(arena); draw++) {
        Program trial = shape;
        if (from->length > 0) {
            edit_program(&arena->pcg, arena->space, &trial);
        } else {
            do
                random_program(&arena->pcg, arena->space, &trial);
            while (trial.length != shape.length || trial.closes != shape.closes);
        }
        trial.ratio = program_score(runner, &trial, best.ratio);
        if (trial.ratio > best.ratio)
            best = trial;
    }
    return best;
}

void phases_task(Arena *arena, Program *program, bool edit, Candidate *candidate) {
    Runner runner;
    runner_open(&runner, arena);
    Pcg *pcg = &arena->pcg;
    bool fresh = program->length == 0;
    if (!fresh)
        program->ratio = program_score(&runner, program, 0);
    while (!arena_spent(arena) && !isinf(program->ratio)) {
        Program trial = *program;
        bool restart = program->length == 0 || (fresh && pcg_below(pcg, 2) == 0);
        if (restart || edit || fresh)
            trial = draw_start(&runner, restart ? &(Program){0} : program);
        edit = edit || pcg_below(pcg, 2) == 0;
        // Programs that close and programs that do not are measured by different aims.
        if (trial.length == 0 || (program->length > 0 && trial.closes != program->closes))
            continue;
        tune(&runner, &trial, restart ? 0.1 : 0.1 * pow(0.02, pcg_unit(pcg)), program->ratio);
        if (merit(&trial) > merit(program) || program->length == 0)
            *program = trial;
    }
    if (program->length > 0 && !arena_halted(arena)) {
        drop_idle_moves(&runner, program);
        program_input(&runner, program, candidate);
        polish(arena, candidate, program_aim(program, arena->space));
    }
    runner_close(&runner);
}
