// The strategy checker beside a plain one, which tries every placement and pairing of machines.
#include "core/budget.h"
#include "core/memory.h"
#include "core/pcg.h"
#include "verify/strategy.h"

#include <criterion/criterion.h>
#include <string.h>

enum { MACHINES = 4, JOBS = 2, DEPTH = 2, LINKS = 6, NODES = 1 + LINKS + LINKS * LINKS };
enum { TIME_UNIT = 6, TENTHS = 10 }; // every speed divides the first

typedef struct {
    int at[MACHINES];
} Loads;

typedef struct {
    Loads loads;
    int jobs[JOBS], job_count, next[LINKS], next_count;
    int sent[JOBS * (DEPTH + 1)], machine[JOBS * (DEPTH + 1)], sent_count; // offline
    bool has_offline, followed[LINKS];
} Node;

typedef struct {
    Pcg pcg;
    bool cover, dominance, related;
    int machines, speed[MACHINES], known_opt, tenths; // the ratio is in tenths
    Node nodes[NODES];
    int count;
} Plain;

static int below(Plain *plain, int bound) {
    return pcg_below(&plain->pcg, bound);
}

static int value_of(const Plain *plain, Loads loads) {
    int value = loads.at[0] * TIME_UNIT / plain->speed[0];
    for (int i = 1; i < plain->machines; i++) {
        int time = loads.at[i] * TIME_UNIT / plain->speed[i];
        value = plain->cover ? MIN(value, time) : MAX(value, time);
    }
    return value;
}

static int offline_value(const Plain *plain, const Node *node) {
    Loads loads = {0};
    for (int job = 0; job < node->sent_count; job++)
        loads.at[node->machine[job]] += node->sent[job];
    return value_of(plain, loads);
}

static bool reaches(const Plain *plain, Loads loads, int optimum) {
    int online = value_of(plain, loads);
    if (!plain->cover)
        return online * TENTHS >= optimum * plain->tenths;
    return optimum ? optimum * TENTHS >= online * plain->tenths
                   : !online && plain->tenths <= TENTHS;
}

static bool stops(const Plain *plain, const Node *node, Loads loads) {
    int optimum = plain->known_opt ? plain->known_opt * TIME_UNIT : offline_value(plain, node);
    return node->has_offline && reaches(plain, loads, optimum);
}

static bool is_past_promise(const Plain *plain, Loads loads) {
    return plain->known_opt && !plain->cover && reaches(plain, loads, plain->known_opt * TIME_UNIT);
}

// Whether the machines from `i` on can be paired with those of the node that are not `taken`.
static bool leads_to(const Plain *plain, Loads ours, Loads theirs, int i, int taken) {
    for (int k = 0; i < plain->machines && k < plain->machines; k++) {
        int excess = plain->cover ? theirs.at[k] - ours.at[i] : ours.at[i] - theirs.at[k];
        if (!(taken >> k & 1) && plain->speed[i] == plain->speed[k] &&
            (plain->dominance ? excess >= 0 : excess == 0) &&
            leads_to(plain, ours, theirs, i + 1, taken | 1 << k))
            return true;
    }
    return i == plain->machines;
}

static int link_for(const Plain *plain, const Node *node, Loads loads) {
    for (int link = 0; link < node->next_count; link++)
        if (leads_to(plain, loads, plain->nodes[node->next[link]].loads, 0, 0))
            return link;
    return -1;
}

// The placement has a digit for each job. False past the last one.
static bool place(const Plain *plain, const Node *node, Loads from, int placement, Loads *loads) {
    *loads = from;
    for (int job = 0; job < node->job_count; job++, placement /= plain->machines)
        loads->at[placement % plain->machines] += node->jobs[job];
    return placement == 0;
}

static bool accepts(Plain *plain, Node *node) {
    int excess = offline_value(plain, node) - plain->known_opt * TIME_UNIT;
    if (node->has_offline && plain->known_opt && (plain->cover ? excess < 0 : excess > 0))
        return false;
    memset(node->followed, 0, sizeof node->followed);
    Loads loads;
    for (int placement = 0; place(plain, node, node->loads, placement, &loads); placement++) {
        int link = link_for(plain, node, loads);
        if (stops(plain, node, loads))
            continue;
        if (link >= 0)
            node->followed[link] = true;
        else if (!is_past_promise(plain, loads))
            return false;
    }
    for (int link = 0; link < node->next_count; link++)
        if (node->followed[link] && !accepts(plain, &plain->nodes[node->next[link]]))
            return false;
    return node->has_offline || memchr(node->followed, true, LINKS);
}

