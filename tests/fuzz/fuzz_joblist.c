// Encodings, sheets and every form of job list. What is accepted must be a usable input.
#include "support.h"

#include "core/memory.h"
#include "io/joblist.h"

#include <ctype.h>
#include <string.h>

static void read_with(const uint8_t *data, size_t size, JoblistOptions options) {
    char *text = fuzz_text(data, size);
    Input input = {0};
    Error error = {0};
    int machines;
    if (text && joblist_parse("input", text, &options, &input, &machines, &error)) {
        size_t times = input.release.count;
        if (!input.size.count || ((times || options.realtime) && times != input.size.count))
            abort();
        for (size_t job = 0; job < input.size.count; job++)
            if (mpq_sgn(input.size.at[job]) < 0)
                abort();
    } else if (text && !error.message[0]) {
        abort();
    }
    input_clear(&input);
    free(text);
}

// A demand of millions is valid, and would only make the run slow.
static bool has_long_number(const uint8_t *data, size_t size) {
    size_t digits = 0;
    for (size_t i = 0; i < size && digits < 4; i++)
        digits = isdigit(data[i]) ? digits + 1 : data[i] == ' ' || data[i] == '\n' ? 0 : digits;
    return digits >= 4;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    read_with(data, size, (JoblistOptions){.quiet = true, .needs_machines = true});
    read_with(data, size, (JoblistOptions){.quiet = true, .realtime = true});
    read_with(data, size, (JoblistOptions){.quiet = true, .column = size % 2 ? "2" : "size"});
    read_with(data, size,
              (JoblistOptions){.realtime = true, .release_column = size % 2 ? "1" : "at"});
    char formats[] = JOBLIST_FORMATS, *rest = formats;
    for (const char *format; (format = strsep(&rest, " "));)
        if (strcmp(format, "bpplib") != 0 || !has_long_number(data, size))
            read_with(data, size, (JoblistOptions){.format = format, .realtime = size % 2});
    return 0;
}
