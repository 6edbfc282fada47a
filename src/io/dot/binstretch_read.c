// The adversary's vertices become nodes. Each has one edge, labelled with the job, to a vertex of
// the algorithm's, which has an edge for each reply that stays below R, or else a packing.
#include "io/dot.h"

#include "core/limits.h"
#include "core/memory.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>

typedef struct {
    int64_t name;
    size_t line;
    const char *packing; // in the text; null without one
    ptrdiff_t node;      // -1 for the algorithm's
    size_t first_edge, edge_count;
} Vertex;

typedef struct {
    int64_t from, to, job; // the job is 0 on a reply
    size_t line;
} Edge;

typedef struct {
    Strategy *strategy;
    int64_t bins, limit, optimum;
    Vertex *vertices;
    Edge *edges;
    size_t vertex_count, vertex_capacity, edge_count, edge_capacity;
} Graph;

static const char *skip_blanks(const char *at) {
    return at + strspn(at, " \t\r");
}

bool dot_is_binstretch(const char *text) {
    text += strspn(text, " \t\r\n");
    return !strncmp(text, "strict digraph", 14) || !strncmp(text, "digraph", 7);
}

static bool take_number(const char **at, int64_t *number) {
    char *end;
    if (!isdigit((unsigned char)*skip_blanks(*at)))
        return false;
    errno = 0;
    *number = strtoll(*at, &end, 10);
    if (errno || isalpha((unsigned char)*end) || (*end && strchr("./_", *end))) // as in 4.9 or 4e1
        return false;
    *at = skip_blanks(end);
    return true;
}

// What follows KEY= and any opening quote, or null.
static const char *attribute(const char *line, const char *key) {
    size_t length = strlen(key);
    bool quoted = false;
    for (const char *at = line + 1; *line && *at; at++) {
        quoted ^= *at == '"';
        if (quoted || !strchr("[, \t", at[-1]) || strncmp(at, key, length) != 0)
            continue;
        const char *value = skip_blanks(at + length);
        if (*value != '=')
            continue;
        value = skip_blanks(value + 1);
        return value + (*value == '"');
    }
    return NULL;
}

static bool read_edge(Graph *graph, int64_t from, const char *at, size_t line, Error *error) {
    Edge edge = {.from = from, .line = line};
    const char *job = attribute(at, "next");
    if (!take_number(&at, &edge.to) || *at == '-' ||
        (job && (!take_number(&job, &edge.job) || !edge.job || isdigit((unsigned char)*job))))
        return FAIL(error,
                    "expected whole numbers in an edge such as 0 -> 1 [next=3] or 1 -> 2 [bin=1]");
    graph->edges = reserve(graph->edges, &graph->edge_capacity, graph->edge_count + 1, sizeof edge);
    graph->edges[graph->edge_count++] = edge;
    return true;
}

static bool read_vertex(Graph *graph, int64_t name, const char *at, size_t line, Error *error) {
    Vertex vertex = {.name = name, .line = line, .packing = attribute(at, "optimal"), .node = -1};
    const char *player = attribute(at, "player"), *loads = attribute(at, "loads");
    if (!player || (strncmp(player, "adv", 3) != 0 && strncmp(player, "alg", 3) != 0))
        return FAIL(error, "a vertex needs player=adv or player=alg, as bohm/binstretch writes it");
    if (player[1] == 'd') {
        vertex.node = (ptrdiff_t)strategy_add_node(graph->strategy);
        for (int64_t load; loads && take_number(&loads, &load);)
            numbers_append_whole(&graph->strategy->nodes[vertex.node].loads, load);
        if (!loads || *loads != '"')
            return FAIL(error, "expected whole loads, such as loads=\"3 0 0\"");
    }
    graph->vertices =
        reserve(graph->vertices, &graph->vertex_capacity, graph->vertex_count + 1, sizeof vertex);
    graph->vertices[graph->vertex_count++] = vertex;
    return true;
}

// Reads BINS, R or S, if the statement at `*at` sets one, and moves past it; any other is layout.
static bool read_setting(Graph *graph, const char **at, Error *error) {
    const char *const keys[] = {"BINS", "R", "S"};
    int64_t *const values[] = {&graph->bins, &graph->limit, &graph->optimum};
    size_t length = strcspn(*at, " \t=");
    const char *rest = skip_blanks(*at + length);
    for (size_t i = 0; i < LENGTH(keys); i++) {
        if (length != strlen(keys[i]) || strncmp(*at, keys[i], length) != 0)
            continue;
        int64_t value;
        if (*rest++ != '=' || !take_number(&rest, &value) ||
            (*rest && *rest != ';' && strncmp(rest, "//", 2) != 0))
            return FAIL(error, "expected %s = a whole number", keys[i]);
        if (*values[i] && *values[i] != value)
            return FAIL(error, "%s is set twice", keys[i]);
        *values[i] = value;
        *at = skip_blanks(rest + (*rest == ';'));
        return true;
    }
    *at = "";
    return true;
}

static bool read_line(Graph *graph, const char *at, size_t line, Error *error) {
    int64_t name;
    at = skip_blanks(at);
    if (take_number(&at, &name))
        return strncmp(at, "->", 2) != 0 ? read_vertex(graph, name, at, line, error)
                                         : read_edge(graph, name, at + 2, line, error);
    if (isdigit((unsigned char)*at) || *at == '[' || *at == '-')
        return FAIL(error, "a vertex is named by a whole number below 2^63");
    while (*at)
        if (!read_setting(graph, &at, error))
            return false;
    return true;
}

