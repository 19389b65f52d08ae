#include "setup/plan/plan.hpp"

#include <algorithm>

#include "setup/plan/supply.hpp"

namespace rarefy {

PhaseSpace phase_space_of(const Plan& plan) {
  const Supply supply(plan);
  Composition abundances{};
  for (int s = 0; s < max_species; ++s)
    abundances[s] = std::max(supply.initial[s], supply.inflow[s]);
  return {plan.gas, plan.velocity.axes, plan.velocity.swap_yz, abundances};
}

int anchoring_species(const Plan& plan) {
  Composition masses = plan.shock_end(0).composition;
  for (int s = 0; s < plan.gas.size(); ++s) masses[s] *= plan.gas[s].mass;
  return static_cast<int>(std::ranges::max_element(masses) - masses.begin());
}

double least_model_rate(const Plan& plan) {
  // The wavenumbers in velocity, times s, that the force acts on: those of Grad's polynomials, or
  // of the jump that it carries out from a wall.
  constexpr double smooth_wavenumber = 2.5, jump_wavenumber = 7;
  if (plan.solve.method != Method::sweep) return 0;
  Vector rates = plan.acceleration;
  for (int a = 0; a < 3; ++a) {
    const bool across = plan.velocity.axes[a].side_nodes > 0;
    rates[a] *= (across ? jump_wavenumber : smooth_wavenumber) / plan.scales.coldest;
  }
  return std::sqrt(dot(rates, rates));
}

// With nothing to anchor a steady flow, the correction's equations are singular. In a thin domain
// sweeps converge as quickly without it, and so they do once a period is a few collision times.
bool needs_correction(const Plan& plan) {
  const double omega = plan.linear ? plan.linear->omega() : 0;
  const double thickness = std::max(plan.scales.thickness, outer_thickness(plan));
  if (omega > 0 && omega * plan.scales.shortest_time > 1) return false;
  return (plan.solve.anchored || omega > 0) &&
         thickness > (plan.geometry.varying.size() == 1 ? 1 : 4);
}

double longest_flight(const Plan& plan) {
  const Geometry& geometry = plan.geometry;
  double longest = unbounded;
  for (const int a : geometry.varying) {
    const double fastest =
        VelocityAxis(plan.velocity.axes[a]).fastest() * plan.gas.greatest_swiftness();
    const std::vector<double>& edges = geometry.edges[a];
    for (std::size_t i = 1; i < edges.size(); ++i) {
      longest = std::min(longest, (edges[i] - edges[i - 1]) / fastest);
    }
  }
  return longest;
}

}  // namespace rarefy
