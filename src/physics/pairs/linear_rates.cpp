#include "physics/pairs/linear_rates.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/core/vector.hpp"
#include "physics/pairs/brackets.hpp"

namespace rarefy {
namespace {

double mass_share(const Mixture& gas, int a, int b) {
  return gas[a].mass / (gas[a].mass + gas[b].mass);
}

/// Leaves the Schur complement of the first `kept` unknowns in their corner. The matrix is similar
/// to a positive definite one, and needs no pivoting.
void eliminate_beyond(Eigen::MatrixXd& matrix, Eigen::Index kept) {
  for (Eigen::Index last = matrix.rows() - 1; last >= kept; --last) {
    for (Eigen::Index column = 0; column < last; ++column) {
      const double factor = matrix(last, column) / matrix(last, last);
      for (Eigen::Index row = 0; row < last; ++row)
        matrix(row, column) -= factor * matrix(row, last);
    }
  }
}

/// An unknown's part in a difference that collisions wear down.
struct Stake {
  int unknown;
  double weight;
  double partners;  ///< the density of the pair's other species
};

/// For `rate` times both densities times the square of the difference.
void add_dissipation(double rate, const std::array<Stake, 3>& stakes, Eigen::MatrixXd& matrix) {
  for (const Stake& row : stakes) {
    for (const Stake& column : stakes)
      matrix(row.unknown, column.unknown) += rate * row.weight * column.weight * column.partners;
  }
}

/// The share of the way to equilibrium that Larsen and Borgnakke's exchange takes rotation.
double exchanged_share(const Gas& gas, double temperature, const Encounters& meeting) {
  // Half the degrees of freedom of a colliding pair.
  const double relative = 1.5 + meeting.gamma / 2;
  return gas.rotational_chance(temperature) * relative / (relative + 0.5 * gas.rotation.degrees);
}

}  // namespace

MixtureRates::MixtureRates(const Mixture& gas, Operator model, int terms)
    : gas_(gas), model_(model), terms_(terms) {
  for (int a = 0; a < gas.size(); ++a) {
    if (gas[a].rotates()) rotors_.push_back(a);
    for (int b = 0; b <= a; ++b) {
      tables_.emplace_back(gas.pair(a, b), [law = gas.pair(a, b), share = mass_share(gas, a, b),
                                            terms](double temperature) {
        return pair_brackets(law, share, temperature, terms);
      });
    }
  }
}

double MixtureRates::bracket(const LinearRates& rates, int a, int b, int index) const {
  const auto [low, high] = std::minmax(a, b);
  return rates.brackets[(high * (high + 1) + 2 * low + (a < b ? 1 : 0)) * Brackets::size + index];
}

void MixtureRates::evaluate(const Composition& densities, double temperature,
                            LinearRates& rates) const {
  constexpr std::size_t each = std::size_t{2} * Brackets::size;
  rates.brackets.resize(each * tables_.size());
  for (std::size_t pair = 0; pair < tables_.size(); ++pair)
    tables_[pair].read(temperature, std::span(rates.brackets).subspan(pair * each, each));

  const Eigen::Index count = gas_.size(), rotors = std::ssize(rotors_);
  const std::array sizes{count + rotors, 2 * count + rotors, count};
  const auto clear = [&] {
    for (int kind = 0; kind < LinearRates::kinds; ++kind) {
      rates.elastic[kind].setZero(sizes[kind], sizes[kind]);
      rates.rotational[kind].setZero(sizes[kind], sizes[kind]);
    }
    rates.exchange.setZero(sizes[LinearRates::scalar]);
    rates.fourth = {};
  };
  clear();
  if (model_ == Operator::none) {
    rates.stress.fill(rates.stress_rate = 0);
    return;
  }
  set_elastic(densities, rates);
  if (model_ == Operator::bgk) {
    clear();
    rates.stress.fill(rates.stress_rate);
    add_bgk(densities, rates.stress_rate, rates);
  } else if (model_ != Operator::boltzmann) {
    rates.fourth = rates.stress;
  }
  set_rotational(densities, temperature, rates);
}

void MixtureRates::set_elastic(const Composition& densities, LinearRates& rates) const {
  const int count = gas_.size();
  Eigen::MatrixXd& whole = rates.whole;
  const auto assemble = [&](int l, int first, int terms) {
    whole.setZero(Eigen::Index{terms} * count, Eigen::Index{terms} * count);
    for (int a = 0; a < count; ++a) {
      for (int b = 0; b < count; ++b) {
        for (int i = 0; i < terms; ++i) {
          for (int j = 0; j < terms; ++j) {
            const auto of = [&](Brackets::Part part) {
              return bracket(rates, a, b, Brackets::index(part, l, first + i, first + j));
            };
            whole(i * count + a, j * count + a) += densities[b] * of(Brackets::own);
            whole(i * count + a, j * count + b) += densities[a] * of(Brackets::cross);
          }
        }
      }
    }
  };
  const auto keep = [&](LinearRates::Kind kind, int size) {
    eliminate_beyond(whole, size);
    rates.elastic[kind].topLeftCorner(size, size) = whole.topLeftCorner(size, size);
  };
  assemble(0, 2, 1);
  for (int s = 0; s < count; ++s) rates.fourth[s] = whole(s, s);
  assemble(0, 1, 1);
  keep(LinearRates::scalar, count);
  assemble(1, 0, terms_);
  keep(LinearRates::vector, 2 * count);
  assemble(2, 0, terms_);
  keep(LinearRates::tensor, count);

  // Each molecule's stress under a unit shear. The transpose gives it without dividing by a
  // density.
  whole.setZero(count + 1, count + 1);
  Composition times{};
  for (int s = 0; s < count; ++s) {
    whole.bottomRightCorner(count, count) = rates.elastic[LinearRates::tensor].transpose();
    whole.col(0).setOnes();
    whole.row(0).setZero();
    whole(0, 1 + s) = -1;
    eliminate_beyond(whole, 1);
    times[s] = whole(0, 0);
    rates.stress[s] = 1 / times[s];
  }
  rates.stress_rate = std::accumulate(densities.begin(), densities.end(), 0.0) /
                      std::inner_product(densities.begin(), densities.end(), times.begin(), 0.0);
}

void MixtureRates::add_bgk(const Composition& densities, double rate, LinearRates& rates) const {
  const int count = gas_.size();
  const double total = std::accumulate(densities.begin(), densities.end(), 0.0);
  const double mass = gas_.mean_mass(densities);
  for (int a = 0; a < count; ++a) {
    rates.fourth[a] += rate;
    rates.elastic[LinearRates::vector](count + a, count + a) += rate;
    for (Eigen::MatrixXd& matrix : rates.elastic) matrix(a, a) += rate;
    for (int b = 0; b < count; ++b) {
      rates.elastic[LinearRates::scalar](a, b) -= rate * densities[a] / total;
      rates.elastic[LinearRates::vector](a, b) -=
          rate * densities[a] * std::sqrt(gas_[a].mass * gas_[b].mass) / mass;
    }
  }
}

// In DSMC the second molecule of a pair finds the energy that the first has left.
double MixtureRates::exchange_rate(int rotor, int partner, double temperature) const {
  const Encounters meeting = encounters(gas_.pair(rotor, partner), temperature);
  const Gas& other = gas_[partner];
  return meeting.rate * exchanged_share(gas_[rotor], temperature, meeting) *
         (1 - 0.5 * (other.rotational_chance(temperature) -
                     exchanged_share(other, temperature, meeting)));
}

// An inelastic collision evens out the pair's relative motion and one molecule's rotation, whatever
// their centre of mass does. For one gas that gives the rates of Mason and Monchick.
void MixtureRates::set_rotational(const Composition& densities, double temperature,
                                  LinearRates& rates) const {
  const int count = gas_.size();
  for (int r = 0; r < std::ssize(rotors_); ++r) {
    const int a = rotors_[r];
    const Rotation& rotation = gas_[a].rotation;
    const double capacity = 0.5 * rotation.degrees, unit = 1 / std::sqrt(capacity);
    for (int b = 0; b < count; ++b) {
      const double own = mass_share(gas_, a, b), other = 1 - own;
      const double rate = capacity * exchange_rate(a, b, temperature);
      const double n_a = densities[a], n_b = densities[b];
      const double energy = std::sqrt(2.0 / 3), heat = std::sqrt(10.0) / 3;
      const std::array<Stake, 3> scalars{
          {{a, other * energy, n_b}, {b, own * energy, n_a}, {count + r, -unit, n_b}}};
      add_dissipation(rate, scalars, rates.rotational[LinearRates::scalar]);
      for (const Stake& stake : scalars)
        rates.exchange[stake.unknown] -= rate * n_a * n_b * stake.weight;
      add_dissipation(rate,
                      {{{count + a, std::sqrt(own) * other * heat, n_b},
                        {count + b, std::sqrt(other) * own * heat, n_a},
                        {2 * count + r, -std::sqrt(own) * unit, n_b}}},
                      rates.rotational[LinearRates::vector]);

      // Rotational energy diffuses as labelled molecules do, but that which is exchanged does not
      // persist in its direction.
      const Gas& law = gas_.pair(a, b);
      const double persistence = law.has_potential() ? 0 : (law.alpha - 1) / 2;
      const double lost = exchanged_share(gas_[a], temperature, encounters(law, temperature));
      rates.rotational[LinearRates::vector](2 * count + r, 2 * count + r) +=
          n_b * bracket(rates, a, b, Brackets::index(Brackets::own, 1, 0, 0)) *
          (1 + persistence * lost) / gas_[a].rotational_diffusion(temperature);
    }
  }
}

}  // namespace rarefy
