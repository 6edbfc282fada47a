#include "core/host.h"

#include "core/memory.h"

#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

// A missing file and the word "max" both mean no limit.
static size_t read_limit(const char *path) {
    FILE *file = unless_no_memory(fopen(path, "re"));
    if (!file)
        return SIZE_MAX;
    char line[32];
    size_t limit = fgets(line, sizeof line, file) ? strtoull(line, NULL, 10) : 0;
    fclose(file);
    return limit ? limit : SIZE_MAX;
}

// A limit on an ancestor binds too. In a container the group's own folder is often mounted as the
// root, where this walk ends.
static size_t least_limit(const char *mount, const char *controller, const char *group,
                          const char *name) {
    size_t least = SIZE_MAX;
    for (int length = (int)strlen(group); length >= 0; length--) {
        if (group[length] != '/' && group[length] != '\0')
            continue;
        char *path = format_text("%s%s%.*s/%s", mount, controller, length, group, name);
        size_t limit = read_limit(path);
        free(path);
        least = MIN(least, limit);
    }
    return least;
}

size_t cgroup_memory_limit(const char *membership, const char *mount) {
    FILE *file = unless_no_memory(fopen(membership, "re"));
    if (!file)
        return SIZE_MAX;
    size_t least = SIZE_MAX;
    char line[4096];
    while (fgets(line, sizeof line, file)) {
        char *rest = line; // ID:CONTROLLERS:GROUP, with no controllers in v2
        strsep(&rest, ":");
        const char *controllers = strsep(&rest, ":");
        char *group = strsep(&rest, "\n");
        size_t limit = SIZE_MAX;
        if (group && !*controllers)
            limit = least_limit(mount, "", group, "memory.max");
        else if (group && strstr(controllers, "memory"))
            limit = least_limit(mount, "/memory", group, "memory.limit_in_bytes");
        least = MIN(least, limit);
    }
    fclose(file);
    return least;
}

size_t host_memory(void) {
    size_t physical = (size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE);
    size_t limit = cgroup_memory_limit("/proc/self/cgroup", "/sys/fs/cgroup");
    return MIN(physical, limit);
}

// `field` is the place in /proc/self/statm of the pages that count against the limit.
static size_t room_under(int resource, int field) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) || limit.rlim_cur == RLIM_INFINITY)
        return SIZE_MAX;
    char line[256] = "", *rest = line;
    FILE *file = unless_no_memory(fopen("/proc/self/statm", "re"));
    if (file) {
        (void)!fgets(line, sizeof line, file);
        fclose(file);
    }
    size_t used = 0;
    for (int i = 0; i <= field; i++)
        used = strtoull(rest, &rest, 10) * (size_t)sysconf(_SC_PAGESIZE);
    return limit.rlim_cur - MIN(limit.rlim_cur, used);
}

size_t host_room(void) {
    size_t addresses = room_under(RLIMIT_AS, 0), data = room_under(RLIMIT_DATA, 5);
    return MIN(addresses, data);
}
