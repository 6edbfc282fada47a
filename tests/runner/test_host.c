#include "core/host.h"
#include "runner/scratch.h"

#include <criterion/criterion.h>
#include <sys/stat.h>

TestSuite(host, .init = scratch_enter, .fini = scratch_leave);

Test(host, a_version_2_ancestor_binds) {
    cr_assert(!mkdir("job", 0777) && !mkdir("job/step", 0777));
    scratch_write("self", "0::/job/step\n");
    scratch_write("job/step/memory.max", "max\n");
    cr_assert_eq(cgroup_memory_limit("self", "."), SIZE_MAX);
    scratch_write("job/memory.max", "5000\n");
    cr_assert_eq(cgroup_memory_limit("self", "."), 5000);
    scratch_write("job/step/memory.max", "3000\n");
    cr_assert_eq(cgroup_memory_limit("self", "."), 3000);
}

Test(host, a_version_1_container_has_its_limit_at_the_root) {
    cr_assert(!mkdir("memory", 0777));
    scratch_write("self", "5:cpu,cpuacct:/other\n4:memory:/docker/abc\nnonsense\n0::/\n");
    scratch_write("memory/memory.limit_in_bytes", "7000\n");
    cr_assert_eq(cgroup_memory_limit("self", "."), 7000);
    cr_assert_eq(cgroup_memory_limit("missing", "."), SIZE_MAX);
}
