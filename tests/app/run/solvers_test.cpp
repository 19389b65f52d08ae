#include <array>
#include <chrono>
#include <cmath>
#include <random>
#include <thread>

#include "app/cli/program.hpp"
#include "app/run/recorder.hpp"
#include "io/output/atomic_file.hpp"
#include "io/output/named_values.hpp"
#include "io/output/read_result.hpp"
#include "io/output/read_vtk.hpp"
#include "io/output/scratch_folder.hpp"
#include "io/output/tables.hpp"
#include "setup/case/read.hpp"

// The driver with the real solvers.

namespace rarefy {
namespace {

const std::string tube =
    cli::tiny_tube + std::string("output: {every: 0.5e-7, probes: [0.5 mm]}\n");

const std::string couette = R"(gas: {model: hard-sphere, mass: 6.63e-26, diameter: 3.658e-10}
domain: {x: {from: 0, to: 1.0e-3}}
initial: [{knudsen: 0.3, temperature: 273}]
boundaries:
  x_min: {type: wall, temperature: 273, velocity: [0, -150, 0]}
  x_max: {type: wall, temperature: 300, velocity: [0, 150, 0]}
solve: {steady: true}
accuracy: draft
output: {probes: [0.2 mm]}
)";

const std::string start_up = R"(gas: {model: hard-sphere, mass: 6.63e-26, diameter: 3.658e-10}
domain: {x: {from: 0, to: 1.0e-3, cells: 3}}
initial: [{knudsen: 0.1, temperature: 273}]
boundaries:
  x_min: {type: wall, temperature: 273, oscillation: {amplitude: [0, 30, 0], frequency: 20 kHz}}
  x_max: specular
solve: {end_time: 8 us, method: implicit}
output: {every: 4 us, probes: [0.2 mm]}
collision: {directions: 4}
accuracy: draft
)";

/// Each column to 1e-12 of its largest value.
void expect_same_table(const std::filesystem::path& file, const std::filesystem::path& reference) {
  const History found = history_from(CsvTable(file));
  const History expected = history_from(CsvTable(reference));
  ASSERT_EQ(found.columns, expected.columns);
  ASSERT_EQ(found.rows.size(), expected.rows.size()) << file;
  for (std::size_t column = 0; column < expected.columns.size(); ++column) {
    double largest = 0;
    for (const auto& row : expected.rows) largest = std::max(largest, std::abs(row[column]));
    for (std::size_t row = 0; row < expected.rows.size(); ++row) {
      ASSERT_NEAR(found.rows[row][column], expected.rows[row][column], 1e-12 * largest)
          << file << ": " << expected.columns[column] << ", row " << row;
    }
  }
}

void expect_same_result(const std::filesystem::path& folder,
                        const std::filesystem::path& reference) {
  for (const char* table : {"profile.csv", "history.csv", "probes.csv"}) {
    expect_same_table(folder / table, reference / table);
  }
  EXPECT_EQ(read_whole_file(folder / "fields.pvd"), read_whole_file(reference / "fields.pvd"));
  const Summary found = read_result(folder).summary;
  const Summary expected = read_result(reference).summary;
  EXPECT_TRUE(found.converged);
  EXPECT_EQ(found.steps, expected.steps);
  EXPECT_EQ(found.transforms, expected.transforms);
  EXPECT_EQ(found.warnings, expected.warnings);
}

class EverySolver : public testing::TestWithParam<const std::string*> {
 protected:
  RunResult run_into(const std::string& name, const Case& problem, RunOptions options = {}) {
    options.folder = scratch / name;
    return run_case(problem, options);
  }

  ScratchFolder scratch;
};

