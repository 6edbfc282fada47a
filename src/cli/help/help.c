#include "cli/help/help.h"

#include "cli/options/flags.h"

#include <string.h>

enum { WIDTH = 80, FLAG_COLUMN = 26 };

// Continues a line that has reached `column`, and indents the following ones alike.
static void print_wrapped(FILE *out, int column, const char *text) {
    for (int at = column; *text;) {
        int length = (int)strcspn(text, " \n");
        if (at > column && at + 1 + length > WIDTH)
            at = fprintf(out, "\n%*s", column, "") - 1;
        at += fprintf(out, "%s%.*s", at > column ? " " : "", length, text);
        text += length + strspn(text + length, " \n");
    }
    fputc('\n', out);
}

void help_print_overview(FILE *out) {
    fputs("adversary: " HELP_TAGLINE "\n\nUsage: adversary COMMAND [FLAGS]\n\nCommands:\n", out);
    for (const Command *const *command = commands; *command; command++)
        print_wrapped(out, fprintf(out, "  %-11s", (*command)->name), (*command)->summary);
    fputs("\nExamples:\n"
          "  adversary search --algo kpt:alpha=1.75 -m 4 --target 7/4 -o kpt.json\n"
          "  adversary verify kpt.json\n"
          "  adversary show kpt.json -o kpt.html\n\n",
          out);
    print_wrapped(out, 0, HELP_NUMBERS);
    fputc('\n', out);
    print_wrapped(out, 0, "Exit status: " HELP_STATUSES);
    fputs("\n'adversary COMMAND --help' gives a command's flags and examples.\n", out);
}

static void print_flag(FILE *out, const Flag *flag) {
    int column = flag->letter ? fprintf(out, "  -%c, ", flag->letter) : fprintf(out, "  ");
    column += fprintf(out, "--%s %s", flag->name, flag->value ? flag->value : "");
    fprintf(out, "%*s", FLAG_COLUMN - column, "");
    print_wrapped(out, FLAG_COLUMN, flag->help);
}

void help_print_command(FILE *out, const Command *command) {
    fprintf(out, "Usage: adversary %s %s\n\n", command->name, command->usage);
    print_wrapped(out, 0, command->details);
    fputs("\nFlags:\n", out);
    for (const Flag *flag = flag_table; flag->name; flag++)
        if (command_takes(command, flag->name))
            print_flag(out, flag);
    fputs("\nExamples:\n", out);
    for (const char *line = command->examples; *line;) {
        int length = (int)strcspn(line, "\n");
        fprintf(out, "  %.*s\n", length, line);
        line += length + (line[length] == '\n');
    }
}

bool help_print_topic(FILE *out, const char *topic, Error *error) {
    if (!topic || topic[0] == '-') {
        help_print_overview(out);
    } else if (!strcmp(topic, "man")) {
        help_print_man_page(out);
    } else if (!strcmp(topic, "completion")) {
        help_print_completion(out);
    } else {
        const Command *command = command_find(topic, error);
        if (!command)
            return false;
        help_print_command(out, command);
    }
    return true;
}
