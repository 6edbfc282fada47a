// Encodings, sheets and every form of job list. What is accepted must be a usable input.
#include "support.h"

#include "io/joblist.h"

#include <stdlib.h>

static void read_with(const uint8_t *data, size_t size, JoblistOptions options) {
    char *text = fuzz_text(data, size);
    Input input = {0};
    Error error;
    int machines;
    if (text && joblist_parse("input", text, &options, &input, &machines, &error)) {
        size_t times = input.release.count;
        if (!input.size.count || ((times || options.realtime) && times != input.size.count))
            abort();
        for (size_t job = 0; job < input.size.count; job++)
            if (mpq_sgn(input.size.at[job]) < 0)
                abort();
    }
    input_clear(&input);
    free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    read_with(data, size, (JoblistOptions){.quiet = true, .needs_machines = true});
    read_with(data, size, (JoblistOptions){.quiet = true, .realtime = true});
    read_with(data, size, (JoblistOptions){.quiet = true, .column = size % 2 ? "2" : "size"});
    return 0;
}
