#include "app/control/linear_difference.hpp"

#include <algorithm>
#include <cmath>

#include "io/result/quantities.hpp"
#include "io/result/superpose.hpp"
#include "validation/compare/remap.hpp"

namespace rarefy {
namespace {

using Measured = ErrorEstimate::Quantity;

/// A quantity that hardly swings is held to this share of the strongest of its kind.
constexpr double least_amplitude = 0.1;
/// A body's damping may be this much less than another's, and still be held to itself.
constexpr double least_damping = 1e-3;

void keep_largest(Measured quantity, double change, double scale, Difference& largest) {
  if (change != 0 && !(std::abs(change) / scale <= largest.size))
    largest = {std::abs(change) / scale, quantity};
}

/// Some consecutive fields, in units of the gas at rest.
struct FieldGroup {
  Measured quantity;
  std::size_t first, count;
  double unit;

  /// Of both parts together.
  [[nodiscard]] double size(const std::array<std::vector<CellState>, 2>& parts,
                            std::size_t cell) const {
    double squares = 0;
    for (std::size_t field = first; field < first + count; ++field)
      squares +=
          square(field_value(parts[0][cell], field)) + square(field_value(parts[1][cell], field));
    return std::sqrt(squares) / unit;
  }
  [[nodiscard]] double peak(const Fields& fields) const {
    double largest = 0;
    for (std::size_t cell = 0; cell < fields.cells.size(); ++cell)
      largest = std::max(largest, size(fields.parts, cell));
    return largest;
  }
};

std::array<FieldGroup, 3> field_groups(const Plan& plan) {
  const GasState& rest = plan.first_state();
  return {{{Measured::density, density_field, 1, rest.number_density},
           {Measured::velocity, velocity_field, 3, plan.scales.slowest_gas()},
           {Measured::temperature, temperature_field, 1, rest.temperature}}};
}

double strongest_field(const Plan& plan, const Fields& fields) {
  double signal = 0;
  for (const FieldGroup& group : field_groups(plan)) signal = std::max(signal, group.peak(fields));
  return signal;
}

void compare_amplitudes(const Plan& plan, const Fields& rougher, const Fields& better,
                        Difference& largest) {
  if (rougher.cells.size() != better.cells.size() ||
      rougher.corners.size() != better.corners.size())
    return;
  const std::array changes{superposed(1, rougher.parts[0], -1, better.parts[0]),
                           superposed(1, rougher.parts[1], -1, better.parts[1])};
  const std::vector<Bin> bins = bins_of(better);
  const double signal = strongest_field(plan, better);
  for (const FieldGroup& group : field_groups(plan)) {
    double sum = 0, volume = 0;
    for (std::size_t cell = 0; cell < bins.size(); ++cell) {
      const double own = better.cells[cell].solid ? 0 : volume_of(bins[cell]);
      sum += own * group.size(changes, cell);
      volume += own;
    }
    keep_largest(group.quantity, sum / volume,
                 std::max(group.peak(better), least_amplitude * signal), largest);
  }
}

/// The amplitudes of a wall's force and heat flow; about an axis, the azimuthal part stands for the
/// torque.
std::array<double, 2> wall_amplitudes(const std::array<std::vector<BoundaryFigures>, 2>& parts,
                                      std::size_t wall) {
  const SurfaceLoad &first = parts[0][wall].mean, &second = parts[1][wall].mean;
  const double area = parts[0][wall].area;
  return {
      area * std::sqrt(dot(first.traction, first.traction) + dot(second.traction, second.traction)),
      area * std::hypot(first.heat_flux, second.heat_flux)};
}

/// `signal` is the size of the disturbance.
void compare_walls(const Plan& plan, const Response& rougher, const Response& better, double signal,
                   Difference& largest) {
  std::vector<std::size_t> walls;
  std::size_t index = 0;
  const auto see = [&](const Surface& surface) {
    if (surface.condition.type == BoundaryType::wall) walls.push_back(index);
    ++index;
  };
  for (const std::vector<Surface>& side : plan.geometry.sides) std::ranges::for_each(side, see);
  std::ranges::for_each(plan.geometry.solids, see);

  const double speed = plan.scales.slowest_gas(), omega = 2 * pi * better.frequency;
  // Gas that moves as one bears no load, so loads are held to the stress of a shear across it.
  const GasState& rest = plan.first_state();
  const double stress =
      rest.number_density * plan.gas.boltzmann() * rest.temperature / (1 + plan.scales.thickness);
  double force = 0, heat = 0, local = 0, damping = 0;
  for (const std::size_t wall : walls) {
    const auto [own_force, own_heat] = wall_amplitudes(better.parts, wall);
    force = std::max(force, own_force);
    heat = std::max(heat, own_heat);
    double sum = 0;  // a total may cancel by symmetry
    for (const std::vector<BoundaryFigures>& part : better.parts) {
      for (const auto& [centre, size, normal, load, area] : part[wall].elements)
        sum +=
            area * std::hypot(std::sqrt(dot(load.traction, load.traction)), load.heat_flux / speed);
    }
    local = std::max({local, sum, signal * stress * better.parts[0][wall].area});
    if (better.impedances[wall]) damping = std::max(damping, better.impedances[wall]->damping);
  }
  const std::array changes{superposed(1, rougher.parts[0], -1, better.parts[0]),
                           superposed(1, rougher.parts[1], -1, better.parts[1])};
  for (const std::size_t wall : walls) {
    const auto [of_force, of_heat] = wall_amplitudes(changes, wall);
    keep_largest(Measured::wall_force, of_force, std::max(force, least_amplitude * local), largest);
    keep_largest(Measured::wall_heat, of_heat, std::max(heat, least_amplitude * local * speed),
                 largest);
    if (!better.impedances[wall] || damping == 0) continue;
    const Impedance &first = *rougher.impedances[wall], &second = *better.impedances[wall];
    const double own = std::max({second.damping, least_damping * damping,
                                 least_amplitude * stress * better.parts[0][wall].area / speed});
    keep_largest(Measured::wall_force, first.damping - second.damping, own, largest);
    keep_largest(Measured::wall_force, first.spring - second.spring,
                 std::hypot(second.spring, omega * own), largest);
  }
}

}  // namespace

Difference linear_difference(const Plan& plan, const Outcome& rougher, const Outcome& better) {
  Difference largest;
  if (const auto& duct = better.summary.duct) {
    for (const auto figure : {&DuctFigures::poiseuille, &DuctFigures::creep})
      keep_largest(Measured::mass_flow, *rougher.summary.duct.*figure - *duct.*figure,
                   std::abs(*duct.*figure), largest);
    return largest;
  }
  compare_amplitudes(plan, rougher.fields, better.fields, largest);
  compare_walls(plan, *rougher.summary.response, *better.summary.response,
                strongest_field(plan, better.fields), largest);
  return largest;
}

Outcome as_slight_flow(const Plan& plan, const Outcome& response) {
  constexpr double slight = 1e-3;
  Outcome flow{.fields = at_phase(response.fields, pi / 2)};
  const auto& [in_phase, quadrature] = response.fields.parts;
  const double share = slight / strongest_field(plan, response.fields);
  flow.fields.cells = superposed(1, superposed(1, std::move(flow.fields.cells), -1, in_phase),
                                 share, superposed(1, in_phase, 1, quadrature));
  flow.spread.see(plan, flow.fields);
  return flow;
}

}  // namespace rarefy
