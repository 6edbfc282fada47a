// Jobs, their places, and the exact value of the two together.
#pragma once

#include "core/problem.h"

// Zeroed is empty.
typedef struct {
    Numbers size;
    Numbers release; // empty unless jobs arrive in real time
} Input;

void input_copy(Input *to, const Input *from);
void input_clear(Input *input);

typedef struct {
    int *machine; // of each job, from 0
    size_t count;
    Numbers start; // empty unless jobs arrive in real time
    mpq_t value;
    bool optimal;
} Schedule;

void schedule_init(Schedule *schedule);
void schedule_resize(Schedule *schedule, size_t count); // every job on machine 0, no start times
void schedule_copy(Schedule *to, const Schedule *from);
void schedule_clear(Schedule *schedule);

// Whether it gives each job one of the machines.
bool schedule_fits(const Schedule *schedule, const Input *input, int machines);

// Starts each job as early as its machine allows, in order of release, which is optimal for the
// given assignment.
void schedule_start_early(Schedule *schedule, const Problem *problem, const Input *input);

// When each machine finishes, and the objective's value. The schedule must be well formed.
void schedule_finish_times(Numbers *finish, const Schedule *schedule, const Problem *problem,
                           const Input *input);
void schedule_evaluate(Schedule *schedule, const Problem *problem, const Input *input);
