#include "setup/start/pieces.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/result/quantities.hpp"
#include "physics/velocity/basis.hpp"
#include "setup/case/regions.hpp"
#include "setup/case/survey.hpp"
#include "setup/plan/plan.hpp"

namespace rarefy {
namespace {

/// The row and the column of each of CellState::stress.
constexpr std::array<std::array<int, 2>, 6> stress_places{
    {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {1, 2}, {0, 2}}};

/// The edges, and those of the places that lie between them by more than rounding.
std::vector<double> cut_at(const std::vector<double>& edges, std::vector<double> places) {
  const double rounding = 1e-9 * (edges.back() - edges.front());
  std::ranges::sort(places);
  std::vector<double> cuts{edges.front()};
  auto place = places.begin();
  for (std::size_t i = 1; i < edges.size(); ++i) {
    for (; place != places.end() && *place < edges[i] - rounding; ++place) {
      if (*place > cuts.back() + rounding) cuts.push_back(*place);
    }
    cuts.push_back(edges[i]);
  }
  return cuts;
}

/// Adds a share of what a state holds and carries, per unit of molecular mass.
void add_carried(Fluxes& sum, double share, const CellState& cell, double mass) {
  Fluxes own{.density = cell.number_density};
  for (std::size_t i = 0; i < stress_places.size(); ++i) {
    const auto [a, b] = stress_places[i];
    own.momentum_flux[a][b] = own.momentum_flux[b][a] = cell.stress[i] / mass;
  }
  for (int a = 0; a < 3; ++a) own.energy_flux[a] = cell.heat_flux[a] / mass;
  const Fluxes carried = shifted(own, cell.velocity);
  sum.density += share * carried.density;
  for (int a = 0; a < 3; ++a) {
    sum.momentum[a] += share * carried.momentum[a];
    sum.energy_flux[a] += share * carried.energy_flux[a];
    for (int b = 0; b < 3; ++b) sum.momentum_flux[a][b] += share * carried.momentum_flux[a][b];
  }
}

CellState state_carrying(const Fluxes& carried, const Gas& gas) {
  CellState cell{.number_density = carried.density};
  Vector back{};
  for (int a = 0; a < 3; ++a) {
    cell.velocity[a] = carried.momentum[a] / carried.density;
    back[a] = -cell.velocity[a];
  }
  const Fluxes own = shifted(carried, back);
  for (std::size_t i = 0; i < stress_places.size(); ++i) {
    cell.stress[i] = gas.mass * own.momentum_flux[stress_places[i][0]][stress_places[i][1]];
  }
  for (int a = 0; a < 3; ++a) cell.heat_flux[a] = gas.mass * own.energy_flux[a];
  cell.pressure = 2 * gas.mass * own.energy() / gas.dimensions;
  cell.temperature = cell.pressure / (cell.number_density * gas.boltzmann);
  return cell;
}

}  // namespace

Pieces::Pieces(const Case& problem, const Samples& samples, std::vector<std::vector<double>> edges)
    : problem_(problem), edges_(std::move(edges)), fields_(rotation_field + 1) {
  const Survey survey(problem);
  for (int a = 0; a < problem.dimensions(); ++a) {
    std::vector<double> places = survey.axes[a].region_breaks;
    places.insert(places.end(), samples.axes[a].places.begin(), samples.axes[a].places.end());
    cuts_.push_back(cut_at(edges_[a], places));
  }
  for (std::size_t field = 0; field < samples.fields.size(); ++field) {
    if (samples.fields[field].empty()) continue;
    const bool positive = field == rotation_field ||
                          (field < state_fields && field_kinds[field].family != Family::velocity);
    fields_[field] = block_of(samples, field);
    for (int a = 0; a < problem.dimensions(); ++a) {
      fields_[field] = change_lines(fields_[field], a, [&](const std::vector<double>& line) {
        return means_between(samples.axes[a], line, cuts_[a], positive);
      });
    }
  }
}

std::size_t Pieces::size() const {
  std::size_t count = 1;
  for (const std::vector<double>& cuts : cuts_) count *= cuts.size() - 1;
  return count;
}

Bounds Pieces::bounds(std::size_t piece) const {
  Bounds bounds{.ranges = {}};
  for (std::size_t a = 0; a < cuts_.size(); ++a) {
    const std::size_t count = cuts_[a].size() - 1;
    bounds.ranges[a] = {cuts_[a][piece % count], cuts_[a][piece % count + 1]};
    piece /= count;
  }
  return bounds;
}

Vector Pieces::centre(std::size_t piece) const {
  const Bounds box = bounds(piece);
  Vector centre{};
  for (int a = 0; a < 3; ++a) centre[a] = (box.ranges[a].from + box.ranges[a].to) / 2;
  return centre;
}

CellState Pieces::state(std::size_t piece) const {
  const auto given = [&](std::size_t field) {
    const std::vector<double>& values = fields_[field].values;
    return values.empty() || std::isnan(values[piece]) ? std::nullopt
                                                       : std::optional(values[piece]);
  };
  const Gas& gas = problem_.gas.heaviest();  // a table starts only one species
  const Region& region = region_at(problem_, centre(piece));
  const Parcel initial = mixed_state(region, problem_.gas);
  const auto density = given(density_field), pressure = given(pressure_field);
  CellState cell;
  cell.temperature = density && pressure
                         ? *pressure / (*density * gas.boltzmann)
                         : given(temperature_field).value_or(gas.temperature_of(initial.theta));
  if (gas.rotates()) {
    const auto apart = [](const State& stream) {
      return stream.rotational_temperature.has_value();
    };
    cell.rotational_temperature = given(rotation_field)
                                      .value_or(std::ranges::any_of(region.streams, apart)
                                                    ? gas.temperature_of(initial.rotational_theta)
                                                    : cell.temperature);
  }
  const double energy = gas.boltzmann * cell.temperature;
  cell.number_density = density.value_or(pressure ? *pressure / energy : initial.density);
  cell.pressure = cell.number_density * energy;
  for (std::size_t i = 0; i < cell.stress.size(); ++i) {
    cell.stress[i] = given(stress_field + i).value_or(0);
  }
  for (int a = 0; a < gas.dimensions; ++a) {
    cell.velocity[a] = given(velocity_field + a).value_or(initial.velocity[a]);
    cell.stress[a] += cell.pressure;
    cell.heat_flux[a] = given(heat_flux_field + a).value_or(0);
  }
  return cell;
}

Fields Pieces::cell_means() const {
  Fields fields{.edges = edges_, .cells = {}};
  const Gas& gas = problem_.gas.heaviest();
  fields.gas.rotates = gas.rotates();
  std::vector<Fluxes> sums(fields.count(0) * fields.count(1) * fields.count(2));
  std::vector<double> spins(sums.size());
  for (std::size_t piece = 0; piece < size(); ++piece) {
    const Bounds box = bounds(piece);
    std::size_t cell = 0;
    double share = 1;
    for (int a = fields.dimensions() - 1; a >= 0; --a) {
      const auto above = std::ranges::upper_bound(edges_[a], box.ranges[a].from);
      cell = cell * fields.count(a) + (above - edges_[a].begin() - 1);
      share *= box.ranges[a].length() / (*above - *(above - 1));
    }
    const CellState own = state(piece);
    add_carried(sums[cell], share, own, gas.mass);
    spins[cell] += share * own.number_density * own.rotational_temperature;
  }
  for (std::size_t cell = 0; cell < sums.size(); ++cell) {
    fields.cells.push_back(state_carrying(sums[cell], gas));
    fields.cells.back().rotational_temperature = spins[cell] / sums[cell].density;
  }
  return fields;
}

}  // namespace rarefy
