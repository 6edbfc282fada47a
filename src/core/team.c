#include "core/team.h"

#include "core/cluster.h"
#include "core/host.h"
#include "core/memory.h"

#include <ctype.h>
#include <malloc.h>
#include <pthread.h>
#include <string.h>

enum {
    STACK_BYTES = 8 << 20, // what the deepest recursions are sized for
    LEAST_STACK_BYTES = 2 << 20,
    HEAP_BYTES = 64 << 20, // the addresses that malloc sets aside for each heap after the first
    STACKS_DIVISOR = 4,    // of the room under a limit, stacks get a quarter and heaps an eighth
    HEAPS_DIVISOR = 8,
};

// As OpenMP reads it: a number, in K unless B, M or G follows. 0 if it is not that.
static size_t stack_setting(const char *name) {
    static const char units[] = "bkmg";
    char *text = getenv(name);
    if (!text)
        return 0;
    size_t count = strtoull(text, &text, 10);
    text += strspn(text, " \t");
    const char *unit = strchr(units, *text ? tolower((unsigned char)*text++) : 'k');
    if (!unit || text[strspn(text, " \t")])
        return 0;
    int shift = 10 * (int)(unit - units);
    return count > SIZE_MAX >> shift ? 0 : count << shift;
}

static void *wait_at(void *gate) {
    pthread_mutex_lock(gate);
    pthread_mutex_unlock(gate);
    return NULL;
}

// How many threads can live at once, this one included.
static int try_threads(int wanted, const pthread_attr_t *attributes) {
    pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;
    pthread_t *threads = NEW(pthread_t, wanted);
    int count = 1;
    pthread_mutex_lock(&gate);
    while (count < wanted && !pthread_create(&threads[count], attributes, wait_at, &gate))
        count++;
    pthread_mutex_unlock(&gate);
    for (int i = 1; i < count; i++)
        pthread_join(threads[i], NULL);
    free(threads);
    return count;
}

size_t team_stack_bytes(void) {
    static _Thread_local size_t bytes;
    pthread_attr_t attributes;
    if (bytes == 0 && pthread_getattr_np(pthread_self(), &attributes) == 0) {
        pthread_attr_getstacksize(&attributes, &bytes);
        pthread_attr_destroy(&attributes);
    }
    return bytes;
}

static void cut_to(Team *team, size_t most, const char *shortage) {
    if ((size_t)team->threads > most)
        *team = (Team){.threads = (int)most, .shortage = shortage};
}

Team team_plan(int wanted) {
    Team team = {.threads = wanted};
    size_t room = host_room(), stack = stack_setting("OMP_STACKSIZE");
    stack = stack ? stack : stack_setting("GOMP_STACKSIZE");
    stack = stack ? stack : STACK_BYTES;
    if (!cluster_allows_threads())
        cut_to(&team, 1, "this MPI library allows no more");
    if (stack < LEAST_STACK_BYTES)
        cut_to(&team, 1, "OMP_STACKSIZE is under 2M");
    cut_to(&team, 1 + room / STACKS_DIVISOR / stack, "the limit on memory holds no more stacks");
    if (team.threads > 1) {
        pthread_attr_t attributes;
        pthread_attr_init(&attributes);
        pthread_attr_setstacksize(&attributes, stack);
        pthread_setattr_default_np(&attributes); // or the size would follow ulimit -s
        int started = try_threads(team.threads, &attributes);
        pthread_attr_destroy(&attributes);
        // Half, since other processes and a user's program draw on the same limit.
        if (started < team.threads)
            cut_to(&team, (size_t)(started + 1) / 2, "the system starts no more");
    }
    size_t others = (size_t)team.threads - 1,
           heaps = MIN(others, room / HEAPS_DIVISOR / HEAP_BYTES);
    if (heaps < others)
        mallopt(M_ARENA_MAX, (int)heaps + 1);
    team.memory = room - others * stack - heaps * HEAP_BYTES;
    return team;
}
