#include "setup/plan/plan.hpp"

#include <algorithm>

namespace rarefy {

Macro macro_of(const GasState& state, const Gas& gas) {
  return {.density = state.number_density,
          .velocity = state.velocity,
          .theta = square(gas.thermal_speed(state.temperature))};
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

double longest_flight(const Geometry& geometry, const VelocityGrid& grid) {
  double longest = unbounded;
  for (const int a : geometry.varying) {
    const std::vector<double>& edges = geometry.edges[a];
    for (std::size_t i = 1; i < edges.size(); ++i) {
      longest = std::min(longest, (edges[i] - edges[i - 1]) / grid[a].fastest());
    }
  }
  return longest;
}

}  // namespace rarefy
