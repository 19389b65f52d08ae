#include "physics/pairs/brackets.hpp"

#include <algorithm>

#include "physics/pairs/pair_kernel.hpp"
#include "physics/pairs/pair_operator.hpp"

namespace rarefy {
namespace {

/// Calls action(Hermite index, coefficient) for a Sonine polynomial that is even in y and z.
template <class Action>
void for_each_coefficient(int l, int n, Action action) {
  const BurnettShell& shell = burnett_shell(2 * n + l, l % 2);
  const auto row = std::ranges::find(shell.harmonics, l) - shell.harmonics.begin();
  for (int i = 0; i < shell.size(); ++i)
    action(hermite_index(shell.members[i]), shell.matrix[row * shell.size() + i]);
}

/// Sets each place(species, part, l, row, column), which must be 0. `terms` has a count for each l.
template <class Place>
void set_brackets(const Gas& law, double share, double temperature, int degree,
                  const std::vector<int>& terms, Place place) {
  constexpr unsigned even_in_y_and_z = 6;
  const int count = hermite_count(degree);
  const PairOperator& pair = PairOperator::of(degree, even_in_y_and_z);
  const PairOperator::Rotations rotations(share);
  const std::vector<double> radial = radial_rates(law, temperature, degree);
  PairOperator::Work work;

  std::array<std::vector<double>, 2> moments,
      rates{std::vector<double>(count), std::vector<double>(count)};
  for (const int disturbed : {0, 1}) {
    for (int column = 0; column < terms[0]; ++column) {
      moments.fill(std::vector<double>(count));
      moments[1 - disturbed][0] = 1;
      const auto harmonics = std::ranges::count_if(terms, [&](int own) { return column < own; });
      for (int l = 0; l < harmonics; ++l) {  // they do not mix, so one evaluation serves all
        for_each_coefficient(l, column,
                             [&](int i, double value) { moments[disturbed][i] += value; });
      }
      pair.apply(rotations, radial.data(), {moments[0].data(), moments[1].data()},
                 {rates[0].data(), rates[1].data()}, work);
      for (int entry = 0; entry < 2 * harmonics; ++entry) {
        const int species = entry % 2, l = entry / 2;
        const Brackets::Part part = species == disturbed ? Brackets::own : Brackets::cross;
        for (int row = 0; row < terms[l]; ++row) {
          double& bracket = place(species, part, l, row, column);
          for_each_coefficient(l, row,
                               [&](int i, double value) { bracket -= value * rates[species][i]; });
        }
      }
    }
  }
}

}  // namespace

std::vector<double> pair_brackets(const Gas& law, double share, double temperature, int terms) {
  std::vector<double> brackets(std::size_t{2} * Brackets::size);
  set_brackets(law, share, temperature, 2 * terms, {terms, terms, terms},
               [&](int species, Brackets::Part part, int l, int row, int column) -> double& {
                 return brackets[species * Brackets::size + Brackets::index(part, l, row, column)];
               });
  return brackets;
}

AllBrackets all_pair_brackets(const Gas& law, double share, double temperature, int degree) {
  AllBrackets brackets;
  for (auto& parts : brackets) parts.fill(std::vector<double>(radial_size));
  std::vector<int> terms;
  for (int l = 0; l <= degree; ++l) terms.push_back((degree - l) / 2 + 1);
  set_brackets(law, share, temperature, degree, terms,
               [&](int species, Brackets::Part part, int l, int row, int column) -> double& {
                 return brackets[species][part][radial_index(l, row, column)];
               });
  return brackets;
}

}  // namespace rarefy
