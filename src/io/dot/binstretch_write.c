// The dialect has one job to a vertex, whole numbers, and loads from the fullest machine down. Its
// readers want each position once, so ways to the same loads by the same jobs share a vertex. It
// has no dominance, so a node is written out once for each list of loads that leads to it.
#include "io/dot.h"

#include "core/memory.h"
#include "core/strategy_loads.h"
#include "core/text.h"
#include "core/visited.h"

#include <string.h>

enum { MOST_UNITS = 1 << 28, MOST_BYTES = 1 << 30 };

// A position, and the job of the strategy that comes next in it.
typedef struct {
    size_t node, step;
    int *key; // the loads, then the jobs so far, both ascending
    size_t length;
} Vertex;

// The adversary's vertex i is named 2i, and the algorithm's after it 2i + 1.
typedef struct {
    const Strategy *strategy;
    FILE *out;
    mpq_t unit;
    int machines, limit;
    Visited visited;
    Vertex *vertices;
    size_t count, capacity;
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

static int compare_numbers(const void *a, const void *b) {
    return mpq_cmp(a, b);
}

// Whether ascending loads lead to the node. Where they only dominate its own, its jobs still win.
static bool leads_to(const Writer *writer, const int *loads, size_t at) {
    Numbers theirs = {0};
    numbers_copy(&theirs, &writer->strategy->nodes[at].loads);
    qsort(theirs.at, theirs.count, sizeof(mpq_t), compare_numbers);
    bool leads = true;
    for (size_t i = 0; leads && i < theirs.count; i++) {
        mpq_div(theirs.at[i], theirs.at[i], writer->unit);
        int order = mpq_cmp_si(theirs.at[i], loads[i], 1);
        leads = order == 0 || (order < 0 && writer->strategy->dominance);
    }
    numbers_clear(&theirs);
    return leads;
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

// Takes the key over, and returns the index of the vertex that has it.
static size_t add_vertex(Writer *writer, Vertex vertex) {
    size_t at = visited_intern(&writer->visited, vertex.key, vertex.length, writer->count);
    if (at < writer->count) {
        free(vertex.key);
        return at;
    }
    writer->vertices = reserve(writer->vertices, &writer->capacity, at + 1, sizeof vertex);
    writer->vertices[writer->count++] = vertex;
    return at;
}

// After a node's last job, moves on to the node that the vertex's loads lead to.
static bool follow(const Writer *writer, Vertex *vertex) {
    const StrategyNode *node = &writer->strategy->nodes[vertex->node];
    if (++vertex->step < node->jobs.count)
        return true;
    bool found = false;
    for (size_t i = 0; !found && i < node->next_count; i++) {
        vertex->node = node->next[i];
        found = leads_to(writer, vertex->key, vertex->node);
    }
    vertex->step = 0;
    return found;
}

static bool write_reply(Writer *writer, size_t at, int job, int slot) {
    Vertex next = writer->vertices[at];
    const int *key = next.key;
    size_t machines = writer->machines;
    next.key = memcpy(NEW(int, next.length + 1), key, next.length * sizeof(int));
    next.key[next.length++] = job;
    qsort(next.key + machines, next.length - machines, sizeof(int), compare_ints);
    loads_raise(next.key, key, writer->machines, slot, key[slot] + job);
    bool ok = follow(writer, &next);
    fprintf(writer->out, "%zu -> %zu [bin=%zu]\n", 2 * at + 1, 2 * add_vertex(writer, next),
            machines - slot);
    return ok && ftell(writer->out) + writer->visited.key_length * sizeof(int) < MOST_BYTES;
}

static bool write_move(Writer *writer, size_t at) {
    Vertex vertex = writer->vertices[at];
    const Numbers *jobs = &writer->strategy->nodes[vertex.node].jobs;
    const int *loads = vertex.key;
    int machines = writer->machines,
        job = jobs->count ? in_units(writer, jobs->at[vertex.step]) : 0;
    if (job < 1)
        return false;
    write_vertex(writer, 2 * at, loads);
    fprintf(writer->out, ",player=adv];\n%zu -> %zu [next=%d]\n", 2 * at, 2 * at + 1, job);
    write_vertex(writer, 2 * at + 1, loads);
    fprintf(writer->out, ",next_item=%d,player=alg", job);
    bool ok = loads[0] + job < writer->limit || write_packing(writer, vertex.node, vertex.step + 1);
    fputs("];\n", writer->out);
    for (int i = machines - 1; ok && i >= 0; i--)
        if (loads[i] + job < writer->limit && (i + 1 == machines || loads[i] != loads[i + 1]))
            ok = write_reply(writer, at, job, i);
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
    Writer writer = {.strategy = strategy, .out = text.out, .machines = problem->machines};
    mpq_init(writer.unit);
    bool ok = strategy_check_shape(strategy, NULL, error) && write_header(&writer, error);
    add_vertex(&writer, (Vertex){.key = NEW(int, writer.machines), .length = writer.machines});
    for (size_t i = 0; ok && i < writer.count; i++)
        ok = write_move(&writer, i) ||
             FAIL(error,
                  "node %zu is flawed, or the tree passes 1 GB there; 'adversary verify' "
                  "tells which",
                  writer.vertices[i].node);
    fputs("}\n", text.out);
    mpq_clear(writer.unit);
    for (size_t i = 0; i < writer.count; i++)
        free(writer.vertices[i].key);
    free(writer.vertices);
    visited_clear(&writer.visited);
    char *written = text_close(&text);
    if (ok)
        return written;
    free(written);
    return NULL;
}
