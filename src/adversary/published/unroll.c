// An adversary against every reply. Each node sends one job, so that a reply is dropped as soon as
// it has lost.
#include "adversary/published/duel.h"

#include "core/memory.h"

#include <search.h>
#include <string.h>

enum {
    MOST_NODES = 100000,
    MOST_NUMBERS = 3000000,
    MOST_REPLIES = 3000000,
    MOST_DEPTH = 1000,
    MOST_SCHEDULES = 8,
};

// The jobs that the adversary has settled on, and the offline schedule of each prefix, once needed.
typedef struct Agenda {
    struct Agenda *earlier;
    int round, note;
    bool more;
    size_t count;
    Amount *size;
    Schedule *offline;
} Agenda;

typedef struct {
    const Agenda *agenda;
    size_t sent, width, node;
    Amount load[]; // whole and small, so that they compare as bytes
} Position;

typedef struct {
    Duel *duel;
    Strategy *strategy;
    Agenda *agendas;
    void *positions;
    size_t width, numbers, replies;
    bool has_ratio;
    Error *error;
} Unrolling;

static int compare_positions(const void *a, const void *b) {
    const Position *first = a;
    const Position *second = b;
    if (first->agenda != second->agenda)
        return (uintptr_t)first->agenda < (uintptr_t)second->agenda ? -1 : 1;
    if (first->sent != second->sent)
        return first->sent < second->sent ? -1 : 1;
    return memcmp(first->load, second->load, first->width * sizeof(Amount));
}

static int compare_rows(const void *a, const void *b, void *bytes) {
    return memcmp(a, b, *(const size_t *)bytes);
}

static void recall(Duel *duel, const Agenda *agenda) {
    duel->count = 0;
    for (size_t job = 0; job < agenda->count; job++)
        duel_send(duel, 1, agenda->size[job]);
}

// The agenda after the adversary has seen these loads at the end of `agenda`.
static const Agenda *next_agenda(Unrolling *u, const Agenda *agenda, const Amount *load) {
    Duel *duel = u->duel;
    recall(duel, agenda);
    duel->load = load;
    duel->note = agenda->note;
    bool more = agenda->more;
    for (duel->round = agenda->round; more && duel->count == agenda->count; duel->round++)
        more = duel->adversary->move(duel);
    if (duel->count == agenda->count)
        return agenda;
    size_t bytes = duel->count * sizeof(Amount);
    for (Agenda *known = u->agendas; known; known = known->earlier)
        if (known->count == duel->count && known->round == duel->round && known->more == more &&
            known->note == duel->note && memcmp(known->size, duel->size, bytes) == 0)
            return known;
    Agenda *next = NEW(Agenda, 1);
    *next = (Agenda){u->agendas,
                     duel->round,
                     duel->note,
                     more,
                     duel->count,
                     memcpy(NEW(Amount, duel->count), duel->size, bytes),
                     NEW(Schedule, duel->count)};
    for (size_t job = 0; job < next->count; job++)
        schedule_init(&next->offline[job]);
    return u->agendas = next;
}

static const Schedule *offline_of(Unrolling *u, const Agenda *agenda, size_t count) {
    Schedule *offline = &agenda->offline[count - 1];
    if (offline->count == 0) {
        Input input = {0};
        recall(u->duel, agenda);
        duel_input(u->duel, count, &input);
        opt_solve(&u->duel->problem, &input, &DUEL_LIMITS, offline, NULL);
        input_clear(&input);
    }
    return offline;
}

static Amount online_value(const Duel *duel, const Amount *load) {
    bool cover = duel->problem.objective == COVER;
    Amount best = AMOUNT_ZERO;
    for (size_t k = 0; k < duel->schedules; k++, load += duel->machines) {
        Amount worst = AMOUNT_ZERO;
        for (int i = 0; i < duel->machines; i++) {
            Amount time = load[i];
            if (duel->problem.speeds.count > 0)
                time = amount_div(time, amount_borrow(duel->problem.speeds.at[i]));
            worst = i == 0 ? time : (cover ? amount_min : amount_max)(worst, time);
        }
        best = k == 0 ? worst : (cover ? amount_max : amount_min)(best, worst);
    }
    return best;
}

// The ratio if the adversary stops here: 0 if that would break its promise.
static void ratio_on_stopping(Ratio *ratio, const Duel *duel, const Schedule *offline,
                              const Amount *load) {
    const Problem *problem = &duel->problem;
    int order = mpq_cmp(offline->value, problem->known_opt);
    if (problem->knows_opt && (problem->objective == COVER ? order < 0 : order > 0))
        return;
    mpq_t online;
    mpq_init(online);
    size_t mark = amount_mark();
    amount_to_mpq(online, online_value(duel, load));
    amount_release(mark);
    ratio_of(ratio, problem->objective, online,
             problem->knows_opt ? problem->known_opt : offline->value);
    mpq_clear(online);
}

static void stop_at(Unrolling *u, const Position *from, const Ratio *ratio) {
    if (!u->has_ratio || ratio_compare(ratio, &u->strategy->ratio) < 0)
        ratio_copy(&u->strategy->ratio, ratio);
    u->has_ratio = true;
    StrategyNode *node = &u->strategy->nodes[from->node];
    if (node->offline_count > 0)
        return;
    Numbers *machines = strategy_node_open_offline(node, (size_t)u->duel->machines);
    const Schedule *offline = &from->agenda->offline[from->sent];
    for (size_t job = 0; job < offline->count; job++)
        amount_to_mpq(numbers_push(&machines[offline->machine[job]]), from->agenda->size[job]);
    u->numbers += offline->count;
}

