// Preloaded into the program, this makes things fail as the environment says:
//   FAULT_FIRST, FAULT_LAST  the allocations with these numbers, and those between
//   FAULT_SIMPLEX            every so-manyth run of the simplex method, with an error of GLPK's own
//   FAULT_THREADS            the start of each thread after so many
// With FAULT_COUNT it prints how many allocations there were.
#include <dlfcn.h>
#include <errno.h>
#include <glpk.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

// NOLINTBEGIN(bugprone-reserved-identifier, readability-inconsistent-declaration-parameter-name)
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);

static atomic_long allocations;

static long setting(const char *name) {
    const char *text = getenv(name);
    return text ? strtol(text, NULL, 10) : 0;
}

// The programs that this one starts are left alone.
__attribute__((constructor)) static void begin(void) {
    unsetenv("LD_PRELOAD");
}

__attribute__((destructor)) static void end(void) {
    if (setting("FAULT_COUNT"))
        fprintf(stderr, "%ld allocations\n", (long)allocations);
}

static bool refused(void) {
    static long first, last;
    long number = ++allocations;
    if (number == 1) {
        first = setting("FAULT_FIRST");
        last = setting("FAULT_LAST");
    }
    if (number < first || number > last)
        return false;
    errno = ENOMEM;
    return true;
}

void *malloc(size_t size) {
    return refused() ? NULL : __libc_malloc(size);
}

void *calloc(size_t count, size_t size) {
    return refused() ? NULL : __libc_calloc(count, size);
}

void *realloc(void *block, size_t size) {
    return refused() ? NULL : __libc_realloc(block, size);
}

int glp_simplex(glp_prob *program, const glp_smcp *settings) {
    static atomic_long runs;
    long period = setting("FAULT_SIMPLEX");
    if (period && ++runs % period == 0)
        glp_assert(period == 0);
    return ((__typeof__(glp_simplex) *)dlsym(RTLD_NEXT, "glp_simplex"))(program, settings);
}

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*work)(void *),
                   void *context) {
    static atomic_long started;
    if (getenv("FAULT_THREADS") && ++started > setting("FAULT_THREADS"))
        return EAGAIN;
    return ((__typeof__(pthread_create) *)dlsym(RTLD_NEXT, "pthread_create"))(thread, attributes,
                                                                              work, context);
}
// NOLINTEND(bugprone-reserved-identifier, readability-inconsistent-declaration-parameter-name)
