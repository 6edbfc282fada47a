#include "cli/command.h"

#include "core/suggest.h"

#include <string.h>

const Command *const commands[] = {&command_search,
                                   &command_game,
                                   &command_run,
                                   &command_opt,
                                   &command_verify,
                                   &command_reproduce,
                                   &command_ceiling,
                                   &command_shrink,
                                   &command_show,
                                   &command_resume,
                                   &command_algos,
                                   &command_bench,
                                   NULL};

const Command *command_find(const char *name, Error *error) {
    Suggestion suggestion = {.typed = name};
    for (const Command *const *command = commands; *command; command++) {
        if (!strcmp((*command)->name, name))
            return *command;
        suggestion_offer(&suggestion, (*command)->name);
    }
    error_set(error, "unknown command '%s'.%s 'adversary --help' lists the commands.", name,
              suggestion_text(&suggestion));
    return NULL;
}

bool command_takes(const Command *command, const char *flag) {
    size_t length = strlen(flag);
    for (const char *at = command->flags; *at;) {
        at += strspn(at, " ");
        size_t word = strcspn(at, " ");
        if (word == length && !strncmp(at, flag, length))
            return true;
        at += word;
    }
    return !strcmp(flag, "help");
}
