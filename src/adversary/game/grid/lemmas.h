// What the search has proved, in one table that all threads share without locks.
//
// A lemma is about the algorithm's state, and holds for every job history that meets its condition
// on the packings. Keys are exact, so no two states are ever confused.
#pragma once

#include "adversary/game/grid/pacer.h"
#include "adversary/game/grid/set.h"
#include "core/bytes.h"

typedef struct Lemma {
    struct Lemma *next;
    uint64_t key;
    // With clauses, the adversary wins by `move` if some packing lies in each of them. Without,
    // the algorithm wins if no packing lies in the one set and no move below `min_move` is allowed.
    int clauses;
    union {
        int move, min_move;
    };
    int first, end; // the words of each set
    float weight;   // the nodes of its proof, as a tree
    Word word[];
} Lemma;

typedef struct {
    Pacer *pacer;
    _Atomic(Lemma *) *buckets;
    size_t bucket_count;
    Gap before;
    atomic_size_t count, bytes;
    Gap after;
} Lemmas;

static inline bool lemma_is_win(const Lemma *lemma) {
    return lemma->clauses != 0;
}

static inline Set lemma_set(const Lemma *lemma, int clause) {
    return (Set){lemma->word + (size_t)clause * (lemma->end - lemma->first), lemma->first,
                 lemma->end};
}

// Room for a lemma with these fields; the words are the caller's to fill.
Lemma *lemma_new(const Lemma *fields);

void lemmas_init(Lemmas *lemmas, Pacer *pacer);
void lemmas_clear(Lemmas *lemmas);

void lemmas_add(Lemmas *lemmas, Lemma *lemma);

// A lemma that decides the position, or null. No move below `min_move` may come next.
const Lemma *lemmas_find(const Lemmas *lemmas, uint64_t key, Set packings, int min_move);

// Of the adversary's lemmas that hold, the one with the smallest proof.
const Lemma *lemmas_lightest_win(const Lemmas *lemmas, uint64_t key, Set packings);

bool lemmas_any_win(const Lemmas *lemmas, uint64_t key);

// The rest are for use between slices.
void lemmas_maintain(Lemmas *lemmas, int threads);
void lemmas_drop_defences(Lemmas *lemmas);        // the algorithm's, when a restriction is lifted
void lemmas_shrink(Lemmas *lemmas, size_t bytes); // keeps the weightiest

void lemma_write(const Lemma *lemma, Bytes *bytes);
void lemmas_write(const Lemmas *lemmas, Bytes *bytes, size_t most); // the weightiest
bool lemmas_read(Lemmas *lemmas, Reader *reader, int size_count);   // up to the reader's end