TEST_P(EverySolver, ResumeAfterEveryStepToTheUninterruptedResult) {
  const Case problem = parse_case(*GetParam());
  const std::int64_t steps = run_into("whole", problem).summary.steps;
  std::atomic<bool> stop = false;
  int calls = 0;
  RunOptions options;
  options.resume = true;
  options.stop_requested = &stop;
  options.progress = [&](const SolverProgress& /*progress*/) { stop = ++calls % 2 == 0; };
  int stops = 0;
  while (run_into("parts", problem, options).stopped) ASSERT_LT(++stops, 1000);
  EXPECT_GE(stops, steps - 1);
  expect_same_result(scratch / "parts", scratch / "whole");
}

TEST_P(EverySolver, TheWrittenCaseGivesTheSameResult) {
  run_into("first", parse_case(*GetParam()));
  const Case written = read_case(scratch / "first/case.yaml");
  run_into("second", written);
  expect_same_result(scratch / "second", scratch / "first");
  EXPECT_EQ(read_whole_file(scratch / "second/case.yaml"),
            read_whole_file(scratch / "first/case.yaml"));
}

TEST_P(EverySolver, TheWrittenDistributionHasTheDensityOfItsPlace) {
  const Fields fields =
      run_into("out", parse_case(*GetParam(), "case", {"output.distributions=[[0.2 mm]]"})).fields;
  const VtkTable nodes = read_vtk(scratch / "out/distribution_0.vtr").points;
  double density = 0;
  for (std::size_t i = 0; i < nodes.position[0].size(); ++i) {
    density += nodes.columns[0].values[i] * nodes.columns[1].values[i];
  }
  const std::vector<double>& edges = fields.edges[0];
  const auto cell = std::upper_bound(edges.begin(), edges.end(), 0.2e-3) - edges.begin() - 1;
  // f is taken at the solver's nearest point, and the density varies by under 1% a cell there.
  EXPECT_NEAR(density / fields.cells[cell].number_density, 1, 0.01);
}

constexpr std::array solver_names{"Strang", "Steady", "Implicit"};
INSTANTIATE_TEST_SUITE_P(Run, EverySolver, testing::Values(&tube, &couette, &start_up),
                         [](const auto& test) { return solver_names[test.index]; });

TEST(LongerRun, EqualsOneThatWasThatLongFromTheStart) {
  const ScratchFolder scratch;
  RunOptions options;
  options.resume = true;
  options.folder = scratch / "whole";
  // Planned once, since the planner takes the mesh and the step from the end time.
  Case planned = run_case(parse_case(tube), options).planned;
  options.folder = scratch / "parts";
  for (const double end_time : {1e-7, 2e-7}) {
    planned.solve.end_time = end_time;
    run_case(planned, options);
  }
  expect_same_result(scratch / "parts", scratch / "whole");
}

class SlowKills : public cli::Program {
 protected:
  void kill_at_random_moments(const std::string& text, int kills) {
    write("case.yaml", text);
    const std::string run = "rarefy run case.yaml -q --set output.checkpoint_seconds=0 -o ";
    succeed(run + "whole");  // and warms every cache, so that the next one is timed fairly
    const Stopwatch stopwatch;
    succeed(run + "whole");
    std::uniform_real_distribution<double> moment(0, stopwatch.seconds());
    std::mt19937 random(11);
    for (int trial = 0; trial < kills; ++trial) {
      SCOPED_TRACE(trial);
      std::filesystem::remove_all(folder_ / "killed");
      const pid_t child = start("exec " + run + "killed");
      std::this_thread::sleep_for(std::chrono::duration<double>(moment(random)));
      ::kill(child, SIGKILL);
      ASSERT_THAT(finish(child).status, testing::AnyOf(0, -SIGKILL));
      succeed(run + "killed --resume");
      expect_same_result(folder_ / "killed", folder_ / "whole");
    }
  }
};

TEST_F(SlowKills, NeverChangeATimeDependentResult) { kill_at_random_moments(tube, 50); }

TEST_F(SlowKills, NeverChangeASteadyResult) { kill_at_random_moments(couette, 50); }

}  // namespace
}  // namespace rarefy