// Whether the jobs of the graph beat every algorithm. It never looks at a node's loads.
static bool wins(const Plain *plain, const Node *node, Loads real) {
    Loads loads;
    for (int placement = 0; place(plain, node, real, placement, &loads); placement++) {
        bool won = stops(plain, node, loads) || is_past_promise(plain, loads);
        for (int link = 0; !won && link < node->next_count; link++)
            won = wins(plain, &plain->nodes[node->next[link]], loads);
        if (!won)
            return false;
    }
    return true;
}

// Mostly better for the algorithm, and in another order.
static Loads disturbed(Plain *plain, Loads loads) {
    for (int i = 0; i < plain->machines; i++) {
        int k = below(plain, plain->machines), other = loads.at[k];
        if (plain->speed[i] == plain->speed[k] || !below(plain, 30)) {
            loads.at[k] = loads.at[i];
            loads.at[i] = other;
        }
        if (!below(plain, plain->dominance ? 3 : 60))
            loads.at[i] += (plain->cover == !!below(plain, 30) ? 1 : -1) * (1 + below(plain, 2));
    }
    return loads;
}

static void grow(Plain *plain, Node *node, int depth) {
    node->job_count = 1 + below(plain, JOBS);
    for (int job = 0; job < node->job_count; job++)
        node->sent[node->sent_count++] = node->jobs[job] = 1 + below(plain, 2 + 2 * depth);
    node->has_offline = depth == DEPTH || below(plain, plain->known_opt ? 2 : 8);
    Loads offline = {0}, loads;
    for (int job = node->sent_count - 1; job >= 0; job--) {
        int least = 0;
        for (int i = 1; i < plain->machines; i++)
            if (offline.at[i] * plain->speed[least] < offline.at[least] * plain->speed[i])
                least = i;
        offline.at[node->machine[job] = least] += node->sent[job];
    }
    for (int placement = 0; depth < DEPTH && node->next_count < LINKS &&
                            place(plain, node, node->loads, placement, &loads);
         placement++) {
        if ((link_for(plain, node, loads) >= 0 || stops(plain, node, loads)) && below(plain, 20))
            continue;
        node->next[node->next_count++] = plain->count;
        Node *child = &plain->nodes[plain->count++];
        *child = (Node){.loads = disturbed(plain, loads), .sent_count = node->sent_count};
        memcpy(child->sent, node->sent, sizeof node->sent);
        grow(plain, child, depth + 1);
    }
}

static void draw(Plain *plain, int seed) {
    *plain = (Plain){.pcg = pcg_seeded(seed, 0), .count = 1};
    plain->cover = below(plain, 2);
    plain->dominance = below(plain, 4);
    plain->related = below(plain, 2);
    plain->machines = 1 + below(plain, MACHINES);
    for (int i = 0; i < plain->machines; i++)
        plain->speed[i] = plain->related ? 1 + below(plain, 3) : 1;
    plain->known_opt = below(plain, 3) ? 0 : 1 + below(plain, plain->cover ? 2 : 9);
    plain->tenths = (plain->cover ? 3 : 8) + below(plain, 8);
    grow(plain, plain->nodes, 0);
}

static void write_out(Strategy *strategy, const Plain *plain) {
    strategy_init(strategy);
    Problem *problem = &strategy->problem;
    problem->objective = plain->cover ? COVER : MAKESPAN;
    problem->machines = plain->machines;
    problem->knows_opt = plain->known_opt;
    rational_set(problem->known_opt, plain->known_opt, 1);
    rational_set(strategy->ratio.value, plain->tenths, TENTHS);
    strategy->dominance = plain->dominance;
    for (int i = 0; plain->related && i < plain->machines; i++)
        numbers_append_whole(&problem->speeds, plain->speed[i]);
    for (const Node *from = plain->nodes; from < plain->nodes + plain->count; from++) {
        size_t at = strategy_add_node(strategy);
        StrategyNode *node = &strategy->nodes[at];
        for (int i = 0; i < plain->machines; i++)
            numbers_append_whole(&node->loads, from->loads.at[i]);
        for (int job = 0; job < from->job_count; job++)
            numbers_append_whole(&node->jobs, from->jobs[job]);
        for (int link = 0; link < from->next_count; link++)
            strategy_link(strategy, at, from->next[link]);
        if (from->has_offline)
            strategy_node_open_offline(node, plain->machines);
        for (int job = 0; from->has_offline && job < from->sent_count; job++)
            numbers_append_whole(&node->offline[from->machine[job]], from->sent[job]);
    }
}

