#include "algos/user/python/wire.h"

#include "core/memory.h"

#include <math.h>
#include <string.h>

static const char hex_digits[] = "0123456789abcdef";

void wire_put_word(Bytes *line, const char *word) {
    bytes_put(line, " ", 1);
    bytes_put(line, word, strlen(word));
}

void wire_put_int(Bytes *line, int64_t value) {
    bytes_put(line, " ", 1);
    bytes_put_decimal(line, value);
}

static void put_hex(Bytes *line, const uint8_t *data, size_t size) {
    bytes_put(line, " x", 2);
    for (size_t i = 0; i < size; i++)
        bytes_put(line, (char[]){hex_digits[data[i] >> 4], hex_digits[data[i] & 15]}, 2);
}

void wire_put_text(Bytes *line, const char *text) {
    put_hex(line, (const uint8_t *)text, strlen(text));
}

static void put_number(Bytes *line, Word number, bool exact) {
    if (exact ? amount_is_small(number.exact)
              : fabs(number.rough) < 0x1p62 && number.rough == floor(number.rough)) {
        wire_put_int(line, exact ? amount_small(number.exact) : (int64_t)number.rough);
        return;
    }
    char *text = exact ? amount_text(number.exact) : format_text("%.17g", number.rough);
    wire_put_word(line, text);
    free(text);
}

void wire_put_call(Bytes *line, const Call *call) {
    const int64_t head[] = {call->exact,        call->traced,        call->fresh,     call->jobs,
                            call->ranked_loads, (int64_t)call->seed, call->roll_count};
    wire_put_word(line, "call");
    for (size_t i = 0; i < LENGTH(head); i++)
        wire_put_int(line, head[i]);
    put_hex(line, call->shape, call->shape_size);
    for (int i = 0; i < call->roll_count; i++)
        wire_put_int(line, call->rolls[i]);
    for (int i = 0; i < call->input_count; i++)
        put_number(line, call->inputs[i], call->exact);
}

// Ends the word in place.
static char *take_word(Wire *wire) {
    char *word = wire->at + (*wire->at == ' '), *end = word;
    while (*end > ' ')
        end++;
    wire->at = end + (*end != '\0');
    *end = '\0';
    wire->failed |= end == word;
    return word;
}

int wire_int(Wire *wire, int least, int most) {
    char *end;
    long value = strtol(take_word(wire), &end, 10);
    wire->failed |= *end || value < least || value > most;
    return wire->failed ? least : (int)value;
}

static void take_hex(Wire *wire, Bytes *bytes) {
    const char *word = take_word(wire);
    wire->failed |=
        *word != 'x' || strspn(word + 1, hex_digits) + 1 != strlen(word) || strlen(word) % 2 == 0;
    for (word++; !wire->failed && *word; word += 2) {
        long byte = (strchr(hex_digits, word[0]) - hex_digits) * 16 +
                    (strchr(hex_digits, word[1]) - hex_digits);
        bytes_put(bytes, &(uint8_t){(uint8_t)byte}, 1);
    }
}

char *wire_text(Wire *wire) {
    Bytes text = {0};
    take_hex(wire, &text);
    bytes_put(&text, "", 1);
    return (char *)text.data;
}

static int take_constant(Wire *wire, Path *path) {
    char *word = take_word(wire), *end;
    Word value = {0};
    if (path->exact) {
        mpq_t number;
        mpq_init(number);
        wire->failed |= mpq_set_str(number, word, 10) != 0 || mpz_sgn(mpq_denref(number)) <= 0;
        if (!wire->failed)
            value.exact = amount_from_mpq(number);
        mpq_clear(number);
    } else {
        value.rough = strtod(word, &end);
        wire->failed |= *end != '\0';
    }
    return path_constant(path, value);
}

// The worker numbers its nodes without merging equal ones.
static void take_nodes(Wire *wire, int number_count, Path *path) {
    int escaped_at = wire_int(wire, -1, INT32_MAX);
    for (int i = 0; i < number_count && !wire->failed; i++)
        indexes_append(&path->numbers, wire_int(wire, 0, INT32_MAX));
    Indexes ours = {0};
    for (int i = 0; i < path->input_count; i++)
        indexes_append(&ours, i);
    while (!wire->failed) {
        if (ours.count == escaped_at)
            path_escape(path);
        if (!*wire->at)
            break;
        Operation operation = (Operation)wire_int(wire, 0, OP_CONSTANT);
        int a = operation == OP_CONSTANT ? take_constant(wire, path)
                                         : wire_int(wire, 0, ours.count - 1);
        int b = wire_int(wire, 0, ours.count - 1);
        if (!wire->failed)
            indexes_append(&ours, operation == OP_CONSTANT
                                      ? a
                                      : path_operate(path, operation, ours.at[a], ours.at[b]));
    }
    for (int i = 0; i < path->numbers.count; i++) {
        int *number = &path->numbers.at[i];
        wire->failed |= *number >= ours.count;
        *number = wire->failed ? 0 : ours.at[*number];
    }
    free(ours.at);
}

bool wire_read_path(Wire *wire, const Call *call, const Problem *problem, Path *path) {
    take_hex(wire, &path->shape);
    int due = call->whole ? call->jobs : 1, machines = wire_int(wire, 0, due);
    for (int i = 0; i < machines && !wire->failed; i++)
        indexes_append(&path->machines, wire_int(wire, 0, problem->machines - 1));
    path->wants_roll = machines == 0;
    int numbers = wire_int(wire, path->wants_roll, INT32_MAX);
    if (call->traced)
        take_nodes(wire, numbers, path);
    for (int i = 0; !call->traced && i < numbers && !wire->failed; i++)
        indexes_append(&path->numbers, take_constant(wire, path));
    return !wire->failed &&
           (path->wants_roll || (machines == due && (!problem->realtime || numbers == due)));
}
