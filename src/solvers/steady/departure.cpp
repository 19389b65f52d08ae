#include "solvers/steady/departure.hpp"

#include <algorithm>
#include <cmath>

#include "base/parallel/sums.hpp"

namespace rarefy {
namespace {

/// Gas thinner than this share of the densest does not limit a step.
constexpr double negligible_density = 0.01;

/// How far one point's moments have moved, in its density, temperature and thermal speed.
double departure(const PhaseSpace& phase, Moments was, Moments is) {
  const Parcel state = phase.parcel(was);
  if (!(state.density > 0 && state.theta > 0)) return 0;
  const Fluxes own = phase.fluxes(is, state.velocity);
  const double pressure = state.density * state.theta;
  const double mass = pressure / mean_theta(state, phase.gas());
  double largest = std::max({0.0, std::abs(own.density / mass - 1),
                             std::abs(2 * own.energy() / (phase.gas().dimensions() * pressure) - 1),
                             std::sqrt(dot(own.momentum, own.momentum) / (mass * pressure))});
  for (int c = 0; c < phase.components(); ++c) {
    const double unit = c == phase.owner(c).first ? 1 : phase.spin(state.theta);
    largest = std::max(largest, std::abs(is[c][0] - was[c][0]) / (unit * state.density));
  }
  return largest;
}

}  // namespace

double largest_departure(const Communicator& ranks, const PhaseSpace& phase, Moments from,
                         Moments to) {
  const int points = phase.points_in(from);
  const auto density = [&](int row) { return std::max(0.0, phase.density(phase.at(from, row))); };
  const double thinnest = negligible_density * maximum(ranks, "densest", points, density);
  return maximum(ranks, "departure", points, [&](int row) {
    return density(row) < thinnest ? 0 : departure(phase, phase.at(from, row), phase.at(to, row));
  });
}

double mean_departure(const Partition& partition, const PhaseSpace& phase, Moments from,
                      Moments to) {
  const Discretisation& space = partition.space();
  const auto sums = exact_sums(
      partition.ranks(), "mean_departure", partition.points(), 2, [&](int row, auto sum) {
        const int point = partition.first_point() + row;
        sum[1] = space.drawn(point) ? space.volume(point) : 0;
        sum[0] = sum[1] * square(departure(phase, phase.at(from, row), phase.at(to, row)));
      });
  return std::sqrt(sums[0] / sums[1]);
}

}  // namespace rarefy
