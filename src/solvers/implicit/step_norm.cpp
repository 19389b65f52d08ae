#include "solvers/implicit/step_norm.hpp"

#include <algorithm>
#include <cmath>

namespace rarefy {
namespace {

/// What rounding leaves in a moment, for each collision in a stage.
constexpr double stage_rounding = 1e-13;

std::vector<MomentVector> joined(std::initializer_list<Moments> states) {
  std::vector<MomentVector> all;
  for (const Moments moments : states) all.insert(all.end(), moments.begin(), moments.end());
  return all;
}

template <class Value>
double domain_mean(const Discretisation& space, Value value_at) {
  double sum = 0, volume = 0;
  for (int point = 0; point < space.points(); ++point) {
    sum += space.volume(point) * value_at(point);
    volume += space.volume(point);
  }
  return sum / volume;
}

}  // namespace

StepNorm::StepNorm(const Plan& plan, const MomentBasis& basis, const Discretisation& space,
                   double tolerance, std::initializer_list<Moments> states)
    : StepNorm(plan, basis, space, tolerance, joined(states)) {}

StepNorm::StepNorm(const Plan& plan, const MomentBasis& basis, const Discretisation& space,
                   double tolerance, const std::vector<MomentVector>& states)
    : scales_(plan.scales),
      basis_(basis),
      space_(space),
      each_(plan, basis, states, tolerance),
      signal_(stage_rounding *
              (1 + scales_.thickness + square(scales_.thickness) / diffusion_ratio) /
              plan.solve.tolerance) {
  const MomentVector& densest = *std::ranges::max_element(states);
  for (const MomentVector& m : states) signal_ = std::max(signal_, apart(densest, m));
}

double StepNorm::apart(const MomentVector& first, const MomentVector& second) const {
  double largest = std::abs(first[0] - second[0]);
  const double density = std::min(first[0], second[0]);
  if (density > 0) {
    const Macro a = basis_.macro(first), b = basis_.macro(second);
    largest = std::max(largest, density * std::abs(a.theta - b.theta) / square(scales_.hottest));
    for (int i = 0; i < 3; ++i) {
      largest =
          std::max(largest, density * std::abs(a.velocity[i] - b.velocity[i]) / scales_.hottest);
    }
  }
  return largest / scales_.density;
}

double StepNorm::mean(Moments first, Moments second) const {
  return domain_mean(space_,
                     [&](int p) { return largest(first.subspan(p, 1), second.subspan(p, 1)); });
}

double StepNorm::lasting(Moments first, Moments second) const {
  return domain_mean(space_, [&](int p) { return apart(first[p], second[p]); }) / signal_;
}

}  // namespace rarefy
