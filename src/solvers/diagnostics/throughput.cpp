#include "solvers/diagnostics/throughput.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "space/mesh/vessels.hpp"

namespace rarefy {
namespace {

/// The openings that hold one pressure.
struct PressureLevel {
  double pressure = 0;
  double entering = 0;  ///< the net throughput
};

double molecules_entering(const BoundaryFigures& figures, const Mixture& gas) {
  if (figures.species.empty()) return -figures.area * figures.mean.mass_flux / gas.heaviest().mass;
  double sum = 0;
  for (int s = 0; s < gas.size(); ++s)
    sum -= figures.area * figures.species[s].second.mass_flux / gas[s].mass;
  return sum;
}

/// The throughput of a boundary whose flow is set.
double supply_of(const Condition& condition, const BoundaryFigures& figures, const Mixture& gas) {
  if (condition.type == BoundaryType::inflow)
    return molecules_entering(figures, gas) * gas.boltzmann() * condition.state.temperature;
  const Wall& wall = condition.wall;
  if (condition.type != BoundaryType::wall || wall.outgassing == 0) return 0;
  const std::vector<double>& values = wall.temperature.values;
  const double temperature =
      std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
  return wall.outgassing * figures.area / gas.mean_mass(wall.outgassed) * gas.boltzmann() *
         temperature;
}

}  // namespace

void add_throughput(const Mesh& mesh, const Mixture& gas, Summary& summary) {
  std::vector<PressureLevel> levels;
  double supplied = 0;
  bool sticks = false;
  for (std::size_t s = 0; s < summary.boundaries.size(); ++s) {
    const Condition& condition = mesh.surfaces()[s].condition;
    const BoundaryFigures& figures = summary.boundaries[s];
    if (!(figures.area > 0)) continue;
    supplied += supply_of(condition, figures, gas);
    sticks = sticks || (condition.type == BoundaryType::wall && condition.wall.sticking > 0);
    const bool holds_gas = is_opening(condition.type);
    if (!holds_gas && condition.type != BoundaryType::vacuum) continue;
    const double heat = holds_gas ? gas.boltzmann() * condition.state.temperature : 0;
    const double pressure = condition.state.number_density * heat;
    auto level = std::ranges::find_if(levels, [&](const PressureLevel& other) {
      return std::abs(other.pressure - pressure) <= 1e-12 * pressure;
    });
    if (level == levels.end()) level = levels.insert(level, {.pressure = pressure});
    level->entering += molecules_entering(figures, gas) * heat;
  }
  if (levels.size() == 2) {
    const auto [low, high] = std::ranges::minmax(levels, {}, &PressureLevel::pressure);
    summary.throughput = high.entering;
    summary.conductance = high.entering / (high.pressure - low.pressure);
  } else if (levels.size() > 2 || supplied > 0 || (sticks && !levels.empty())) {
    for (const PressureLevel& level : levels) supplied += std::max(level.entering, 0.0);
    summary.throughput = supplied;
  }
}

// Without collisions, such a face is exact. With them it lacks the gas's drift toward the hole, and
// the flow falls short by about half the net flux over the one-way flux.
void doubt_reservoirs(const Mesh& mesh, double thickness, double accuracy, Summary& summary) {
  const auto still = [&](int surface) {
    const Condition& condition = mesh.surfaces()[surface].condition;
    return condition.type == BoundaryType::reservoir && !condition.vessel &&
           condition.state.velocity == Vector{} && summary.boundaries[surface].area > 0;
  };
  const int faces = mesh.first_surface(named_side / 2, 0);
  for (int axis = 0; axis + 1 < mesh.dimensions(); ++axis) {
    const int later = mesh.first_surface(axis + 1, 0);
    for (int first = mesh.first_surface(axis, 0); first < later; ++first) {
      if (!still(first)) continue;
      const Condition& own = mesh.surfaces()[first].condition;
      double net = 0, arriving = 0;
      bool cornered = false;
      for (int s = 0; s < faces; ++s) {
        if (!still(s) || !same_gas(own, mesh.surfaces()[s].condition)) continue;
        const BoundaryFigures& figures = summary.boundaries[s];
        net += figures.area * figures.mean.mass_flux;
        arriving += figures.area * figures.mean.incident_mass_flux;
        cornered = cornered || s >= later;
      }
      const double shortfall = std::min(thickness, 1.0) * -net / (2 * (arriving - net));
      if (!cornered || !(arriving > 0 && shortfall > accuracy)) continue;
      summary.warnings.push_back(fmt::format(
          "{} holds its gas at rest at the face itself, so if it stands for a large vessel, the "
          "flow is low by roughly {:.0f}%; `type: vessel` makes that vessel unbounded",
          own.name, std::max(1.0, 100 * shortfall)));
      return;
    }
  }
}

}  // namespace rarefy
