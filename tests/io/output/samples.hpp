#pragma once

#include <cmath>
#include <random>
#include <vector>

#include "io/output/named_values.hpp"

namespace rarefy {

inline const std::string hostile_name = "<script>alert(1)</script> \"a\", 'b' & c";

/// Sets each value to one that needs all 17 digits, of any size.
inline auto randomiser(std::mt19937& random) {
  return [&random](const char* /*name*/, std::span<double> values) {
    std::uniform_real_distribution<double> uniform(-1, 1);
    for (double& value : values) value = uniform(random) * std::pow(10, 30 * uniform(random));
  };
}

/// On a stretched mesh. Beyond one dimension, every fifth cell is solid.
inline Fields random_fields(const std::vector<int>& counts) {
  std::mt19937 random(1);
  Fields fields;
  fields.time = 1e-6 / 3;
  for (const int count : counts) {
    std::vector<double>& edges = fields.edges.emplace_back();
    for (int i = 0; i <= count; ++i) edges.push_back(i * i / 7.0 - count);
  }
  fields.cells.resize(fields.count(0) * fields.count(1) * fields.count(2));
  for (std::size_t i = 0; i < fields.cells.size(); ++i) {
    CellState& cell = fields.cells[i];
    cell.solid = counts.size() > 1 && i % 5 == 1;
    if (cell.solid) continue;
    for_each_moment(cell, randomiser(random));
    cell.directions = static_cast<int>(i % 9);
    cell.modes = static_cast<int>(8 * (i % 5));
  }
  return fields;
}

/// Every number of a snapshot in one list, to compare two.
inline std::vector<double> flattened(const Fields& fields) {
  std::vector<double> all{fields.time, static_cast<double>(fields.dimensions())};
  for (const auto& edges : fields.edges) all.insert(all.end(), edges.begin(), edges.end());
  for (const CellState& cell : fields.cells) {
    all.insert(all.end(), {cell.solid ? 1.0 : 0.0, static_cast<double>(cell.directions),
                           static_cast<double>(cell.modes), cell.number_density, cell.temperature,
                           cell.pressure});
    all.insert(all.end(), cell.velocity.begin(), cell.velocity.end());
    all.insert(all.end(), cell.stress.begin(), cell.stress.end());
    all.insert(all.end(), cell.heat_flux.begin(), cell.heat_flux.end());
  }
  return all;
}

/// f = (1 + i) (1 + j) on 2 x 3 x 2 nodes.
inline DistributionSample separable_sample() {
  return {{0.5, 0, 0},
          {{{-1, 1}, {-2, 0, 2}, {-3, 3}}},
          {{{1, 2}, {1, 1, 1}, {0.25, 0.25}}},
          {1, 2, 2, 4, 3, 6, 1, 2, 2, 4, 3, 6}};
}

}  // namespace rarefy
