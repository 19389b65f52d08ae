#include "solvers/steady/balance.hpp"

#include <algorithm>
#include <cmath>

#include "base/parallel/space.hpp"

namespace rarefy {
namespace {

constexpr double rounding_drift = 1e-13;
/// Sweeps that halve the net flow need a step as long as their own last one.
constexpr double longest_secant = 3;

}  // namespace

double needed_balance(const Plan& plan, const std::vector<BoundaryFigures>& boundaries,
                      const Drift& drift) {
  double mass = 0, energy = 0, net_energy = 0;
  for (const BoundaryFigures& figures : boundaries) {
    const SurfaceLoad& mean = figures.mean;
    mass += std::abs(mean.mass_flux) * figures.area / 2;
    energy += std::max(std::abs(mean.energy_flux), std::abs(mean.heat_flux)) * figures.area / 2;
    net_energy += mean.energy_flux * figures.area;
  }
  const double of_mass = drift.mass < rounding_drift
                             ? 1
                             : plan.solve.imbalance * mass / std::abs(net_mass_flow(boundaries));
  // A large wall round a small body has a faint flux, which the norm of the changes overlooks.
  const bool heat =
      plan.geometry.mapped() && plan.acceleration == Vector{} && drift.energy >= rounding_drift;
  return std::min(of_mass, heat ? plan.solve.tolerance * energy / std::abs(net_energy) : 1);
}

double net_mass_flow(const std::vector<BoundaryFigures>& boundaries) {
  double net = 0;
  for (const BoundaryFigures& figures : boundaries) net += figures.mean.mass_flux * figures.area;
  return net;
}

void NetFlowSecant::prepare(std::span<double> state) {
  if (sweeps_.size() == 2) {
    const Sweep &earlier = sweeps_[0], &later = sweeps_[1];
    const double beyond = later.net_flow / (earlier.net_flow - later.net_flow);
    if (std::max(earlier.error, later.error) < tolerance_ && std::abs(beyond) < longest_secant) {
      Kokkos::parallel_for("balance::secant", EvenRange(0, std::ssize(state)), [&](std::size_t i) {
        state[i] = later.state[i] + beyond * (later.state[i] - earlier.state[i]);
      });
    }
    sweeps_.erase(sweeps_.begin());
  }
  sweeps_.push_back({.state = {state.begin(), state.end()}});
}

void NetFlowSecant::note(double net_flow, double error) {
  sweeps_.back().net_flow = net_flow;
  sweeps_.back().error = error;
}

}  // namespace rarefy
