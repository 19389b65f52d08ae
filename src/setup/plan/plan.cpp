#include "setup/plan/plan.hpp"

#include <algorithm>

namespace rarefy {

Macro macro_of(const GasState& state, const Gas& gas) {
  return {.density = state.number_density,
          .velocity = state.velocity,
          .theta = square(gas.thermal_speed(state.temperature))};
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
