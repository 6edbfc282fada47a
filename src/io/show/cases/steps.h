// A line of play in a few steps. A step is a case, or a phase of a long line that does not branch.
#pragma once

#include "io/show/cases/cases.h"
#include "io/view/phases.h"

typedef struct {
    size_t first, last; // nodes
    Numbers jobs;       // of all its nodes
    Phase phase;        // of those jobs
    bool spread;        // the line goes on only if each job takes a least loaded machine
    bool in_layers;     // in each run of m jobs, two on one machine reach the ratio
} Step;

// Zeroed is empty.
typedef struct {
    Step *at;
    size_t count, capacity;
} Steps;

// Adds the steps of some nodes, each of which leads to the next.
void steps_add_line(Steps *steps, const Strategy *strategy, const size_t *nodes, size_t count);
void steps_free(Steps *steps);

// In the cases' units, with at most so many entries in a list.
Words step_name(const Cases *cases, const Step *step); // "6–10"
Words step_jobs(const Cases *cases, const Step *step, size_t most);
Words node_loads(const Cases *cases, size_t node, size_t most);
Words node_packing(const Cases *cases, size_t at); // empty if it has none, or a long one

// What the replies that lead to no other case end at, at best, and the optimum beside that. False
// if there are no such replies, or if they only pass a promised makespan's limit.
bool node_ending(const Strategy *strategy, size_t at, mpq_t online, mpq_t offline);

// "$≥ 19$ against $14$", for the step's last node that has an ending; or empty.
Words step_ending(const Cases *cases, const Step *step);
