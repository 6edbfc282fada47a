#include "adversary/game/free/lines.h"

#include "adversary/game/free/minimax.h"
#include "core/memory.h"
#include "core/rational.h"

#include <math.h>
#include <string.h>

enum { NODES_A_TRY = 2000000, ROUGH_NODES_A_TRY = 20000, STRATEGY_PACKING_WORK = 20000 };
static const double most_total = 0x1p50; // so that every sum is exact as a float
static const double like_sizes = 1.25;   // the factor within which jobs make one run
static const double rounding_slack = 1e-10;

void line_append(Line *line, double size, int copies) {
    line->size = reserve(line->size, &line->room, line->count + (size_t)copies, sizeof(double));
    for (int i = 0; i < copies; i++)
        line->size[line->count++] = size;
}

void line_clear(Line *line) {
    free(line->size);
    *line = (Line){0};
}

// The unit of these numbers, or a coarser one if the total would have too many of it.
static void choose_unit(mpq_t unit, const mpq_t total) {
    mpq_t least;
    mpq_init(least);
    mpq_set_d(least, 1 / most_total);
    mpq_mul(least, least, total);
    if (mpq_cmp(unit, least) < 0)
        mpq_set(unit, least);
    mpq_clear(least);
}

static double in_units(const mpq_t number, const mpq_t unit) {
    mpq_t count;
    mpq_init(count);
    mpq_div(count, number, unit);
    double value = mpq_get_d(count);
    mpq_clear(count);
    return value;
}

double line_from_numbers(Line *line, const Numbers *jobs) {
    mpq_t unit, total;
    mpq_inits(unit, total, NULL);
    numbers_refine_unit(unit, jobs);
    numbers_sum(total, jobs);
    choose_unit(unit, total);
    for (size_t job = 0; job < jobs->count; job++)
        if (mpq_sgn(jobs->at[job]) > 0)
            line_append(line, fmax(round(in_units(jobs->at[job], unit)), 1), 1);
    double factor = mpq_sgn(unit) ? 1 / mpq_get_d(unit) : 1;
    mpq_clears(unit, total, NULL);
    return factor;
}

size_t line_exact_jobs(const Numbers *jobs) {
    mpq_t unit, total;
    mpq_inits(unit, total, NULL);
    size_t count = 0;
    for (; count < jobs->count; count++) {
        numbers_refine_unit(unit, &(Numbers){.at = jobs->at + count, .count = 1});
        mpq_add(total, total, jobs->at[count]);
        if (mpq_sgn(unit) > 0 && in_units(total, unit) > most_total)
            break;
    }
    mpq_clears(unit, total, NULL);
    return count;
}

// The jobs of the longest play from a node; `depth` remembers them.
static size_t depth_from(const Strategy *strategy, size_t at, size_t *depth) {
    const StrategyNode *node = &strategy->nodes[at];
    size_t below = 0;
    for (size_t link = 0; !depth[at] && link < node->next_count; link++) {
        size_t jobs = depth_from(strategy, node->next[link], depth);
        below = MAX(below, jobs);
    }
    return depth[at] = depth[at] ? depth[at] : below + node->jobs.count;
}

void line_from_strategy(Line *line, const Strategy *strategy) {
    size_t *depth = NEW(size_t, strategy->count);
    depth_from(strategy, 0, depth);
    Numbers jobs = {0};
    for (const StrategyNode *node = strategy->nodes; node;) {
        for (size_t job = 0; job < node->jobs.count; job++)
            numbers_append(&jobs, node->jobs.at[job]);
        const size_t *deepest = NULL;
        for (const size_t *next = node->next; next < node->next + node->next_count; next++)
            deepest = !deepest || depth[*next] > depth[*deepest] ? next : deepest;
        node = deepest ? &strategy->nodes[*deepest] : NULL;
    }
    line_from_numbers(line, &jobs);
    numbers_clear(&jobs);
    free(depth);
}

void line_stretch(Line *line, int machines_before, int machines) {
    Line stretched = {0};
    for (size_t first = 0, end = 0; first < line->count; first = end) {
        while (end < line->count && end - first < (size_t)machines_before &&
               fabs(log(line->size[end] / line->size[first])) < log(like_sizes))
            end++;
        int run = (int)(end - first);
        int change = 2 * run > machines_before ? MAX(machines - machines_before, 1 - run) : 0;
        line_append(&stretched, line->size[first], MAX(change, 0));
        for (size_t job = first + (size_t)MAX(-change, 0); job < end; job++)
            line_append(&stretched, line->size[job], 1);
    }
    line_clear(line);
    *line = stretched;
}

static double line_factor(const Line *line) {
    double total = 0;
    bool whole = true;
    for (size_t job = 0; job < line->count; job++) {
        total += line->size[job];
        whole &= line->size[job] == floor(line->size[job]);
    }
    return whole && total <= most_total ? 1 : HAND_TOTAL / total;
}

