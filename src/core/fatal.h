// Failures that cannot be passed up, in our code or a library's. Each ends with a message and
// status 2, since status 1 is a mathematical no.
#pragma once

// From any thread.
_Noreturn void fatal(const char *format, ...) __attribute__((format(printf, 1, 2)));

// Between these two a temporary file has a name, so another thread's fatal() waits.
void fatal_postpone(void);
void fatal_allow(void);

// Until fatal_expect_exit, any call of exit() is a library's failure, and ends with status 2.
void fatal_catch_exit(void);
void fatal_expect_exit(void);

// For the main thread, whose stack grows on demand and so can meet a limit on memory.
void fatal_catch_full_stack(void);
