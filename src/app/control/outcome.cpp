#include "app/control/outcome.hpp"

#include <algorithm>
#include <cmath>

#include "validation/compare/remap.hpp"

namespace rarefy {
namespace {

/// The thermal speeds out to which a state's molecules count.
constexpr double tail_speeds = 5;

void widen(Range& range, double value) {
  range = {std::min(range.from, value), std::max(range.to, value)};
}

/// Less the pressure, and less what a Maxwellian itself may have of it on coarse nodes.
double normal_stress(const CellState& cell, int axis) {
  constexpr double quadrature_share = 3e-4;
  return std::max(0.0,
                  std::abs(cell.stress[axis] - cell.pressure) - quadrature_share * cell.pressure);
}

/// Each of the extremes is the state for which one of these is largest.
std::array<double, 8> merits(const Macro& state) {
  const double tail = tail_speeds * std::sqrt(state.theta);
  const auto& [u, v, w] = state.velocity;
  return {state.theta, -state.theta, tail + u, tail - u, tail + v, tail - v, tail + w, tail - w};
}

/// A captured front arrives at a wall in a few steps, at a time that any change shifts. So the
/// loads of a marching run in dense gas are compared as means over this last share of its time.
constexpr double closing_share = 0.1;

std::size_t column_of(const History& history, const std::string& name) {
  return std::ranges::find(history.columns, name) - history.columns.begin();
}

double closing_mean(const History& history, const std::string& name) {
  const std::size_t column = column_of(history, name);
  const auto& rows = history.rows;
  const double from = (1 - closing_share) * rows.back()[0];
  double sum = 0;
  for (std::size_t i = rows.size() - 1; i > 0 && rows[i][0] > from; --i) {
    const double step = rows[i][0] - rows[i - 1][0], part = std::min(step, rows[i][0] - from);
    sum += part * std::lerp(rows[i][column], rows[i - 1][column], 0.5 * part / step);
  }
  return sum / (rows.back()[0] - from);
}

}  // namespace

double mean_size(const History& history, const std::string& name) {
  const std::size_t column = column_of(history, name);
  const auto& rows = history.rows;
  if (column == history.columns.size() || rows.size() < 2) return 0;
  double sum = 0;
  for (std::size_t i = 1; i < rows.size(); ++i)
    sum += std::abs(rows[i][column]) * (rows[i][0] - rows[i - 1][0]);
  return sum / rows.back()[0];
}

void average_loads(const Plan& plan, Outcome& outcome) {
  const bool fronts =
      plan.solve.method == Method::strang && !plan.solve.steady && plan.scales.dense();
  if (!fronts || !outcome.summary.converged) return;
  for (BoundaryFigures& figures : outcome.summary.boundaries) {
    const auto mean = [&](const std::string& column) {
      return closing_mean(outcome.history, figures.name + column);
    };
    figures.mean.pressure = mean(".pressure");
    figures.mean.heat_flux = mean(".heat_flux");
    figures.mean.mass_flux = mean(".mass_flux");
    for (int a = 0; a < 3; ++a)
      figures.mean.traction[a] = mean(std::string(".traction_") + axis_names[a]);
  }
}

double presence(const Plan& plan, double density, double densest) {
  return meets_vacuum(plan.geometry) ? std::clamp(density / (trace_share * densest), 0.0, 1.0) : 1;
}

void Spread::add_entropy(const Gas& gas, const CellState& cell, const Macro& state, double volume) {
  double shear = 0;
  for (int a = 0; a < 3; ++a) {
    shear += square(cell.stress[3 + a]);
    if (a < gas.dimensions) shear += square(normal_stress(cell, a)) / 2;
  }
  // For a Prandtl number of 2/3.
  const double conduction = 4.0 / 15 * dot(cell.heat_flux, cell.heat_flux) / state.theta;
  const double weight = volume / (gas.first_viscosity(cell.temperature) * cell.temperature);
  sheared_ += weight * shear;
  conducted_ += weight * conduction;
  if (shear + conduction > 0) sources_.emplace_back(state, weight * (shear + conduction));
}

std::vector<Macro> Spread::dissipating() const {
  auto sorted = sources_;
  std::ranges::stable_sort(sorted, {}, [](const auto& source) { return source.first.theta; });
  std::vector<Macro> quartiles;
  double sum = 0;
  for (const auto& [state, entropy] : sorted) {
    sum += entropy / (sheared_ + conducted_);
    if (quartiles.size() < (sum > 0.75 ? 2U : sum > 0.25 ? 1U : 0U)) quartiles.push_back(state);
  }
  return quartiles;
}

void Spread::see(const Plan& plan, const Fields& fields) {
  for (const CellState& cell : fields.cells) {
    if (!cell.solid) widen(density, cell.number_density);
  }
  const Gas& gas = plan.gas;
  const double thinnest = meets_vacuum(plan.geometry) ? trace_share * density.to : 0;
  const std::vector<Bin> bins = bins_of(fields);
  for (std::size_t index = 0; index < bins.size(); ++index) {
    const CellState& cell = fields.cells[index];
    if (!(cell.number_density > thinnest && cell.temperature > 0)) continue;
    widen(temperature, cell.temperature);
    widen(pressure, cell.pressure);
    for (int a = 0; a < 3; ++a) {
      widen(velocity[a], cell.velocity[a]);
      if (a < gas.dimensions) stress = std::max(stress, normal_stress(cell, a));
      stress = std::max(stress, std::abs(cell.stress[3 + a]));
      heat_flux = std::max(heat_flux, std::abs(cell.heat_flux[a]));
    }
    const double collisions =
        plan.scales.horizon * cell.pressure / gas.first_viscosity(cell.temperature);
    const Macro state =
        macro_of(GasState{cell.number_density, cell.temperature, cell.velocity}, gas);
    add_entropy(gas, cell, state, volume_of(bins[index]));
    const bool forced = plan.acceleration != Vector{};
    if (!forced && (plan.collision.model == Operator::none || collisions < few_collisions))
      continue;
    const auto own = merits(state);
    extremes.resize(own.size(), state);
    for (std::size_t i = 0; i < own.size(); ++i) {
      if (own[i] > merits(extremes[i])[i]) extremes[i] = state;
    }
  }
}

}  // namespace rarefy
