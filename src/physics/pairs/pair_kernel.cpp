#include "physics/pairs/pair_kernel.hpp"

#include <algorithm>
#include <cmath>

#include "base/core/vector.hpp"
#include "physics/gas/scattering.hpp"
#include "physics/gas/sonine.hpp"

namespace rarefy {
namespace {

/// A potential's rungs start at this share of its epsilon, and rise by this ratio.
constexpr double lowest_rung = 0.01, rung_ratio = 1.15;
constexpr int rung_count = 116;

using Harmonics = std::array<double, most_pair_degree + 1>;

/// The mean of 1 - P_l(cos chi) for each l. A power law has VHS's for l = 2.
Harmonics scattered_shares(const Gas& law) {
  Harmonics shares{};
  double kept = 1;
  for (int l = 1; l <= most_pair_degree; ++l) {
    kept *= (law.alpha - l) / (law.alpha + l);
    shares[l] = law.model == MolecularModel::power_law
                    ? scattering_eigenvalue(law, l) / scattering_eigenvalue(law, 2)
                    : 1 - kept;
  }
  return shares;
}

/// Q_l at an energy of x k T. A potential has the true ones for l = 1, 2 and 4, and no forward
/// peak.
Harmonics cross_sections(const Gas& law, const Harmonics& shares, double temperature, double x) {
  Harmonics sections = shares;
  double area = pi * square(law.diameter);
  if (law.has_potential()) {
    const auto [first, second, fourth] = law.scattering().at_energy(x * temperature / law.epsilon);
    sections = {0, first, second, 0.5 * (second + fourth)};
    std::fill(sections.begin() + 4, sections.end(), fourth);
  } else {
    area *= std::pow(law.reference_temperature / (x * temperature), law.omega - 0.5) /
            std::tgamma(2.5 - law.omega);
  }
  for (double& section : sections) section *= area;
  return sections;
}

}  // namespace

// By the trapezoidal rule in ln x.
std::vector<double> radial_rates(const Gas& law, double temperature, int degree) {
  constexpr double step = 0.08, least = -9;
  constexpr int count = 172;
  const Harmonics shares = scattered_shares(law);
  std::vector<double> rates(radial_size);
  std::array<double, radial_terms> values{};
  for (int i = 0; i < count; ++i) {
    const double x = std::exp(least + i * step);
    const Harmonics sections = cross_sections(law, shares, temperature, x);
    double weight =
        step * 4 / std::sqrt(pi) * law.thermal_speed(temperature) * x * x * std::exp(-x);
    for (int l = 1; l <= degree; ++l) {
      weight *= x / (l + 0.5);
      const int terms = (degree - l) / 2 + 1;
      laguerre_values(l + 0.5, x, terms, values.data());
      for (int n = 0; n < terms; ++n) {
        for (int m = 0; m < terms; ++m)
          rates[radial_index(l, n, m)] += weight * sections[l] * values[n] * values[m];
      }
    }
  }
  return rates;
}

Encounters encounters(const Gas& law, double temperature) {
  const double speed = 4 * std::sqrt(pi) * law.thermal_speed(temperature);
  if (!law.has_potential()) return {speed * law.squared_diameter(temperature), law.gamma()};
  const double reduced = temperature / law.epsilon;
  return {speed * square(law.diameter) * law.scattering().collision_area(reduced),
          law.scattering().frequency_exponent(reduced)};
}

// By the midpoint rule, over the relative speeds g within six of the partners' thermal speeds.
std::vector<double> loss_rates(const Gas& law, double temperature, double partner_speed, int l,
                               std::span<const double> speeds) {
  constexpr int count = 32;
  constexpr double reach = 6;
  const Harmonics shares = scattered_shares(law);
  const auto gaussian = [&](double u) { return std::exp(-square(u / partner_speed) / 2); };
  std::vector<double> rates;
  for (const double v : speeds) {
    const double least = std::max(0.0, v - reach * partner_speed);
    const double step = (v + reach * partner_speed - least) / count;
    double sum = 0;
    for (int i = 0; i < count; ++i) {
      const double g = least + (i + 0.5) * step;
      const double x = square(g / law.thermal_speed(temperature)) / 4;
      sum += g * g * cross_sections(law, shares, temperature, x)[l] *
             (gaussian(g - v) - gaussian(g + v));
    }
    rates.push_back(sum * step / (v * partner_speed * std::sqrt(2 * pi)));
  }
  return rates;
}

RateTable::RateTable(const Gas& law, Compute compute)
    : law_(law), compute_(std::move(compute)), rungs_(law.has_potential() ? rung_count : 1) {}

const std::vector<double>& RateTable::rung(int index, double temperature) const {
  Rung& own = rungs_[index];
  std::call_once(own.ready, [&] { own.rates = compute_(temperature); });
  return own.rates;
}

void RateTable::read(double temperature, std::span<double> rates) const {
  if (!law_.has_potential()) {
    const std::vector<double>& usual = rung(0, law_.reference_temperature);
    const double scale = std::pow(temperature / law_.reference_temperature, 1 - law_.omega);
    for (std::size_t i = 0; i < rates.size(); ++i) rates[i] = scale * usual[i];
    return;
  }
  const double lowest = lowest_rung * law_.epsilon;
  const double place =
      std::clamp(std::log(temperature / lowest) / std::log(rung_ratio), 0.0, rung_count - 1.5);
  const int index = static_cast<int>(place);
  const std::vector<double>& below = rung(index, lowest * std::pow(rung_ratio, index));
  const std::vector<double>& above = rung(index + 1, lowest * std::pow(rung_ratio, index + 1));
  for (std::size_t i = 0; i < rates.size(); ++i)
    rates[i] = below[i] + (place - index) * (above[i] - below[i]);
}

}  // namespace rarefy
