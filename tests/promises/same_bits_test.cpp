#include <algorithm>
#include <vector>

#include "promises/launch.hpp"

// Results are the same to the bit for any number of threads or ranks. The gate's cases cover every
// solver and boundary.

namespace rarefy::promises {
namespace {

const std::filesystem::path gate_cases = RAREFY_SOURCE_DIR "/tools/gate-cases";

std::vector<std::string> gate_case_names() {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(gate_cases))
    names.push_back(entry.path().stem());
  std::ranges::sort(names);
  return names;
}

class SlowSameBits : public cli::Program, public testing::WithParamInterface<std::string> {
 protected:
  void solve(const std::string& folder, int ranks, int threads) const {
    const std::filesystem::path file = gate_cases / (GetParam() + ".yaml");
    succeed(run_on(ranks, threads) + cli::shell_word(file.string()) + " -o " + folder);
  }

  /// The tables hold the fields, the history, the walls' loads and f, to the last bit.
  void expect_same_tables(const std::string& folder) const {
    ASSERT_TRUE(exists("alone/profile.csv"));
    for (const auto& entry : std::filesystem::directory_iterator(folder_ / "alone")) {
      if (entry.path().extension() != ".csv") continue;
      const std::filesystem::path file = folder / entry.path().filename();
      EXPECT_TRUE(read(file) == read(entry.path())) << file << " differs";
    }
  }
};

TEST_P(SlowSameBits, OnAnyThreadsAndRanks) {
  solve("alone", 1, 1);
  solve("threads", 1, 3);
  expect_same_tables("threads");
  if (mpi_launcher.empty()) return;
  solve("ranks", 3, 1);
  expect_same_tables("ranks");
}

using SlowProbes = cli::Program;

TEST_F(SlowProbes, HaveTheSameBitsOnAnyRanks) {
  if (mpi_launcher.empty()) GTEST_SKIP() << "built without MPI";
  std::string arguments =
      cli::shell_word((gate_cases / "block.yaml").string()) + " --set 'output.probes=[";
  for (int i = 0; i < 15; ++i) arguments += "[" + std::to_string(0.1 * i) + ", 0.6], ";
  arguments += "[1, 0.1]]' -o ";
  succeed(run_on(1) + arguments + "alone");
  succeed(run_on(3) + arguments + "ranks");
  EXPECT_THAT(read("alone/probes.csv"), testing::HasSubstr("probe_15.pressure"));
  EXPECT_TRUE(read("ranks/probes.csv") == read("alone/probes.csv"));
}

using SlowResumes = cli::Program;

TEST_F(SlowResumes, OfASteadyFlowWithSamplesHaveTheSameBitsOnOtherRanks) {
  if (mpi_launcher.empty()) GTEST_SKIP() << "built without MPI";
  const std::string arguments = cli::shell_word(RAREFY_SOURCE_DIR "/cases/cavity") +
                                " --set accuracy=draft --set solve.tolerance=1e-5 -o ";
  succeed(run_on(1) + arguments + "alone");
  succeed("! " + run_on(3) + arguments + "ranks --set solve.max_iterations=2");
  EXPECT_THAT(read("ranks/summary.json"), testing::HasSubstr("not converged after 2"));
  succeed(run_on(2) + arguments + "ranks --resume");
  for (const std::string table : {"/profile.csv", "/boundaries.csv", "/history.csv"})
    EXPECT_TRUE(read("ranks" + table) == read("alone" + table)) << table;
}

INSTANTIATE_TEST_SUITE_P(Gate, SlowSameBits, testing::ValuesIn(gate_case_names()),
                         [](const auto& entry) {
                           std::string name = entry.param;
                           std::ranges::replace(name, '-', '_');
                           return name;
                         });

}  // namespace
}  // namespace rarefy::promises
