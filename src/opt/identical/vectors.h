// A loop is written once, inline, and compiled twice: plainly and for AVX2, chosen at run time.
#pragma once

#include "opt/common/workspace.h"

#define KERNEL static inline __attribute__((always_inline))

#if defined(__x86_64__)
#define WITH_VECTORS __attribute__((target("avx2")))
#define HAS_VECTORS(solver) (uses(solver, RULE_VECTORS) && __builtin_cpu_supports("avx2"))
#else
#define WITH_VECTORS
#define HAS_VECTORS(solver) false
#endif
