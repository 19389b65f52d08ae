#include "solvers/steady/breakdown.hpp"

#include <algorithm>
#include <cmath>

#include "base/parallel/sums.hpp"

namespace rarefy {
namespace {

/// Gas with this many times the highest thermal speed that was forecast comes of a breakdown.
constexpr double wildest_speed = 5;

}  // namespace

bool could_exist(const Plan& plan, const Partition& partition, const PhaseSpace& phase,
                 Moments moments) {
  const Element& element = partition.space().element;
  const int points = element.points();
  const double trace = meets_vacuum(plan.geometry) ? trace_share * plan.scales.density : 0;
  const auto flaw = [&](int own) {
    PointMoments mean(phase.components());
    for (int p = 0; p < points; ++p)
      mean.add(element.weight(p), phase.at(moments, own * points + p));
    const double density = phase.density(mean);
    if (std::abs(density) <= trace) return 0;
    const double speed = std::sqrt(phase.parcel(mean).theta);
    return density > 0 && speed > 0 && speed < wildest_speed * plan.scales.hottest ? 0 : 1;
  };
  return maximum(partition.ranks(), "physical", partition.subdomains().count(), flaw) == 0;
}

int first_nan(const PhaseSpace& phase, Moments moments) {
  const auto bad = std::ranges::find_if(
      moments, [](const MomentVector& m) { return !std::isfinite(m[0] + m.back()); });
  return bad == moments.end() ? 0 : static_cast<int>(bad - moments.begin()) / phase.components();
}

}  // namespace rarefy
