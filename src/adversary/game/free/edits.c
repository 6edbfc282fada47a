#include "adversary/game/free/edits.h"

#include "adversary/game/free/minimax.h"
#include "adversary/game/free/polish.h"
#include "core/memory.h"

#include <math.h>
#include <string.h>

enum { MOST_MENU = 6, LEAST_NODES = 300, NODES_A_NODE = 12, MOST_MENU_NODES = 20000 };
static const double least_leeway = 2e-4, most_leeway = 0.06; // below the shape's ratio
static const double dust = 1e-7;                             // beside the largest job

// What a variable's job becomes: some copies of a new job, and then itself unless its size is 0.
typedef struct {
    double size, added;
    int copies;
} Replacement;

typedef struct {
    const Shape *shape;
    Desk *desk;
    Pcg *pcg;
    int node; // where the change is made
    Replacement *replacements;
    double *speed;
    double menu[MOST_MENU];
    int menu_count, menu_depth;
    enum { BESIDE_MOVE, FOR_MOVE, FOR_STOPS } menu_place;
} Edit;

static double size_at(const Edit *edit, int node) {
    return edit->shape->size[edit->shape->nodes[node].variable];
}

static Replacement *replacement(const Edit *edit) {
    return &edit->replacements[edit->shape->nodes[edit->node].variable];
}

static double nudge(const Edit *edit) {
    double step = pcg_log_uniform(edit->pcg, 0.003, 0.4);
    return exp(pcg_coin(edit->pcg) ? step : -step);
}

// Mostly one that is played soon after the edit's node.
static double known_size(const Edit *edit) {
    int node = edit->node;
    for (int steps = pcg_below(edit->pcg, 2 * edit->desk->machines + 1); steps > 0; steps--) {
        int next = shape_routes(edit->shape, node)[pcg_below(edit->pcg, edit->desk->machines)].next;
        node = next == STOP ? node : next;
    }
    return size_at(edit,
                   pcg_one_in(edit->pcg, 4) ? pcg_below(edit->pcg, edit->shape->node_count) : node);
}

// Sizes that matter are those that fill a gap, so sums and differences of the others are likely.
static double new_size(const Edit *edit) {
    double a = known_size(edit), b = known_size(edit);
    double sizes[] = {a,           a,     a * nudge(edit), a + b,
                      fabs(a - b), a / 2, 2 * a,           a * pcg_log_uniform(edit->pcg, 0.2, 3)};
    double size = sizes[pcg_below(edit->pcg, LENGTH(sizes))];
    return size > a * 1e-3 ? size : a;
}

static void resize(Edit *edit) {
    double size = size_at(edit, edit->node), factor = nudge(edit);
    double band = size * pcg_log_uniform(edit->pcg, 1e-3, 0.3);
    int kind = pcg_below(edit->pcg, 3);
    for (Replacement *each = edit->replacements + 1;
         each < edit->replacements + edit->shape->variable_count; each++)
        if (each == replacement(edit) || (kind == 1 && fabs(each->size - size) <= band) ||
            (kind == 2 && each->size <= size + band))
            each->size *= factor;
}

static void imitate(Edit *edit) {
    replacement(edit)->size = new_size(edit);
}

static void drop(Edit *edit) {
    int run = pcg_one_in(edit->pcg, 3) ? edit->desk->machines : 1;
    for (; run > 0 && edit->node != STOP; run--) {
        replacement(edit)->size = 0;
        const Route *routes = shape_routes(edit->shape, edit->node);
        edit->node = STOP;
        for (int reply = 0; reply < edit->desk->machines; reply++)
            edit->node = MAX(edit->node, routes[reply].next);
    }
}

static void insert(Edit *edit) {
    int m = edit->desk->machines, runs[] = {1, 1, 2, MAX(m - 1, 1), m, m};
    edit->node = pcg_one_in(edit->pcg, 3) ? 0 : edit->node;
    replacement(edit)->copies = runs[pcg_below(edit->pcg, LENGTH(runs))];
    replacement(edit)->added = edit->node == 0 && !edit->desk->problem->decreasing
                                   ? size_at(edit, 0) / pcg_log_uniform(edit->pcg, 1.2, 20)
                                   : new_size(edit);
}

