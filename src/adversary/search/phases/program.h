// Scores a program, and makes its input.
#pragma once

#include "adversary/search/scoring/arena.h"
#include "core/program.h"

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
    Move opened_by;
    int64_t asked; // the size of the last question
    int placed;    // the jobs that are on the board; any others have been sent unwatched
    bool *is_sand;
    size_t sand_room;
    int64_t last_forced, forced_rise; // a guess at the next job that has to be enlarged
    // The share of the optimum that a score takes from the volume alone. Above 0 it flatters, but
    // it shows a saving of volume while some other bound still holds the optimum up.
    double credit;
    double optimum; // of the last program that scored
} Interpreter;

void interpreter_open(Interpreter *interpreter, Arena *arena);
void interpreter_close(Interpreter *interpreter);

Aim program_aim(const Program *program, const Space *space);

// Sets the ratio and the scale; false below `threshold`. Fine sand is taken for a fluid.
bool program_score(Interpreter *interpreter, Program *program, double threshold);

// The program's input with a real offline packing. True if it comes with its score by the floor.
bool program_input(Interpreter *interpreter, const Program *program, Candidate *candidate);

void program_save(const Program *program, Bytes *bytes);
void program_load(Program *program, Reader *reader, int version); // that of the search's state
