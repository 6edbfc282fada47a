// The largest input that is accepted. Anything larger is refused before it costs time or memory.
#pragma once

enum {
    MAX_MACHINES = 1000000,
    MAX_SEARCH_MACHINES = 10000, // one play costs their square, and cannot be interrupted
    MAX_JOBS = 20000000,
    MAX_DIGITS = 20000,  // characters in one number
    MAX_EXPONENT = 5000, // in 1e5000
    MAX_FILE_BYTES = 1 << 30,
    MAX_STRATEGY_DEPTH = 20000, // jobs along one path
};
