// The boards that a script which draws may have reached after some jobs, each with its chance.
#pragma once

#include "algos/board.h"
#include "algos/user/script/path.h"

typedef struct {
    Board board;
    Word chance;
    uint64_t hash;
} Possibility;

// Zeroed is empty.
typedef struct {
    Possibility *at;
    size_t count, made, room;
    int *index; // by hash: a place in `at` plus 1, or 0
    size_t index_size;
} Mixture;

// Room for one more board, which counts once it is admitted.
Board *mixture_draft(Mixture *mixture, int machines);
// Adds the draft, or only its chance if the script cannot tell it from an earlier board. It can if
// the loads differ, or the memory, or with `numbered` which machine has which load.
void mixture_admit(Mixture *mixture, Word chance, bool numbered);
void mixture_empty(Mixture *mixture);
void mixture_clear(Mixture *mixture);
