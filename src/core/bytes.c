#include "core/bytes.h"

#include "core/memory.h"

#include <string.h>

void bytes_put(Bytes *bytes, const void *data, size_t size) {
    bytes->data = reserve(bytes->data, &bytes->capacity, bytes->size + size, 1);
    if (size > 0)
        memcpy(bytes->data + bytes->size, data, size);
    bytes->size += size;
}

// The sign goes to the lowest bit; then seven bits a byte, the high bit saying that more follow.
void bytes_put_int(Bytes *bytes, int64_t value) {
    uint64_t rest = (uint64_t)value << 1 ^ (uint64_t)(value >> 63);
    uint8_t code[10];
    size_t length = 0;
    for (; rest >= 128; rest >>= 7)
        code[length++] = (uint8_t)(rest | 128);
    code[length++] = (uint8_t)rest;
    bytes_put(bytes, code, length);
}

void bytes_put_double(Bytes *bytes, double value) {
    int64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    bytes_put_int(bytes, bits);
}

void bytes_put_text(Bytes *bytes, const char *text) {
    size_t length = strlen(text);
    bytes_put_int(bytes, (int64_t)length);
    bytes_put(bytes, text, length);
}

void bytes_put_number(Bytes *bytes, const mpq_t number) {
    char *text = rational_text(number);
    bytes_put_text(bytes, text);
    free(text);
}

void bytes_put_decimal(Bytes *bytes, int64_t value) {
    char digits[24], *end = digits + sizeof digits, *first = end;
    for (uint64_t rest = value < 0 ? -(uint64_t)value : (uint64_t)value; rest || first == end;
         rest /= 10)
        *--first = (char)('0' + rest % 10);
    if (value < 0)
        *--first = '-';
    bytes_put(bytes, first, (size_t)(end - first));
}

void bytes_copy(Bytes *to, const Bytes *from) {
    to->size = 0;
    if (from->size > 0)
        bytes_put(to, from->data, from->size);
}

void bytes_clear(Bytes *bytes) {
    free(bytes->data);
    *bytes = (Bytes){0};
}

Reader bytes_reader(const Bytes *bytes) {
    return (Reader){bytes->data, bytes->data ? bytes->data + bytes->size : NULL, false};
}

void reader_take(Reader *reader, void *data, size_t size) {
    if (size == 0)
        return;
    reader->failed |= size > (size_t)(reader->end - reader->at);
    if (reader->failed) {
        memset(data, 0, size);
        return;
    }
    memcpy(data, reader->at, size);
    reader->at += size;
}

int64_t reader_int(Reader *reader) {
    uint64_t code = 0;
    for (int shift = 0; shift < 64 && !reader->failed && reader->at != reader->end; shift += 7) {
        uint8_t byte = *reader->at++;
        code |= (uint64_t)(byte & 127) << shift;
        if (byte < 128)
            return (int64_t)(code >> 1 ^ -(code & 1));
    }
    reader->failed = true;
    return 0;
}

int reader_int_in(Reader *reader, int least, int most) {
    int64_t value = reader_int(reader);
    reader->failed |= value < least || value > most;
    return reader->failed ? least : (int)value;
}

double reader_double(Reader *reader) {
    int64_t bits = reader_int(reader);
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

char *reader_text(Reader *reader) {
    int length = reader_int_in(reader, 0, (int)MIN(reader->end - reader->at, INT32_MAX));
    char *text = NEW(char, (size_t)length + 1);
    reader_take(reader, text, (size_t)length);
    return text;
}

void reader_number(Reader *reader, mpq_t number) {
    char *text = reader_text(reader);
    reader->failed |= mpq_set_str(number, text, 10) != 0 || mpz_sgn(mpq_denref(number)) <= 0 ||
                      mpq_sgn(number) < 0;
    if (reader->failed)
        mpq_set_ui(number, 0, 1);
    mpq_canonicalize(number);
    free(text);
}