static void split(Edit *edit) {
    Replacement *own = replacement(edit);
    own->copies = 1;
    own->added = own->size * (pcg_coin(edit->pcg) ? 0.5 : pcg_unit(edit->pcg));
    own->size -= own->added;
}

// From one place on the adversary may play freely with a few sizes: beside its move there, in place
// of it, or to punish with several jobs the replies that have lost at once so far.
static void branch(Edit *edit) {
    edit->menu_count = 1 + pcg_below(edit->pcg, MOST_MENU);
    for (int i = 0; i < edit->menu_count; i++)
        edit->menu[i] = new_size(edit);
    edit->menu_depth = 1 + pcg_below(edit->pcg, 2 * edit->desk->machines);
    edit->menu_place = pcg_below(edit->pcg, FOR_STOPS + 1);
}

static void respeed(Edit *edit) {
    edit->speed[pcg_below(edit->pcg, edit->desk->machines)] *= nudge(edit);
}

static void draw_change(Edit *edit) {
    static void (*const changes[])(Edit *) = {resize, resize, imitate, drop,   insert, insert,
                                              split,  branch, branch,  branch, branch};
    edit->node = pcg_below(edit->pcg, edit->shape->node_count);
    if (edit->desk->problem->speeds_open && pcg_one_in(edit->pcg, 5))
        respeed(edit);
    else
        changes[pcg_below(edit->pcg, LENGTH(changes))](edit);
}

// The moves under construction.
typedef struct {
    const Edit *edit;
    Hands hands;
    double factor; // from the shape's sizes to the hands'
    int64_t menu[MOST_MENU];
    SizedJob *jobs;
} Deal;

static int64_t whole(const Deal *deal, double size) {
    return MAX(llround(size * deal->factor), 1);
}

// A job that would break the promised order is cut down, and one that must end a sum is made to.
static Hand *send(Deal *deal, Hand *hand, double size, bool ends) {
    const Desk *desk = deal->edit->desk;
    int64_t job = whole(deal, size);
    if (hand && ends && desk->exact_sum)
        job = llround(mpq_get_d(deal->hands.promise)) - hand->total;
    if (hand && desk->problem->decreasing && hand->count > 0)
        job = MIN(job, hand->size[0]);
    return hands_add_move(&deal->hands, hand, job);
}

// The old packing is a good start. New jobs are dealt round the machines.
static void suggest(Deal *deal, const ShapeNode *node, Hand *hand) {
    const Shape *shape = deal->edit->shape;
    int count = 0;
    for (const Packed *job = shape->packed + node->packing;
         job < shape->packed + node->packing + node->jobs; job++) {
        const Replacement *own = &deal->edit->replacements[job->variable];
        for (int copy = 0; copy < own->copies; copy++)
            deal->jobs[count++] =
                (SizedJob){whole(deal, own->added), (job->machine + copy) % shape->machines};
        if (own->size > 0)
            deal->jobs[count++] = (SizedJob){whole(deal, own->size), job->machine};
    }
    hand_suggest(&deal->hands, hand, deal->jobs);
}

static void offer_menu(Deal *deal, Hand *hand) {
    if (!hand)
        return;
    hand->menu_depth = MAX(hand->menu_depth, deal->edit->menu_depth);
    hand_list_moves(&deal->hands, hand);
}

