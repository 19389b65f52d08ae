#include "setup/plan/linear_sizes.hpp"

#include <cmath>

#include "setup/plan/cell_counts.hpp"

namespace rarefy {
namespace {

/// The largest complex factors that are worth making.
constexpr double roomy_complex_factors = 3e9;
/// The real multigrid misses the modes of sound in a domain of more radians than this.
constexpr double compact_phase = 2;

struct LinearCounts {
  explicit LinearCounts(const Plan& plan) {
    const Geometry& geometry = plan.geometry;
    const double side = plan.solve.order + 1, components = plan.gas.components();
    const double cell = std::pow(side, geometry.varying.size());
    const double folded = plan.linear->odd_axis ? 2 : 1, degree = plan.linear->degree;
    points = cell_count(geometry) * cell;
    faces = boundary_faces(geometry).all * cell / side;
    returning = boundary_faces(geometry).returning * cell / side;
    nodes = components * plan.velocity.grid().size() / folded;
    // Those are twice as many.
    if (turns_speeds(plan)) nodes *= 2;
    const auto mirrors = std::ranges::count(plan.velocity.axes, true, &AxisShape::mirrored);
    modes = components * (degree + 1) * (degree + 2) * (degree + 3) / 6 /
            (folded * std::pow(1.65, mirrors));
  }

  double points, faces, returning, nodes, modes;
};

/// Of the correction's direct solve. An odd disturbance changes about a third of the moments.
double complex_factor_bytes(const Plan& plan) {
  return 2 * factor_bytes(plan, {plan.geometry, plan.solve.order}) /
         (plan.linear->odd_axis ? 6 : 1);
}

}  // namespace

bool dephases(const Plan& plan) {
  const FlowScales& scales = plan.scales;
  return plan.geometry.varying.size() == 1 && !plan.geometry.mapped() &&
         plan.linear->omega() * std::min(scales.horizon, scales.shortest_time) > 1;
}

bool turns_speeds(const Plan& plan) {
  return dephases(plan) && !plan.velocity.axes[plan.geometry.varying[0]].crowded;
}

std::vector<CorrectionLevel> linear_levels(const Plan& plan) {
  const double phase = plan.linear->omega() * plan.scales.horizon;
  // An unstructured mesh's cells cannot be merged, which leaves its multigrid weak.
  const bool unstructured = plan.geometry.cells != nullptr;
  const bool prefers_direct = plan.linear->odd_axis || phase > compact_phase ||
                              (unstructured && plan.geometry.reach.creeping > 0);
  const double room = prefers_direct ? roomy_complex_factors
                      : unstructured ? roomy_complex_factors / 3
                                     : 0;
  if (complex_factor_bytes(plan) < room) return {};
  return correction_levels(plan);
}

double linear_memory(const Plan& plan, int threads) {
  constexpr double program = 35e6, complex = 16, groups = 16, bytes_in_row = 2500;
  const LinearCounts counts(plan);
  const double state = counts.modes * counts.points + counts.returning * counts.nodes / 2;
  const double passes = plan.geometry.axisymmetric ? 4 * plan.velocity.axes[1].angles
                                                   : plan.velocity.grid()[2].size();
  const double rows =
      counts.points * std::pow(1.0 * plan.output.subdivisions / (plan.solve.order + 1),
                               plan.geometry.varying.size());
  const CorrectionBytes real = correction_bytes(plan);
  const double correction = !plan.solve.corrected         ? 0
                            : linear_levels(plan).empty() ? complex_factor_bytes(plan)
                                                          : real.repeated + real.shared;
  return program + correction + bytes_in_row * rows +
         complex * (state * (std::min(cycle_length(2 * state), 20) + 4) +
                    counts.points * (groups * counts.modes + 8 * passes * threads) +
                    counts.faces * counts.nodes);
}

double linear_work(const Plan& plan) {
  // For one node: a box's solve, each point of a mapped cell's, and each mode. Then for each byte
  // of the correction.
  constexpr double of_box = 2e-3, of_mapped = 3e-4, of_mode = 6e-5, of_factors = 6e-4;
  constexpr double sweeps = 15;
  const LinearCounts counts(plan);
  const double cell = counts.points / cell_count(plan.geometry);
  const double of_node = (plan.geometry.mapped() ? of_mapped * cell : of_box) +
                         of_mode * counts.modes / plan.gas.components();
  const double factors = !plan.solve.corrected         ? 0
                         : linear_levels(plan).empty() ? complex_factor_bytes(plan)
                                                       : correction_bytes(plan).shared;
  return sweeps * counts.points * counts.nodes * of_node + of_factors * factors;
}

Plan at_rest_in(Plan plan, const GasState& state) {
  GasState& rest = plan.initial.front().streams.front().mean;
  const auto path = [&](const GasState& gas) {
    return plan.gas.mean_free_path(gas.number_density, gas.temperature, gas.composition);
  };
  const double swiftness = std::sqrt(state.temperature / rest.temperature);
  const double thinning = path(state) / path(rest);
  rest = state;
  for (std::vector<Surface>& side : plan.geometry.sides) {
    for (Surface& patch : side) patch.condition.wall.temperature.values = {state.temperature};
  }
  plan.velocity.axes = scaled_axes(plan.velocity.axes, swiftness);
  FlowScales& scales = plan.scales;
  scales.density = state.number_density;
  scales.hottest = scales.coldest *= swiftness;
  scales.horizon /= swiftness;
  scales.shortest_path *= thinning;
  scales.thickness /= thinning;
  plan.solve.corrected = needs_correction(plan);
  return plan;
}

}  // namespace rarefy
