#pragma once

#include <functional>
#include <mutex>
#include <span>
#include <vector>

#include "physics/gas/gas.hpp"
#include "physics/pairs/hermite.hpp"

// What a pair's law does to their relative motion.

namespace rarefy {

/// Scattering takes a harmonic of degree l away at the rate g Q_l(g). Its means between two of
/// Burnett's polynomials of the relative velocity, n and m, are at radial_index(l, n, m).
inline constexpr int radial_terms = most_pair_degree / 2 + 1;
constexpr int radial_index(int l, int n, int m) {
  return (l * radial_terms + n) * radial_terms + m;
}
inline constexpr int radial_size = radial_index(most_pair_degree + 1, 0, 0);

/// Those means up to a total degree, for unit density. The rest are 0.
std::vector<double> radial_rates(const Gas& law, double temperature, int degree);

/// A molecule's collisions with partners of unit density.
struct Encounters {
  double rate = 0;   ///< in equilibrium
  double gamma = 0;  ///< it goes about as the relative speed to this power
};
Encounters encounters(const Gas& law, double temperature);

/// At each of some speeds, the rate at which a molecule loses a harmonic of degree l to partners of
/// unit density, whose thermal speed is given.
std::vector<double> loss_rates(const Gas& law, double temperature, double partner_speed, int l,
                               std::span<const double> speeds);

/// Rates of a pair, at any temperature. For a power law they scale. For a potential they are
/// interpolated between rungs, each of which is computed when it is first needed.
class RateTable {
 public:
  using Compute = std::function<std::vector<double>(double temperature)>;

  RateTable(const Gas& law, Compute compute);
  /// Any thread may call it.
  void read(double temperature, std::span<double> rates) const;

 private:
  struct Rung {
    std::once_flag ready;
    std::vector<double> rates;
  };
  const std::vector<double>& rung(int index, double temperature) const;

  Gas law_;
  Compute compute_;
  mutable std::vector<Rung> rungs_;
};

}  // namespace rarefy
