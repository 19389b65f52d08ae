#include "physics/linearised/sonine_rates.hpp"

#include <algorithm>
#include <cmath>

#include "physics/collision/rates.hpp"
#include "physics/mixture/common_frame.hpp"
#include "physics/pairs/brackets.hpp"
#include "physics/pairs/linear_rates.hpp"

namespace rarefy {
namespace {

/// A model's gain holds the heat flux, and that of rotation the flux of its energy.
constexpr int model_degree = 3, rotation_degree = 1;
/// What the polynomials leave out is taken to be this much beyond their degree.
constexpr int degrees_beyond = 4;
/// The collision frequency is tabulated at this step in the speed, in thermal speeds.
constexpr double frequency_step = 0.25;

void add_pair(const Disturbances& space, int a, int b, SonineRates& rates) {
  const Mixture& gas = space.phase().gas();
  const std::array own{space.phase()[a].first, space.phase()[b].first};
  const int degree = rates.degrees[own[0]];
  const AllBrackets brackets = all_pair_brackets(
      gas.pair(a, b), gas[a].mass / (gas[a].mass + gas[b].mass), space.rest().temperature, degree);
  for (int side = 0; side < (a == b ? 1 : 2); ++side) {
    const double partners = space.density(own[1 - side]);
    for (int l = 0; l <= degree; ++l) {
      for (int entry = 0; entry < rates.terms * rates.terms; ++entry) {
        const int n = entry / rates.terms, m = entry % rates.terms, at = radial_index(l, n, m);
        for (const auto part : {Brackets::own, Brackets::cross}) {
          rates.matrices[l](rates.place(own[side], n),
                            rates.place(own[part == Brackets::own ? side : 1 - side], m)) +=
              partners * brackets[side][part][at];
        }
      }
    }
  }
}

Eigen::VectorXd true_frequencies(const Disturbances& space, int component, int degree) {
  const Mixture& gas = space.phase().gas();
  const int a = space.phase().species_of(component);
  const double step = frequency_step * space.thermal_speed(component);
  Eigen::VectorXd places(space.nodes());
  space.grid(component).for_each_speed(
      {}, [&](int v, double speed2) { places[v] = std::max(std::sqrt(speed2) / step - 0.5, 0.0); });
  std::vector<double> speeds(static_cast<std::size_t>(places.maxCoeff()) + 2), table(speeds);
  for (int i = 0; i < std::ssize(speeds); ++i) speeds[i] = (i + 0.5) * step;
  for (int b = 0; b < gas.size(); ++b) {
    const int partner = space.phase()[b].first;
    const std::vector<double> own = loss_rates(gas.pair(a, b), space.rest().temperature,
                                               space.thermal_speed(partner), degree, speeds);
    const double share = a == b ? 1 : effective_share(gas[a].mass, gas[b].mass, degree);
    for (std::size_t i = 0; i < table.size(); ++i)
      table[i] += space.density(partner) * share * own[i];
  }
  return places.unaryExpr([&](double place) {
    const auto below = static_cast<std::size_t>(place);
    return std::lerp(table[below], table[below + 1], place - std::floor(place));
  });
}

/// The unknowns of LinearRates are these coefficients times their species' densities.
void add_lowest(const Disturbances& space,
                const std::array<Eigen::MatrixXd, LinearRates::kinds>& given, SonineRates& rates) {
  const PhaseSpace& phase = space.phase();
  const std::array<std::vector<int>, LinearRates::kinds> polynomials{{{1}, {0, 1}, {0}}};
  for (int l = 0; l < LinearRates::kinds; ++l) {
    std::vector<std::array<int, 2>> unknowns;
    for (const int n : polynomials[l]) {
      for (int s = 0; s < phase.species(); ++s) unknowns.push_back({phase[s].first, n});
    }
    for (int c = 0; c < space.components() && l != LinearRates::tensor; ++c) {
      if (space.is_rotation(c)) unknowns.push_back({c, 0});
    }
    for (int i = 0; i < std::ssize(unknowns); ++i) {
      for (int j = 0; j < std::ssize(unknowns); ++j) {
        const auto [row, n] = unknowns[i];
        const auto [column, m] = unknowns[j];
        rates.matrices[l](rates.place(row, n), rates.place(column, m)) +=
            given[l](i, j) * space.density(column) / space.density(row);
      }
    }
  }
}

void set_atom_model(const Disturbances& space, Operator model, SonineRates& rates) {
  const RelaxationRates own(space.phase().gas()[0], model);
  const Macro state{space.density(0), {}, square(space.thermal_speed(0))};
  const double rate = own.stress_rate(state);
  rates.frequencies.setConstant(rate * own.frequency_ratio(state));
  rates.matrices[1](1, 1) = rate * own.prandtl(state);
  rates.matrices[2](0, 0) = rate;
  rates.matrices[3](0, 0) = rates.frequencies[0];
}

}  // namespace

SonineRates::SonineRates(const Disturbances& space, Operator model, int degree)
    : degrees(space.components(), -1), frequencies(Eigen::VectorXd::Zero(space.size())) {
  if (model == Operator::none) return;
  const bool exact = model == Operator::boltzmann;
  const int highest = exact ? degree : model_degree, count = space.components();
  const Mixture& gas = space.phase().gas();
  terms = highest / 2 + 1;
  matrices.assign(highest + 1, Eigen::MatrixXd::Zero(place(count, 0), place(count, 0)));
  for (int c = 0; c < count; ++c) degrees[c] = space.is_rotation(c) ? rotation_degree : highest;
  if (!exact && gas.simple()) {
    set_atom_model(space, model, *this);
    return;
  }

  LinearRates lowest;
  if (!exact || gas.rotates()) {
    Composition densities = space.rest().composition;
    for (double& share : densities) share *= space.rest().number_density;
    MixtureRates(gas, model).evaluate(densities, space.rest().temperature, lowest);
    add_lowest(space, lowest.rotational, *this);
  }
  if (!exact) add_lowest(space, lowest.elastic, *this);
  for (int a = 0; a < gas.size() && exact; ++a) {
    for (int b = 0; b <= a; ++b) add_pair(space, a, b, *this);
  }
  const Eigen::Index nodes = space.nodes();
  for (int c = 0; c < count; ++c) {
    auto own = frequencies.segment(c * nodes, nodes);
    if (space.is_rotation(c)) {
      // A frequency that grew with the speed would add to the conductivity of rotation.
      own.setConstant(space.weights().dot(frequencies.segment((c - 1) * nodes, nodes)));
    } else if (exact) {
      own = true_frequencies(space, c, degree + degrees_beyond);
    } else {
      own.setConstant(lowest.stress[space.phase().species_of(c)]);
      matrices[model_degree](place(c, 0), place(c, 0)) = own[0];
    }
  }
}

}  // namespace rarefy
