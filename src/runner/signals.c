#include "runner/signals.h"

#include "core/budget.h"

#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>

// A second Ctrl-C ends the process at once, but not within a second of the first: timeout(1) and
// some shells deliver one signal twice.
static void on_signal(int number) {
    static atomic_long first; // milliseconds
    long now = (long)(clock_seconds() * 1000), earlier = 0;
    request_stop();
    if (!atomic_compare_exchange_strong(&first, &earlier, now) && number == SIGINT &&
        now - earlier > 1000) {
        signal(SIGINT, SIG_DFL);
        raise(SIGINT);
    }
}

void signals_catch(void) {
    struct sigaction stop = {.sa_handler = on_signal, .sa_flags = SA_RESTART}, hangup;
    sigemptyset(&stop.sa_mask);
    sigaction(SIGINT, &stop, NULL);
    sigaction(SIGTERM, &stop, NULL);
    sigaction(SIGUSR1, &stop, NULL); // the one that mpirun passes on without a SIGKILL to follow
    sigaction(SIGHUP, NULL, &hangup);
    if (hangup.sa_handler != SIG_IGN) // as nohup leaves it
        sigaction(SIGHUP, &stop, NULL);
    signal(SIGPIPE, SIG_IGN);
}
