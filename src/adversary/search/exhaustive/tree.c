#include "adversary/search/exhaustive/tree.h"

#include "adversary/search/scoring/rows.h"
#include "core/memory.h"

#include <math.h>

typedef struct {
    Key loads, jobs; // sums of hashes, so that order does not matter
    int64_t volume;  // a job counts for at most the optimum: under cover the rest is of no use
    int large;       // jobs above half the optimum
    int most;        // the largest size that may come next
} Node;

typedef struct {
    Arena *arena;
    const Subtree *subtree;
    int machines;
    bool cover, promised;
    int64_t goal; // the online value to reach: at least this for makespan, at most for cover
    Key goal_key;
    Amount *loads; // a row for each depth
    Setting setting;
    Candidate path;
    bool cut_short;
} Tree;

static Key key_of(uint64_t value, uint64_t kind) {
    uint64_t word = value * 4 + kind;
    return (Key){scramble(word + 0x9e3779b97f4a7c15), scramble(~word * 0xd1342543de82ef95)};
}

static Key key_add(Key a, Key b) {
    return (Key){a.place + b.place, a.check + b.check};
}

static Key key_sub(Key a, Key b) {
    return (Key){a.place - b.place, a.check - b.check};
}

enum { OF_LOAD, OF_JOB, OF_NODE, OF_GOAL };

static int64_t online_value(const Tree *tree, int depth) {
    return amount_small(
        tree->loads[depth * row_width(tree->machines) + (tree->cover ? 0 : tree->machines - 1)]);
}

// Lets the algorithm place `job`, and writes the loads of the next depth.
WITH_LANES static bool descend(Tree *tree, const Node *node, int depth, int job, Node *child) {
    Arena *arena = tree->arena;
    int m = tree->machines;
    Amount *old = tree->loads + depth * row_width(m);
    Board board = {m, old, arena->player.board.machine, AMOUNT_ZERO, .setting = tree->setting};
    for (int i = 0; i < m; i++)
        board.total.bits += old[i].bits;
    arena->effort.evals++;
    arena->effort.work += 60;
    int slot = arena_spent(arena) ? -1 : arena_reply(arena, NULL, &board, job);
    tree->cut_short |= slot < 0;
    if (slot < 0)
        return false;
    row_raise(old, old + row_width(m), row_width(m), slot, amount_of(job));
    uint64_t load = (uint64_t)amount_small(old[slot]);
    int optimum = tree->subtree->optimum;
    *child = (Node){
        .loads = key_add(key_sub(node->loads, key_of(load, OF_LOAD)), key_of(load + job, OF_LOAD)),
        .jobs = key_add(node->jobs, key_of((uint64_t)job, OF_JOB)),
        .volume = node->volume + MIN(job, optimum),
        .large = node->large + (!tree->cover && 2 * job > optimum),
        .most = arena->space->problem->decreasing ? job : node->most,
    };
    return true;
}

// The largest job that does not plainly overfill the machines.
static int largest_next(const Tree *tree, const Node *node) {
    int optimum = tree->subtree->optimum;
    if (tree->cover)
        return node->most;
    // Two jobs above half the optimum cannot share a machine.
    int fits = node->large < tree->machines ? optimum : optimum / 2;
    return (int)MIN(MIN(node->most, fits), (int64_t)tree->machines * optimum - node->volume);
}

// A relaxation that keeps the loads and forgets the jobs, so that it has few states. It allows
// every input that packs, so where it cannot reach the goal, no input can.
static bool may_reach_goal(Tree *tree, const Node *node, int depth) {
    int64_t value = online_value(tree, depth);
    int64_t left = tree->subtree->max_jobs - depth;
    int64_t room = (int64_t)tree->machines * tree->subtree->optimum - node->volume;
    int most = largest_next(tree, node);
    // Loads only grow, and by no more than the jobs that are left can bring.
    if (tree->cover ? value > tree->goal || left * most < room
                    : value + MIN(room, left * most) < tree->goal)
        return false;
    if (tree->cover ? room <= 0 : value >= tree->goal)
        return true;
    uint64_t extras = ((uint64_t)node->volume * (DEEPEST_TREE + 1) + (uint64_t)node->large);
    Key key = key_add(key_add(node->loads, tree->goal_key),
                      key_of(scramble(extras) + (uint64_t)node->most, OF_NODE));
    // More jobs never hurt, so one entry holds a count that fails and one that succeeds.
    uint64_t known = transpositions_get(tree->subtree->table, key);
    int64_t fails_with = (int64_t)(known & 0xffff);
    int64_t succeeds_with = (int64_t)(known >> 16);
    if (left <= fails_with || (succeeds_with > 0 && left >= succeeds_with))
        return left > fails_with;
    bool reaches = false;
    Node child;
    for (int job = most; job > 0 && !reaches && !tree->cut_short; job--)
        reaches =
            descend(tree, node, depth, job, &child) && may_reach_goal(tree, &child, depth + 1);
    if (!tree->cut_short)
        transpositions_put(
            tree->subtree->table, key,
            (uint64_t)(reaches ? left << 16 | fails_with : succeeds_with << 16 | left));
    return reaches;
}

