#include "io/show/canvas/canvas.h"

#include <stdarg.h>
#include <string.h>

static double letter_width(char letter, double size) {
    return size * (strchr(" ,.:;/()iljtf", letter) ? 0.36 : strchr("mwMW=~", letter) ? 0.9 : 0.62);
}

double text_width(const char *text, double size) {
    double width = 0;
    for (; *text; text++)
        width += letter_width(*text, size);
    return width;
}

void canvas_line(const Canvas *canvas, Point from, Point to, Stroke stroke) {
    canvas->pen->path(canvas->out, (Point[]){from, to}, 2, stroke);
}

void canvas_text(const Canvas *canvas, Point at, Font font, double room, const char *format, ...) {
    char text[400];
    va_list arguments;
    va_start(arguments, format);
    size_t wanted = (size_t)vsnprintf(text, sizeof text - 3, format, arguments);
    va_end(arguments);
    size_t length = strlen(text);
    double width = text_width(text, font.size);
    if (width > room || wanted > length) {
        // The cut must not fall inside a character of several bytes.
        do
            width -= length ? letter_width(text[--length], font.size) : 0;
        while (length && (width + font.size > room || (text[length] & 0xc0) == 0x80));
        memcpy(text + length, "...", sizeof "...");
    }
    canvas->pen->text(canvas->out, at, font, text);
}

void print_as_markup(FILE *out, const char *text) {
    for (; *text; text++) {
        if (strchr("<>&\"'", *text))
            fprintf(out, "&#%d;", *text);
        else
            fputc((unsigned char)*text < ' ' ? ' ' : *text, out);
    }
}
