// An algorithm with its player, for tests.
#pragma once

#include "algos/player.h"

typedef struct {
    Algorithm *algorithm;
    Player player;
    Error error;
} Contestant;

// `key` and `value` are its one parameter. Leave even after a failure.
bool contestant_enter(Contestant *contestant, const char *name, const char *key, const char *value,
                      const Problem *problem);
void contestant_leave(Contestant *contestant);

// Replays jobs such as "1 2/3 0.5", with the audit.
bool contestant_replay(Contestant *contestant, const char *jobs, Schedule *online);

// The message with which the algorithm fails on the jobs, on three machines; "" if it does not.
Error failure_of(const char *name, const char *key, const char *value, const char *jobs);

void append_words(Numbers *numbers, const char *text);
