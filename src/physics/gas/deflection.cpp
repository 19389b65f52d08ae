#include "physics/gas/deflection.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/core/vector.hpp"

// A collision is labelled by its distance of closest approach r, which needs no search: its impact
// parameter has b^2 = r^2 (1 - V(r) / E).

namespace rarefy {
namespace {

constexpr int distances = 400, angles = 32;
/// A potential below this share of the energy deflects too little to count.
constexpr double faint_share = 3e-4;

using Well = std::function<double(double)>;

/// The deflection integral, in the angle whose cosine is `closest` / r. It is smooth and even, so
/// the midpoint rule converges fast, except where molecules almost orbit each other.
double deflection(const Well& potential, double energy, double closest) {
  static const std::array<double, angles> cosines = [] {
    std::array<double, angles> values{};
    for (int i = 0; i < angles; ++i) values[i] = std::cos(0.5 * pi * (i + 0.5) / angles);
    return values;
  }();
  const double aim2 = 1 - potential(closest) / energy;  // (b / closest)^2
  double sum = 0;
  for (const double cosine : cosines) {
    const double radial = 1 - aim2 * square(cosine) - potential(closest / cosine) / energy;
    if (radial > 0) sum += std::sqrt((1 - square(cosine)) / radial);
  }
  return pi * (1 - std::sqrt(aim2) * sum / angles);
}

/// The closest approach of a head-on collision.
double head_on_distance(const Well& potential, double energy) {
  double inside = 0, outside = 2;
  while (potential(outside) > energy) outside *= 2;
  for (int halving = 0; halving < 50; ++halving) {
    const double middle = 0.5 * (inside + outside);
    (potential(middle) > energy ? inside : outside) = middle;
  }
  return outside;
}

}  // namespace

CrossSections classical_cross_sections(const Well& potential, double energy) {
  const double nearest = head_on_distance(potential, energy);
  double farthest = std::max(nearest, 1.2);
  while (std::abs(potential(farthest)) > faint_share * energy) farthest *= 1.05;
  // The steps are finest at the wall, where b^2 changes most quickly.
  const auto distance = [&](double step) {
    return nearest * std::pow(farthest / nearest, square(step / distances));
  };
  const auto impact2 = [&](double r) { return r * r * (1 - potential(r) / energy); };

  // From outside in. A distance whose b is not below all of those before it lies behind the
  // centrifugal barrier, and is never reached.
  CrossSections sums;
  double least = impact2(farthest);
  for (int step = distances - 1; step >= 0; --step) {
    const double inner = impact2(distance(step));
    if (inner >= least) continue;
    const double area = least - inner, share = area / (impact2(distance(step + 1)) - inner);
    least = inner;
    const double x = std::cos(deflection(potential, energy, distance(step + 0.5 * share)));
    sums.first += area * (1 - x);
    sums.second += area * 1.5 * (1 - x * x);
    sums.fourth += area * 0.625 * (1 - x * x) * (1 + 7 * x * x);
  }
  return sums;
}

}  // namespace rarefy
