// The completion script for bash.
#include "cli/help/help.h"

#include "algos/catalogue.h"
#include "cli/options/flags.h"

#include <string.h>

static void print_value_case(FILE *out, const Flag *flag) {
    fprintf(out, "    --%s", flag->name);
    if (flag->letter)
        fprintf(out, " | -%c", flag->letter);
    fprintf(out, ") words='%s", flag->words ? flag->words : "");
    bool is_algorithm = !strcmp(flag->value, "ALGORITHM");
    for (const AlgorithmType *const *type = algorithm_types; is_algorithm && *type; type++)
        fprintf(out, "%s ", (*type)->name);
    bool is_path = is_algorithm || !strcmp(flag->value, "FILE") || !strcmp(flag->value, "DIR");
    fprintf(out, "'%s ;;\n", is_path ? "" : " paths=");
}

static void print_flags_case(FILE *out, const Command *command) {
    fprintf(out, "        %s:-*) words='", command->name);
    for (const Flag *flag = flag_table; flag->name; flag++)
        if (command_takes(command, flag->name))
            fprintf(out, "--%s ", flag->name);
    fputs("' ;;\n", out);
}

void help_print_completion(FILE *out) {
    fputs("# shellcheck shell=bash\n"
          "_adversary() {\n"
          "    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}\n"
          "    local words='' paths=yes\n"
          "    [[ $word == = ]] && word=''\n"
          "    [[ $before == = ]] && before=${COMP_WORDS[COMP_CWORD - 2]}\n"
          "    ((COMP_CWORD == 1)) && before=help\n"
          "    case $before in\n"
          "    help) words='",
          out);
    for (const Command *const *command = commands; *command; command++)
        fprintf(out, "%s ", (*command)->name);
    fputs("help --help --version' paths= ;;\n", out);
    for (const Flag *flag = flag_table; flag->name; flag++)
        if (flag->value)
            print_value_case(out, flag);
    fputs("    *)\n        case ${COMP_WORDS[1]}:$word in\n", out);
    for (const Command *const *command = commands; *command; command++)
        print_flags_case(out, *command);
    fputs("        esac ;;\n"
          "    esac\n"
          "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$word\")\n"
          "    [[ -z $paths ]] || compopt -o default 2>/dev/null || true\n"
          "}\n"
          "complete -F _adversary adversary\n",
          out);
}
