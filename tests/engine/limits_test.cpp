#include "engine/campaign/limits.hpp"

#include "tests/harness/catch.hpp"
#include "tests/harness/files.hpp"

namespace eccentra {

TEST_CASE("the tightest quota above a nested control group of version 2 holds") {
  const test::ScratchFolder root;
  root.write("proc/self/mountinfo", "30 24 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n");
  root.write("proc/self/cgroup", "0::/slurm/job/step\n");
  root.write("sys/fs/cgroup/slurm/job/step/cpu.max", "max 100000\n");
  root.write("sys/fs/cgroup/other/cpu.max", "50000 100000\n");
  CHECK_FALSE(cpu_quota(root.path()));
  root.write("sys/fs/cgroup/slurm/job/cpu.max", "800000 100000\n");
  root.write("sys/fs/cgroup/slurm/cpu.max", "250000 100000\n");
  CHECK(cpu_quota(root.path()) == 2.5);
}

TEST_CASE("a quota of version 1 holds, also where a container mounts its own group") {
  const test::ScratchFolder root;
  const bool container = GENERATE(false, true);
  root.write("proc/self/mountinfo",
             std::string("31 30 0:27 / /sys/fs/cgroup/cpuset rw - cgroup cgroup rw,cpuset\n32 30 0:28 ") +
                 (container ? "/box" : "/") +
                 " /sys/fs/cgroup/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n");
  root.write("proc/self/cgroup", "5:cpuset:/elsewhere\n4:cpu,cpuacct:/box/job\n0::/\n");
  const std::string group =
      container ? "sys/fs/cgroup/cpu,cpuacct/job/" : "sys/fs/cgroup/cpu,cpuacct/box/job/";
  root.write(group + "cpu.cfs_period_us", "100000\n");
  root.write(group + "cpu.cfs_quota_us", "-1\n");
  CHECK_FALSE(cpu_quota(root.path()));
  root.write(group + "cpu.cfs_quota_us", "300000\n");
  CHECK(cpu_quota(root.path()) == 3);
}

}  // namespace eccentra
