#include "base/parallel/runtime.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <cmath>
#include <filesystem>
#include <fstream>

#include "base/parallel/limits.hpp"

namespace rarefy {
namespace {

/// A made-up /proc and /sys.
class Limits : public testing::Test {
 protected:
  void TearDown() override { std::filesystem::remove_all(root_); }

  void write(const std::string& file, const std::string& text) const {
    std::filesystem::create_directories((root_ / file).parent_path());
    std::ofstream(root_ / file) << text;
  }

  std::filesystem::path root_ = testing::TempDir() + "rarefy-limits-" + std::to_string(getpid());
};

TEST_F(Limits, AreInfiniteWhereNothingIsKnown) {
  EXPECT_TRUE(std::isinf(core_quota(root_)));
  EXPECT_TRUE(std::isinf(memory_limit(root_)));
}

TEST_F(Limits, ComeFromTheTightestAncestorInVersion2) {
  write("proc/meminfo", "MemTotal: 9000 kB\nMemFree: 10 kB\nMemAvailable: 8000 kB\n");
  write("proc/self/cgroup", "0::/job/step\n");
  write("sys/fs/cgroup/job/step/memory.max", "max\n");
  write("sys/fs/cgroup/job/step/cpu.max", "max 100000\n");
  EXPECT_EQ(memory_limit(root_), 8000 * 1024);
  EXPECT_TRUE(std::isinf(core_quota(root_)));

  write("sys/fs/cgroup/job/memory.max", "4096\n");
  write("sys/fs/cgroup/job/cpu.max", "150000 100000\n");
  EXPECT_EQ(memory_limit(root_), 4096);
  EXPECT_EQ(core_quota(root_), 1.5);
}

TEST_F(Limits, ComeFromEachControllerInVersion1) {
  write("proc/self/cgroup", "5:memory:/a\n3:cpu,cpuacct:/b\n");
  write("sys/fs/cgroup/memory/a/memory.limit_in_bytes", "8192\n");
  write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
  write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  write("sys/fs/cgroup/cpu,cpuacct/b/cpu.cfs_quota_us", "300000\n");
  write("sys/fs/cgroup/cpu,cpuacct/b/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(memory_limit(root_), 8192);
  EXPECT_EQ(core_quota(root_), 3);
}

TEST(Runtime, RanksOnOneNodeCountItsMemoryOnce) {
  const double physical = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * getpagesize();
  const auto world = Communicator::world();
  const double each = memory_available(world);
  EXPECT_GT(each, 1e6);
  EXPECT_LE(each * world.size(), physical);
  // Idle ranks take no share. Other programs move the figure, but not by a third between two calls.
  EXPECT_NEAR(memory_available(world, 1) / each, world.size(), world.size() / 3.0);
}

}  // namespace
}  // namespace rarefy
