#include "solvers/diagnostics/history.hpp"

#include <cmath>

#include "solvers/diagnostics/fields.hpp"
#include "solvers/diagnostics/totals.hpp"

namespace rarefy {
namespace {

/// -Int f ln(f / n) / n: per molecule in units of k, up to a constant.
double entropy_of(const VelocityGrid& grid, const double* f, double density) {
  double sum = 0;
  for (int v = 0; v < grid.size(); ++v) {
    if (f[v] > 0) sum -= grid.weights()[v] * f[v] * std::log(f[v] / density);
  }
  return sum / density;
}

}  // namespace

void add_history_row(const Plan& plan, const Discretisation& space, const MomentBasis& basis,
                     const Instant& now, const Distribution& f, History& history) {
  history.columns.clear();
  std::vector<double>& row = history.rows.emplace_back();
  const auto add = [&](const std::string& name, double value) {
    history.columns.push_back(name);
    row.push_back(value);
  };
  const auto add_vector = [&](const std::string& name, const Vector& value, double scale) {
    for (int a = 0; a < 3; ++a) add(name + "_" + axis_names[a], scale * value[a]);
  };
  const Gas& gas = plan.gas;
  add(plan.solve.method == Method::sweep ? "iteration" : "time", now.clock);
  if (now.error) add("error_estimate", *now.error);
  const Totals total = totals_of(space, basis, now.moments);
  add("mass", gas.mass * total.mass);
  add_vector("momentum", total.momentum, gas.mass);
  add("energy", gas.mass * total.energy);

  if (space.mesh.dimensions() == 0) {
    const CellState cell = cell_state(basis, gas, now.moments[0]);
    const double n = cell.number_density;
    add("number_density", n);
    add_vector("velocity", cell.velocity, 1);
    add("temperature", cell.temperature);
    add_vector("temperature", {cell.stress[0], cell.stress[1], cell.stress[2]},
               1 / (n * gas.boltzmann));
    add("stress_xy", cell.stress[3]);
    add_vector("heat_flux", cell.heat_flux, 1);
    const Monomials central = moments(basis.grid(), {cell.velocity, 1}, f.data(), 4);
    add("fourth_moment", product_moment(central, energy_moment, energy_moment) / n);
    add("entropy", entropy_of(basis.grid(), f.data(), n));
  }
  for (const BoundaryFigures& figures : now.boundaries) {
    add_vector(figures.name + ".traction", figures.mean.traction, 1);
    add(figures.name + ".heat_flux", figures.mean.heat_flux);
    add(figures.name + ".mass_flux", figures.mean.mass_flux);
  }
}

}  // namespace rarefy
