// The dialect has one job to a vertex, whole numbers, and loads from the fullest machine down.
#include "io/dot.h"

#include "core/memory.h"
#include "core/strategy_loads.h"
#include "io/text.h"

#include <string.h>

enum { MOST_UNITS = 1 << 28, MOST_BYTES = 1 << 30 };

typedef struct {
    const Strategy *strategy;
    FILE *out;
    mpq_t unit;
    int machines, limit;
    size_t *queue, queued; // a node's first vertex is named by its index
    bool *seen;
    size_t names; // the next free one
} Writer;

// -1 unless the number is a small whole count of units.
static int in_units(const Writer *writer, const mpq_t number) {
    mpq_t count;
    mpq_init(count);
    mpq_div(count, number, writer->unit);
    int64_t whole;
    bool fits = rational_to_int64(count, &whole) && whole >= 0 && whole <= MOST_UNITS;
    mpq_clear(count);
    return fits ? (int)whole : -1;
}

static int compare_ints(const void *a, const void *b) {
    return *(const int *)a - *(const int *)b;
}

static bool read_loads(const Writer *writer, size_t at, int *loads) {
    const Numbers *given = &writer->strategy->nodes[at].loads;
    for (size_t i = 0; i < given->count; i++)
        loads[i] = in_units(writer, given->at[i]);
    qsort(loads, writer->machines, sizeof(int), compare_ints);
    return loads[0] >= 0;
}

static void write_vertex(const Writer *writer, size_t name, const int *loads) {
    fprintf(writer->out, "%zu [loads=\"", name);
    for (int i = writer->machines - 1; i >= 0; i--)
        fprintf(writer->out, "%d%c", loads[i], i ? ' ' : '"');
}

// The offline schedule of this node or a later one, less the jobs that come after `sent` of its
// own.
static bool write_packing(const Writer *writer, size_t at, size_t sent) {
    Numbers later = {0};
    const StrategyNode *node = &writer->strategy->nodes[at];
    for (;; node = &writer->strategy->nodes[node->next[0]], sent = 0) {
        for (size_t i = sent; i < node->jobs.count; i++)
            numbers_append(&later, node->jobs.at[i]);
        if (node->offline_count || !node->next_count)
            break;
    }
    fputs(",optimal=\"(", writer->out);
    for (size_t machine = 0; machine < node->offline_count; machine++) {
        fputs(machine ? ", {" : "{", writer->out);
        for (size_t i = 0, written = 0; i < node->offline[machine].count; i++) {
            mpq_srcptr job = node->offline[machine].at[i];
            size_t match = 0;
            while (match < later.count && !mpq_equal(later.at[match], job))
                match++;
            if (match == later.count) {
                fprintf(writer->out, "%s%d", written++ ? "," : "", in_units(writer, job));
            } else {
                mpq_swap(later.at[match], later.at[later.count - 1]);
                numbers_truncate(&later, later.count - 1);
            }
        }
        fputc('}', writer->out);
    }
    fputs(")\"", writer->out);
    bool ok = node->offline_count && !later.count;
    numbers_clear(&later);
    return ok;
}

// Names the vertices after a node's last job, which are the first of the nodes that follow.
static bool name_children(Writer *writer, size_t at, const LoadList *after, size_t *names) {
    const StrategyNode *node = &writer->strategy->nodes[at];
    int *loads = NEW(int, writer->machines);
    memset(names, 0, after->count * sizeof *names);
    for (size_t i = 0; i < node->next_count; i++) {
        size_t child = node->next[i];
        ptrdiff_t entry = read_loads(writer, child, loads) ? load_list_find(after, loads) : -1;
        if (entry < 0 || names[entry])
            continue;
        names[entry] = child;
        if (!writer->seen[child])
            writer->queue[writer->queued++] = child;
        writer->seen[child] = true;
    }
    free(loads);
    for (size_t entry = 0; entry < after->count; entry++)
        if (!names[entry])
            return false;
    return true;
}

static bool write_move(Writer *writer, size_t at, size_t step, size_t name, const int *loads,
                       const LoadList *after, const size_t *names) {
    int machines = writer->machines,
        job = in_units(writer, writer->strategy->nodes[at].jobs.at[step]);
    size_t reply = writer->names++;
    write_vertex(writer, name, loads);
    fprintf(writer->out, ",player=adv];\n%zu -> %zu [next=%d]\n", name, reply, job);
    write_vertex(writer, reply, loads);
    fprintf(writer->out, ",next_item=%d,player=alg", job);
    bool ok = loads[0] + job < writer->limit || write_packing(writer, at, step + 1);
    fputs("];\n", writer->out);
    int *next = NEW(int, machines);
    for (int i = machines - 1; ok && i >= 0; i--) {
        if (loads[i] + job >= writer->limit || (i + 1 < machines && loads[i] == loads[i + 1]))
            continue;
        loads_raise(next, loads, machines, i, loads[i] + job);
        ptrdiff_t entry = load_list_find(after, next);
        ok = entry >= 0 && ftell(writer->out) < MOST_BYTES;
        if (ok)
            fprintf(writer->out, "%zu -> %zu [bin=%d]\n", reply, names[entry], machines - i);
    }
    free(next);
    return ok;
}

