#pragma once

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include "app/run/read_start.hpp"
#include "app/run/run.hpp"
#include "io/output/atomic_file.hpp"
#include "io/output/scratch_folder.hpp"
#include "setup/case/read.hpp"

namespace rarefy {

/// Runs a periodic gas, in reduced units, from the table start.csv. By default it ends at once.
class FromTable : public testing::Test {
 protected:
  using Keys = std::vector<std::string>;

  /// A row at x = (i + offset) / intervals, for each i below `rows`.
  void write_table(const std::string& header, int rows, int intervals, double offset,
                   const std::function<std::string(double)>& values) const {
    std::string text = "x," + header + '\n';
    for (int i = 0; i < rows; ++i) {
      const double x = (i + offset) / intervals;
      text += fmt::format("{},{}\n", x, values(x));
    }
    write_file(table, text);
  }

  void write_wave(int rows, int intervals, double offset) const {
    write_table("temperature,pressure", rows, intervals, offset,
                [](double x) { return fmt::format("1,{}", wave(x)); });
  }

  static double wave(double x) { return 1 + 0.1 * std::sin(2 * pi * x + 0.4); }

  [[nodiscard]] Case problem(Keys keys = {}) const {
    keys.insert(keys.begin(), "start_from=" + table.string());
    return parse_case(R"(units: reduced
gas: {model: hard-sphere, knudsen: 0.05}
domain: {x: {from: 0, to: 1, cells: 16}}
initial: [{number_density: 1}]
boundaries: {x_min: {type: periodic}, x_max: {type: periodic}}
collision: {operator: bgk}
solve: {end_time: 1.0e-11, time_step: 0.01}
accuracy: draft
)",
                      "test", keys);
  }

  [[nodiscard]] RunResult run(const Keys& keys = {}, const std::string& folder = "",
                              bool resume = false) const {
    RunOptions options;
    if (!folder.empty()) options.folder = scratch / folder;
    options.resume = resume;
    RunResult result = run_case(problem(keys), options);
    EXPECT_TRUE(result.summary.converged) << result.summary.failure;
    return result;
  }

  ScratchFolder scratch;
  std::filesystem::path table = scratch / "start.csv";
  /// The planner would fit it to the end time.
  const std::string one_grid = "velocity_grid={modes: 16, half_width: 6.5, centre: 0, nodes: 0}";
  const std::string mirrors = "boundaries={x_min: {type: specular}, x_max: {type: specular}}";
};

}  // namespace rarefy
