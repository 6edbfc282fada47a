// Programs as --start reads them, run against a built-in algorithm.
#include "support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_command((const char *[]){"search", "--algo=kpt", "-m", "5", "--method=program", "--start",
                                  fuzz_file(data, size), "--threads=1", "--time=20ms", NULL});
    return 0;
}
