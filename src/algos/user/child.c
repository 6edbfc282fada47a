#include "algos/user/child.h"

#include "core/budget.h"
#include "core/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { READ_BYTES = 1 << 16, GRACE_MILLISECONDS = 250, SLICES_A_SECOND = 20 };
enum { DEFAULT_SECONDS = 10, MOST_SECONDS = 100000000 };

// The child lives in a process group apart, so that Ctrl-C leaves it alive for the final replay.
// The group is led by a guard, which kills it when this process lets go of a pipe, even by dying: a
// child in an endless loop is not left behind.
#define GUARD "read -r line; kill -KILL 0"

// A `group` of 0 starts a new one. Returns an error number.
static int spawn(pid_t *process, const char *command, pid_t group, int input, int output) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    int cause = posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    if (!cause)
        cause = posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    sigset_t defaults;
    sigemptyset(&defaults);
    sigaddset(&defaults, SIGPIPE);
    sigaddset(&defaults, SIGXFSZ);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &defaults);
    posix_spawnattr_setpgroup(&attributes, group);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
    const char *arguments[] = {"sh", "-c", command, NULL};
    if (!cause)
        cause = posix_spawn(process, "/bin/sh", &actions, &attributes, (char **)arguments, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return cause;
}

// Closes the child's input and gives it a moment to leave. False if it had to be killed.
static bool finish(Child *child, int *status) {
    close(child->to);
    close(child->its_input);
    bool left = !child->process;
    for (int waited = 0; !left && waited < GRACE_MILLISECONDS && !past_cutoff(); waited++) {
        usleep(1000);
        left = waitpid(child->process, status, WNOHANG) != 0;
    }
    if (child->guard) {
        kill(-child->guard, SIGKILL);
        waitpid(child->guard, NULL, 0);
    }
    if (!left) {
        kill(child->process, SIGKILL); // it may have left the group
        waitpid(child->process, NULL, 0);
    }
    close(child->from);
    close(child->lifeline);
    child->process = child->guard = 0;
    return left;
}

static bool start(Child *child, Error *error) {
    int input[2] = {-1, -1}, output[2] = {-1, -1}, life[2] = {-1, -1};
    bool piped = !pipe2(input, O_CLOEXEC) && !pipe2(output, O_CLOEXEC) && !pipe2(life, O_CLOEXEC);
    int cause = piped ? spawn(&child->guard, GUARD, 0, life[0], STDERR_FILENO) : errno;
    if (!cause)
        cause = spawn(&child->process, child->command, child->guard, input[0], output[1]);
    close(output[1]);
    close(life[0]);
    child->its_input = input[0];
    child->to = input[1];
    child->from = output[0];
    child->lifeline = life[1];
    if (cause) {
        finish(child, NULL);
        return FAIL(error, "cannot start: %s", strerror(cause));
    }
    fcntl(child->to, F_SETFL, O_NONBLOCK);
    return true;
}

void child_stop(Child *child) {
    if (child->process)
        finish(child, NULL);
    bytes_clear(&child->reply);
}

static bool report_end(Child *child, Error *error) {
    int status = 0;
    if (!finish(child, &status))
        return FAIL(error, "closed its output without answering");
    int code = WEXITSTATUS(status);
    int fatal = WIFSIGNALED(status) ? WTERMSIG(status) : code - 128; // as a shell reports one
    if (fatal > 0 && fatal < NSIG)
        return FAIL(error, "crashed with signal %d (%s)", fatal, strsignal(fatal));
    if (code == 126 || code == 127)
        return FAIL(error, "could not be run (status %d); check its name and permissions", code);
    return FAIL(error, "exited with status %d before answering%s", code,
                code ? "" : "; it must go on reading lines until its input ends");
}

// Reads while it writes, since a child may start to answer before it has read a long line.
static bool exchange(Child *child, const Bytes *line, size_t limit, double seconds, Error *error) {
    Bytes *reply = &child->reply;
    reply->size = 0;
    size_t sent = 0;
    // The wait is counted in slices, so that a run which was suspended does not blame the child.
    for (int slices = 0; slices < seconds * SLICES_A_SECOND;) {
        if (!check_in_time(error))
            return false;
        ssize_t count =
            sent < line->size ? write(child->to, line->data + sent, line->size - sent) : 0;
        sent += MAX(count, 0);
        struct pollfd watch[] = {{child->from, POLLIN, 0}, {child->to, POLLOUT, 0}};
        slices += poll(watch, sent < line->size ? 2 : 1, 1000 / SLICES_A_SECOND) == 0;
        if (!watch[0].revents)
            continue;
        reply->data = reserve(reply->data, &reply->capacity, reply->size + READ_BYTES, 1);
        uint8_t *fresh = reply->data + reply->size;
        count = read(child->from, fresh, READ_BYTES);
        if (count <= 0)
            return report_end(child, error);
        reply->size += count;
        if (fresh[count - 1] == '\n') {
            fresh[count - 1] = '\0';
            return true;
        }
        if (reply->size > limit)
            return FAIL(error, "wrote more than %zu bytes, too many for an answer", limit);
    }
    child->timed_out = true;
    return FAIL(error, "gave no answer in %.3g s (ADVERSARY_EXEC_TIMEOUT allows more)", seconds);
}

bool child_patience(double *seconds, Error *error) {
    const char *text = getenv("ADVERSARY_EXEC_TIMEOUT");
    char *end = NULL;
    *seconds = text ? strtod(text, &end) : DEFAULT_SECONDS;
    return !text || (!*end && *seconds > 0 && *seconds < MOST_SECONDS) ||
           FAIL(error, "ADVERSARY_EXEC_TIMEOUT is '%.40s'; set it to a number of seconds", text);
}

char *child_ask(Child *child, const Bytes *line, size_t limit, double seconds, Error *error) {
    child->timed_out = false;
    if (!check_in_time(error))
        return NULL;
    if ((child->process || start(child, error)) && exchange(child, line, limit, seconds, error))
        return (char *)child->reply.data;
    child_stop(child);
    return NULL;
}
