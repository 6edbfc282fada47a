// Numbers and algorithm names. A number must read back from its own text.
#include "support.h"

#include "core/limits.h"
#include "core/spec.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = strndup((const char *)data, size);
    Error error;
    mpq_t number, again;
    mpq_inits(number, again, NULL);
    if (rational_parse(number, text, &error)) {
        char *written = rational_text(number);
        if (strlen(written) <= MAX_DIGITS &&
            !(rational_parse(again, written, &error) && mpq_equal(number, again)))
            abort();
        free(written);
    }
    mpq_clears(number, again, NULL);

    Spec spec = {0};
    if (spec_parse(&spec, text, &error))
        free(spec_text(&spec));
    spec_clear(&spec);
    free(text);
    return 0;
}
