#include "solvers/steady/balance.hpp"

#include <algorithm>
#include <cmath>

namespace rarefy {
namespace {

constexpr double rounding_drift = 1e-13;
/// A converged state never lacks this share of its gas.
constexpr double most_added = 0.01;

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

double escaping_mass_flow(const Mesh& mesh, const std::vector<BoundaryFigures>& boundaries) {
  double flow = 0;
  for (std::size_t s = 0; s < boundaries.size(); ++s) {
    const Condition& condition = mesh.surfaces()[s].condition;
    const bool returns =
        condition.type == BoundaryType::specular || condition.type == BoundaryType::periodic;
    const double lost = returns                                ? 0
                        : condition.type == BoundaryType::wall ? condition.wall.sticking
                                                               : 1;
    flow += lost * boundaries[s].mean.incident_mass_flux * boundaries[s].area;
  }
  return flow;
}

std::optional<double> NetFlowSecant::next(double added, double net_flow) {
  if (sweeps_++ > 0) slope_ = (net_flow - net_flow_) / (added - added_);
  added_ = added;
  net_flow_ = net_flow;
  added -= net_flow / slope_;
  return std::abs(added) < most_added ? std::optional(added) : std::nullopt;
}

}  // namespace rarefy
