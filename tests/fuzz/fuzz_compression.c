// Any bytes unpack within the limit or are refused with a message, and what we pack comes back.
#include "support.h"

#include "io/file/compression.h"

#include <stdlib.h>
#include <string.h>

enum { LIMIT = 1 << 20 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Bytes content = {0};
    Error error = {""};
    bytes_put(&content, data, size);
    if (compression_unpack(&content, LIMIT, &error) ? content.size > LIMIT : !error.message[0])
        abort();
    bytes_clear(&content);
    for (Compression compression = XZ; compression <= GZIP; compression++) {
        content = compression_pack(compression, data, size);
        if (!compression_unpack(&content, size, &error) || content.size != size ||
            memcmp(content.data, data, size) != 0)
            abort();
        bytes_clear(&content);
        // The same bytes again, as the body of a stream, so that the decoder reads them.
        content = compression_pack(compression, "", 0);
        content.size = compression == XZ ? 12 : 10;
        bytes_put(&content, data, size);
        compression_unpack(&content, LIMIT, &error);
        bytes_clear(&content);
    }
    return 0;
}
