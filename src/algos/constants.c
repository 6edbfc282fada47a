#include "algos/constants.h"

#include "core/memory.h"

struct Constant {
    mpq_t value;
    struct Constant *next;
};

Amount algorithm_constant(Algorithm *algorithm, Amount value) {
    if (amount_is_small(value))
        return value;
    struct Constant *constant = NEW(struct Constant, 1);
    mpq_init(constant->value);
    amount_to_mpq(constant->value, value);
    constant->next = algorithm->constants;
    algorithm->constants = constant;
    return amount_borrow(constant->value);
}

Factor algorithm_factor(Algorithm *algorithm, Amount value) {
    mpq_t whole, part;
    mpq_inits(whole, part, NULL);
    amount_to_mpq(whole, value);
    Factor factor;
    mpq_set_z(part, mpq_numref(whole));
    factor.numerator = algorithm_constant(algorithm, amount_borrow(part));
    mpq_set_z(part, mpq_denref(whole));
    factor.denominator = algorithm_constant(algorithm, amount_borrow(part));
    mpq_clears(whole, part, NULL);
    return factor;
}

void constants_free(struct Constant *constants) {
    for (struct Constant *next; constants; constants = next) {
        next = constants->next;
        mpq_clear(constants->value);
        free(constants);
    }
}

static int compare_to_text(const mpq_t value, const char *text) {
    mpq_t limit;
    mpq_init(limit);
    Error unused;
    rational_parse(limit, text, &unused);
    int order = mpq_cmp(value, limit);
    mpq_clear(limit);
    return order;
}

static bool read_parameter(Algorithm *algorithm, const char *key, const char *least,
                           const char *most, mpq_t value, Error *error) {
    const char *name = algorithm->type->name;
    const char *text = spec_get(&algorithm->spec, key);
    if (!text)
        return FAIL(error, "%s needs a value for %s; write %s:%s=VALUE", name, key, name, key);
    if (!rational_parse(value, text, error))
        return FAIL_AT(error, "%s:%s", name, key);
    if (least && compare_to_text(value, least) < 0)
        return FAIL(error, "%s:%s must be at least %s, not %.60s", name, key, least, text);
    if (most && compare_to_text(value, most) > 0)
        return FAIL(error, "%s:%s must be at most %s, not %.60s", name, key, most, text);
    char *lowest_terms = rational_text(value);
    spec_set(&algorithm->spec, key, lowest_terms);
    free(lowest_terms);
    return true;
}

bool algorithm_parameter(Algorithm *algorithm, const char *key, const char *least, const char *most,
                         Factor *factor, Error *error) {
    mpq_t value;
    mpq_init(value);
    bool valid = read_parameter(algorithm, key, least, most, value, error);
    if (valid)
        *factor = algorithm_factor(algorithm, amount_borrow(value));
    mpq_clear(value);
    return valid;
}

void factor_to_mpq(mpq_t number, Factor factor) {
    size_t mark = amount_mark();
    amount_to_mpq(number, factor_value(factor));
    amount_release(mark);
}
