#include "core/fatal.h"

#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { STATUS = 2, HANDLER_STACK_BYTES = 1 << 16, DEEPEST_STACK_BYTES = 64 << 20 };

static pthread_mutex_t ending = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
static bool exit_expected;
static uintptr_t stack_top;

void fatal_postpone(void) {
    pthread_mutex_lock(&ending);
}

void fatal_allow(void) {
    pthread_mutex_unlock(&ending);
}

// Standard output is not flushed: what it holds is part of an answer at best.
void fatal(const char *format, ...) {
    fatal_postpone(); // the first thread to fail is the only one to speak
    char message[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    fprintf(stderr, "adversary: %s\n", message);
    _Exit(STATUS);
}

static void check_exit(void) {
    if (!exit_expected)
        fatal("a library could not go on; allow more memory, or try fewer --threads");
}

void fatal_catch_exit(void) {
    atexit(check_exit);
}

void fatal_expect_exit(void) {
    exit_expected = true;
}

// Any other fault is a bug. It strikes again on return, and leaves its core dump.
static void on_fault(int number, siginfo_t *fault, void *context) {
    static const char message[] =
        "adversary: out of memory for the stack; raise ulimit -s or -v, or lower --memory\n";
    if (fault->si_code <= 0) { // sent by kill
        raise(number);
    } else if (stack_top - (uintptr_t)fault->si_addr < DEEPEST_STACK_BYTES) {
        (void)!write(STDERR_FILENO, message, sizeof message - 1);
        _Exit(STATUS);
    }
}

void fatal_catch_full_stack(void) {
    static char handler_stack[HANDLER_STACK_BYTES];
    struct sigaction action;
    if (sigaction(SIGSEGV, NULL, &action) || action.sa_handler != SIG_DFL) // a sanitizer's
        return;
    stack_top = (uintptr_t)__builtin_frame_address(0);
    sigaltstack(&(stack_t){.ss_sp = handler_stack, .ss_size = sizeof handler_stack}, NULL);
    action.sa_sigaction = on_fault;
    action.sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESETHAND;
    sigaction(SIGSEGV, &action, NULL);
}
