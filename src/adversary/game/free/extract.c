// From the wins of a minimax search to a shape. Each win's job starts as a variable of its own, and
// variables are joined until every path to a node sends the same ones.
#include "adversary/game/free/export.h"
#include "adversary/game/free/minimax.h"

#include "core/memory.h"

#include <string.h>

// Beyond these many, jobs share a variable if they are the same move; and then if they are equal.
enum { MOST_FREE_NODES = 400, MOST_VARIABLES = 1500 };

typedef struct {
    const Minimaxer *minimaxer;
    int count;
    int *win_of, *node_of;
    int *leader; // of each node's variable
    int **sent;  // for each node, the nodes that sent its hand's jobs, in the hand's order
} Extraction;

static int leader_of(int *leader, int node) {
    while (leader[node] != node)
        node = leader[node] = leader[leader[node]];
    return node;
}

static void join(int *leader, int a, int b) {
    a = leader_of(leader, a);
    b = leader_of(leader, b);
    leader[MAX(a, b)] = MIN(a, b);
}

static const Win *win_at(const Extraction *extraction, int node) {
    return &extraction->minimaxer->wins[extraction->win_of[node]];
}

static const Route *routes_at(const Extraction *extraction, int node) {
    const Minimaxer *minimaxer = extraction->minimaxer;
    return minimaxer->routes + (size_t)extraction->win_of[node] * minimaxer->hands->desk->machines;
}

static void number_nodes(Extraction *extraction) {
    const Minimaxer *minimaxer = extraction->minimaxer;
    bool *reached = NEW(bool, minimaxer->root + 1);
    reached[minimaxer->root] = true;
    for (int win = minimaxer->root; win >= 0; win--) {
        if (!reached[win])
            continue;
        int node = extraction->node_of[win] = extraction->count++;
        extraction->win_of[node] = win;
        extraction->leader[node] = node;
        for (int reply = 0; reply < minimaxer->hands->desk->machines; reply++)
            if (routes_at(extraction, node)[reply].next != STOP)
                reached[routes_at(extraction, node)[reply].next] = true;
    }
    free(reached);
}

static void arrive(Extraction *extraction, const int *before, int node) {
    const Win *win = win_at(extraction, node);
    int count = win->hand->count, own = count - 1;
    while (win->hand->size[own] != win->size)
        own--;
    bool is_first = !extraction->sent[node];
    int *sent = extraction->sent[node] = is_first ? NEW(int, count) : extraction->sent[node];
    for (int job = 0; job < count; job++) {
        int sender = job == own ? node : before[job - (job > own)];
        if (is_first)
            sent[job] = sender;
        else
            join(extraction->leader, sent[job], sender);
    }
}

static void follow_paths(Extraction *extraction) {
    arrive(extraction, &(int){0}, 0);
    for (int node = 0; node < extraction->count; node++)
        for (int reply = 0, last = STOP; reply < extraction->minimaxer->hands->desk->machines;
             reply++) {
            int next = routes_at(extraction, node)[reply].next;
            if (next != STOP && next != last)
                arrive(extraction, extraction->sent[node], extraction->node_of[next]);
            last = next;
        }
}

static int by_move(const void *a, const void *b, void *extraction) {
    const Win *first = win_at(extraction, *(const int *)a),
              *second = win_at(extraction, *(const int *)b);
    if (first->size != second->size)
        return first->size < second->size ? -1 : 1;
    return (first->hand->key > second->hand->key) - (first->hand->key < second->hand->key);
}

static int count_variables(Extraction *extraction) {
    int count = 0;
    for (int node = 0; node < extraction->count; node++)
        count += leader_of(extraction->leader, node) == node;
    return count;
}

static bool has_stop(const Extraction *extraction, int node) {
    for (int reply = 0; reply < extraction->minimaxer->hands->desk->machines; reply++)
        if (routes_at(extraction, node)[reply].next == STOP)
            return true;
    return false;
}

