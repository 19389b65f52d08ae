#include "setup/initial/from_result.hpp"

#include <algorithm>
#include <cmath>

namespace rarefy {
namespace {

Fluxes fluxes_of(const CellState& cell, double mass) {
  const auto& s = cell.stress;
  Fluxes own{cell.number_density,
             {},
             {{{s[0], s[3], s[5]}, {s[3], s[1], s[4]}, {s[5], s[4], s[2]}}},
             cell.heat_flux};
  for (int a = 0; a < 3; ++a) {
    own.energy_flux[a] /= mass;
    for (double& value : own.momentum_flux[a]) value /= mass;
  }
  return shifted(own, cell.velocity);
}

/// The cell whose centre lies below x, and how far x is toward the next centre.
std::pair<std::size_t, double> bracket(const std::vector<double>& edges, double x) {
  const auto centre = [&](std::size_t i) { return 0.5 * (edges[i] + edges[i + 1]); };
  if (edges.size() < 3) return {0, 0};
  std::size_t i = std::upper_bound(edges.begin() + 1, edges.end() - 2, x) - edges.begin() - 1;
  if (i > 0 && x < centre(i)) --i;
  return {i, std::clamp((x - centre(i)) / (centre(i + 1) - centre(i)), 0.0, 1.0)};
}

}  // namespace

MomentField moments_from(const Fields& fields, const Discretisation& space,
                         const MomentBasis& basis, double mass) {
  const MomentField known(fields.cells.size());
  MomentVector mean{};
  const auto gas = static_cast<double>(
      std::count_if(fields.cells.begin(), fields.cells.end(),
                    [](const CellState& cell) { return cell.number_density > 0; }));
  for (std::size_t i = 0; i < known.size(); ++i) {
    if (fields.cells[i].number_density <= 0) continue;
    known[i] = basis.of(fluxes_of(fields.cells[i], mass));
    for (int j = 0; j < moment_count; ++j) mean[j] += known[i][j] / gas;
  }
  MomentField result(space.points());
  for (int point = 0; point < space.points(); ++point) {
    const Vector place = space.position(point);
    MomentVector sum{};
    double total = 0;
    for (unsigned corner = 0; corner < 1U << fields.edges.size(); ++corner) {
      std::size_t index = 0;
      double weight = 1;
      for (int a = fields.dimensions() - 1; a >= 0; --a) {
        const auto [below, share] = bracket(fields.edges[a], place[a]);
        const bool above = (corner >> a & 1U) != 0;
        index = index * fields.count(a) + below + (above ? 1 : 0);
        weight *= above ? share : 1 - share;
      }
      if (weight == 0 || known[index][0] == 0) continue;
      total += weight;
      for (int j = 0; j < moment_count; ++j) sum[j] += weight * known[index][j];
    }
    for (int j = 0; j < moment_count; ++j) result[point][j] = total > 0 ? sum[j] / total : mean[j];
  }
  return result;
}

void set_from_moments(const MomentBasis& basis, const MomentVector& m, double* f) {
  const Macro state = basis.macro(m);
  const Equilibrium maxwellian = equilibrium_of(basis.grid(), state, "start_from");
  const Fluxes own = basis.fluxes(m, state.velocity);
  const int d = basis.grid().dimensions();
  const double pressure = state.density * state.theta;
  Monomials shape;
  for (int a = 0; a < d; ++a) {
    const double heat = own.energy_flux[a] / (pressure * std::sqrt(state.theta) * (d + 2));
    shape.along(a, 1) = -(d + 2) * heat;
    for (int b = 0; b < d; ++b) {
      shape.mixed(a, b, 1) += 0.5 * (own.momentum_flux[a][b] / pressure - (a == b ? 1 : 0));
      shape.mixed(a, b, 2) = heat;
    }
  }
  maxwellian.add(shape, 3, nullptr, f);
  maxwellian.remove_invariants(f);
  maxwellian.add(1, f, f);
}

}  // namespace rarefy
