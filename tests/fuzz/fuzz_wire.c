// A reply from Python, which a script can disturb. Whatever is accepted must compile to steps.
#include "support.h"

#include "algos/user/python/wire.h"
#include "algos/user/script/steps.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = size > 0 ? fuzz_text(data + 1, size - 1) : NULL;
    if (!text)
        return 0;
    Call call = {.exact = data[0] & 1, .traced = data[0] & 2, .whole = data[0] & 4, .jobs = 2};
    Problem problem = {.machines = 3};
    Path path = {0};
    Steps steps = {0};
    size_t mark = amount_mark();
    path_begin(&path, call.exact, call.traced ? 6 : 0);
    if (wire_read_path(&(Wire){text, false}, &call, &problem, &path))
        steps_compile(&steps, &path, data[0] & 8);
    amount_release(mark);
    steps_clear(&steps);
    path_clear(&path);
    free(text);
    return 0;
}
