// Four machine integers at a time.
#pragma once

#include <stdint.h>

// A function so marked is compiled for AVX2 too, and chosen at start-up.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define WITH_LANES __attribute__((target_clones("avx2", "default")))
#else
#define WITH_LANES
#endif

enum { LANES = 4 };
typedef int64_t Lanes __attribute__((vector_size(8 * LANES), aligned(8), may_alias));
