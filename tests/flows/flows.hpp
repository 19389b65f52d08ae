#pragma once

#include <gmock/gmock.h>

#include <cmath>
#include <string>
#include <vector>

#include "app/run/run.hpp"
#include "setup/case/read.hpp"

// Whole runs, in reduced units: m = k = 1, and the gas has Kn = 1 at n = T = 1.

namespace rarefy::flows {

using Keys = std::vector<std::string>;

inline constexpr const char* gap = R"(
units: reduced
gas: {model: hard-sphere}
domain: {x: {from: 0, to: 1}}
initial: [{number_density: 1}]
boundaries:
  x_min: {type: wall, temperature: 1, velocity: [0, -0.3, 0]}
  x_max: {type: wall, temperature: 1, velocity: [0, 0.3, 0]}
solve: {steady: true}
)";

inline constexpr const char* tube = R"(
units: reduced
gas: {model: hard-sphere, knudsen: 0.01}
domain: {x: {from: 0, to: 1}}
initial: [{number_density: 1}, {x: [0.5, 1], number_density: 0.125, temperature: 0.8}]
boundaries: {x_min: {type: specular}, x_max: {type: specular}}
solve: {end_time: 0.2}
)";

inline constexpr const char* square_box = R"(
units: reduced
gas: {model: hard-sphere}
domain: {x: {from: 0, to: 1}, y: {from: 0, to: 1}}
initial: [{number_density: 1}]
boundaries:
  x_min: {type: wall, temperature: 1}
  x_max: {type: wall, temperature: 1}
  y_min: {type: wall, temperature: 1}
  y_max: {type: wall, temperature: 1, velocity: [0.3, 0, 0]}
solve: {steady: true}
accuracy: draft
)";

inline Keys operator+(Keys first, const Keys& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// A run that is expected to succeed.
inline RunResult solved(const std::string& text, const Keys& keys = {}) {
  RunResult result = run_case(parse_case(text, "test", keys));
  EXPECT_TRUE(result.summary.converged) << result.summary.failure;
  return result;
}

inline const SurfaceLoad& load(const RunResult& result, const std::string& name) {
  for (const BoundaryFigures& figures : result.summary.boundaries) {
    if (figures.name == name) return figures.mean;
  }
  throw std::logic_error("no boundary " + name);
}

inline double centre(const Fields& fields, std::size_t cell) {
  return 0.5 * (fields.edges[0][cell] + fields.edges[0][cell + 1]);
}

using Field = double (*)(const CellState&);
inline double density(const CellState& cell) { return cell.number_density; }
inline double speed(const CellState& cell) { return cell.velocity[0]; }
inline double temperature(const CellState& cell) { return cell.temperature; }

/// The rms difference of a 1D field from a finer run's means over the same cells, over its range.
inline double rms_difference(const Fields& coarse, const Fields& fine, Field field) {
  double sum = 0, low = field(fine.cells[0]), high = low;
  for (std::size_t i = 0; i < coarse.cells.size(); ++i) {
    const double from = coarse.edges[0][i], to = coarse.edges[0][i + 1];
    double mean = 0;
    for (std::size_t j = 0; j < fine.cells.size(); ++j) {
      const double overlap = std::min(to, fine.edges[0][j + 1]) - std::max(from, fine.edges[0][j]);
      mean += std::max(overlap, 0.0) / (to - from) * field(fine.cells[j]);
    }
    sum += (to - from) * square(field(coarse.cells[i]) - mean);
    low = std::min(low, mean);
    high = std::max(high, mean);
  }
  return std::sqrt(sum / (coarse.edges[0].back() - coarse.edges[0].front())) / (high - low);
}

inline auto warns_of(const char* text) { return testing::Contains(testing::HasSubstr(text)); }

}  // namespace rarefy::flows
