#include <algorithm>
#include <cmath>
#include <cstring>
#include <map>
#include <vector>

#include "app/cli/program.hpp"
#include "base/parallel/runtime.hpp"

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

  static bool is_open_mpi() { return mpi_text().starts_with("Open MPI"); }

  void expect_one_refusal(const std::string& line, const std::string& message) const {
    const Reply reply = shell(line);
    EXPECT_EQ(reply.status, 2) << line;
    EXPECT_EQ(times_in(reply.err, "error: "), 1) << reply.err;
    EXPECT_THAT(reply.err, testing::HasSubstr(message));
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

// A fifth too little would let a run start that cannot fit; twice too much would refuse good ones.
TEST_F(SlowRanks, EachHoldsAboutTheMemoryThatCheckForetells) {
  succeed("rarefy new cavity");
  for (const std::string arguments :
       {"tube.yaml --set domain.x.cells=6000 --set solve.end_time=1e-10",
        "cavity --set accuracy=draft --set domain.x.cells=24 --set domain.y.cells=24 "
        "--set solve.max_iterations=2"}) {
    for (const int ranks : {1, 3}) {
      const std::string out = succeed(on(ranks) + "rarefy check " + arguments).out;
      std::istringstream words(
          out.substr(out.find("Memory: about") + std::strlen("Memory: about")));
      double megabytes = 0;
      std::string unit;
      words >> megabytes >> unit;
      ASSERT_THAT(unit, testing::StartsWith("MB"));
      const double held = shell(on(ranks) + "rarefy run --overwrite " + arguments).peak_bytes;
      EXPECT_GT(1e6 * megabytes, 0.8 * held) << arguments << " on " << ranks;
      EXPECT_LT(1e6 * megabytes, 2 * held) << arguments << " on " << ranks;
    }
  }
}

TEST_F(Ranks, AllEndWhenOneHasNoCase) {
  // The second rank has no case to read, while the first goes on to wait for it.
  expect_one_refusal(on(1) + "rarefy run tube.yaml : -n 1 rarefy run absent.yaml",
                     "error: rank 1: absent.yaml");
}

TEST_F(Ranks, AllEndWhenOneCannotHoldItsInitialState) {
  const std::string run =
      "rarefy run -q " + shell_word(RAREFY_SOURCE_DIR "/tests/app/cli/cold-corner.yaml");
  const Reply alone = shell(run);
  ASSERT_EQ(alone.status, 2);
  expect_one_refusal(on(2) + run, alone.err.substr(alone.err.find("error: ")));
}

TEST_F(Ranks, ReportACommonErrorOnce) {
  expect_one_refusal(on(3) + "rarefy run tube.yaml --set domain.x.cells=-1", "domain.x.cells");
  expect_one_refusal(on(2) + "env KOKKOS_NUM_THREADS=many rarefy run tube.yaml", "\"many\"");
}

TEST_F(Ranks, RefuseTheLauncherOfAnotherMpi) {
  // This is all that either MPI's launcher gives a program that is linked to the other.
  const std::string variable = is_open_mpi() ? "PMI_SIZE=2" : "OMPI_COMM_WORLD_SIZE=2";
  const std::string rank = is_open_mpi() ? " PMI_RANK=" : " OMPI_COMM_WORLD_RANK=";
  const std::string run =
      "env OMPI_MCA_ess_singleton_isolated=1 OMPI_MCA_pml=ob1 OMPI_MCA_btl=self "
      "ASAN_OPTIONS=detect_leaks=0 " +
      variable + rank;
  expect_one_refusal(run + "1 rarefy run tube.yaml || " + run + "0 rarefy run tube.yaml",
                     "(" + variable + "), but MPI finds 1, so the launcher belongs to another MPI");
  EXPECT_FALSE(exists("results"));
}

TEST_F(Ranks, UseTheTransportThatTheSiteChose) {
  if (!is_open_mpi()) GTEST_SKIP() << "the setting is Open MPI's";
  // Only the status tells: Open MPI's launcher can lose the message that names a missing layer.
  const auto status_with = [&](const std::string& layer) {
    write("site.conf", "pml = " + layer + "\n");
    return shell(on(2) +
                 "env -u OMPI_MCA_pml OMPI_MCA_mca_base_param_files=\"$PWD/site.conf\" "
                 "rarefy --version")
        .status;
  };
  EXPECT_EQ(status_with("ob1"), 0);
  EXPECT_NE(status_with("absent"), 0);
}

TEST_F(Ranks, LeaveCommandsWithoutARunToTheFirst) {
  EXPECT_EQ(times_in(succeed(on(2) + "rarefy new couette").out, "Solve it with"), 1);
  EXPECT_EQ(times_in(succeed(on(2) + "rarefy --version").out, "Kokkos"), 1);
}

}  // namespace
}  // namespace rarefy::cli
