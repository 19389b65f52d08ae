#include "solvers/diagnostics/convergence.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace rarefy {
namespace {

/// Where each quantity starts in a reading.
constexpr std::array<int, 6> quantity_start = {0, 1, 4, 5, 10, 13};

}  // namespace

Gauge::Gauge(const Domain& domain, const std::vector<MomentVector>& moments) : domain_(domain) {
  for (const MomentVector& m : moments) density_ = std::max(density_, m[0]);
  const Reading first = read(*std::max_element(moments.begin(), moments.end()));
  std::array<double, 5> signal{};
  for (const MomentVector& m : moments) {
    const Reading reading = read(m);
    for (int q = 0; q < 5; ++q) {
      for (int i = quantity_start[q]; i < quantity_start[q + 1]; ++i) {
        // Stress and heat flux count from zero; so does the velocity, if a force drives it.
        const bool absolute = q >= 3 || (q == 1 && domain.problem.acceleration != Vector{});
        signal[q] =
            std::max(signal[q], std::abs(reading[i] - (absolute ? 0 : first[i])) * m[0] / density_);
      }
    }
  }
  // A quantity that hardly varies is held to a share of the others. Rounding sets the last floor;
  // in a thick domain it builds up over the many collisions that a molecule needs to cross.
  const double thickness = domain.outlook.thickness;
  const double rounding = 1e-13 / domain.problem.solve.tolerance.value_or(1);
  const double whole = *std::max_element(signal.begin(), signal.end());
  const double flux = std::max({signal[3], signal[4], whole / (100 + 10 * thickness)});
  for (int q = 0; q < 5; ++q) {
    const double floor = q < 3 ? 0.03 * whole + rounding * (1 + thickness + square(thickness) / 200)
                               : 0.1 * flux + rounding * (1 + thickness / 200);
    std::fill(&signal_[quantity_start[q]], &signal_[quantity_start[q + 1] - 1] + 1,
              std::max(signal[q], floor));
  }
}

Gauge::Reading Gauge::read(const MomentVector& m) const {
  if (!(m[0] > 1e-12 * density_)) return {m[0] / density_};
  const Macro state = domain_.basis.macro(m);
  const Fluxes own = domain_.basis.fluxes(m, state.velocity);
  const double s = domain_.outlook.hottest, p = m[0] * s * s;
  const auto& stress = own.momentum_flux;
  return {m[0] / density_,
          state.velocity[0] / s,
          state.velocity[1] / s,
          state.velocity[2] / s,
          state.theta / (s * s),
          (stress[0][0] - m[0] * state.theta) / p,
          (stress[1][1] - m[0] * state.theta) / p,
          stress[0][1] / p,
          stress[1][2] / p,
          stress[0][2] / p,
          own.energy_flux[0] / (p * s),
          own.energy_flux[1] / (p * s),
          own.energy_flux[2] / (p * s)};
}

double Gauge::difference(const std::vector<MomentVector>& first,
                         const std::vector<MomentVector>& second) const {
  double largest = 0;
  for (std::size_t point = 0; point < first.size(); ++point) {
    const Reading a = read(first[point]), b = read(second[point]);
    // Very thin gas counts for less: its moments are ratios of small, rough numbers.
    const double weight = std::min(1.0, 100 * std::abs(a[0]));
    for (std::size_t i = 0; i < a.size(); ++i) {
      const double change = std::abs(a[i] - b[i]) / signal_[i] * (i == 0 ? 1 : weight);
      if (!std::isfinite(change) || !std::isfinite(first[point][0] + second[point][0])) {
        return std::numeric_limits<double>::infinity();
      }
      largest = std::max(largest, change);
    }
  }
  return largest;
}

double remaining_error(const std::vector<double>& changes, std::size_t span, double best_ratio,
                       double tolerance) {
  if (changes.size() < 2 * span) return 1;
  const auto end = changes.end();
  const auto length = static_cast<std::ptrdiff_t>(span);
  const double latest = *std::max_element(end - length, end);
  const double earlier = *std::max_element(end - 2 * length, end - length);
  const double ratio =
      latest < earlier ? std::pow(latest / earlier, 1.0 / static_cast<double>(span)) : 1;
  const double slowest_ratio = latest < 0.01 * tolerance ? 0.99 : 0.9999;
  const double bounded = std::clamp(ratio, best_ratio, slowest_ratio);
  return std::min(1.0, latest * bounded / (1 - bounded));
}

std::string why_never_steady(const Case& problem) {
  for (int a = 0; a < problem.dimensions(); ++a) {
    if (has_face(problem, a, {BoundaryType::reservoir, BoundaryType::pressure})) return "";
  }
  for (int a = 0; a < 3; ++a) {
    const bool in_space = a < problem.dimensions();
    if (in_space && has_face(problem, a, {BoundaryType::vacuum})) {
      return "there is no steady state: the gas leaks into the vacuum and nothing replaces it; add "
             "a reservoir, or set solve.end_time";
    }
    const bool free = !in_space || !reflects_along(problem, a);
    if (problem.acceleration[a] != 0 && free && !has_rough_wall(problem)) {
      return "there is no steady state: no wall holds the gas against the acceleration; add one, "
             "or set solve.end_time";
    }
  }
  return "";
}

}  // namespace rarefy
