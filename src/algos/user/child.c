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

enum { READ_BYTES = 4096, GRACE_MILLISECONDS = 250 };

// The child gets a process group of its own. Ctrl-C then leaves it alive for the final replay, and
// whatever it starts can be stopped with it.
static int spawn(Child *child, int input, int output) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    sigset_t defaults;
    sigemptyset(&defaults);
    sigaddset(&defaults, SIGPIPE);
    sigaddset(&defaults, SIGXFSZ);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &defaults);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
    const char *arguments[] = {"sh", "-c", child->command, NULL};
    int cause =
        posix_spawn(&child->process, "/bin/sh", &actions, &attributes, (char **)arguments, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return cause;
}

static bool start(Child *child, Error *error) {
    int input[2] = {-1, -1}, output[2] = {-1, -1};
    bool piped = !pipe2(input, O_CLOEXEC) && !pipe2(output, O_CLOEXEC);
    int cause = piped ? spawn(child, input[0], output[1]) : errno;
    close(output[1]);
    if (cause) {
        close(input[0]);
        close(input[1]);
        close(output[0]);
        child->process = 0;
        return FAIL(error, "cannot start: %s", strerror(cause));
    }
    child->its_input = input[0];
    child->to = input[1];
    child->from = output[0];
    fcntl(child->to, F_SETFL, O_NONBLOCK);
    return true;
}

// Closes the child's input and gives it a moment to leave. Says how it ended; si_pid is 0 if it had
// to be killed.
static siginfo_t finish(Child *child) {
    close(child->to);
    close(child->its_input);
    siginfo_t end = {0};
    for (int waited = 0; waited < GRACE_MILLISECONDS; waited++) {
        // It is not reaped yet, so that its number cannot pass to another process before the kill.
        if (waitid(P_PID, child->process, &end, WEXITED | WNOHANG | WNOWAIT) || end.si_pid)
            break;
        usleep(1000);
    }
    kill(-child->process, SIGKILL);
    waitpid(child->process, NULL, 0);
    close(child->from);
    child->process = 0;
    return end;
}

void child_stop(Child *child) {
    if (child->process)
        finish(child);
    bytes_clear(&child->reply);
}

static bool report_end(Child *child, Error *error) {
    siginfo_t end = finish(child);
    int code = end.si_status;
    if (!end.si_pid)
        return FAIL(error, "closed its output without answering");
    if (end.si_code != CLD_EXITED || code > 128) { // a shell reports a signal as 128 + its number
        code -= end.si_code == CLD_EXITED ? 128 : 0;
        return FAIL(error, "crashed with signal %d (%s)", code, strsignal(code));
    }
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
    for (int slices = 0; slices < seconds * 10;) {
        ssize_t count =
            sent < line->size ? write(child->to, line->data + sent, line->size - sent) : 0;
        sent += MAX(count, 0);
        struct pollfd watch[] = {{child->from, POLLIN, 0}, {child->to, POLLOUT, 0}};
        slices += poll(watch, sent < line->size ? 2 : 1, 100) == 0;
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
    return FAIL(error,
                "gave no answer in %.3g s. It must end each answer with a newline and flush its "
                "output; if it is only slow, set ADVERSARY_EXEC_TIMEOUT to more seconds",
                seconds);
}

char *child_ask(Child *child, const Bytes *line, size_t limit, double seconds, Error *error) {
    bool answered =
        (child->process || start(child, error)) && exchange(child, line, limit, seconds, error);
    // A batch system sends its SIGTERM to every process of a job, and the last replay is still due.
    if (!answered && !child->process && stop_requested())
        answered = start(child, error) && exchange(child, line, limit, seconds, error);
    if (answered)
        return (char *)child->reply.data;
    child_stop(child);
    return NULL;
}
