// Configs, command lines and the value of every flag. They are parsed, and nothing is run.
#include "support.h"

#include "core/memory.h"

#include <string.h>

static void parse(int count, const char *const *words) {
    Options options;
    Error error;
    options_parse(&options, count, (char *const *)words, &error);
    options_clear(&options);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    parse(2, (const char *[]){size % 2 ? "search" : "game", fuzz_file(data, size)});

    // `run` takes no config, so no word is opened as a file.
    char *text = fuzz_text(data, size), *rest = text;
    const char *words[32] = {"run"};
    int count = 1;
    while (rest && count < (int)LENGTH(words))
        words[count++] = strsep(&rest, " \n");
    parse(count, words);
    free(text);
    return 0;
}
