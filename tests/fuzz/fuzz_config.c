// The config reader alone. Any text in quotes must come back whole.
#include "support.h"

#include "core/memory.h"
#include "io/config.h"

#include <string.h>

// The context is the value that is expected, or null for any.
static bool take(void *context, const ConfigEntry *entry, Error *error) {
    if (strchr(entry->key, '\n') || (context && strcmp(entry->value, context) != 0))
        abort();
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = fuzz_text(data, size);
    if (!text)
        return 0;
    Error error = {0};
    if (!config_parse("input", text, take, NULL, &error) && !error.message[0])
        abort();
    text[strcspn(text, "\"\n")] = '\0';
    char *line = format_text("[search] output = \"%s\" # remark", text);
    if (!config_parse("input", line, take, text, &error))
        abort();
    free(line);
    free(text);
    return 0;
}
