// A byte string for checkpoints and messages, the same on every processor. Zeroed is empty.
#pragma once

#include "core/rational.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint8_t *data;
    size_t size, capacity;
} Bytes;

void bytes_put(Bytes *bytes, const void *data, size_t size);
void bytes_put_int(Bytes *bytes, int64_t value); // small values take few bytes
void bytes_put_double(Bytes *bytes, double value);
void bytes_put_text(Bytes *bytes, const char *text);
void bytes_put_number(Bytes *bytes, const mpq_t number); // not negative
void bytes_put_decimal(Bytes *bytes, int64_t value);     // as digits, for a line of text
void bytes_copy(Bytes *to, const Bytes *from);
void bytes_clear(Bytes *bytes);

// A read past the end or out of range sets `failed` and gives the least value: check once, last.
typedef struct {
    const uint8_t *at, *end;
    bool failed;
} Reader;

Reader bytes_reader(const Bytes *bytes);
void reader_take(Reader *reader, void *data, size_t size);
int64_t reader_int(Reader *reader);
int reader_int_in(Reader *reader, int least, int most);
double reader_double(Reader *reader);
void reader_number(Reader *reader, mpq_t number);
char *reader_text(Reader *reader); // the caller frees it
