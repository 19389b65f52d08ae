#include "solvers/correction/reflection.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>

#include "physics/mixture/moment_matrix.hpp"

namespace rarefy {
namespace {

/// The size of the trial changes by which a boundary that is not linear is differentiated.
constexpr double small_trial = 1e-5;

}  // namespace

MomentVector flux_moments(const MomentBasis& basis, const Vector& normal,
                          const std::vector<NodeRun>& nodes, const double* f, double* scratch) {
  const VelocityGrid& grid = basis.grid();
  const double *x = grid.velocities(0).data(), *y = grid.velocities(1).data();
  const double* z = grid.velocities(2).data();
  const auto [nx, ny, nz] = normal;
  std::fill_n(scratch, grid.size(), 0.0);
  for (const NodeRun& run : nodes) {
    for (int v = run.begin; v < run.begin + run.count; ++v)
      scratch[v] = std::abs(nx * x[v] + ny * y[v] + nz * z[v]) * f[v];
  }
  return basis.of(scratch);
}

// The boundary is tried on each of M x the basis. One that sees only the arriving flux needs one
// trial.
Eigen::MatrixXd reflection(const PhaseSpace& phase, int species, const Boundary& boundary,
                           Macro beside) {
  const PhaseSpace::Species& own = phase[species];
  const Gas& gas = phase.gas()[species];
  const Condition& condition = boundary.condition();
  // A wall is taken to match the gas beside it, as it will if the domain is thick. One that is far
  // hotter or faster than the gas would make the equations singular.
  const WallPoint matched{gas.temperature_of(beside.theta), beside.velocity};
  Boundary law = condition.type == BoundaryType::wall
                     ? Boundary(boundary.facing(), gas, condition, matched, species)
                     : boundary;

  std::vector<double> base(own.size()), trial(base), scratch(2 * base.size());
  const Eigen::Index size = std::ssize(own.basis.active()), all = own.layers * size;
  const std::vector<NodeRun>&leaving = law.nodes(true), &entering = law.nodes(false);
  const auto carried = [&](const std::vector<double>& f, const std::vector<NodeRun>& half) {
    Eigen::VectorXd fluxes(all);
    for (int layer = 0; layer < own.layers; ++layer) {
      fluxes.segment(layer * size, size) = pack(
          own.basis,
          flux_moments(own.basis, law.normal(), half, &f[phase.offset(layer)], scratch.data()));
    }
    return fluxes;
  };

  Eigen::MatrixXd in = Eigen::MatrixXd::Zero(all, all), out = in;
  if (condition.type == BoundaryType::inflow) {
    // It is taken to pass the stream beside it, whose density then drops out.
    equilibrium_of(own.grid, beside, condition.name).add(1, nullptr, base.data());
    const double outflow = law.outflow(base.data());
    const double step = small_trial * beside.density * std::sqrt(beside.theta);
    law.hold_net_outflow(beside.density * std::min(dot(beside.velocity, law.normal()), 0.0));
    law.emit(outflow, base.data());
    law.emit(outflow + step, trial.data());
    in.col(0) = (carried(trial, entering) - carried(base, entering)) / step;
    return in;
  }
  if (law.input() == Boundary::Input::outflow) {
    // A shock's end subtracts a flux of the order of its own.
    const double flux = std::max(beside.density, law.density()) * std::sqrt(beside.theta);
    law.emit(0, base.data());
    law.emit(flux, trial.data());
    in.col(0) = (carried(trial, entering) - carried(base, entering)) / flux;
    return in;
  }
  const bool linear = law.linear();
  if (condition.type == BoundaryType::pressure && !phase.gas().simple())
    beside.density = law.density();
  const Equilibrium maxwellian = equilibrium_of(own.grid, beside, condition.name);
  const double spin = condition.wall.adiabatic ? beside.theta / square(own.basis.frame().speed) : 1;
  for (int layer = 0; layer < own.layers; ++layer)
    maxwellian.add(layer == 0 ? 1 : spin, nullptr, &base[phase.offset(layer)]);
  law.reflect(base.data(), scratch.data());
  const Eigen::VectorXd base_in = carried(base, entering), base_out = carried(base, leaving);
  for (Eigen::Index k = 0; k < all; ++k) {
    MomentVector coefficients{};
    coefficients[own.basis.active()[k % size]] = linear ? 1 : small_trial;
    trial = base;
    double* tried = &trial[k / size * phase.nodes()];
    maxwellian.add(MomentBasis::polynomial(coefficients), max_degree, tried, tried);
    law.reflect(trial.data(), scratch.data());
    in.col(k) = carried(trial, entering) - base_in;
    out.col(k) = carried(trial, leaving) - base_out;
  }
  return out.transpose().fullPivLu().solve(in.transpose()).transpose();
}

}  // namespace rarefy
