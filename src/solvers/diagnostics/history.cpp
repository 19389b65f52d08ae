#include "solvers/diagnostics/history.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/parallel/sums.hpp"
#include "io/result/quantities.hpp"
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

/// The first of the columns that a checkpoint with no `history_width` lacks.
constexpr const char* mean_temperature_column = "mean_temperature";

/// Over the molecules, each about the velocity of the gas where it is.
double mean_temperature(const Partition& partition, const PhaseSpace& phase, Moments own) {
  const Discretisation& space = partition.space();
  const auto sums = exact_sums(partition.ranks(), "mean_temperature", partition.points(), 2,
                               [&](int row, auto sum) {
                                 const int point = partition.first_point() + row;
                                 if (!space.drawn(point) || phase.density(phase.at(own, row)) == 0)
                                   return;
                                 const Parcel state = phase.parcel(phase.at(own, row));
                                 sum[0] = space.volume(point) * state.density;
                                 sum[1] = sum[0] * state.theta;
                               });
  return phase.gas().temperature_of(sums[1] / sums[0]);
}

/// Int |v - velocity|^4 f of one species.
double fourth_moment(const PhaseSpace::Species& species, const Vector& velocity,
                     const double* row) {
  const Monomials central = moments(species.grid, {velocity, 1}, row + species.offset(), 4);
  return product_moment(central, energy_moment, energy_moment);
}

}  // namespace

void add_history_row(const Plan& plan, const Partition& partition, const PhaseSpace& phase,
                     const Instant& now, const Distribution& f, History& history) {
  const Discretisation& space = partition.space();
  history.columns.clear();
  std::vector<double>& row = history.rows.emplace_back();
  const auto add = [&](const std::string& name, double value) {
    history.columns.push_back(name);
    row.push_back(value);
  };
  const auto add_vector = [&](const std::string& name, const Vector& value, double scale) {
    for (int a = 0; a < 3; ++a) add(name + "_" + axis_names[a], scale * value[a]);
  };
  const Gas& gas = plan.gas.heaviest();
  const GasLabels labels = labels_of(plan.gas);
  add(plan.solve.method == Method::sweep ? "iteration" : "time", now.clock);
  if (now.error) add("error_estimate", *now.error);
  Totals total = totals_of(partition, phase, now.moments);
  if (space.mesh.axisymmetric()) total.momentum[2] *= outer_radius(space);
  add("mass", gas.mass * total.mass);
  add_vector("momentum", total.momentum, gas.mass);
  add("energy", gas.mass * total.energy);

  if (space.mesh.dimensions() == 0) {
    const CellState cell = cell_state(phase, now.moments);
    const double n = cell.number_density;
    add("number_density", n);
    add_vector("velocity", cell.velocity, 1);
    add("temperature", cell.temperature);
    add_vector("temperature", {cell.stress[0], cell.stress[1], cell.stress[2]},
               1 / (n * gas.boltzmann));
    add("stress_xy", cell.stress[3]);
    add_vector("heat_flux", cell.heat_flux, 1);
    double fourth = 0, entropy = 0;
    for (int s = 0; s < phase.species(); ++s) {
      fourth += fourth_moment(phase[s], cell.velocity, f.data());
      entropy += entropy_of(phase[s].grid, f.data() + phase[s].offset(), n);
      if (!phase[s].rotates()) continue;
      entropy += 0.5 * plan.gas[s].rotation.degrees * now.moments[phase[s].first][0] / n *
                 std::log(cell.rotational_temperature);
    }
    add("fourth_moment", fourth / n);
    add("entropy", entropy);
  }
  for (const BoundaryFigures& figures : now.boundaries) {
    add_vector(figures.name + ".traction", figures.mean.traction, 1);
    add(figures.name + ".heat_flux", figures.mean.heat_flux);
    add(figures.name + ".mass_flux", figures.mean.mass_flux);
  }
  // New columns go last, so that older checkpoints' rows and users' column numbers still fit.
  add(mean_temperature_column, mean_temperature(partition, phase, now.moments));
  for (const BoundaryFigures& figures : now.boundaries) {
    add(figures.name + ".pressure", figures.mean.pressure);
  }
  if (space.mesh.dimensions() == 0) {
    const CellState cell = cell_state(phase, now.moments);
    for (const std::size_t field : field_list(labels, 0))
      add(field_name(field, labels), field_value(cell, field));
    for (int s = 0; s < std::ssize(labels.species); ++s) {
      const double n = cell.species[s].number_density;
      add("fourth_moment_" + labels.species[s],
          n > 0 ? fourth_moment(phase[s], cell.velocity, f.data()) / n : 0);
    }
  }
  if (labels.species.empty()) return;
  const PointMoments held = integral_of(partition, phase, now.moments);
  for (int s = 0; s < phase.species(); ++s)
    add("mass_" + labels.species[s], plan.gas[s].mass * held[phase[s].first][0]);
}

void save_history(const History& history, ArchiveWriter& archive) {
  std::vector<double> table;
  for (const auto& row : history.rows) table.insert(table.end(), row.begin(), row.end());
  archive.put("history", table);
  archive.put_numbers("history_width", history.columns.size());
}

void load_history(ArchiveReader& archive, History& history) {
  const std::vector<std::string>& columns = history.columns;
  std::ptrdiff_t width = std::ranges::find(columns, mean_temperature_column) - columns.begin();
  if (!archive.lacks("history_width")) archive.get_numbers("history_width", width);
  const std::vector<double> table = archive.get("history");
  history.rows.clear();
  for (auto row = table.begin(); width > 0 && table.end() - row >= width; row += width) {
    history.rows.emplace_back(row, row + width)
        .resize(columns.size(), std::numeric_limits<double>::quiet_NaN());
  }
}

}  // namespace rarefy
