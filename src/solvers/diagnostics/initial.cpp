#include "solvers/diagnostics/initial.hpp"

#include <algorithm>
#include <cmath>

#include "base/core/errors.hpp"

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

std::vector<InitialPart> initial_parts(const Domain& domain, int cell) {
  // The regions' edges cut the cell into boxes, each inside one region.
  std::array<std::vector<double>, 3> cuts;
  for (int a = 0; a < 3; ++a) {
    const double low = domain.mesh.low(cell, a), width = domain.mesh.width(cell, a);
    cuts[a] = {low, low + width};
    for (const Region& region : domain.problem.initial) {
      if (!region.box[a]) continue;
      for (const double x : {region.box[a]->from, region.box[a]->to}) {
        if (std::abs(x - low - width / 2) < (0.5 - 1e-9) * width) cuts[a].push_back(x);
      }
    }
    std::sort(cuts[a].begin(), cuts[a].end());
  }
  std::vector<InitialPart> parts;
  const std::size_t nx = cuts[0].size() - 1, ny = cuts[1].size() - 1, nz = cuts[2].size() - 1;
  for (std::size_t box = 0; box < nx * ny * nz; ++box) {
    const std::array<std::size_t, 3> at{box % nx, box / nx % ny, box / (nx * ny)};
    Vector middle{};
    double share = 1;
    for (int a = 0; a < 3; ++a) {
      middle[a] = 0.5 * (cuts[a][at[a]] + cuts[a][at[a] + 1]);
      share *= (cuts[a][at[a] + 1] - cuts[a][at[a]]) / (cuts[a].back() - cuts[a].front());
    }
    for (const State& stream : region_at(domain.problem, middle).streams)
      parts.push_back({&stream, share});
  }
  return parts;
}

void add_initial_part(const Domain& domain, const InitialPart& part, double* f) {
  const State& state = *part.state;
  const VelocityGrid& grid = domain.grid;
  const Macro macro = macro_of(state, domain.problem.gas);
  const Equilibrium maxwellian = equilibrium_of(grid, macro, "initial");
  if (!state.axis_temperatures && !state.bkw) {
    maxwellian.add(part.share, f, f);
    return;
  }
  const int d = grid.dimensions();
  const double k = state.bkw.value_or(1);
  Vector variance{};
  for (int a = 0; a < 3; ++a) {
    variance[a] = macro.theta *
                  (state.axis_temperatures ? (*state.axis_temperatures)[a] / state.temperature : k);
  }
  Separable gaussian;
  if (!fit_gaussian(grid, macro.velocity, variance, false, gaussian)) {
    throw InputError(
        "initial: the velocity grid cannot hold this state; raise velocity_grid.modes");
  }
  Monomials shape;  // the BKW polynomial, which is 1 at K = 1
  shape(0, 0, 0) = macro.density * ((d + 2) * k - d) / (2 * k);
  for (int a = 0; a < d; ++a) shape.along(a, 2) = macro.density * (1 - k) / (2 * k * k);
  std::vector<double> g(grid.size());
  add_product(grid, gaussian, maxwellian.frame(), shape, 2, nullptr, g.data());
  maxwellian.add(-1, g.data(), g.data());
  maxwellian.remove_invariants(g.data());
  maxwellian.add(1, g.data(), g.data());
  for (int v = 0; v < grid.size(); ++v) f[v] += part.share * g[v];
}

std::vector<MomentVector> moments_from(const Domain& domain, const Fields& fields) {
  const double mass = domain.problem.gas.mass;
  std::vector<MomentVector> known(fields.cells.size());
  MomentVector mean{};
  const auto gas = static_cast<double>(
      std::count_if(fields.cells.begin(), fields.cells.end(),
                    [](const CellState& cell) { return cell.number_density > 0; }));
  for (std::size_t i = 0; i < known.size(); ++i) {
    if (fields.cells[i].number_density <= 0) continue;
    known[i] = domain.basis.of(fluxes_of(fields.cells[i], mass));
    for (int j = 0; j < moment_count; ++j) mean[j] += known[i][j] / gas;
  }
  std::vector<MomentVector> result(domain.points());
  for (int point = 0; point < domain.points(); ++point) {
    const Vector place = domain.position(point);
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

void set_from_moments(const Domain& domain, const MomentVector& m, double* f) {
  const Macro state = domain.basis.macro(m);
  const Equilibrium maxwellian = equilibrium_of(domain.grid, state, "start_from");
  const Fluxes own = domain.basis.fluxes(m, state.velocity);
  const int d = domain.grid.dimensions();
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

MomentVector maxwellian_moments(const MomentBasis& basis, const Macro& state) {
  Equilibrium discrete(basis.grid());
  if (discrete.fit(state)) {
    std::array<AxisMoments, 3> factors{};
    for (int a = 0; a < 3; ++a)
      factors[a] = axis_moments(basis.grid(), discrete.factors(), basis.frame(), a);
    const MomentVector all = MomentBasis::of(factors);
    MomentVector m{};
    for (const int i : basis.active()) m[i] = all[i];
    return m;
  }
  Fluxes own{state.density};
  for (int a = 0; a < basis.grid().dimensions(); ++a)
    own.momentum_flux[a][a] = state.density * state.theta;
  return basis.of(shifted(own, state.velocity));
}

}  // namespace rarefy
