// Short programs of moves that read the algorithm's loads. Levels are shares of the unit and counts
// are shares of the machines, so one program runs on any number of machines.
#pragma once

#include "adversary/search/scoring/arena.h"

enum { MOST_MOVES = 10, FINE_SAND = 11 };

typedef enum {
    MOVE_SAND,  // small jobs that raise the mean load by `level`
    MOVE_LIFT,  // the least loaded machine up to `level`, by a larger job if only that lands there
    MOVE_FORCE, // the smallest job from `level` up that lands on the least loaded machine
    MOVE_BLOCK, // equal jobs of size `level`
    MOVE_KINDS,
} MoveKind;

typedef struct {
    MoveKind kind;
    double level;
    double share; // of the machines: how many jobs to send, at most one each
    bool sloped;
    double slope; // added to the level over the course of the move
} Move;

typedef struct {
    int length;
    Move moves[MOST_MOVES];
    // It closes with jobs as large as the optimum: one for makespan, `closing_share` for cover.
    bool closes;
    double closing_share;
    // Sand is `grains` equal jobs a machine and then `halvings` rounds of ever smaller ones.
    int grains, halvings;
    double ratio;
    double scale; // its optimum, as a share of the unit
} Program;

// A move has to add a little to the ratio to be worth its place.
static inline double program_merit(const Program *program) {
    return program->ratio - 1e-5 * program->length;
}

// What a thread needs to run programs. It remembers the sand that most of them start with.
typedef struct {
    Arena *arena;
    Board board, after_sand, hoped, packing;
    Candidate input, coarse;
    Candidate opening; // the jobs that made `after_sand`
    Program opened_by;
    int64_t asked; // the size of the last question
    int placed;    // the jobs that are on the board; any others have been sent unwatched
    bool *is_sand;
    size_t sand_room;
    int64_t last_forced, forced_rise; // a guess at the next job that has to be enlarged
    double optimum;                   // of the last program that scored
} Interpreter;

void interpreter_open(Interpreter *interpreter, Arena *arena);
void interpreter_close(Interpreter *interpreter);

Aim program_aim(const Program *program, const Space *space);

// Sets the ratio and the scale; false below `threshold`. Fine sand is taken for a fluid.
bool program_score(Interpreter *interpreter, Program *program, double threshold);

// The program's input with a real offline packing, scored.
void program_input(Interpreter *interpreter, const Program *program, Candidate *candidate);

void program_save(const Program *program, Bytes *bytes);
void program_load(Program *program, Reader *reader);
