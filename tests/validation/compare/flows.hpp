#pragma once

#include <cmath>
#include <functional>

#include "validation/compare/judge.hpp"

namespace rarefy::compare_tests {

inline const Gas argon{.mass = 6.63e-26, .diameter = 3.658e-10};

/// A gas in equilibrium.
inline CellState maxwellian(double number_density, const Vector& velocity, double temperature) {
  const double p = number_density * boltzmann_constant * temperature;
  return {false, number_density, velocity, temperature, p, {p, p, p, 0, 0, 0}, {}, 0};
}

inline std::vector<double> even_edges(int cells, double length = 1e-3) {
  std::vector<double> edges;
  for (int i = 0; i <= cells; ++i) edges.push_back(length * i / cells);
  return edges;
}

/// Each cell takes the state that `flow` gives for its box.
inline Fields fields_on(const std::vector<std::vector<double>>& edges,
                        const std::function<CellState(const Bin&)>& flow) {
  Fields fields{0, edges, {}};
  for (std::size_t cell = 0; cell < fields.count(0) * fields.count(1) * fields.count(2); ++cell) {
    Bin bin;
    for (std::size_t axis = 0, rest = cell; axis < edges.size(); rest /= fields.count(axis++)) {
      bin.low[axis] = edges[axis][rest % fields.count(axis)];
      bin.high[axis] = edges[axis][rest % fields.count(axis) + 1];
    }
    fields.cells.push_back(flow(bin));
  }
  return fields;
}

/// Close to Couette flow at Kn 1 between walls 1 mm apart, with each field exactly a polynomial.
inline CellState couette(const Bin& bin) {
  const double s = (bin.low[0] + bin.high[0]) * 1e3 - 1;
  const double temperature = 304 - 5 * s * s;
  CellState cell = maxwellian(1.67e21 * (1 + 0.016 * s * s), {0, 70 * s, 0}, temperature);
  cell.stress[3] = -2.02;
  cell.heat_flux[0] = 141.4 * s;
  return cell;
}

}  // namespace rarefy::compare_tests
