// The lines that pass between python.c and worker.py.
#pragma once

#include "algos/user/script/language.h"

void wire_put_word(Bytes *line, const char *word);
void wire_put_int(Bytes *line, int64_t value);
void wire_put_text(Bytes *line, const char *text);
void wire_put_call(Bytes *line, const Call *call);

// A read of anything else sets `failed` and gives the least value: check once, last.
typedef struct {
    char *at;
    bool failed;
} Wire;

int wire_int(Wire *wire, int least, int most);
char *wire_text(Wire *wire); // the caller frees it

// SHAPE COUNT (MACHINE)... COUNT, and then the numbers; or, if the call is traced, ESCAPED_AT, the
// numbers' nodes, and each node as three words. With no machine, a roll is wanted.
bool wire_read_path(Wire *wire, const Call *call, const Problem *problem, Path *path);
