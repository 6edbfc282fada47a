#include "runner/signals.h"

#include "core/budget.h"

#include <math.h>
#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>
#include <sys/time.h>
#include <unistd.h>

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

static void on_alarm(int number) {
    static const char message[] =
        "adversary: the time ran out before there was a result; allow more --time\n";
    (void)!write(STDERR_FILENO, message, sizeof message - 1);
    _exit(3);
}

void signals_end_at(double moment) {
    double wait = moment > 0 ? fmax(moment - clock_seconds(), 1e-3) : 0;
    struct itimerval timer = {.it_value = {(time_t)wait, (suseconds_t)(fmod(wait, 1) * 1e6)}};
    if (moment > 0)
        signal(SIGALRM, on_alarm);
    setitimer(ITIMER_REAL, &timer, NULL);
}