static bool too_large(Unrolling *u) {
    return FAIL(u->error, "the strategy is too large to list; use fewer machines or schedules");
}

static bool visit(Unrolling *u, const Agenda *agenda, size_t sent, const Amount *load,
                  size_t *node);

static bool answer(Unrolling *u, const Position *from, const Amount *load) {
    size_t sent = from->sent + 1;
    Ratio ratio;
    ratio_init(&ratio);
    ratio_on_stopping(&ratio, u->duel, offline_of(u, from->agenda, sent), load);
    bool won = claim_holds(&u->duel->claim, &ratio);
    const Agenda *agenda =
        won || sent < from->agenda->count ? from->agenda : next_agenda(u, from->agenda, load);
    bool stops = won || sent == agenda->count;
    if (stops)
        stop_at(u, from, &ratio);
    ratio_clear(&ratio);
    size_t child = 0;
    if (stops || !visit(u, agenda, sent, load, &child))
        return stops;
    strategy_link(u->strategy, from->node, child);
    return true;
}

// The next machine with this one's speed, or the number of machines. Such loads are kept ascending.
static size_t next_alike(const Duel *duel, size_t machine) {
    const Numbers *speeds = &duel->problem.speeds;
    size_t next = machine + 1;
    while (next < speeds->count && !mpq_equal(speeds->at[next], speeds->at[machine]))
        next++;
    return next;
}

// Tries the job on every machine of schedule `k` and the later ones. `load` has room for a copy a
// schedule, and one more.
static bool reply(Unrolling *u, const Position *from, Amount *load, size_t k) {
    size_t m = (size_t)u->duel->machines;
    if (k == u->duel->schedules) {
        if (++u->replies > MOST_REPLIES)
            return too_large(u);
        size_t bytes = m * sizeof *load;
        qsort_r(load, k, bytes, compare_rows, &bytes);
        return answer(u, from, load);
    }
    Amount *after = load + u->width;
    for (size_t i = 0; i < m; i++) {
        size_t next = next_alike(u->duel, i);
        if (next < m && load[k * m + i].bits == load[k * m + next].bits)
            continue;
        Amount *row = (Amount *)memcpy(after, load, u->width * sizeof *load) + k * m;
        Amount raised = amount_add(row[i], from->agenda->size[from->sent]);
        if (!amount_is_small(raised))
            return FAIL(u->error, "a strategy needs whole speeds and sizes of moderate length");
        size_t slot = i;
        for (; next < m && amount_lt(row[next], raised); next = next_alike(u->duel, slot)) {
            row[slot] = row[next];
            slot = next;
        }
        row[slot] = raised;
        if (!reply(u, from, after, k + 1))
            return false;
    }
    return true;
}

static bool visit(Unrolling *u, const Agenda *agenda, size_t sent, const Amount *load,
                  size_t *node) {
    size_t bytes = u->width * sizeof *load;
    Position *position = allocate(1, sizeof *position + bytes);
    *position = (Position){agenda, sent, u->width, u->strategy->count};
    memcpy(position->load, load, bytes);
    Position *const *found = tsearch(position, &u->positions, compare_positions);
    if (!found || *found != position) {
        free(position);
        *node = found ? (*found)->node : 0;
        return found || FAIL(u->error, "there is no memory left for the strategy");
    }
    u->numbers += u->width;
    if (u->strategy->count == MOST_NODES || u->numbers > MOST_NUMBERS || agenda->count > MOST_DEPTH)
        return too_large(u);
    *node = strategy_add_node(u->strategy);
    StrategyNode *made = &u->strategy->nodes[*node];
    for (size_t i = 0; i < u->width; i++)
        amount_to_mpq(numbers_push(&made->loads), load[i]);
    amount_to_mpq(numbers_push(&made->jobs), agenda->size[sent]);
    Amount *room = memcpy(NEW(Amount, (u->duel->schedules + 1) * u->width), load, bytes);
    bool listed = reply(u, position, room, 0);
    free(room);
    return listed;
}

bool duel_unroll(Duel *duel, Strategy *strategy, Error *error) {
    const char *name = duel->adversary->name;
    if (!(duel->adversary->traits & UNIVERSAL))
        return FAIL(error, "%s is no strategy against every algorithm; drop --strategy", name);
    if (duel->problem.realtime)
        return FAIL(error, "in real time the replies are too many to list; drop --strategy");
    if (duel->claim.kind == NO_CLAIM || duel->schedules > MOST_SCHEDULES)
        return FAIL(error, "%s has no strategy to list for %zu schedules", name, duel->schedules);
    problem_copy(&strategy->problem, &duel->problem);
    Unrolling u = {duel, strategy, .width = duel->schedules * (size_t)duel->machines,
                   .error = error};
    Amount *empty = NEW(Amount, u.width);
    const Agenda nothing = {.more = true};
    size_t root = 0;
    const Agenda *opening = next_agenda(&u, &nothing, empty);
    bool listed = opening->size ? visit(&u, opening, 0, empty, &root)
                                : FAIL(error, "%s sends no jobs here", name);
    duel->load = NULL;
    free(empty);
    tdestroy(u.positions, free);
    for (Agenda *agenda = u.agendas, *earlier = NULL; agenda; agenda = earlier) {
        earlier = agenda->earlier;
        for (size_t job = 0; job < agenda->count; job++)
            schedule_clear(&agenda->offline[job]);
        free(agenda->offline);
        free(agenda->size);
        free(agenda);
    }
    return listed;
}
