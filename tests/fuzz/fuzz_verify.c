// `verify` on results of every kind and on DOT trees. With no --algo it starts no program.
#include "support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_command((const char *[]){"verify", fuzz_file(data, size), "--time=20ms", NULL});
    return 0;
}
