// A published adversary: a program that looks at the loads and sends a batch of jobs, in rounds.
#pragma once

#include "algos/algorithm.h"
#include "core/schedule.h"

typedef enum {
    ADAPTIVE = 1 << 0,         // it looks at what the algorithm did
    UNIVERSAL = 1 << 1,        // its claim is for every deterministic algorithm
    STOPS_EARLY = 1 << 2,      // it stops after the first round that reaches its claim
    FOR_COVER = 1 << 3,        // its objective; else makespan
    EITHER_OBJECTIVE = 1 << 4, // it has an input for each
    TELLS_OPTIMUM = 1 << 5,    // the promise is part of its model
    KEEPS_ORDER = 1 << 6,      // so is non-increasing order
    ON_RELATED = 1 << 7,
    IN_REALTIME = 1 << 8,
    SEES_EVERY_SCHEDULE = 1 << 9,
    MANY_JOBS = 1 << 10, // far more than a few a machine
} AdversaryTrait;

typedef enum { NO_CLAIM, EXACTLY, AT_LEAST, AT_MOST } ClaimKind;

// What the source says of this case. Where it gives only a limit, `value` is what this case must
// reach on the way there.
typedef struct {
    ClaimKind kind;
    mpq_t value;
    double limit; // 0 for none
} Claim;

typedef struct Adversary Adversary;

// The position. Its amounts stay on the thread's stack until whoever runs the duel releases them.
typedef struct {
    const Adversary *adversary;
    const Algorithm *opponent; // null when every reply is tried
    Problem problem;
    int machines;
    size_t schedules;
    int draw;            // which case of a distribution
    const Ratio *target; // the user's, or null
    Scrutiny scrutiny;   // of the opponent
    Claim claim;
    Amount optimum; // set by `open` if it is the same on every path
    void *script;   // set by `open`; `move` only reads it

    int round, note; // `note` is all that an adversary remembers between rounds
    Amount *size, *release;
    size_t count, size_room, release_room;
    int *offline; // null, or a good schedule of all the jobs

    // For each schedule the loads: ascending, or by machine if those are related.
    const Amount *load;
    const Amount *start; // of each job, in real time
} Duel;

// A distribution over a first phase and one of `draws` equally likely endings, for Yao's principle.
typedef struct {
    int (*draws)(int machines); // 0 if it is not defined for so many machines
    int most_exact_machines;    // for yao_best_deterministic
} Distribution;

struct Adversary {
    const char *name, *source, *summary;
    unsigned traits;
    const char *opponent; // by default
    int machines;         // by default
    int least_machines, most_machines;
    int quick_machines; // the most for which a search starts from it
    bool (*open)(Duel *duel, Error *error);
    void (*close)(void *script);
    bool (*move)(Duel *duel); // false if these jobs, if any, were the last
    Distribution distribution;
};

extern const Adversary *const adversaries[]; // ends with null

// Null, with a suggestion, if there is none.
const Adversary *adversary_find(const char *name, Error *error);

// Puts the adversary's model into the problem: objective, promises, arrival and default speeds.
bool adversary_pose(const Adversary *adversary, Problem *problem, Error *error);

// For `open` and `move`.
void duel_send(Duel *duel, size_t copies, Amount size);
void duel_release(Duel *duel, Amount size, Amount time);
int *duel_plan_offline(Duel *duel); // room for a machine for each job sent
Amount duel_offline_value(const Duel *duel);
void duel_claim(Duel *duel, ClaimKind kind, Amount numerator, Amount denominator);
bool duel_is_against(const Duel *duel, const char *name);
bool duel_parameter(const Duel *duel, const char *key, Amount *value); // of the opponent
bool duel_is_against_plain_kpt(const Duel *duel, Amount *alpha);       // with phi = 0

static inline void duel_send_whole(Duel *duel, int64_t copies, int64_t size) {
    duel_send(duel, (size_t)copies, amount_of(size));
}

static inline void duel_claim_whole(Duel *duel, ClaimKind kind, int64_t numerator,
                                    int64_t denominator) {
    duel_claim(duel, kind, amount_of(numerator), amount_of(denominator));
}

static inline bool duel_is_empty(const Duel *duel, int slot) {
    return amount_le(duel->load[slot], AMOUNT_ZERO);
}
