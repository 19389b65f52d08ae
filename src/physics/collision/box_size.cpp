#include "physics/collision/box_size.hpp"

#include <algorithm>

#include "base/fft/transform.hpp"

namespace rarefy {
namespace {

constexpr int most_widening = 14;
/// Molecules beyond this share of the half-width find too few of their partners.
constexpr double served_share = 0.8;
/// Tails that hold less than this share of a deviation's molecules may be its ripples.
constexpr double least_tail_share = 0.01;
/// A deviation from equilibrium that is this share of M's height has about M's width.
constexpr double feature_share = 0.3;
/// The modes may lie this much farther apart than asked, rather than go up to the next size.
constexpr double spacing_leeway = 1.06;

}  // namespace

// The sums are signed, so that ripples cancel and hot tails do not.
int widening_for(const Equilibrium& maxwellian, const double* g, double spill,
                 const BoxPlan& plan) {
  const VelocityGrid& grid = maxwellian.grid();
  const Macro& state = maxwellian.state();
  const double allowed = spill * state.density * grid.dimensions() * state.theta;
  const double *x = grid.velocities(0).data(), *y = grid.velocities(1).data();
  const double *z = grid.velocities(2).data(), *w = grid.weights().data();
  const Vector u = state.velocity;
  const int nodes = grid.size();
  BoxSize box;
  for (; box.widening < most_widening; ++box.widening) {
    const double edge = square(served_share * plan.reach * box.width_factor()) * state.theta;
    double outside = 0;
#pragma omp simd reduction(+ : outside)
    for (int v = 0; v < nodes; ++v) {
      const double speed2 = square(x[v] - u[0]) + square(y[v] - u[1]) + square(z[v] - u[2]);
      outside += speed2 > edge ? w[v] * speed2 * g[v] : 0;
    }
    if (outside <= allowed) break;
  }
  return box.widening;
}

bool lies_in_tails(const Equilibrium& maxwellian, const double* rest, const BoxPlan& plan) {
  const VelocityGrid& grid = maxwellian.grid();
  const Macro& state = maxwellian.state();
  const double edge = square(served_share * plan.reach) * state.theta;
  double outside = 0, whole = 0;
  for (int v = 0; v < grid.size(); ++v) {
    double speed2 = 0;
    for (int a = 0; a < 3; ++a) speed2 += square(grid.velocities(a)[v] - state.velocity[a]);
    outside += speed2 > edge ? grid.weights()[v] * rest[v] : 0;
    whole += grid.weights()[v] * std::abs(rest[v]);
  }
  return outside > least_tail_share * whole;
}

double sharpness(const Equilibrium& maxwellian, const double* rest) {
  const VelocityGrid& grid = maxwellian.grid();
  const Macro& state = maxwellian.state();
  double highest = 0;
  for (int v = 0; v < grid.size(); ++v) highest = std::max(highest, std::abs(rest[v]));
  const double density = feature_share * state.density;
  return std::sqrt(2 * pi * state.theta) * std::pow(highest / density, 1.0 / grid.dimensions());
}

int box_modes(const BoxPlan& plan, double contrast) {
  contrast = std::max(contrast, 1.0);
  // Gas much colder than the box is a part of the whole, and may be resolved less well.
  const double spacing = spacing_leeway * plan.spacing * std::min(1.5, std::pow(contrast, 0.6));
  return *std::lower_bound(quick_sizes.begin(), quick_sizes.end() - 1,
                           2 * plan.reach * contrast / spacing);
}

}  // namespace rarefy
