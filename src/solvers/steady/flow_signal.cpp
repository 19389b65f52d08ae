#include "solvers/steady/flow_signal.hpp"

#include <algorithm>

#include "base/parallel/sums.hpp"

namespace rarefy {
namespace {

/// Beyond one dimension, the flow's signal is at most this many times its mean over the volume, but
/// at least that share of its peak.
constexpr double peak_over_mean = 3, faintest_bulk = 0.1;

}  // namespace

FlowSignal flow_signal(const Partition& partition, const CellSamples& samples,
                       const std::vector<double>& signals) {
  const Discretisation& space = partition.space();
  const Subdomains& subdomains = partition.subdomains();
  const auto for_each_drawn = [&](int own, auto action) {
    const int cell = subdomains.begin() + own, first = cell * space.element.points();
    const CellSamples::Rule& rule = samples.rule(cell);
    for (int sample = 0; sample < rule.size() && space.drawn(first); ++sample) {
      double volume = 0;
      for (int p = 0; p < space.element.points(); ++p)
        volume += rule.spread(sample, p) * space.volume(first + p);
      action(volume, signals[samples.first(cell) - samples.starts()[subdomains.begin()] + sample]);
    }
  };
  const double peak =
      maxima(partition.ranks(), "signal::peak", subdomains.count(), 1, [&](int own, auto largest) {
        for_each_drawn(own,
                       [&](double /*volume*/, double signal) { raise_to(largest[0], signal); });
      })[0];
  const auto sums =
      exact_sums(partition.ranks(), "signal::mean", subdomains.count(), 2, [&](int own, auto sum) {
        for_each_drawn(own, [&](double volume, double signal) {
          sum[0] += volume * signal;
          sum[1] += volume;
        });
      });
  const double mean = sums[0] / sums[1];
  // The signal at a hot spot or an edge says little of the flow that fills the domain.
  if (space.mesh.axes().size() < 2) return {peak, mean};
  return {std::clamp(peak_over_mean * mean, faintest_bulk * peak, peak), mean};
}

}  // namespace rarefy
