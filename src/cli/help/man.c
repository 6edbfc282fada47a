// The man page, in roff.
#include "cli/help/help.h"

#include "cli/options/flags.h"

// Writes text as it is, and ends its last line.
static void print_roff(FILE *out, const char *text) {
    bool line_start = true;
    for (; *text; line_start = *text++ == '\n') {
        if (line_start && *text == '.')
            fputs("\\&", out);
        if (*text == '\\')
            fputs("\\e", out);
        else if (*text == '-')
            fputs("\\-", out);
        else if (*text == '\'')
            fputs("\\(aq", out);
        else
            fputc(*text, out);
    }
    if (!line_start)
        fputc('\n', out);
}

static void print_command(FILE *out, const Command *command) {
    fprintf(out, ".SS adversary %s ", command->name);
    print_roff(out, *command->usage ? command->usage : "\n");
    print_roff(out, command->details);
    fputs(".PP\nFlags:\n", out);
    for (const Flag *flag = flag_table; flag->name; flag++) {
        if (command_takes(command, flag->name)) {
            fputs(".B \\-\\-", out);
            print_roff(out, flag->name);
        }
    }
    fputs(".PP\n.RS\n.EX\n", out);
    print_roff(out, command->examples);
    fputs(".EE\n.RE\n", out);
}

static void print_flag(FILE *out, const Flag *flag) {
    char heading[80];
    fputs(".TP\n.B ", out);
    if (flag->letter)
        fprintf(out, "\\-%c, ", flag->letter);
    snprintf(heading, sizeof heading, "--%s%s%s", flag->name, flag->value ? " " : "",
             flag->value ? flag->value : "");
    print_roff(out, heading);
    print_roff(out, flag->help);
}

void help_print_man_page(FILE *out) {
    fputs(".TH ADVERSARY 1 \"\" \"adversary " ADVERSARY_VERSION "\" \"User Commands\"\n.nh\n.ad l\n"
          ".SH NAME\nadversary \\- " HELP_TAGLINE "\n"
          ".SH SYNOPSIS\n.B adversary\n.I COMMAND\n.RI [ FLAGS ]\n.SH DESCRIPTION\n",
          out);
    print_roff(out, "adversary finds inputs on which an online scheduling algorithm does badly, "
                    "and strategies that beat every algorithm. A reported ratio is a proof: it has "
                    "been replayed in exact arithmetic and carries an offline schedule.");
    fputs(".PP\n", out);
    print_roff(out, HELP_NUMBERS);
    fputs(".SH COMMANDS\n", out);
    for (const Command *const *command = commands; *command; command++)
        print_command(out, *command);
    fputs(".SH FLAGS\n", out);
    for (const Flag *flag = flag_table; flag->name; flag++)
        print_flag(out, flag);
    fputs(".SH EXIT STATUS\n", out);
    print_roff(out, HELP_STATUSES);
    fputs(".SH ENVIRONMENT\n.TP\n.B OMP_NUM_THREADS\nThe default number of threads.\n"
          ".TP\n.B ADVERSARY_EXEC_TIMEOUT\nThe seconds that an exec: program may take to answer.\n",
          out);
    fputs(".SH FILES\nThe manual is in\n.I share/doc/adversary\n"
          "and the configs, examples and JSON Schema are in\n.IR share/adversary ,\n"
          "both under the prefix of the installation.\n",
          out);
}
