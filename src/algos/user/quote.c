#include "algos/user/quote.h"

#include "core/bytes.h"
#include "core/memory.h"

enum { SHOWN_NUMBERS = 40 };

static void blank_out(char *text, char spared) {
    for (; *text; text++)
        if (*text != spared && ((unsigned char)*text < ' ' || *text == '\x7f'))
            *text = ' ';
}

void make_printable(char *text) {
    blank_out(text, ' ');
}

void make_lines_printable(char *text) {
    blank_out(text, '\n');
}

char *shell_quoted(const char *text) {
    Bytes word = {0};
    bytes_put(&word, "'", 1);
    for (; *text; text++)
        bytes_put(&word, *text == '\'' ? "'\\''" : text, *text == '\'' ? 4 : 1);
    bytes_put(&word, "'", 2);
    return (char *)word.data;
}

void error_append_amounts(Error *error, const char *label, const Amount *numbers, size_t count) {
    error_set(error, "%s%s", error->message, label);
    for (size_t i = 0; i < MIN(count, SHOWN_NUMBERS); i++) {
        char *text = amount_text(numbers[i]);
        error_set(error, "%s %s", error->message, text);
        free(text);
    }
    if (count > SHOWN_NUMBERS)
        error_set(error, "%s and %zu more", error->message, count - SHOWN_NUMBERS);
}

void error_append_promises(Error *error, const Problem *problem, const Setting *setting) {
    if (problem->knows_opt)
        error_append_amounts(error, ", known_opt", &setting->known_opt, 1);
    if (problem->knows_sum)
        error_append_amounts(error, ", known_sum", &setting->known_sum, 1);
}