bool line_shape(const Line *line, Desk *desk, const double *speed, double promise, double precision,
                Shape *shape) {
    Hands hands;
    hands_init(&hands, desk, speed);
    double factor = line_factor(line);
    mpq_set_d(hands.promise, promise > 0 ? promise * factor : 2 * most_total);
    hands.slack = rounding_slack;
    Hand *last = hands.empty;
    for (size_t job = 0; job < line->count; job++) {
        Hand *next = hands_add_move(&hands, last, MAX(llround(line->size[job] * factor), 1));
        if (!next)
            break;
        last = next;
    }
    if (promise == 0 && desk->promised && last->count > 0) {
        hand_pack(&hands, last);
        bool sum = desk->problem->knows_sum;
        rational_set(hands.promise, sum ? last->total : last->work, sum ? 1 : last->speed);
    }
    bool proves = (!desk->promised || mpq_sgn(hands.promise) > 0) &&
                  hands_best_shape(&hands, 1 + precision, INFINITY, precision,
                                   precision > 1e-6 ? ROUGH_NODES_A_TRY : NODES_A_TRY, shape);
    hands_clear(&hands);
    return proves;
}

typedef struct {
    const Strategy *strategy;
    Hands hands;
    mpq_t unit;
    bool *seen;
} Import;

static int64_t whole_size(const Import *import, const mpq_t size) {
    return MAX(llround(in_units(size, import->unit)), 1);
}

static void suggest_offline(Import *import, const StrategyNode *node, Hand *hand) {
    const Desk *desk = import->hands.desk;
    size_t count = 0;
    for (size_t i = 0; i < node->offline_count; i++)
        count += node->offline[i].count;
    if (count != (size_t)hand->count || node->offline_count != (size_t)desk->machines)
        return;
    SizedJob *jobs = NEW(SizedJob, count), *job = jobs;
    for (int i = 0; i < desk->machines; i++) {
        const Numbers *own = &node->offline[desk->stated_as[i]];
        for (size_t k = 0; k < own->count; k++)
            *job++ = (SizedJob){whole_size(import, own->at[k]), i};
    }
    hand_suggest(&import->hands, hand, jobs);
    free(jobs);
}

static void import_node(Import *import, size_t at, Hand *hand) {
    const StrategyNode *node = &import->strategy->nodes[at];
    if (import->seen[at])
        return;
    import->seen[at] = true;
    for (size_t job = 0; job < node->jobs.count; job++)
        hand = hands_add_move(&import->hands, hand, whole_size(import, node->jobs.at[job]));
    if (hand)
        suggest_offline(import, node, hand);
    for (size_t link = 0; hand && link < node->next_count; link++)
        import_node(import, node->next[link], hand);
}

// The strategy's own promise in the hands' units, where speeds are whole too.
static void import_promise(Import *import) {
    const Problem *stated = &import->strategy->problem;
    mpq_div(import->hands.promise, stated->knows_opt ? stated->known_opt : stated->known_sum,
            import->unit);
    hands_convert_promise(&import->hands, stated);
    import->hands.slack = rounding_slack;
}

// Each further machine gets a job at the start: one that fills it offline, or one like the first.
static void import_lifted(Import *import) {
    const Problem *stated = &import->strategy->problem;
    Hands *hands = &import->hands;
    int extra = hands->desk->machines - stated->machines;
    int64_t full = llround(mpq_get_d(hands->promise) / (stated->knows_sum ? stated->machines : 1));
    int64_t sizes[] = {full, whole_size(import, import->strategy->nodes->jobs.at[0])};
    if (stated->knows_sum)
        mpq_set_d(hands->promise, mpq_get_d(hands->promise) + (double)(extra * full));
    for (size_t i = 0; i < LENGTH(sizes); i++) {
        Hand *hand = hands->empty;
        for (int job = 0; job < extra; job++)
            hand = hands_add_move(hands, hand, sizes[i]);
        memset(import->seen, 0, import->strategy->count * sizeof(bool));
        import_node(import, 0, hand);
    }
}

bool strategy_shape(const Strategy *strategy, Desk *desk, Shape *shape) {
    const Problem *stated = &strategy->problem;
    bool lifts = stated->machines < desk->machines && desk->promised && !desk->related &&
                 !stated->speeds.count;
    if ((stated->machines != desk->machines && !lifts) || strategy->ratio.infinite ||
        stated->knows_opt != desk->problem->knows_opt ||
        stated->knows_sum != desk->problem->knows_sum)
        return false;
    Import import = {strategy, .seen = NEW(bool, strategy->count)};
    mpq_t total;
    mpq_inits(import.unit, total, NULL);
    numbers_refine_unit(import.unit, &stated->speeds);
    double *speed = NEW(double, desk->machines);
    for (int i = 0; i < desk->machines; i++)
        speed[i] = desk->problem->speeds_open && stated->speeds.count
                       ? in_units(stated->speeds.at[i], import.unit)
                       : desk->speed[i];
    hands_init(&import.hands, desk, speed);
    import.hands.packing_work = desk->promised ? STRATEGY_PACKING_WORK : import.hands.packing_work;
    mpq_set_ui(import.unit, 0, 1);
    strategy_span(strategy, import.unit, total);
    mpz_mul_si(mpq_numref(total), mpq_numref(total), 4L * desk->machines);
    mpq_canonicalize(total);
    choose_unit(import.unit, total);
    import_promise(&import);
    if (lifts)
        import_lifted(&import);
    else
        import_node(&import, 0, import.hands.empty);
    double ratio = mpq_get_d(strategy->ratio.value) * (1 - 10 * rounding_slack);
    bool proves = hands_best_shape(&import.hands, ratio, ratio, 1, UINT64_MAX, shape) ||
                  hands_best_shape(&import.hands, 1.001, ratio, 1e-6, NODES_A_TRY, shape);
    hands_clear(&import.hands);
    mpq_clears(import.unit, total, NULL);
    free(import.seen);
    free(speed);
    return proves;
}
