#include "adversary/search/phases/edit.h"

#include "core/memory.h"

#include <math.h>
#include <string.h>

static double between(Pcg *pcg, double least, double most) {
    return least + (most - least) * pcg_unit(pcg);
}

// A share above 1 means every machine, so that "all" is a wide target and not a point.
static Move random_move(Pcg *pcg, double level) {
    static const MoveKind kinds[] = {MOVE_LIFT,  MOVE_LIFT,  MOVE_LIFT,  MOVE_LIFT,
                                     MOVE_FORCE, MOVE_BLOCK, MOVE_BLOCK, MOVE_SAND};
    Move move = {.kind = kinds[pcg_below(pcg, LENGTH(kinds))], .level = level};
    move.share = pcg_one_in(pcg, 3) ? 1.2 : pcg_unit(pcg);
    return move;
}

// Under makespan the closing job lands on the least loaded machine, so all should be raised last.
static Move levelling(double level) {
    return (Move){.kind = MOVE_LIFT, .level = level, .share = 1.2};
}

// Every move keeps the same, in case it turns into sand.
static void set_sand(Program *program, Sand sand) {
    for (int i = 0; i < program->length; i++)
        program->moves[i].sand = sand;
}

static Sand random_sand(Pcg *pcg, const Space *space) {
    if (!pcg_one_in(pcg, 4) && !space->grid && space->max_jobs / space->machines > 24 &&
        algorithm_places(space->algorithm))
        return (Sand){FINE_GRAINS, FINE_SAND};
    int grains = 1 + pcg_below(pcg, 3);
    return (Sand){grains, pcg_below(pcg, 2)};
}

// Levels rise to about the optimum, as the loads do.
void random_program(Pcg *pcg, const Space *space, bool closes, Program *program) {
    static const int lengths[] = {1, 2, 2, 3, 3, 3, 4, 4, 5};
    *program = (Program){.length = lengths[pcg_below(pcg, LENGTH(lengths))], .closes = closes};
    program->closing_share = between(pcg, 0, 1.5);
    Sand sand = random_sand(pcg, space);
    double level = between(pcg, space->cover ? 0.1 : 0.8, 1);
    for (int i = program->length - 1; i >= 0; i--) {
        program->moves[i] = random_move(pcg, level);
        if (i == program->length - 1 && closes && !space->cover && !pcg_one_in(pcg, 4))
            program->moves[i] = levelling(level);
        level *= between(pcg, 0.25, 0.85);
    }
    if (pcg_one_in(pcg, 2))
        program->moves[0].kind = MOVE_SAND;
    set_sand(program, sand);
}

void remove_move(Program *program, int at) {
    program->length--;
    memmove(&program->moves[at], &program->moves[at + 1], (program->length - at) * sizeof(Move));
}

static void insert_move(Program *program, int at, Move move) {
    if (program->length == MOST_MOVES)
        return;
    memmove(&program->moves[at + 1], &program->moves[at], (program->length - at) * sizeof(Move));
    program->moves[at] = move;
    program->length++;
}

// Two halves of one move play as the whole did, and can then go their own ways.
static void split_move(Pcg *pcg, Program *program, int at) {
    Move *move = &program->moves[at];
    Move first = *move;
    first.share = MIN(move->share, 1) * pcg_unit(pcg);
    move->share -= move->kind == MOVE_LIFT && move->share >= 1 ? 0 : first.share;
    insert_move(program, at, first);
}

bool accent_program(Pcg *pcg, Program *program) {
    int at = pcg_below(pcg, program->length);
    Move *move = &program->moves[at];
    Move accent = *move;
    accent.share = MIN(move->share, 1) * exp2(-5 * pcg_unit(pcg));
    accent.level += 0.2 * exp2(-5 * pcg_unit(pcg)) * pcg_gaussian(pcg);
    if (move->kind == MOVE_SAND || program->length == MOST_MOVES)
        return false;
    bool is_open_ended = move->kind == MOVE_LIFT && move->share >= 1;
    move->share -= is_open_ended ? 0 : accent.share;
    insert_move(program, at + (!is_open_ended && pcg_coin(pcg)), accent);
    return true;
}

// What the program built becomes the base of another storey.
static void build_higher(Pcg *pcg, Program *program) {
    double shrinkage = between(pcg, 0.3, 0.8);
    for (int i = 0; i < program->length; i++) {
        program->moves[i].level *= shrinkage;
        program->moves[i].slope *= shrinkage;
    }
    if (pcg_one_in(pcg, 2))
        program->moves[program->length - 1].share = pcg_unit(pcg);
    insert_move(program, program->length, levelling(between(pcg, 0.85, 1)));
}

// The opening moves give way to sand.
static void reopen(Pcg *pcg, Program *program, int at) {
    double level = program->moves[at].level * between(pcg, 0.2, 1);
    for (int dropped = MIN(at + pcg_below(pcg, 2), program->length - 1); dropped > 0; dropped--)
        remove_move(program, 0);
    insert_move(program, 0, (Move){.kind = MOVE_SAND, .level = level});
}

void edit_program(Pcg *pcg, const Space *space, Program *program) {
    enum { INSERT, SPLIT, BUILD, REOPEN, REMOVE, SLOPE, SIFT, RETYPE, REDRAW, EDITS };
    int at = pcg_below(pcg, program->length);
    Move *move = &program->moves[at];
    int edit = pcg_below(pcg, EDITS);
    Sand sand = move->sand;
    if (edit == SPLIT && move->kind != MOVE_SAND) {
        split_move(pcg, program, at);
    } else if (edit == BUILD) {
        build_higher(pcg, program);
    } else if (edit == REOPEN) {
        reopen(pcg, program, at);
        sand = random_sand(pcg, space);
    } else if (edit == REMOVE && program->length > 1) {
        remove_move(program, at);
    } else if (edit == SLOPE && move->kind != MOVE_SAND) {
        move->sloped = !move->sloped;
        move->slope = 0;
    } else if (edit == SIFT) {
        sand = random_sand(pcg, space);
    } else if (edit == RETYPE) {
        move->kind = random_move(pcg, 0).kind;
    } else if (edit == REDRAW) {
        *move = random_move(pcg, move->level * between(pcg, 0.5, 1.5));
    } else {
        Move added = random_move(pcg, fabs(move->level) * between(pcg, 0, 1.2));
        added.share *= pcg_unit(pcg);
        insert_move(program, at + pcg_below(pcg, 2), added);
    }
    set_sand(program, sand);
}
