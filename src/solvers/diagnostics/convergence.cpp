#include "solvers/diagnostics/convergence.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace rarefy {
namespace {

enum Measured {
  density_measured,
  velocity_measured,
  temperature_measured,
  stress_measured,
  heat_measured,
  measured_count
};
/// Where each of those starts in a reading.
constexpr std::array<int, measured_count + 1> reading_start = {0, 1, 4, 5, 10, 13};

/// A quantity that hardly varies is held to this share of the largest signal, and a flux that is
/// nearly absent to `flux_floor` of the other flux.
constexpr double signal_floor = 0.03, flux_floor = 0.1;
/// What rounding leaves in a moment after one sweep or step.
constexpr double moment_rounding = 1e-13;
/// Below this share of the densest gas, moments are ratios of small, rough numbers and count for
/// less; below `vacuum_share` they are not read at all.
constexpr double thin_ratio = 100, vacuum_share = 1e-12;

}  // namespace

ChangeNorm::ChangeNorm(const Plan& plan, const MomentBasis& basis, Moments moments,
                       double tolerance)
    : basis_(basis), speed_(plan.scales.hottest) {
  for (const MomentVector& m : moments) density_ = std::max(density_, m[0]);
  const Reading first = read(*std::max_element(moments.begin(), moments.end()));
  std::array<double, measured_count> signal{};
  for (const MomentVector& m : moments) {
    const Reading reading = read(m);
    for (int q = 0; q < measured_count; ++q) {
      for (int i = reading_start[q]; i < reading_start[q + 1]; ++i) {
        // Stress and heat flux count from zero; so does the velocity, if a force drives it.
        const bool absolute =
            q >= stress_measured || (q == velocity_measured && plan.acceleration != Vector{});
        signal[q] =
            std::max(signal[q], std::abs(reading[i] - (absolute ? 0 : first[i])) * m[0] / density_);
      }
    }
  }
  // In a thick domain rounding builds up over the many collisions that a molecule needs to cross,
  // and the fluxes are smaller than the signal by about the Knudsen number.
  const double thickness = plan.scales.thickness;
  // A force adds terms that all but cancel, and presses the gas thicker than was forecast.
  const double rounding = moment_rounding / tolerance * (plan.acceleration == Vector{} ? 1 : 10);
  const double whole = *std::max_element(signal.begin(), signal.end());
  const double flux =
      std::max({signal[stress_measured], signal[heat_measured], whole / (100 + 10 * thickness)});
  for (int q = 0; q < measured_count; ++q) {
    const double floor =
        q < stress_measured
            ? signal_floor * whole + rounding * (1 + thickness + square(thickness) / 200)
            : flux_floor * flux + rounding * (1 + thickness / 200);
    std::fill(&signal_[reading_start[q]], &signal_[reading_start[q + 1] - 1] + 1,
              std::max(signal[q], floor));
  }
}

ChangeNorm::Reading ChangeNorm::read(const MomentVector& m) const {
  if (!(m[0] > vacuum_share * density_)) return {m[0] / density_};
  const Macro state = basis_.macro(m);
  const Fluxes own = basis_.fluxes(m, state.velocity);
  const double s = speed_, p = m[0] * s * s;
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

double ChangeNorm::difference(Moments first, Moments second) const {
  double largest = 0;
  for (std::size_t point = 0; point < first.size(); ++point) {
    const Reading a = read(first[point]), b = read(second[point]);
    const double weight = std::min(1.0, thin_ratio * std::abs(a[0]));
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

}  // namespace rarefy
