#include "io/file/compression.h"

#include "core/fatal.h"
#include "core/limits.h"
#include "core/memory.h"
#include "io/file.h"

#include <lzma.h>
#include <string.h>

#define ZLIB_CONST
#include <zlib.h>

enum {
    BLOCK_BYTES = 1 << 16,
    GZIP_WINDOW = MAX_WBITS + 16, // how zlib is asked for gzip's framing
    GZIP_MEMORY_LEVEL = 8,
    FAST_XZ_PRESET = 2, // for content over LARGE_BYTES, where the default would overrun a --time
    LARGE_BYTES = 2 << 20,
};

typedef enum { ENDED, CUT_OFF, DAMAGED, TOO_DEMANDING } Flow;

Compression compression_of_name(const char *path) {
    const char *ending = strrchr(path, '.');
    if (ending && !strcasecmp(ending, ".xz"))
        return XZ;
    return ending && !strcasecmp(ending, ".gz") ? GZIP : UNCOMPRESSED;
}

size_t file_plain_length(const char *path) {
    return compression_of_name(path) ? (size_t)(strrchr(path, '.') - path) : strlen(path);
}

Compression compression_of_content(const void *data, size_t size) {
    if (size >= 6 && !memcmp(data, "\3757zXZ\0", 6))
        return XZ;
    return size >= 2 && !memcmp(data, "\x1f\x8b", 2) ? GZIP : UNCOMPRESSED;
}

// Runs a coder that has all of its input, until it stops or `out` passes the limit.
static Flow pump_xz(lzma_stream *stream, lzma_ret code, Bytes *out, size_t limit) {
    uint8_t block[BLOCK_BYTES];
    while (code == LZMA_OK && out->size <= limit) {
        stream->next_out = block;
        stream->avail_out = sizeof block;
        code = lzma_code(stream, LZMA_FINISH);
        bytes_put(out, block, sizeof block - stream->avail_out);
    }
    lzma_end(stream);
    switch (code) {
    case LZMA_MEM_ERROR:
        out_of_memory();
    case LZMA_STREAM_END:
        return ENDED;
    case LZMA_BUF_ERROR:
        return CUT_OFF;
    case LZMA_MEMLIMIT_ERROR:
    case LZMA_OPTIONS_ERROR:
        return TOO_DEMANDING;
    default:
        return DAMAGED;
    }
}

// `end` is that of the input, which zlib can take only in pieces.
static Flow pump_gzip(z_stream *stream, int (*step)(z_stream *, int), const uint8_t *end,
                      Bytes *out, size_t limit) {
    uint8_t block[BLOCK_BYTES];
    int code = Z_OK;
    while (code == Z_OK && out->size <= limit) {
        size_t left = (size_t)(end - stream->next_in);
        stream->avail_in = (uInt)MIN(left, BLOCK_BYTES);
        stream->next_out = block;
        stream->avail_out = sizeof block;
        code = step(stream, step == deflate && left <= BLOCK_BYTES ? Z_FINISH : Z_NO_FLUSH);
        bytes_put(out, block, sizeof block - stream->avail_out);
    }
    if (code == Z_MEM_ERROR)
        out_of_memory();
    if (code == Z_STREAM_END)
        return ENDED;
    return code == Z_BUF_ERROR ? CUT_OFF : DAMAGED;
}

static Flow pack_xz(const uint8_t *data, size_t size, Bytes *out) {
    lzma_options_lzma options;
    lzma_lzma_preset(&options, size > LARGE_BYTES ? FAST_XZ_PRESET : LZMA_PRESET_DEFAULT);
    // The coder takes a dozen times the dictionary, and one beyond the content gains nothing.
    options.dict_size = (uint32_t)MIN(options.dict_size, MAX(size, LZMA_DICT_SIZE_MIN));
    lzma_filter filters[] = {{LZMA_FILTER_LZMA2, &options}, {LZMA_VLI_UNKNOWN, NULL}};
    lzma_stream stream = {.next_in = data, .avail_in = size};
    return pump_xz(&stream, lzma_stream_encoder(&stream, filters, LZMA_CHECK_CRC64), out, SIZE_MAX);
}

static Flow pack_gzip(const uint8_t *data, size_t size, Bytes *out) {
    z_stream stream = {.next_in = data};
    if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, GZIP_WINDOW, GZIP_MEMORY_LEVEL,
                     Z_DEFAULT_STRATEGY) != Z_OK)
        out_of_memory();
    Flow flow = pump_gzip(&stream, deflate, data + size, out, SIZE_MAX);
    deflateEnd(&stream);
    return flow;
}

Bytes compression_pack(Compression compression, const void *data, size_t size) {
    Bytes packed = {0};
    if ((compression == XZ ? pack_xz : pack_gzip)(size ? data : "", size, &packed) != ENDED)
        fatal("the %s library could not pack a file", compression == XZ ? "xz" : "gzip");
    return packed;
}

static Flow unpack_xz(const Bytes *packed, Bytes *out, size_t limit) {
    lzma_stream stream = {.next_in = packed->data, .avail_in = packed->size};
    lzma_ret code = lzma_stream_decoder(&stream, 2ULL * MAX_FILE_BYTES, LZMA_CONCATENATED);
    return pump_xz(&stream, code, out, limit);
}

static Flow unpack_gzip(const Bytes *packed, Bytes *out, size_t limit) {
    z_stream stream = {.next_in = packed->data};
    if (inflateInit2(&stream, GZIP_WINDOW) != Z_OK)
        out_of_memory();
    const uint8_t *end = packed->data + packed->size;
    Flow flow = ENDED;
    while (flow == ENDED && stream.next_in < end) {
        flow = pump_gzip(&stream, inflate, end, out, limit);
        inflateReset(&stream);
        while (stream.next_in < end && !*stream.next_in) // padding, which gzip allows too
            stream.next_in++;
    }
    inflateEnd(&stream);
    return flow;
}

bool compression_unpack(Bytes *content, size_t limit, Error *error) {
    Compression compression = compression_of_content(content->data, content->size);
    if (!compression)
        return true;
    Bytes plain = {0};
    Flow flow = (compression == XZ ? unpack_xz : unpack_gzip)(content, &plain, limit);
    bytes_clear(content);
    *content = plain;
    const char *name = compression == XZ ? "xz" : "gzip";
    if (plain.size > limit)
        return FAIL(error, "it unpacks to more than the limit of %zu MB", limit >> 20);
    if (flow == TOO_DEMANDING)
        return FAIL(error, "it was packed with settings that cannot be read here; unpack it first");
    return flow == ENDED ||
           FAIL(error, "its %s data is %s", name, flow == CUT_OFF ? "cut off" : "damaged");
}
