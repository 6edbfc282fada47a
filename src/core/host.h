// What the computer allows this process.
#pragma once

#include <stddef.h>
#include <stdint.h>

// The least of physical memory and the limits of this process's cgroup and its ancestors, in bytes.
size_t host_memory(void);

// What ulimit -v and -d leave of this process's own addresses, or SIZE_MAX.
size_t host_room(void);

// The cgroup limit alone, v1 or v2, or SIZE_MAX. `membership` is a file like /proc/self/cgroup, and
// `mount` a folder like /sys/fs/cgroup.
size_t cgroup_memory_limit(const char *membership, const char *mount);
