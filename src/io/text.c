#include "io/text.h"

#include <stdlib.h>

static void give_up(void) {
    fputs("adversary: out of memory\n", stderr);
    exit(2);
}

void text_open(Text *text) {
    text->out = open_memstream(&text->data, &text->size);
    if (!text->out)
        give_up();
}

char *text_close(Text *text) {
    if (ferror(text->out) || fclose(text->out))
        give_up();
    return text->data;
}
