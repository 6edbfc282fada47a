#include "core/memory.h"
#include "core/pcg.h"
#include "io/file/compression.h"

#include <criterion/criterion.h>
#include <string.h>

Test(compression, content_comes_back_up_to_the_limit_and_no_further) {
    const size_t sizes[] = {1, 1000, 1 << 16, (1 << 16) + 1, 300000, 3 << 20};
    Pcg pcg = pcg_seeded(1, 0);
    for (size_t i = 0; i < LENGTH(sizes); i++) {
        size_t size = sizes[i];
        uint8_t *data = NEW(uint8_t, size);
        for (size_t at = 0; at < MIN(size, 200000); at++)
            data[at] = (uint8_t)pcg_next(&pcg);
        for (Compression compression = XZ; compression <= GZIP; compression++) {
            Error error;
            Bytes content = compression_pack(compression, data, size), copy = {0};
            bytes_put(&copy, content.data, content.size);
            cr_assert(compression_unpack(&content, size, &error), "%s", error.message);
            cr_assert(content.size == size && !memcmp(content.data, data, size));
            cr_assert_not(compression_unpack(&copy, size - 1, &error));
            cr_assert(strstr(error.message, "more than the limit"));
            bytes_clear(&content);
            bytes_clear(&copy);
        }
        free(data);
    }
}