static bool read_packing(StrategyNode *node, const char *at, Error *error) {
    size_t machines = 0;
    for (const char *c = at; *c && *c != '"'; c++)
        machines += *c == '{';
    Numbers *offline = strategy_node_open_offline(node, machines);
    bool ok = machines > 0;
    for (size_t i = 0; ok && i < machines; i++) {
        at += strspn(at, "(), \t");
        ok = *at++ == '{';
        for (int64_t job; ok && take_number(&at, &job); at += *at == ',')
            numbers_append_whole(&offline[i], job);
        ok = ok && *(at = skip_blanks(at)) == '}';
        at += ok;
    }
    return ok || FAIL(error, "expected a packing such as optimal=\"({9,3,2}, {7,7})\"");
}

// Both kinds of record start with the name by which they are ordered.
static int compare_names(const void *a, const void *b) {
    return (*(const int64_t *)a > *(const int64_t *)b) -
           (*(const int64_t *)a < *(const int64_t *)b);
}

static Vertex *find_vertex(const Graph *graph, int64_t name) {
    return bsearch(&name, graph->vertices, graph->vertex_count, sizeof(Vertex), compare_names);
}

static bool index_graph(Graph *graph, Error *error) {
    qsort(graph->vertices, graph->vertex_count, sizeof(Vertex), compare_names);
    qsort(graph->edges, graph->edge_count, sizeof(Edge), compare_names);
    for (size_t i = 1; i < graph->vertex_count; i++)
        if (graph->vertices[i].name == graph->vertices[i - 1].name)
            return FAIL(error, "line %zu: this vertex is also defined on line %zu",
                        graph->vertices[i].line, graph->vertices[i - 1].line);
    for (size_t i = 0; i < graph->edge_count; i++) {
        const Edge *edge = &graph->edges[i];
        Vertex *from = find_vertex(graph, edge->from), *to = find_vertex(graph, edge->to);
        if (!from || !to)
            return FAIL(error, "line %zu: an end of this edge is not defined", edge->line);
        if ((from->node >= 0) != (edge->job > 0) || (from->node >= 0) == (to->node >= 0))
            return FAIL(error,
                        "line %zu: an edge leads with next= from the adversary to the "
                        "algorithm, or without it back",
                        edge->line);
        if (!from->edge_count++)
            from->first_edge = i;
    }
    return true;
}

static bool fill_node(Graph *graph, const Vertex *vertex, size_t *room, Error *error) {
    if (vertex->edge_count != 1)
        return FAIL(error,
                    "line %zu: the adversary has %zu moves here, and must have one; "
                    "heuristics must be written out in full",
                    vertex->line, vertex->edge_count);
    const Edge *move = &graph->edges[vertex->first_edge];
    const Vertex *reply = find_vertex(graph, move->to);
    size_t cost = reply->edge_count + (reply->packing ? strlen(reply->packing) : 0);
    if (cost > *room)
        return FAIL(error, "line %zu: too many moves share this vertex", reply->line);
    *room -= cost;
    StrategyNode *node = &graph->strategy->nodes[vertex->node];
    numbers_append_whole(&node->jobs, move->job);
    node->next = reserve(NULL, &node->next_capacity, reply->edge_count + 1, sizeof(size_t));
    for (size_t i = 0; i < reply->edge_count; i++)
        node->next[node->next_count++] =
            find_vertex(graph, graph->edges[reply->first_edge + i].to)->node;
    if (reply->packing && !read_packing(node, reply->packing, error))
        return FAIL_AT(error, "line %zu", reply->line);
    return true;
}

static bool fill_strategy(Graph *graph, size_t room, Error *error) {
    if (graph->bins < 1 || graph->bins > MAX_MACHINES || graph->limit < 1 || graph->optimum < 1)
        return FAIL(error,
                    "a tree of bohm/binstretch needs the lines BINS = ...; R = ...; and "
                    "S = ...; with positive numbers, BINS at most %d",
                    MAX_MACHINES);
    if (!graph->vertex_count || !graph->edge_count)
        return FAIL(error, "the tree has no moves");
    Strategy *strategy = graph->strategy;
    strategy->problem.machines = (int)graph->bins;
    strategy->problem.knows_opt = true;
    rational_set(strategy->problem.known_opt, graph->optimum, 1);
    rational_set(strategy->ratio.value, graph->limit, graph->optimum);
    if (!index_graph(graph, error))
        return false;
    for (size_t i = 0; i < graph->vertex_count; i++)
        if (graph->vertices[i].node >= 0 && !fill_node(graph, &graph->vertices[i], &room, error))
            return false;
    return strategy_check_shape(strategy, NULL, error);
}

bool dot_read_binstretch(Strategy *strategy, const char *text, Error *error) {
    Graph graph = {.strategy = strategy};
    char *copy = copy_text(text), *rest = copy;
    bool ok = true;
    for (size_t line = 1; ok && rest; line++)
        ok =
            read_line(&graph, strsep(&rest, "\n"), line, error) || FAIL_AT(error, "line %zu", line);
    ok = ok && fill_strategy(&graph, 2 * strlen(text), error);
    free(copy);
    free(graph.vertices);
    free(graph.edges);
    return ok;
}
