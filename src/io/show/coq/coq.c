#include "io/show/coq/coq.h"

#include "core/memory.h"
#include "io/dot.h"
#include "io/result.h"
#include "io/show/coq/coq_list.h"
#include "io/strategy_json.h"

// Coq reads a list by recursion, so that of the nodes comes in pieces.
enum { NODES_A_LIST = 200 };

typedef struct {
    FILE *out;
    mpz_t scale;          // makes every size whole
    json_t *named;        // the numbers that have a definition
    Terms loads, offline; // of the node before
} Writer;

static bool read_strategy(Strategy *strategy, const char *name, const char *text, Error *error) {
    if (dot_is_binstretch(text))
        return dot_read_binstretch(strategy, text, error) || FAIL_AT(error, "%s", name);
    ResultKind kind;
    json_t *json = result_parse(name, text, &kind, error);
    if (!json)
        return false;
    bool ok = kind == RESULT_STRATEGY
                  ? strategy_from_json(strategy, json, error)
                  : FAIL(error, "kind: only a strategy can be checked in Coq; try verify");
    json_decref(json);
    return ok || FAIL_AT(error, "%s", name);
}

// What formal/Statement.v has no words for, or null.
static const char *beyond_statement(const Strategy *strategy) {
    const Problem *problem = &strategy->problem;
    if (problem_is_related(problem))
        return "speeds";
    if (strategy_schedules(strategy) > 1)
        return "several schedules";
    if (problem->realtime)
        return "release times";
    if (problem->knows_opt && problem->knows_sum)
        return "a known optimum together with a known sum";
    return strategy->ratio.infinite ? "an infinite ratio" : NULL;
}

static void make_whole(mpz_t scale, const Numbers *numbers) {
    for (size_t i = 0; i < numbers->count; i++)
        if (mpz_cmp_ui(mpq_denref(numbers->at[i]), 1))
            mpz_lcm(scale, scale, mpq_denref(numbers->at[i]));
}

static void find_scale(mpz_t scale, const Strategy *strategy) {
    mpz_lcm(scale, mpq_denref(strategy->problem.known_opt),
            mpq_denref(strategy->problem.known_sum));
    for (size_t at = 0; at < strategy->count; at++) {
        const StrategyNode *node = &strategy->nodes[at];
        make_whole(scale, &node->loads);
        make_whole(scale, &node->jobs);
        for (size_t i = 0; i < node->offline_count; i++)
            make_whole(scale, &node->offline[i]);
    }
}

// Coq reads a name faster than a numeral, so 25 is defined as z25, and -25 as m25.
static char *name_number(Writer *writer, const mpq_t number) {
    mpz_t whole;
    mpz_init(whole);
    mpz_divexact(whole, writer->scale, mpq_denref(number));
    mpz_mul(whole, whole, mpq_numref(number));
    char *name = NEW(char, mpz_sizeinbase(whole, 10) + 3);
    bool negative = mpz_sgn(whole) < 0;
    mpz_get_str(name + !negative, 10, whole);
    mpz_clear(whole);
    name[0] = negative ? 'm' : 'z';
    if (!json_object_get(writer->named, name)) {
        json_object_set_new(writer->named, name, json_true());
        fprintf(writer->out, "Definition %s := %s%s.\n", name, negative ? "-" : "", name + 1);
    }
    return name;
}

static Terms name_numbers(Writer *writer, const Numbers *numbers) {
    Terms terms = {0};
    for (size_t i = 0; i < numbers->count; i++)
        terms_push(&terms, name_number(writer, numbers->at[i]));
    return terms;
}

static char *join_and_clear(Terms terms) {
    char *list = terms_join(&terms);
    terms_clear(&terms);
    return list;
}

// For the loads and the offline machines, whose order is free. `terms` replaces `earlier`.
static char *join_sorted(Terms terms, Terms *earlier, const char *field, size_t at) {
    terms_sort(&terms);
    char *source = format_text("%s node%zu", field, at - 1);
    char *list = terms_join_after(&terms, earlier, source);
    free(source);
    terms_clear(earlier);
    *earlier = terms;
    return list;
}

