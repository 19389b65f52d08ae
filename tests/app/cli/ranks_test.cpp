#include <algorithm>
#include <cmath>
#include <map>
#include <vector>

#include "app/cli/program.hpp"

namespace rarefy::cli {
namespace {

using Columns = std::map<std::string, std::vector<double>>;

Columns columns_in(const std::string& csv) {
  Columns columns;
  std::vector<std::string> names;
  std::istringstream lines(csv);
  for (std::string line; std::getline(lines, line);) {
    const bool header = names.empty();
    std::istringstream words(line);
    std::size_t column = 0;
    for (std::string word; std::getline(words, word, ','); ++column) {
      if (header) {
        names.push_back(word);
      } else {
        columns[names.at(column)].push_back(std::strtod(word.c_str(), nullptr));
      }
    }
  }
  return columns;
}

int times_in(const std::string& text, const std::string& part) {
  int count = 0;
  for (auto at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

class Ranks : public Program {
 protected:
  void SetUp() override {
    Program::SetUp();
    if (std::string(RAREFY_LAUNCHER).empty()) GTEST_SKIP() << "built without MPI";
  }

  static std::string on(int ranks) {
    return shell_word(RAREFY_SOURCE_DIR "/tests/support/on-ranks") + " " +
           shell_word(RAREFY_LAUNCHER) + " " + std::to_string(ranks) + " ";
  }

  /// Each field is measured against its natural size, since one that is 0 by symmetry has none.
  void expect_same_on_one_to_four(const std::string& arguments, double tolerance) const {
    succeed("rarefy run -o on-1 " + arguments);
    const Columns alone = columns_in(read("on-1/profile.csv"));
    const auto size = [&](const char* name) { return std::ranges::max(alone.at(name)); };
    const double speed = std::sqrt(size("pressure") / (6.63e-26 * size("number_density")));
    const std::map<std::string, double> scales = {{"x", size("x")},
                                                  {"number_density", size("number_density")},
                                                  {"temperature", size("temperature")},
                                                  {"velocity_x", speed},
                                                  {"velocity_y", speed},
                                                  {"stress_xy", size("pressure")},
                                                  {"heat_flux_x", size("pressure") * speed}};

    for (int ranks = 2; ranks <= 4; ++ranks) {
      const std::string folder = "on-" + std::to_string(ranks);
      const Reply reply = succeed(on(ranks) + "rarefy run -o " + folder + " " + arguments);
      EXPECT_EQ(times_in(reply.out, "Results are in"), 1);
      EXPECT_EQ(times_in(reply.err, std::to_string(ranks) + " ranks of"), 1);
      const Columns shared = columns_in(read(folder + "/profile.csv"));
      for (const auto& [name, scale] : scales) {
        EXPECT_THAT(shared.at(name),
                    testing::Pointwise(testing::DoubleNear(tolerance * scale), alone.at(name)))
            << name << " on " << ranks << " ranks";
      }
    }
  }
};

using SlowRanks = Ranks;

TEST_F(SlowRanks, GiveTheSameShockTube) { expect_same_on_one_to_four("tube.yaml", 1e-12); }

TEST_F(SlowRanks, GiveTheSameSteadyCouetteFlow) {
  succeed("rarefy new couette");
  expect_same_on_one_to_four("couette --set accuracy=draft --set solve.tolerance=1e-5", 1e-5);
}

TEST_F(SlowRanks, GiveTheSameSteadyCavity) {
  succeed("rarefy new cavity");
  expect_same_on_one_to_four(
      "cavity --set accuracy=draft --set domain.x.cells=8 --set domain.y.cells=8 "
      "--set solve.tolerance=1e-4 --set solve.max_iterations=30",
      1e-4);
}

TEST_F(SlowRanks, AllEndWhenOneFails) {
  // The second rank has no case to read, while the first goes on to wait for it.
  const Reply reply = shell(on(1) + "rarefy run tube.yaml : -n 1 rarefy run absent.yaml");
  EXPECT_EQ(reply.status, 2);
  EXPECT_EQ(times_in(reply.err, "error: rank 1: absent.yaml"), 1) << reply.err;
}

TEST_F(Ranks, ReportACommonErrorOnce) {
  const Reply reply = shell(on(3) + "rarefy run tube.yaml --set domain.x.cells=-1");
  EXPECT_EQ(reply.status, 2);
  EXPECT_EQ(times_in(reply.err, "error: "), 1) << reply.err;
}

TEST_F(Ranks, LeaveCommandsWithoutARunToTheFirst) {
  EXPECT_EQ(times_in(succeed(on(2) + "rarefy new couette").out, "Solve it with"), 1);
  EXPECT_EQ(times_in(succeed(on(2) + "rarefy --version").out, "Kokkos"), 1);
}

}  // namespace
}  // namespace rarefy::cli