static bool optimum_meets(Tree *tree, int64_t limit) {
    Instance instance = arena_instance(tree->arena, &tree->path, tree->machines);
    OptAnswer answer = arena_decide(tree->arena, &tree->path, &instance, limit, true, 0);
    tree->cut_short |= answer == OPT_UNKNOWN;
    return answer == OPT_YES;
}

typedef enum { GO_ON, WON, DEAD_END } Verdict;

// The optimum only grows with more jobs, so once it is past the subtree's value the path is dead.
static Verdict judge(Tree *tree, const Node *node, int depth) {
    int optimum = tree->subtree->optimum;
    if (tree->cover) {
        if (node->volume < (int64_t)tree->machines * optimum || !optimum_meets(tree, optimum))
            return GO_ON;
        return tree->promised && optimum_meets(tree, optimum + 1) ? DEAD_END : WON;
    }
    if (!optimum_meets(tree, optimum))
        return DEAD_END;
    if (online_value(tree, depth) < tree->goal)
        return GO_ON;
    return tree->promised && optimum_meets(tree, optimum - 1) ? GO_ON : WON;
}

// On success the path holds the input.
static bool reach_goal(Tree *tree, const Node *node, int depth) {
    const Subtree *subtree = tree->subtree;
    // The loads and the set of jobs decide all that can follow, whatever the order was.
    Key key = key_add(key_add(node->loads, node->jobs), tree->goal_key);
    if (transpositions_get(subtree->table, key) || !may_reach_goal(tree, node, depth))
        return false;
    Verdict verdict = depth > 0 ? judge(tree, node, depth) : GO_ON;
    if (verdict == WON)
        return true;
    bool prescribed = depth < subtree->prefix_length;
    int most = verdict == GO_ON && depth < subtree->max_jobs ? largest_next(tree, node) : 0;
    most = prescribed ? MIN(most, subtree->prefix[depth]) : most;
    Node child;
    for (int job = most; job >= (prescribed ? subtree->prefix[depth] : 1); job--) {
        tree->path.count = depth;
        candidate_append(&tree->path, job, depth % tree->machines);
        if (descend(tree, node, depth, job, &child) && reach_goal(tree, &child, depth + 1))
            return true;
        if (tree->cut_short)
            return false;
    }
    if (!prescribed && !tree->cut_short)
        transpositions_put(subtree->table, key, 1);
    return false;
}

// The least change in the online value that beats `ratio`. The nudge is far below the distance
// between two fractions of this size, and far above the error in `ratio`.
static int64_t goal_beyond(const Tree *tree, double ratio) {
    double optimum = tree->subtree->optimum;
    if (!tree->cover)
        return (int64_t)floor(ratio * optimum * (1 + 1e-14)) + 1;
    return ratio > 0 ? (int64_t)ceil(optimum / ratio * (1 - 1e-14)) - 1 : INT32_MAX;
}

bool tree_applies(const Space *space) {
    return space->stepwise && algorithm_is_memoryless(space->algorithm) &&
           !space->problem->knows_sum;
}

bool tree_search(Arena *arena, const Subtree *subtree, Candidate *best) {
    const Space *space = arena->space;
    Tree tree = {.arena = arena,
                 .subtree = subtree,
                 .machines = space->machines,
                 .cover = space->cover,
                 .promised = space->problem->knows_opt};
    tree.loads = NEW(Amount, (size_t)(subtree->max_jobs + 1) * (size_t)row_width(space->machines));
    row_start(tree.loads, space->machines);
    tree.setting.rough = arena->packing_work > 0;
    tree.setting.known_opt = amount_of(tree.promised ? subtree->optimum : 0);
    while (!isinf(best->ratio)) {
        tree.goal = goal_beyond(&tree, best->ratio);
        uint64_t question = (uint64_t)tree.goal << 32 | (uint64_t)subtree->optimum;
        tree.goal_key = key_of(scramble(question), OF_GOAL);
        candidate_restart(&tree.path, space);
        if (!reach_goal(&tree, &(Node){.most = subtree->largest}, 0) || tree.cut_short)
            break;
        tree.cut_short = arena_settle(arena, &tree.path, AIM_VALUE) <= best->ratio;
        if (tree.cut_short)
            break;
        candidate_copy(best, &tree.path);
    }
    free(tree.loads);
    candidate_clear(&tree.path);
    return !tree.cut_short;
}
