// The commands. Each lives in a file of its own under cli/commands.
#pragma once

#include "runner/options.h"

typedef enum {
    STATUS_DONE = 0,       // done, reached or verified
    STATUS_NO = 1,         // rejected, or no bound on this grid
    STATUS_BAD_INPUT = 2,  // main prints the error's message
    STATUS_UNFINISHED = 3, // the budget ended first
} Status;

typedef struct {
    const char *name;
    const char *usage;                 // what follows the name
    const char *summary;               // one line
    const char *details;               // a paragraph for --help and the man page
    const char *flags;                 // the long flags that it takes, separated by spaces
    const char *examples;              // one command a line
    int least_operands, most_operands; // without the config; a negative most is no limit
    bool takes_config;                 // as its only operand
    Status (*run)(const Options *options, Error *error);
} Command;

extern const Command command_search, command_game, command_run, command_opt, command_verify,
    command_reproduce, command_ceiling, command_shrink, command_show, command_explain,
    command_resume, command_algos, command_bench;

extern const Command *const commands[]; // ends with null

// Null, with a suggestion, if there is none.
const Command *command_find(const char *name, Error *error);

bool command_takes(const Command *command, const char *flag);

// Runs it with no more threads and memory than the process may have, if its -o can be written.
Status command_start(const Command *command, Options *options, Error *error);
