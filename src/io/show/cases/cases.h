// A strategy as numbered cases, for a proof in words, a graph and a picture.
#pragma once

#include "core/strategy.h"
#include "io/show/canvas/canvas.h"
#include "io/view/units.h"

enum { CASE_COLOUR = 0xeef4f9, LAST_CASE_COLOUR = 0xf8d9c0 }; // the second where no case follows

// Cases are the nodes that node 0 leads to, numbered in the order in which a reader meets them. All
// of them are listed, or those within some depth of one case.
typedef struct {
    const Strategy *strategy;
    Units units;
    size_t *number; // of each node's case, from 1; 0 if nothing leads to it
    size_t total;   // of the numbers
    size_t *node;   // of each case that is listed, from 0
    size_t *parent; // the node under which each is first listed
    size_t *level;  // of each node: the fewest links from the first that is listed, plus 1
    size_t count, depth;
} Cases;

Cases cases_of(const Strategy *strategy);
void cases_clear(Cases *cases);

// Lists only the cases within `depth` links of the one with that number.
void cases_narrow(Cases *cases, size_t from, size_t depth);

// Whether cases follow the node that are not listed under it.
bool case_is_cut_off(const Cases *cases, size_t node);

// How many cases a play from the node can reach, its own included.
size_t cases_under(const Cases *cases, size_t node);

Words cases_title(const Cases *cases);
Words cases_setting(const Cases *cases);  // the problem and the units, as sentences
Words promised_limit(const Cases *cases); // the value that reaches the ratio under a known optimum
Words cases_extent(const Cases *cases);   // a sentence, unless all are listed

// What stands before a case's loads: "", or under dominance ">= " for makespan and "<= " for cover.
const char *cases_relation(const Strategy *strategy);

// How loads are compared under dominance: "one by one, in sorted order".
const char *cases_comparing(const Strategy *strategy);

// In the file's own units. The caller frees these.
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

// Without a depth, it narrows the cases to what a picture holds. False if a depth gives too many.
bool cases_draw(Canvas *canvas, Cases *cases, Error *error);
