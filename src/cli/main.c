// Finds the command, parses its options, runs it, and turns its failure into a message.
#include "cli/command.h"
#include "cli/help/help.h"
#include "cli/options/parse.h"
#include "core/budget.h"
#include "core/cluster.h"
#include "core/fatal.h"
#include "core/memory.h"
#include "runner/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

// The long runs keep their own time, and always have something to report. `bench` times its parts.
static Status run_in_time(const Command *command, Options *options, Error *error) {
    double deadline =
        command == &command_bench || command == &command_resume ? 0 : options_deadline(options, 0);
    set_cutoff(options_cutoff(options, deadline));
    if (deadline > 0 && !command_takes(command, "checkpoint"))
        signals_end_at(options_last_moment(options));
    Status status = command_start(command, options, error);
    signals_end_at(0);
    if (status != STATUS_BAD_INPUT || !strstr(error->message, TIME_RAN_OUT))
        return status;
    fputs("adversary: " TIME_RAN_OUT " before there was a result; allow more --time\n", stderr);
    return STATUS_UNFINISHED;
}

static Status run_command(int argc, char *const *argv, Error *error) {
    Options options;
    Status status = STATUS_BAD_INPUT;
    if (options_parse(&options, argc, argv, error)) {
        const Command *command = command_find(argv[0], error);
        // Under mpirun the long runs share out their work, and the rest would only repeat it.
        bool takes_part = cluster_rank() == 0 || command_takes(command, "checkpoint-every");
        if (options.help)
            help_print_command(stdout, command);
        status = takes_part && !options.help ? run_in_time(command, &options, error) : STATUS_DONE;
    }
    options_clear(&options);
    return status;
}

static Status dispatch(int argc, char *const *argv, Error *error) {
    if (argc == 0) {
        help_print_overview(stderr);
        return STATUS_BAD_INPUT;
    }
    if (!strcmp(argv[0], "--version") || !strcmp(argv[0], "-V") || !strcmp(argv[0], "version")) {
        puts("adversary " ADVERSARY_VERSION);
        return STATUS_DONE;
    }
    if (!strcmp(argv[0], "--help") || !strcmp(argv[0], "-h") || !strcmp(argv[0], "help"))
        return help_print_topic(stdout, argv[1], error) ? STATUS_DONE : STATUS_BAD_INPUT;
    return run_command(argc, argv, error);
}

// Or the next file to be opened would take its number, and get what is printed. Using one still
// fails.
static void plug_closed_streams(void) {
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0)
            open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

// OpenMP may call exit(1) as it is loaded, which is before any constructor of ours.
__attribute__((section(".preinit_array"),
               used)) static void (*const at_load)(void) = fatal_catch_exit;

int main(int argc, char **argv) {
    fatal_catch_full_stack();
    memory_serve_libraries();
    plug_closed_streams();
    signal(SIGXFSZ, SIG_IGN); // a limit on file size fails the write, like a full disk
    cluster_start();
    FILE *out = stdout; // before report_prepare can change it
    Error error = {0};
    Status status = dispatch(argc - 1, argv + 1, &error);
    errno = 0;
    if ((fflush(out) || ferror(out)) && status != STATUS_BAD_INPUT) {
        error_set(&error, "cannot write to standard output: %s", strerror(errno ? errno : EIO));
        status = STATUS_BAD_INPUT;
    }
    if (status == STATUS_BAD_INPUT && error.message[0])
        fprintf(stderr, "adversary: %s\n", error.message);
    cluster_finish();
    fatal_expect_exit();
    return (int)status;
}
