// pcg32 (XSH-RR) by Melissa O'Neill, written from its definition.
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint64_t state, increment;
} Pcg;

static inline uint32_t pcg_next(Pcg *pcg) {
    uint64_t old = pcg->state;
    pcg->state = old * 6364136223846793005ULL + pcg->increment;
    uint32_t mixed = (uint32_t)(((old >> 18) ^ old) >> 27);
    uint32_t rotation = (uint32_t)(old >> 59);
    return (mixed >> rotation) | (mixed << (-rotation & 31));
}

// Generators with different streams give different sequences from the same seed.
static inline Pcg pcg_seeded(uint64_t seed, uint64_t stream) {
    Pcg pcg = {0, stream << 1 | 1};
    pcg_next(&pcg);
    pcg.state += seed;
    pcg_next(&pcg);
    return pcg;
}

static inline uint64_t pcg_next64(Pcg *pcg) {
    uint64_t high = pcg_next(pcg);
    return high << 32 | pcg_next(pcg);
}

// Exactly uniform in 0..bound-1: the draws that would favour some values are thrown away.
static inline int pcg_below(Pcg *pcg, int bound) {
    uint32_t range = (uint32_t)bound;
    uint64_t product = (uint64_t)pcg_next(pcg) * range;
    while ((uint32_t)product < range && (uint32_t)product < -range % range)
        product = (uint64_t)pcg_next(pcg) * range;
    return (int)(product >> 32);
}

static inline bool pcg_coin(Pcg *pcg) {
    return pcg_next(pcg) & 1;
}

static inline bool pcg_one_in(Pcg *pcg, int chances) {
    return pcg_below(pcg, chances) == 0;
}

// Strictly between 0 and 1.
static inline double pcg_unit(Pcg *pcg) {
    return (pcg_next(pcg) + 0.5) * 0x1p-32;
}

static inline double pcg_log_uniform(Pcg *pcg, double least, double most) {
    return least * pow(most / least, pcg_unit(pcg));
}

static inline double pcg_gaussian(Pcg *pcg) {
    double radius = sqrt(-2 * log(pcg_unit(pcg)));
    return radius * cos(2 * M_PI * pcg_unit(pcg));
}

// Spreads the bits of a key over the word (the SplitMix64 finaliser), for hash tables and seeds.
static inline uint64_t scramble(uint64_t key) {
    key = (key ^ key >> 30) * 0xbf58476d1ce4e5b9ULL;
    key = (key ^ key >> 27) * 0x94d049bb133111ebULL;
    return key ^ key >> 31;
}