static void write_node(Writer *writer, const StrategyNode *node, size_t at) {
    Terms next = {0}, offline = {0};
    for (size_t i = 0; i < node->next_count; i++)
        terms_push(&next, format_text("%zu", node->next[i]));
    for (size_t i = 0; i < node->offline_count; i++) {
        Terms jobs = name_numbers(writer, &node->offline[i]);
        terms_sort(&jobs);
        terms_push(&offline, join_and_clear(jobs));
    }
    Terms fields = {0};
    terms_push(&fields,
               join_sorted(name_numbers(writer, &node->loads), &writer->loads, "loads", at));
    terms_push(&fields, join_and_clear(name_numbers(writer, &node->jobs)));
    terms_push(&fields, join_and_clear(next));
    terms_push(&fields, join_sorted(offline, &writer->offline, "offline", at));
    fprintf(writer->out, "Definition node%zu := Node", at);
    for (size_t i = 0; i < fields.count; i++)
        fprintf(writer->out, " (%s)", fields.at[i]);
    fputs(".\n", writer->out);
    terms_clear(&fields);
}

// The arguments of `lower_bound`. Coq would print the fraction 19 # 16 as 0x1.3, but not 19 / 16.
static void write_claim(const Writer *writer, const Strategy *strategy) {
    const Problem *problem = &strategy->problem;
    fprintf(writer->out, "%s %d ", problem->objective == MAKESPAN ? "Makespan" : "Cover",
            problem->machines);
    if (problem->knows_opt || problem->knows_sum) {
        mpq_t value;
        mpq_init(value);
        mpq_set_z(value, writer->scale);
        mpq_mul(value, value, problem->knows_opt ? problem->known_opt : problem->known_sum);
        gmp_fprintf(writer->out, "(Known%s (%Qd))", problem->knows_opt ? "Optimum" : "Sum", value);
        mpq_clear(value);
    } else {
        fputs("NothingKnown", writer->out);
    }
    gmp_fprintf(writer->out, " %s (%Zd / %Zd)", problem->decreasing ? "NonIncreasing" : "AnyOrder",
                mpq_numref(strategy->ratio.value), mpq_denref(strategy->ratio.value));
}

static void write_theorem(const Writer *writer, const Strategy *strategy) {
    FILE *out = writer->out;
    fputs("\nDefinition strategy := concat [[node0", out);
    for (size_t at = 1; at < strategy->count; at++)
        fprintf(out, "%snode%zu", at % NODES_A_LIST ? "; " : "];\n  [", at);
    // Coq keeps the value of a constant, so it works out `result` once, and can print a flaw.
    // Without `Strategy expand` it would also run `check` on its slow evaluator.
    const char *dominance = strategy->dominance ? "true" : "false";
    fprintf(out, "]].\nDefinition result := check %s strategy ", dominance);
    write_claim(writer, strategy);
    fputs(".\nStrategy expand [result].\n\nTheorem bound : lower_bound ", out);
    write_claim(writer, strategy);
    fprintf(out,
            ".\nProof. apply (check_sound %s strategy). change (result = Proved). vm_compute. "
            "reflexivity. Qed.\n",
            dominance);
}

static void write_file(FILE *out, const Strategy *strategy) {
    Writer writer = {.out = out, .named = json_object()};
    mpz_init(writer.scale);
    find_scale(writer.scale, strategy);
    fputs("(* Written by adversary show --format coq. It needs the files in formal/. *)\n"
          "From Adversary Require Import Statement Checker Soundness.\n\n",
          out);
    if (mpz_cmp_ui(writer.scale, 1))
        gmp_fprintf(out, "(* Every size is multiplied by %Zd. *)\n", writer.scale);
    for (size_t at = 0; at < strategy->count; at++)
        write_node(&writer, &strategy->nodes[at], at);
    write_theorem(&writer, strategy);
    terms_clear(&writer.loads);
    terms_clear(&writer.offline);
    json_decref(writer.named);
    mpz_clear(writer.scale);
}

bool coq_export(FILE *out, const char *name, const char *text, Error *error) {
    Strategy strategy;
    strategy_init(&strategy);
    bool ok = read_strategy(&strategy, name, text, error);
    const char *beyond = ok ? beyond_statement(&strategy) : NULL;
    if (beyond)
        ok = FAIL(error, "%s: the statement in Coq does not cover %s; try verify", name, beyond);
    if (ok)
        write_file(out, &strategy);
    strategy_clear(&strategy);
    return ok;
}
