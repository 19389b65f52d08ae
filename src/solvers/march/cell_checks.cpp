#include "solvers/march/cell_checks.hpp"

#include <algorithm>
#include <cmath>

namespace rarefy {
namespace {

/// A species' density may dip this share of the gas's below 0, in the ripples ahead of its front.
constexpr double tolerable_dip = 0.02;

}  // namespace

const char* flaw_of(const PhaseSpace& phase, Moments cell, double trace) {
  if (!std::ranges::all_of(
          cell, [](const MomentVector& own) { return std::isfinite(own[0] + own.back()); }))
    return "a NaN";
  const double density = phase.density(cell);
  bool negative = density < 0;
  for (int s = 0; s < phase.species(); ++s)
    negative = negative || cell[phase[s].first][0] < -tolerable_dip * std::max(density, trace);
  return negative ? "a negative density" : nullptr;
}

Range densities_present(const PhaseSpace& phase, const Mesh& mesh, Moments cells) {
  Range range{.from = unbounded};
  const auto see = [&](double density) {
    range = {std::min(range.from, density), std::max(range.to, density)};
  };
  for (int row = 0; row < phase.points_in(cells); ++row) see(phase.density(phase.at(cells, row)));
  for (const Surface& surface : mesh.surfaces()) {
    const Condition& beyond = surface.condition;
    if (is_opening(beyond.type)) see(beyond.state.number_density);
    if (beyond.type == BoundaryType::vacuum) see(0);
  }
  return range;
}

}  // namespace rarefy
