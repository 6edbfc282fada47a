#include "core/text.h"

#include "core/memory.h"

#include <string.h>

static ssize_t append(void *owner, const char *block, size_t size) {
    Text *text = owner;
    text->data = reserve(text->data, &text->capacity, text->size + size + 1, 1);
    memcpy(text->data + text->size, block, size);
    text->size += size;
    text->data[text->size] = '\0';
    return (ssize_t)size;
}

// Not open_memstream, which drops text in silence when it cannot grow.
void text_open(Text *text) {
    *text = (Text){.data = copy_text("")};
    text->out = fopencookie(text, "w", (cookie_io_functions_t){.write = append});
    if (!text->out)
        out_of_memory();
    setvbuf(text->out, text->buffer, _IOFBF, sizeof text->buffer);
}

char *text_close(Text *text) {
    if (ferror(text->out) || fclose(text->out))
        out_of_memory();
    return text->data;
}