static LoadList survivors(const Writer *writer, const LoadList *before, int job) {
    LoadList all = load_list_place(before, job), kept = {.machines = all.machines, .schedules = 1};
    for (size_t i = 0; i < all.count; i++)
        if (load_list_at(&all, i)[all.machines - 1] < writer->limit)
            load_list_append(&kept, load_list_at(&all, i));
    free(all.at);
    return kept;
}

static bool write_node(Writer *writer, size_t at) {
    const Numbers *jobs = &writer->strategy->nodes[at].jobs;
    LoadList before = {.machines = writer->machines, .schedules = 1, .count = 1};
    before.at = NEW(int, writer->machines);
    size_t *names = NEW(size_t, 1);
    *names = at;
    bool ok = read_loads(writer, at, before.at) && jobs->count;
    for (size_t step = 0; ok && step < jobs->count; step++) {
        int job = in_units(writer, jobs->at[step]);
        LoadList after = survivors(writer, &before, MAX(job, 0));
        size_t *next_names = NEW(size_t, after.count + 1);
        for (size_t i = 0; i < after.count && step + 1 < jobs->count; i++)
            next_names[i] = writer->names++;
        ok = job > 0 && (step + 1 < jobs->count || name_children(writer, at, &after, next_names));
        for (size_t i = 0; ok && i < before.count; i++)
            ok = write_move(writer, at, step, names[i], load_list_at(&before, i), &after,
                            next_names);
        free(before.at);
        free(names);
        before = after;
        names = next_names;
    }
    free(before.at);
    free(names);
    return ok;
}

static bool write_header(Writer *writer, Error *error) {
    const Strategy *strategy = writer->strategy;
    Numbers promise = {0};
    numbers_append(&promise, strategy->problem.known_opt);
    numbers_refine_unit(writer->unit, &promise);
    bool whole = true;
    for (size_t i = 0; i < strategy->count; i++) {
        numbers_refine_unit(writer->unit, &strategy->nodes[i].jobs);
        whole &= strategy->nodes[i].loads.count == (size_t)writer->machines;
    }
    int optimum = in_units(writer, promise.at[0]);
    mpq_mul(promise.at[0], promise.at[0], strategy->ratio.value);
    mpq_div(promise.at[0], promise.at[0], writer->unit);
    mpz_ptr limit = mpq_numref(promise.at[0]);
    mpz_cdiv_q(limit, limit, mpq_denref(promise.at[0]));
    writer->limit =
        mpz_cmp_si(limit, MOST_UNITS) < 0 && mpz_sgn(limit) > 0 ? (int)mpz_get_si(limit) : 0;
    numbers_clear(&promise);
    if (!whole)
        return FAIL(error, "a node does not have one load for each machine");
    if (optimum < 1 || !writer->limit)
        return FAIL(error, "the ratio and the sizes do not fit the dialect's whole numbers");
    fprintf(
        writer->out,
        "strict digraph binstretch_lower_bound {\noverlap = none;\nBINS = %d;\nR = %d;\nS = %d;\n",
        writer->machines, writer->limit, optimum);
    return true;
}

char *dot_write_binstretch(const Strategy *strategy, Error *error) {
    const Problem *problem = &strategy->problem;
    if (problem->objective != MAKESPAN || !problem->knows_opt || problem->knows_sum ||
        mpq_sgn(problem->known_opt) <= 0 || strategy_schedules(strategy) > 1 ||
        problem_is_related(problem)) {
        error_set(error, "this dialect is for bin stretching only: makespan with a known optimum, "
                         "and one schedule on identical machines");
        return NULL;
    }
    Text text;
    text_open(&text);
    Writer writer = {.strategy = strategy,
                     .out = text.out,
                     .machines = problem->machines,
                     .queue = NEW(size_t, strategy->count + 1),
                     .queued = 1,
                     .seen = NEW(bool, strategy->count + 1),
                     .names = strategy->count};
    mpq_init(writer.unit);
    bool ok = strategy_check_shape(strategy, NULL, error) && write_header(&writer, error);
    for (size_t i = 0; ok && i < writer.queued; i++)
        ok = write_node(&writer, writer.queue[i]) ||
             FAIL(error,
                  "node %zu is flawed, or the tree passes 1 GB there; 'adversary verify' "
                  "tells which",
                  writer.queue[i]);
    fputs("}\n", text.out);
    mpq_clear(writer.unit);
    free(writer.queue);
    free(writer.seen);
    char *written = text_close(&text);
    if (ok)
        return written;
    free(written);
    return NULL;
}