static void expect_same_links(const Plain *plain, const Strategy *trimmed, int at) {
    const Node *node = &plain->nodes[at];
    size_t kept = 0;
    for (int link = 0; link < node->next_count; link++) {
        if (!node->followed[link])
            continue;
        cr_assert(kept < trimmed->nodes[at].next_count &&
                  trimmed->nodes[at].next[kept++] == (size_t)node->next[link]);
        expect_same_links(plain, trimmed, node->next[link]);
    }
    cr_assert_eq(kept, trimmed->nodes[at].next_count);
}

Test(dominance, the_checker_agrees_with_a_plain_one_and_accepts_only_wins) {
    static const char *const scales[] = {"1", "1", "1e24", "3/7"};
    int rejected = 0, by_dominance[2][2] = {0};
    Plain *plain = NEW(Plain, 1);
    mpq_t scale;
    mpq_init(scale);
    for (int seed = 0; seed < 40000; seed++) {
        draw(plain, seed);
        Strategy strategy;
        write_out(&strategy, plain);
        Error error = {""};
        cr_assert(rational_parse(scale, scales[seed % LENGTH(scales)], &error));
        strategy_scale(&strategy, scale);
        bool holds = accepts(plain, plain->nodes);
        cr_assert_eq(verify_strategy_and_trim(&strategy, 1, &error),
                     holds ? STRATEGY_PROVED : STRATEGY_REJECTED, "seed %d: %s", seed,
                     error.message);
        if (holds) {
            expect_same_links(plain, &strategy, 0);
            cr_assert(wins(plain, plain->nodes, (Loads){0}), "seed %d", seed);
            plain->dominance = false;
            by_dominance[plain->cover][plain->related] += !accepts(plain, plain->nodes);
        }
        rejected += !holds;
        strategy_clear(&strategy);
    }
    cr_assert_gt(rejected, 1000);
    for (int kind = 0; kind < 4; kind++)
        cr_assert_gt(by_dominance[kind / 2][kind % 2], 50, "kind %d", kind);
    mpq_clear(scale);
    free(plain);
}

// Graham's bound of 3/2, one node a job: m jobs of size 1 and one of size 2.
static void write_chain(Strategy *strategy, int machines) {
    strategy_init(strategy);
    strategy->problem.machines = machines;
    strategy->dominance = true;
    rational_set(strategy->ratio.value, 3, 2);
    for (int sent = 0; sent <= machines; sent++) {
        size_t at = strategy_add_node(strategy);
        StrategyNode *node = &strategy->nodes[at];
        Numbers *offline = strategy_node_open_offline(node, machines);
        bool last = sent == machines;
        numbers_append_whole(&node->jobs, 1 + last);
        numbers_append_whole(&offline[0], 1 + last);
        for (int i = 0; i < machines; i++)
            numbers_append_whole(&node->loads, i < sent);
        for (int job = 0; job < sent; job++)
            numbers_append_whole(&offline[1 + job % (machines - 1)], 1);
        if (!last)
            strategy_link(strategy, at, at + 1);
    }
}

Test(dominance, the_first_flaw_is_the_same_on_any_number_of_threads) {
    Strategy strategy;
    write_chain(&strategy, 200);
    Error error;
    cr_assert_eq(verify_strategy(&strategy, 3, &error), STRATEGY_PROVED, "%s", error.message);
    for (size_t at = 190; at >= 40; at -= 30) {
        if (at % 60 == 10)
            strategy.nodes[at].next_count = 0;
        else
            numbers_append_whole(&strategy.nodes[at].offline[199], 1);
        char *place = format_text("node %zu: %s", at, at % 60 == 10 ? "it has no" : "the offline");
        for (int threads = 1; threads <= 4; threads++) {
            cr_assert_eq(verify_strategy(&strategy, threads, &error), STRATEGY_REJECTED);
            cr_assert(!strncmp(error.message, place, strlen(place)), "%s", error.message);
        }
        free(place);
    }
    strategy_clear(&strategy);
}

Test(dominance, the_checker_gives_up_at_the_cutoff_and_refuses_several_schedules) {
    Strategy strategy;
    write_chain(&strategy, 5);
    Error error;
    set_cutoff(clock_seconds());
    cr_assert_eq(verify_strategy(&strategy, 2, &error), STRATEGY_UNFINISHED);
    cr_assert(strstr(error.message, TIME_RAN_OUT));
    strategy.problem.schedules = 2;
    cr_assert_eq(verify_strategy(&strategy, 2, &error), STRATEGY_REJECTED);
    cr_assert(strstr(error.message, "one schedule only"));
    strategy_clear(&strategy);
}
