#include "cli/command.h"

#include "cli/report.h"
#include "core/cluster.h"
#include "core/memory.h"
#include "core/suggest.h"
#include "core/team.h"
#include "io/file.h"
#include "runner/progress.h"

#include <string.h>

enum { LEAST_MEMORY = 1 << 20 }; // as for --memory

const Command *const commands[] = {
    &command_search,    &command_game,    &command_run,    &command_opt,  &command_verify,
    &command_reproduce, &command_ceiling, &command_shrink, &command_show, &command_explain,
    &command_resume,    &command_algos,   &command_bench,  NULL};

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

static void fit_to_host(Options *options, bool threaded) {
    Team team = team_plan(threaded ? options->threads : 1);
    if (team.shortage && cluster_rank() == 0)
        progress_warn("using %d of %d threads: %s", team.threads, options->threads, team.shortage);
    options->threads = team.threads;
    options->memory = MIN(options->memory, MAX(team.memory, LEAST_MEMORY));
}

Status command_start(const Command *command, Options *options, Error *error) {
    if (command == &command_resume) // it comes back here with the whole of the run's options
        return command->run(options, error);
    fit_to_host(options, command_takes(command, "threads"));
    report_prepare(options);
    // A long run checks its own files, since its -o may name a folder.
    if (options->output && !command_takes(command, "checkpoint") &&
        !file_check_writable(options->output, error))
        return STATUS_BAD_INPUT;
    return command->run(options, error);
}
