#include "algos/user/script/mixture.h"

#include "core/memory.h"
#include "core/pcg.h"
#include "core/tape.h"

#include <string.h>

Board *mixture_draft(Mixture *mixture, int machines) {
    if (mixture->count == mixture->made) {
        mixture->at = reserve(mixture->at, &mixture->room, mixture->made + 1, sizeof(Possibility));
        board_init(&mixture->at[mixture->made++].board, machines);
    }
    return &mixture->at[mixture->count].board;
}

static uint64_t hash_of(const Board *board, bool numbered) {
    uint64_t hash = board->memory.size;
    for (int slot = 0; slot < board->machines; slot++) {
        Word load = {.rough = amount_to_double(board->load[slot])};
        uint64_t name = (uint64_t)(numbered ? board->machine[slot] : slot);
        hash += scramble(scramble((uint64_t)load.exact.bits) + name);
    }
    return hash;
}

// Memories are compared bit by bit, which at worst keeps apart two that hold equal fractions.
static bool look_alike(const Board *a, const Board *b, bool numbered) {
    for (int slot = 0; slot < a->machines; slot++) {
        int other = slot;
        while (numbered && b->machine[other] != a->machine[slot])
            other = (other + 1) % a->machines;
        if (!amount_eq(a->load[slot], b->load[other]))
            return false;
    }
    return a->memory.size == b->memory.size &&
           (a->memory.size == 0 || !memcmp(a->memory.data, b->memory.data, a->memory.size));
}

static int *find(const Mixture *mixture, const Possibility *wanted, bool numbered) {
    for (size_t at = wanted->hash;; at++) {
        int *entry = &mixture->index[at % mixture->index_size];
        const Possibility *known = *entry ? &mixture->at[*entry - 1] : NULL;
        if (!known ||
            (known->hash == wanted->hash && look_alike(&known->board, &wanted->board, numbered)))
            return entry;
    }
}

static void grow_index(Mixture *mixture, bool numbered) {
    free(mixture->index);
    mixture->index_size = 4 * mixture->count + 16;
    mixture->index = NEW(int, mixture->index_size);
    for (size_t i = 0; i < mixture->count; i++)
        *find(mixture, &mixture->at[i], numbered) = (int)i + 1;
}

void mixture_admit(Mixture *mixture, Word chance, bool numbered) {
    Possibility *draft = &mixture->at[mixture->count];
    draft->chance = chance;
    // Polishing moves the sizes, and with them two loads that are equal now.
    if (tape_is_recording()) {
        mixture->count++;
        return;
    }
    if (2 * mixture->count >= mixture->index_size)
        grow_index(mixture, numbered);
    draft->hash = hash_of(&draft->board, numbered);
    int *entry = find(mixture, draft, numbered);
    Word *known = *entry ? &mixture->at[*entry - 1].chance : NULL;
    if (!known)
        *entry = (int)++mixture->count;
    else if (draft->board.setting.rough)
        known->rough += chance.rough;
    else
        known->exact = amount_add(known->exact, chance.exact);
}

void mixture_empty(Mixture *mixture) {
    mixture->count = mixture->index_size = 0;
}

void mixture_clear(Mixture *mixture) {
    for (size_t i = 0; i < mixture->made; i++)
        board_clear(&mixture->at[i].board);
    free(mixture->at);
    free(mixture->index);
}
