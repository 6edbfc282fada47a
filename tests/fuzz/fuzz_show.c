// `show` and `explain` in every format, on results, sweeps and logs.
#include "support.h"

#include "core/memory.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const formats[] = {"text", "svg", "tikz", "html", "dot", "binstretch"};
    const char *path = fuzz_file(data, size);
    // This format also takes a file that the others reject.
    fuzz_command((const char *[]){"show", path, "--format", "coq", NULL});
    for (size_t i = 0; i < LENGTH(formats); i++)
        if (fuzz_command((const char *[]){"show", path, "--format", formats[i], NULL}))
            break;
    fuzz_command((const char *[]){"show", path, "--format", "tikz", "--style", "paper", NULL});
    fuzz_command((const char *[]){"explain", path, NULL});
    fuzz_command((const char *[]){"explain", path, "--format", "latex", NULL});
    return 0;
}
