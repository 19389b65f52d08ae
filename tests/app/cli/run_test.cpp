#include <chrono>
#include <csignal>
#include <thread>

#include "app/cli/program.hpp"

namespace rarefy::cli {
namespace {

using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

class RunningProgram : public Program {
 protected:
  /// Gives up only to keep a broken program from hanging the tests.
  [[nodiscard]] bool appears(const std::string& file) const {
    for (int tries = 0; tries < 12000 && !exists(file); ++tries) {
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
    return exists(file);
  }
};

TEST_F(RunningProgram, KeepsResultsAndProgressApart) {
  const Reply reply = succeed("rarefy run tube.yaml");
  EXPECT_THAT(reply.out, StartsWith("Finished at t = 2e-07 s"));
  EXPECT_THAT(reply.out, HasSubstr("x_max"));
  EXPECT_THAT(reply.err, StartsWith("Solving tube.yaml"));
  EXPECT_THAT(reply.err, Not(HasSubstr("\r")));
  EXPECT_TRUE(exists("results/tube/profile.csv"));
}

TEST_F(RunningProgram, WhenQuietPrintsOnlyWarnings) {
  std::istringstream lines(succeed("rarefy run tube.yaml --quiet").err);
  for (std::string line; std::getline(lines, line);) EXPECT_THAT(line, StartsWith("warning: "));
  EXPECT_THAT(read(".out"), HasSubstr("Results are in results/tube"));
}

TEST_F(RunningProgram, TakesAFolderAndOverridesOnEitherSide) {
  succeed("mkdir mine && mv tube.yaml mine/case.yaml");
  const Reply reply = succeed("rarefy run --set solve.end_time=1e-8 mine/ --set name=a,b");
  EXPECT_THAT(reply.out, StartsWith("Finished at t = 1e-08 s"));
  EXPECT_THAT(read("results/mine/case.yaml"), HasSubstr("a,b"));
}

TEST_F(RunningProgram, TakesItsThreadsFromTheOptionThenTheEnvironment) {
  const std::string run = " rarefy run tube.yaml --set solve.end_time=1e-9";
  const std::string clean = "unset KOKKOS_NUM_THREADS OMP_NUM_THREADS; ";
  EXPECT_THAT(succeed(clean + "OMP_NUM_THREADS=3,2" + run).err, HasSubstr("on 3 threads\n"));
  EXPECT_THAT(succeed("KOKKOS_NUM_THREADS=1 OMP_NUM_THREADS=3" + run).err,
              HasSubstr("on 1 thread\n"));
  EXPECT_THAT(succeed("KOKKOS_NUM_THREADS=1" + run + " --threads 3").err,
              HasSubstr("on 3 threads\n"));
}

TEST_F(RunningProgram, FailsWhenItDoesNotConverge) {
  const Reply reply =
      shell("rarefy run tube.yaml --set 'solve={steady: true, method: strang, max_iterations: 2}'");
  EXPECT_EQ(reply.status, 1);
  EXPECT_THAT(reply.out, StartsWith("Stopped after 2 steps"));
  EXPECT_THAT(reply.err, HasSubstr("error: "));
}

TEST_F(RunningProgram, ComparisonSetsTheStatus) {
  succeed("rarefy run tube.yaml -o a");
  succeed("rarefy run tube.yaml -o b --set initial.1.temperature=330");
  EXPECT_THAT(succeed("rarefy compare a a/profile.csv --json").out, StartsWith("{"));
  EXPECT_EQ(shell("rarefy compare a b").status, 1);
  succeed("rarefy compare a b --tolerance 1");
  expect_refusal("rarefy compare a absent.csv", "absent.csv");
  expect_refusal("rarefy compare absent a", "absent");
}

TEST_F(RunningProgram, CheckpointsOnSignals) {
  for (const int stop : {SIGINT, SIGTERM}) {
    const std::string folder = "stopped-" + std::to_string(stop);
    const pid_t child = start("exec rarefy run tube.yaml --set solve.end_time=1 -o " + folder);
    EXPECT_TRUE(appears(folder + "/case.yaml"));
    kill(child, SIGUSR1);
    EXPECT_TRUE(appears(folder + "/checkpoint.h5"));
    kill(child, stop);
    const Reply reply = finish(child);
    EXPECT_EQ(reply.status, 1);
    EXPECT_THAT(reply.err, HasSubstr("--resume"));
    EXPECT_TRUE(exists(folder + "/profile.csv"));
  }
}

}  // namespace
}  // namespace rarefy::cli
