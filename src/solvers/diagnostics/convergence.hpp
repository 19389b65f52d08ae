#pragma once

#include <array>
#include <vector>

#include "solvers/diagnostics/domain.hpp"

namespace rarefy {

/// Measures changes in the moments against the flow's own signal: each of density, velocity,
/// temperature, stress and heat flux against how much it varies in the flow.
class Gauge {
 public:
  Gauge(const Domain& domain, const std::vector<MomentVector>& moments);

  /// The largest relative difference at any point.
  [[nodiscard]] double difference(const std::vector<MomentVector>& first,
                                  const std::vector<MomentVector>& second) const;

 private:
  /// Density, velocity, temperature, five of stress, and heat flux; all without dimension.
  using Reading = std::array<double, 13>;
  [[nodiscard]] Reading read(const MomentVector& m) const;

  const Domain& domain_;
  double density_ = 0;
  Reading signal_{};
};

/// The error that remains after a series of changes, if they go on shrinking as they have over the
/// last `span` of them, but no faster than by `best_ratio` each. Changes that have stopped
/// shrinking far below the `tolerance` are noise.
double remaining_error(const std::vector<double>& changes, std::size_t span, double best_ratio,
                       double tolerance);

/// Why the inputs alone rule out a steady state, or "".
std::string why_never_steady(const Case& problem);

}  // namespace rarefy
