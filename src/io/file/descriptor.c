#include "io/file/descriptor.h"

#include "core/budget.h"
#include "core/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// A signal may land on any thread, so a wait is cut into naps. After a stop, a reader that is there
// gets longer than one that is not, since the last result is still to be delivered.
enum { NAP_MILLISECONDS = 10, NAPS_AFTER_STOP = 50, NAPS_FOR_A_SLOW_READER = 300 };

static bool keep_waiting(int *naps_left) {
    errno = EINTR;
    return !stop_requested() || (*naps_left)-- > 0;
}

static bool wait_for(int file, short event, int naps_left) {
    for (;;) {
        int ready = poll(&(struct pollfd){file, event, 0}, 1, NAP_MILLISECONDS);
        if (ready > 0)
            return true;
        if ((ready < 0 && errno != EINTR) || !keep_waiting(&naps_left))
            return false;
    }
}

int descriptor_open(const char *path, int flags) {
    struct stat status;
    bool is_pipe = !stat(path, &status) && S_ISFIFO(status.st_mode);
    flags |= O_CLOEXEC | O_NOCTTY | (is_pipe ? O_NONBLOCK : 0);
    int file, naps_left = NAPS_AFTER_STOP;
    while ((file = open(path, flags, 0666)) < 0 && is_pipe && errno == ENXIO && // no reader yet
           keep_waiting(&naps_left))
        usleep(NAP_MILLISECONDS * 1000);
    return file;
}

ssize_t descriptor_read(int file, void *data, size_t size) {
    while (wait_for(file, POLLIN, NAPS_AFTER_STOP)) {
        ssize_t count = read(file, data, size);
        if (count >= 0 || (errno != EAGAIN && errno != EINTR))
            return count;
    }
    return -1;
}

bool descriptor_write(int file, const void *data, size_t size) {
    struct stat status;
    // A pipe that polls as ready takes this much without blocking.
    size_t piece = !fstat(file, &status) && S_ISREG(status.st_mode) ? size : PIPE_BUF;
    for (size_t done = 0; done < size;) {
        if (!wait_for(file, POLLOUT, NAPS_FOR_A_SLOW_READER))
            return false;
        ssize_t count = write(file, (const char *)data + done, MIN(piece, size - done));
        if (count < 0 && errno != EAGAIN && errno != EINTR)
            return false;
        done += (size_t)MAX(count, 0);
    }
    return true;
}

const char *descriptor_failure(void) {
    return errno == EINTR ? "a signal ended the wait for its other end" : strerror(errno);
}
