#include "algos/user/exec/protocol.h"

#include "core/memory.h"

#include <string.h>

static void put_text(Bytes *line, const char *text) {
    bytes_put(line, text, strlen(text));
}

static void put_whole(Bytes *line, Amount whole) {
    if (amount_is_small(whole)) {
        bytes_put_decimal(line, amount_small(whole));
        return;
    }
    char *text = amount_text(whole);
    put_text(line, text);
    free(text);
}

static void put_list(Bytes *line, const char *key, const Amount *list, size_t count, Amount scale) {
    put_text(line, key);
    for (size_t i = 0; i < count; i++) {
        put_text(line, i ? ", " : "");
        put_whole(line, amount_mul(list[i], scale));
    }
    put_text(line, "]");
}

// The least multiple of `scale` that makes every entry whole.
static Amount clear_fractions(Amount scale, const Amount *list, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (amount_is_small(list[i]))
            continue;
        mpq_t value;
        mpq_init(value);
        amount_to_mpq(value, amount_mul(list[i], scale));
        mpq_inv(value, value);
        mpz_set_ui(mpq_denref(value), 1);
        scale = amount_mul(scale, amount_from_mpq(value));
        mpq_clear(value);
    }
    return scale;
}

void protocol_write(Bytes *line, const Problem *problem, const Feed *feed, size_t count) {
    size_t mark = amount_mark();
    const Setting *setting = &feed->setting;
    size_t speeds = setting->speed ? problem->machines : 0;
    Amount speed_scale = clear_fractions(AMOUNT_ONE, setting->speed, speeds);
    // The optimum is a time, so it shrinks as the speeds grow.
    Amount promised[] = {amount_div(setting->known_opt, speed_scale), setting->known_sum};
    Amount scale = clear_fractions(AMOUNT_ONE, promised, LENGTH(promised));
    scale = clear_fractions(scale, feed->size, feed->count);

    line->size = 0;
    put_text(line, "{\"machines\": ");
    put_whole(line, amount_of(problem->machines));
    put_list(line, ", \"jobs\": [", feed->size, count, scale);
    if (problem->objective == COVER)
        put_text(line, ", \"objective\": \"cover\"");
    if (speeds)
        put_list(line, ", \"speeds\": [", setting->speed, speeds, speed_scale);
    if (problem->knows_opt) {
        put_text(line, ", \"known_opt\": ");
        put_whole(line, amount_mul(promised[0], scale));
    }
    if (problem->knows_sum) {
        put_text(line, ", \"known_sum\": ");
        put_whole(line, amount_mul(promised[1], scale));
    }
    if (problem->decreasing)
        put_text(line, ", \"order\": \"decreasing\"");
    put_text(line, "}\n");
    amount_release(mark);
}

// Skips blanks, and then `expected` if it comes next.
static bool take(const char **at, char expected) {
    *at += strspn(*at, " \t\r");
    bool found = **at == expected;
    *at += found;
    return found;
}

static bool not_a_list(Error *error) {
    return FAIL(error, "its answer is not one line with a list of machines, such as [0, 1, 1]; "
                       "anything else must go to standard error");
}

bool protocol_read(const char *reply, int machines, size_t count, int *machine, Error *error) {
    const char *at = reply;
    size_t placed = 0;
    if (!take(&at, '['))
        return not_a_list(error);
    for (; !take(&at, ']'); placed++) {
        if (placed > 0 && !take(&at, ','))
            return not_a_list(error);
        char *end;
        long chosen = strtol(at, &end, 10);
        if (end == at)
            return not_a_list(error);
        at = end;
        if (chosen < 0 || chosen >= machines)
            return FAIL(error, "it put job %zu on machine %ld, but the machines are 0 to %d",
                        placed + 1, chosen, machines - 1);
        if (placed < count)
            machine[placed] = (int)chosen;
    }
    if (!take(&at, '\0'))
        return not_a_list(error);
    return placed == count ||
           FAIL(error, "it must name one machine for each job: %zu, not %zu", count, placed);
}
