#include "solvers/diagnostics/periodic.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace rarefy {
namespace {

/// A mean, a drift, and the first two harmonics.
constexpr int fitted_terms = 6;
using Terms = std::array<double, fitted_terms>;

/// Least squares over one period of a history, whose steps may be uneven.
class PeriodFit {
 public:
  PeriodFit(const History& history, double frequency, double end) : history_(history) {
    const auto& rows = history.rows;
    const double start = end - 1 / frequency;
    std::array<Terms, fitted_terms> gram{};
    for (std::size_t i = 1; i < rows.size(); ++i) {
      const double t = rows[i][0], phase = 2 * pi * frequency * t;
      if (t < start || t > end) continue;
      const double weight =
          (rows[std::min(i + 1, rows.size() - 1)][0] - rows[i - 1][0]) * frequency;
      const Terms terms{1,
                        (t - end) * frequency,
                        std::sin(2 * phase),
                        std::cos(2 * phase),
                        std::sin(phase),
                        std::cos(phase)};
      Sample& sample = samples_.emplace_back(Sample{i, terms});
      for (int j = 0; j < fitted_terms; ++j) {
        sample.shares[j] *= weight;
        for (int k = 0; k < fitted_terms; ++k) gram[j][k] += sample.shares[j] * terms[k];
      }
    }
    // Gauss and Jordan's elimination turns the weighted terms into each sample's shares.
    for (int j = 0; j < fitted_terms && resolved(); ++j) {
      for (int k = 0; k < fitted_terms; ++k) {
        const double factor = (gram[k][j] - (k == j ? 1 : 0)) / gram[j][j];
        const Terms pivot = gram[j];
        for (int l = 0; l < fitted_terms; ++l) gram[k][l] -= factor * pivot[l];
        for (Sample& sample : samples_) sample.shares[k] -= factor * sample.shares[j];
      }
    }
  }

  [[nodiscard]] bool resolved() const { return samples_.size() > fitted_terms; }

  [[nodiscard]] SurfaceLoad load(const std::string& boundary, int part) const {
    const auto of = [&](const std::string& name) {
      const auto column =
          std::ranges::find(history_.columns, boundary + name) - history_.columns.begin();
      double sum = 0;
      for (const Sample& sample : samples_)
        sum += sample.shares[fitted_terms - 2 + part] * history_.rows[sample.row][column];
      return sum;
    };
    return {.pressure = of(".pressure"),
            .traction = {of(".traction_x"), of(".traction_y"), of(".traction_z")},
            .heat_flux = of(".heat_flux"),
            .mass_flux = of(".mass_flux")};
  }

 private:
  struct Sample {
    std::size_t row;
    Terms shares;
  };

  const History& history_;
  std::vector<Sample> samples_;
};

/// 0 if there is none, or more than one.
double only_frequency(const Mesh& mesh) {
  double frequency = 0;
  for (const Surface& surface : mesh.surfaces()) {
    const double own = surface.condition.wall.oscillation.frequency;
    if (own > 0 && frequency > 0 && own != frequency) return 0;
    frequency = std::max(frequency, own);
  }
  return frequency;
}

/// The largest change of a mean traction's parts, over the largest of those.
double change_from(const PeriodFit& earlier, const Response& response) {
  double largest = 0, change = 0;
  for (const int part : {0, 1}) {
    for (const BoundaryFigures& now : response.parts[part]) {
      const Vector before = earlier.load(now.name, part).traction;
      for (int a = 0; a < 3; ++a) {
        largest = std::max(largest, std::abs(now.mean.traction[a]));
        change = std::max(change, std::abs(now.mean.traction[a] - before[a]));
      }
    }
  }
  return largest > 0 ? change / largest : 0;
}

}  // namespace

std::optional<Impedance> impedance_of(const Oscillation& oscillation, double frequency,
                                      const std::array<double, 2>& powers) {
  double largest = 0;
  for (const Vector& amplitude : oscillation.amplitude.values)
    largest = std::max(largest, dot(amplitude, amplitude));
  if (largest == 0) return std::nullopt;
  return Impedance{-powers[0] / largest, 2 * pi * frequency * powers[1] / largest};
}

void add_fitted_response(const Mesh& mesh, const History& history, double accuracy,
                         Summary& summary) {
  constexpr double rounding = 1e-9;
  const double frequency = only_frequency(mesh);
  if (frequency == 0 || history.rows.empty()) return;
  const double end = history.rows.back()[0], periods = end * frequency + rounding;
  const PeriodFit last(history, frequency, end);
  if (periods < 1 || !last.resolved()) return;

  Response& response = summary.response.emplace(Response{.frequency = frequency, .fitted = true});
  for (std::size_t s = 0; s < summary.boundaries.size(); ++s) {
    const BoundaryFigures& figures = summary.boundaries[s];
    const Oscillation& oscillation = mesh.surfaces()[s].condition.wall.oscillation;
    std::array<double, 2> powers{};
    for (const int part : {0, 1}) {
      const SurfaceLoad load = last.load(figures.name, part);
      response.parts[part].push_back({.name = figures.name, .area = figures.area, .mean = load});
      powers[part] = figures.area * dot(load.traction, oscillation.amplitude.values[0]);
    }
    response.impedances.push_back(impedance_of(oscillation, frequency, powers));
  }
  const PeriodFit earlier(history, frequency, end - 1 / frequency);
  const bool compared = periods >= 2 && earlier.resolved();
  const double change = compared ? change_from(earlier, response) : 1;
  if (change <= accuracy) return;
  summary.notes.push_back(
      fmt::format("the in-phase and quadrature loads are those of the last period, {}; run longer, "
                  "or solve the periodic state with solve.frequency",
                  compared ? fmt::format("and differ from the one before by {:.2g}%", 100 * change)
                           : "and may still hold the start"));
}

}  // namespace rarefy