static void join_alike(Extraction *extraction, bool any_hand) {
    int *order = NEW(int, extraction->count);
    for (int node = 0; node < extraction->count; node++)
        order[node] = node;
    qsort_r(order, (size_t)extraction->count, sizeof(int), by_move, extraction);
    for (int i = 1; i < extraction->count; i++) {
        const Win *a = win_at(extraction, order[i - 1]), *b = win_at(extraction, order[i]);
        // The job that completes a sum must stay free to do so.
        bool ends_sum = extraction->minimaxer->hands->desk->exact_sum &&
                        (has_stop(extraction, order[i - 1]) || has_stop(extraction, order[i]));
        if (a->size == b->size && (any_hand || a->hand == b->hand) && !ends_sum)
            join(extraction->leader, order[i - 1], order[i]);
    }
    free(order);
}

static void fill(Extraction *extraction, Shape *shape) {
    const Hands *hands = extraction->minimaxer->hands;
    int m = hands->desk->machines, variables = 1;
    size_t packed = 0;
    for (int node = 0; node < extraction->count; node++)
        packed += has_stop(extraction, node) ? (size_t)win_at(extraction, node)->hand->count : 0;
    shape_allocate(shape, m, extraction->count, 1 + count_variables(extraction), packed);
    packed = 0;
    for (int node = 0; node < extraction->count; node++) {
        const Win *win = win_at(extraction, node);
        int leader = leader_of(extraction->leader, node);
        int variable = leader == node ? variables++ : shape->nodes[leader].variable;
        shape->size[variable] = (double)win->size;
        shape->nodes[node] = (ShapeNode){variable, win->hand->count,
                                         has_stop(extraction, node) ? packed : NO_PACKING};
        for (int job = 0; shape->nodes[node].packing != NO_PACKING && job < win->hand->count; job++)
            shape->packed[packed++] = (Packed){shape->nodes[extraction->sent[node][job]].variable,
                                               win->hand->machine[job]};
        for (int reply = 0; reply < m; reply++) {
            Route route = routes_at(extraction, node)[reply];
            shape_routes(shape, node)[reply] =
                (Route){route.next == STOP ? STOP : extraction->node_of[route.next], route.slot};
        }
    }
    for (int i = 0; i < m; i++)
        shape_speeds(shape)[i] = (double)hands->speed[i];
}

void minimaxer_shape(const Minimaxer *minimaxer, Shape *shape) {
    size_t wins = (size_t)minimaxer->root + 1;
    Extraction extraction = {minimaxer,      0,
                             NEW(int, wins), NEW(int, wins),
                             NEW(int, wins), allocate(wins, sizeof(void *))};
    number_nodes(&extraction);
    follow_paths(&extraction);
    if (extraction.count > MOST_FREE_NODES)
        join_alike(&extraction, false);
    if (count_variables(&extraction) > MOST_VARIABLES)
        join_alike(&extraction, true);
    fill(&extraction, shape);
    shape_measure(shape, minimaxer->hands->desk);
    for (int node = 0; node < extraction.count; node++)
        free(extraction.sent[node]);
    free((void *)extraction.sent);
    free(extraction.win_of);
    free(extraction.node_of);
    free(extraction.leader);
}

GameVerdict minimaxer_export(const Minimaxer *minimaxer, mpq_srcptr unit, Strategy *strategy) {
    Shape shape = {0};
    minimaxer_shape(minimaxer, &shape);
    size_t numbers = shape.packed_count + (size_t)shape.node_count * (size_t)shape.machines;
    bool written = numbers <= minimaxer_spare_bytes(minimaxer) / BYTES_AN_EXPORTED_NUMBER &&
                   shape_export(&shape, minimaxer->hands->desk, unit, strategy);
    shape_clear(&shape);
    return written ? GAME_WON : GAME_TOO_LARGE;
}