static void deal_moves(Deal *deal, int menu_node) {
    const Edit *edit = deal->edit;
    const Shape *shape = edit->shape;
    Hand **before = allocate((size_t)shape->node_count, sizeof(void *));
    before[0] = deal->hands.empty;
    for (int node = 0; node < shape->node_count; node++) {
        const ShapeNode *at = &shape->nodes[node];
        const Replacement *own = &edit->replacements[at->variable];
        Hand *hand = before[node];
        if (node == menu_node && edit->menu_place != FOR_STOPS)
            offer_menu(deal, hand);
        if (node == menu_node && edit->menu_place == FOR_MOVE)
            continue;
        for (int copy = 0; copy < own->copies; copy++)
            hand = send(deal, hand, own->added, false);
        hand = own->size > 0 ? send(deal, hand, own->size, at->packing != NO_PACKING) : hand;
        if (hand && at->packing != NO_PACKING)
            suggest(deal, at, hand);
        if (hand && node == menu_node && edit->menu_place == FOR_STOPS) {
            hand->goes_on = true;
            hand->menu_depth = edit->menu_depth;
        }
        for (int reply = 0; hand && reply < shape->machines; reply++)
            if (shape_routes(shape, node)[reply].next != STOP)
                before[shape_routes(shape, node)[reply].next] = hand;
    }
    free((void *)before);
}

static bool solve_edit(const Edit *edit, double leeway, Shape *edited) {
    const Shape *shape = edit->shape;
    Desk *desk = edit->desk;
    size_t jobs = (size_t)shape_most_jobs(shape);
    Deal deal = {edit, .factor = HAND_TOTAL / shape_largest(shape) / desk->machines,
                 .jobs = NEW(SizedJob, jobs * (size_t)(desk->machines + 2))};
    hands_init(&deal.hands, desk, edit->speed);
    double promise = shape->size[PROMISE] * deal.factor;
    promise *= desk->problem->knows_opt ? edit->speed[0] / (double)deal.hands.speed[0] : 1;
    mpq_set_d(deal.hands.promise, desk->promised ? promise : 0);
    deal.hands.slack = leeway;
    for (int i = 0; i < edit->menu_count; i++)
        deal.menu[i] = whole(&deal, edit->menu[i]);
    deal.hands.menu = deal.menu;
    deal.hands.menu_count = edit->menu_count;
    deal_moves(&deal, edit->menu_count ? edit->node : STOP);
    uint64_t nodes = LEAST_NODES + NODES_A_NODE * (uint64_t)shape->node_count;
    nodes +=
        edit->menu_count ? (uint64_t)pcg_log_uniform(&desk->pcg, LEAST_NODES, MOST_MENU_NODES) : 0;
    double least = 1 + (shape->ratio - 1) * (1 - leeway);
    bool proves = hands_best_shape(&deal.hands, least, shape->ratio * (1 + leeway / 4),
                                   leeway * pcg_log_uniform(&desk->pcg, 0.2, 3), nodes, edited);
    hands_clear(&deal.hands);
    free(deal.jobs);
    return proves;
}

static Edit no_edit(const Shape *shape, Desk *desk) {
    Edit edit = {shape, desk, &desk->pcg, .replacements = NEW(Replacement, shape->variable_count),
                 .speed = NEW(double, desk->machines)};
    memcpy(edit.speed, shape_speeds(shape), desk->machines * sizeof(double));
    for (int variable = 1; variable < shape->variable_count; variable++)
        edit.replacements[variable].size = shape->size[variable];
    return edit;
}

void sweep_dust(Shape *shape, Desk *desk) {
    Edit edit = no_edit(shape, desk);
    double limit = dust * shape_largest(shape);
    bool any = false;
    for (int variable = 1; variable < shape->variable_count; variable++) {
        any |= shape->size[variable] < limit;
        edit.replacements[variable].size *= shape->size[variable] >= limit;
    }
    Shape swept = {0};
    if (any && solve_edit(&edit, least_leeway, &swept)) {
        shape_polish(&swept, desk, shape->ratio);
        if (swept.ratio > shape->ratio - 1e-8)
            shape_copy(shape, &swept);
    }
    shape_clear(&swept);
    free(edit.replacements);
    free(edit.speed);
}

bool edit_shape(const Shape *shape, Desk *desk, Shape *edited) {
    Edit edit = no_edit(shape, desk);
    do
        draw_change(&edit);
    while (edit.menu_count == 0 && pcg_one_in(edit.pcg, 3));
    bool proves = solve_edit(&edit, pcg_log_uniform(&desk->pcg, least_leeway, most_leeway), edited);
    free(edit.replacements);
    free(edit.speed);
    return proves;
}
