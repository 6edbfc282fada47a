// xz and gzip, in memory.
#pragma once

#include "core/bytes.h"
#include "core/error.h"

typedef enum { UNCOMPRESSED, XZ, GZIP } Compression;

enum { COMPRESSION_MARK_BYTES = 6 }; // the most that compression_of_content looks at

Compression compression_of_name(const char *path);
Compression compression_of_content(const void *data, size_t size);

// Returns one whole stream, of XZ or GZIP. Streams that are joined unpack as one.
Bytes compression_pack(Compression compression, const void *data, size_t size);

// Replaces packed content by what it holds, if that is at most `limit` bytes. Other content stays.
bool compression_unpack(Bytes *content, size_t limit, Error *error);
