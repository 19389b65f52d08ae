#include "setup/initial/from_result.hpp"

#include "base/core/errors.hpp"
#include "io/result/patchwork.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include "setup/initial/beyond.hpp"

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

void set_grad(const MomentBasis& basis, const MomentVector& m, double* f) {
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

/// A result has only the whole gas's stress and conducted heat, which the species share as they do
/// the pressure.
CellState species_cell(const CellState& cell, const Mixture& gas, const std::vector<int>& places,
                       int species) {
  CellState own = cell;
  const SpeciesState& state = cell.species[places[species]];
  own.number_density = state.number_density;
  own.velocity = state.velocity;
  const double pressure = state.number_density * gas.boltzmann() * state.temperature;
  for (int i = 0; i < 6; ++i)
    own.stress[i] = i < 3 ? pressure + state.mole_fraction * (cell.stress[i] - cell.pressure)
                          : state.mole_fraction * cell.stress[i];
  for (int a = 0; a < 3; ++a) {
    for (int s = 0; s < gas.size(); ++s) {
      const SpeciesState& other = cell.species[places[s]];
      own.heat_flux[a] -= (2.5 + 0.5 * gas[s].rotation.degrees) * other.number_density *
                          gas.boltzmann() * other.temperature *
                          (other.velocity[a] - cell.velocity[a]);
    }
    own.heat_flux[a] *= state.mole_fraction;
  }
  return own;
}

/// Where each species lies among a result's.
std::vector<int> places_in(const GasLabels& result, const Mixture& gas) {
  std::vector<int> places;
  if (gas.size() == 1) return places;
  for (const Species& one : gas.species()) {
    const auto found = std::ranges::find(result.species, one.name);
    if (found == result.species.end()) {
      throw InputError(fmt::format(
          "start_from: that result has no species {}; start from one of the same mixture",
          one.name));
    }
    places.push_back(static_cast<int>(found - result.species.begin()));
  }
  return places;
}

void take_cell(const CellState& cell, const std::vector<int>& places, const PhaseSpace& phase,
               MomentVector* m) {
  // By Eucken's rule, each rotational degree conducts this share of what translation does.
  constexpr double rotational_conduction = 0.18;
  const Mixture& gas = phase.gas();
  const double rotational =
      cell.rotational_temperature > 0 ? cell.rotational_temperature : cell.temperature;
  for (int s = 0; s < gas.size(); ++s) {
    CellState own = places.empty() ? cell : species_cell(cell, gas, places, s);
    if (!(own.number_density > 0)) continue;
    for (double& flux : own.heat_flux) flux /= 1 + rotational_conduction * gas[s].rotation.degrees;
    const int first = phase[s].first;
    m[first] = phase[s].basis.of(fluxes_of(own, gas[s].mass));
    for (int i = 0; i < moment_count && phase[s].rotates(); ++i)
      m[first + 1][i] = phase.spin(square(gas.thermal_speed(rotational))) * m[first][i];
  }
}

/// Linear within the nearest cell, and constant beyond the result's gas.
MomentField moments_in_patchwork(const Fields& fields, Moments known, Moments mean,
                                 const Partition& partition, const PhaseSpace& phase) {
  const Patchwork patchwork(fields);
  const std::size_t components = phase.components();
  MomentField result(partition.points() * components);
  for (int point = 0; point < partition.points(); ++point) {
    const Vector place = partition.space().position(partition.first_point() + point);
    const Patchwork::Nearest found = patchwork.nearest({place[0], place[1]});
    const Moments plain = phase.at(known, found.cell);
    const Point& centre = patchwork.centre(found.cell);
    MomentVector* own = &result[point * components];
    std::ranges::copy(phase.density(plain) > 0 ? plain : mean, own);
    if (found.distance > 0 || !(phase.density(plain) > 0)) continue;
    for (std::size_t c = 0; c < components; ++c) {
      for (int j = 0; j < moment_count; ++j) {
        const auto [x, y] = patchwork.slope(
            found.cell, [&](std::size_t cell) { return known[cell * components + c][j]; });
        own[c][j] += x * (place[0] - centre[0]) + y * (place[1] - centre[1]);
      }
    }
    // At a front a slope may leave too little gas, or too little heat.
    for (int s = 0; s < phase.species(); ++s) {
      const int first = phase[s].first;
      const auto heat = [&](const MomentVector& m) { return phase[s].basis.macro(m).theta; };
      if (!(own[first][0] > plain[first][0] / 2 && heat(own[first]) > heat(plain[first]) / 2))
        std::copy_n(&plain[first], phase[s].layers, &own[first]);
    }
  }
  return result;
}

/// Linear between the centres of a rectilinear result's rows.
MomentField moments_in_rows(const Fields& fields, Moments known, Moments mean,
                            const Partition& partition, const PhaseSpace& phase) {
  const std::size_t components = phase.components();

  MomentField result(partition.points() * components);
  Kokkos::parallel_for("start::rows", EvenRange(0, partition.points()), [&](int point) {
    const Vector place = partition.space().position(partition.first_point() + point);
    PointMoments sum(components);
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
      if (weight == 0 || phase.density(phase.at(known, index)) == 0) continue;
      total += weight;
      sum.add(weight, phase.at(known, index));
    }
    for (std::size_t c = 0; c < components; ++c) {
      for (int j = 0; j < moment_count; ++j)
        result[point * components + c][j] = total > 0 ? sum[c][j] / total : mean[c][j];
    }
  });
  return result;
}

}  // namespace

MomentField moments_from(const Fields& fields, const Partition& partition,
                         const PhaseSpace& phase) {
  const std::size_t components = phase.components();
  const std::vector<int> places = places_in(fields.gas, phase.gas());
  const MomentField known(fields.cells.size() * components);
  PointMoments mean(components);
  const auto gas = static_cast<double>(std::ranges::count_if(
      fields.cells, [](const CellState& cell) { return cell.number_density > 0; }));
  const auto rows = static_cast<int>(fields.cells.size());
  Kokkos::parallel_for("start::known", EvenRange(0, rows), [&](int i) {
    if (fields.cells[i].number_density > 0)
      take_cell(fields.cells[i], places, phase, &known[i * components]);
  });
  for (int i = 0; i < rows && gas > 0; ++i) mean.add(1 / gas, phase.at(known, i));
  MomentField result = (fields.unstructured() ? moments_in_patchwork : moments_in_rows)(
      fields, known, mean, partition, phase);
  fade_into_vessels(partition, phase, result);
  return result;
}

void set_from_moments(const PhaseSpace& phase, Moments m, double* f) {
  std::fill_n(f, phase.size(), 0.0);
  for (int s = 0; s < phase.species(); ++s) {
    const PhaseSpace::Species& own = phase[s];
    if (phase.species() > 1 && !(m[own.first][0] > 0)) continue;
    double* row = f + own.offset();
    set_grad(own.basis, m[own.first], row);
    for (int v = 0; v < phase.nodes() && own.rotates(); ++v)
      row[phase.nodes() + v] = m[own.first + 1][0] / m[own.first][0] * row[v];
  }
}

}  // namespace rarefy
