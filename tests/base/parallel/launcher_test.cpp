#include "base/parallel/launcher.hpp"

#include <gtest/gtest.h>

#include <cstdlib>
#include <map>
#include <string>

namespace rarefy {
namespace {

Launch launch_with(const std::map<std::string, std::string>& variables) {
  for (const auto& [name, value] : variables) setenv(name.c_str(), value.c_str(), /*replace=*/1);
  Launch launch = Launch::from_environment();
  for (const auto& [name, value] : variables) unsetenv(name.c_str());
  return launch;
}

TEST(Launch, AnMpisOwnLauncherCountsBeforeTheSchedulerThatStartedIt) {
  const Launch launch =
      launch_with({{"SLURM_STEP_NUM_TASKS", "1"}, {"PMI_SIZE", "8"}, {"PMI_RANK", "3"}});
  EXPECT_TRUE(launch.has_others());
  EXPECT_EQ(launch.rank, 3);
  EXPECT_EQ(launch.evidence, "PMI_SIZE=8");
  EXPECT_TRUE(launch.agrees_with(8));
  EXPECT_FALSE(launch.agrees_with(1));
}

TEST(Launch, OneRankNeedsNoMpi) {
  EXPECT_FALSE(launch_with({}).has_others());
  EXPECT_FALSE(launch_with({{"SLURM_STEP_NUM_TASKS", "1"}, {"PMIX_RANK", "0"}}).has_others());
}

TEST(Launch, WithoutASizeTheRankMustBeAmongThoseThatMpiFinds) {
  const Launch launch = launch_with({{"PMIX_RANK", "2"}});
  EXPECT_TRUE(launch.has_others());
  EXPECT_TRUE(launch.agrees_with(3));
  EXPECT_FALSE(launch.agrees_with(1));
}

}  // namespace
}  // namespace rarefy
