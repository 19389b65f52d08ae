#pragma once

#include <array>
#include <vector>

#include "physics/gas/gas.hpp"

namespace rarefy {

/// The linearised operator of a pair, on Sonine polynomials of the harmonics l = 0, 1 and 2. With y
/// the species' moments of the orthonormal ones, and n their densities,
///   dy_a / dt = -n_b own y_a - n_a cross y_b.
struct Brackets {
  enum Part { own, cross };
  static constexpr int most_terms = 9;
  static constexpr int size = 2 * 3 * most_terms * most_terms;
  /// For the first species of the pair or the second, which follows it at `size`.
  static constexpr int index(Part part, int l, int row, int column) {
    return ((part * 3 + l) * most_terms + row) * most_terms + column;
  }
};

/// `share` is the first species' share of the pair's mass. Those beyond so many terms are 0.
std::vector<double> pair_brackets(const Gas& law, double share, double temperature, int terms);

/// The same for every harmonic, up to a total degree: by species and Part, and then at
/// radial_index(l, row, column).
using AllBrackets = std::array<std::array<std::vector<double>, 2>, 2>;
AllBrackets all_pair_brackets(const Gas& law, double share, double temperature, int degree);

}  // namespace rarefy
