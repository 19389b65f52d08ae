#include "solvers/steady/damping.hpp"

#include <algorithm>
#include <utility>

#include "base/parallel/sums.hpp"

namespace rarefy {

void Damping::adjust(const Communicator& ranks, Moments before, Moments after,
                     const std::vector<double>& changes) {
  if (last_change.empty()) last_change = MomentField(before.size());
  const auto sums =
      exact_sums(ranks, "damping", static_cast<int>(before.size()), 2, [&](int point, auto sum) {
        for (int i = 0; i < invariant_count; ++i) {
          const double change = after[point][i] - before[point][i];
          sum[0] += change * last_change[point][i];
          sum[1] += square(std::exchange(last_change[point][i], change));
        }
      });
  const double overlap = sums[0], length = sums[1];
  const std::size_t n = changes.size();
  // A mode that each iteration multiplies by r < 0 is removed by a damping of 1 / (1 - r).
  constexpr double swinging = -0.4, boldness = 1.2, stalled_factor = 0.7, least_share = 0.25;
  if (overlap < swinging * length) {
    share *= boldness / (1 - std::max(overlap / length, -2.0));
  } else if (n >= 6 && n % 3 == 0 && changes[n - 1] > changes[n - 4]) {
    share *= stalled_factor;
  }
  share = std::max(share, least_share);
}

}  // namespace rarefy
