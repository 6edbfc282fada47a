// A strategy as numbered cases, for a proof in words, a graph and a picture.
#pragma once

#include "core/strategy.h"
#include "io/show/canvas/canvas.h"

enum { CASE_COLOUR = 0xe8f1f8, LAST_CASE_COLOUR = 0xfdeee4 }; // the second where no case follows

// Cases are the nodes that node 0 leads to, in the order in which a reader meets them.
typedef struct {
    const Strategy *strategy;
    size_t *node;   // of each case, from 0
    size_t *number; // of each node's case, from 1; 0 if nothing leads to it
    size_t *parent; // the node under which each node is first met
    size_t count;
} Cases;

Cases cases_of(const Strategy *strategy);
void cases_clear(Cases *cases);

// What stands before a case's loads: "", or under dominance ">= " for makespan and "<= " for cover.
const char *cases_relation(const Strategy *strategy);

// The caller frees these.
char *cases_title(const Strategy *strategy);
char *cases_rules(const Strategy *strategy); // the problem, and what dominance means if it is used
char *case_loads(const Strategy *strategy, const StrategyNode *node); // "4 2 0"
char *case_jobs(const StrategyNode *node);                            // "2 x 1, 3"
char *case_packing(const StrategyNode *node); // "2+1 | 3"; empty if it has no offline schedule

// The optimum that the node's ending is measured against, and the online value that reaches the
// ratio. False if no placement ends there.
bool case_limit(const Strategy *strategy, const StrategyNode *node, mpq_t optimum, mpq_t limit);

// "makespan >= 3 against 2", or null if no placement ends there. The caller frees it.
char *case_ending(const Strategy *strategy, const StrategyNode *node);

void cases_print_proof(FILE *out, const Cases *cases);
void cases_print_dot(FILE *out, const Cases *cases);
bool cases_draw(const Canvas *canvas, const Cases *cases, Error *error); // false if too many
