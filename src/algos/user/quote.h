// Text from a user's algorithm, made fit for a message.
#pragma once

// Control characters could drive the terminal.
static inline void make_printable(char *text) {
    for (; *text; text++)
        if ((unsigned char)*text < ' ' || *text == '\x7f')
            *text = ' ';
}
