#include "solvers/steady/shared_collisions.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "base/parallel/words.hpp"
#include "physics/collision/operator.hpp"

// CTest runs this on three ranks too.

namespace rarefy {
namespace {

constexpr int all_rows = 12;

/// Two streams in each row, which meet ever faster.
struct Streams {
  Streams(int first, int count)
      : rows{Distribution("f", count, phase.size()), collisions.make_records(count),
             Distribution("results", count, phase.size())} {
    for (int row = 0; row < count; ++row) {
      const double speed = 0.2 + 0.05 * (first + row);
      for (const double u : {-speed, speed}) {
        equilibrium_of(phase[0].grid, {.density = 0.5, .velocity = {u, 0, 0}, .theta = 1}, "stream")
            .add(1, &rows.f(row, 0), &rows.f(row, 0));
      }
    }
  }

  /// The results gain f + Q.
  void evaluate(const Communicator& ranks) {
    const auto use = [&](const double* f, const PointRate& rate, double* result) {
      for (int v = 0; v < phase.size(); ++v) result[v] += f[v] + rate.q[v];
    };
    evaluate_together(ranks, phase, collisions, {}, rows, use, {});
  }

  static constexpr AxisShape axis{.modes = 16, .half_width = 6, .mirrored = false};
  PhaseSpace phase{Gas{.mass = 1, .diameter = 1}, {axis, axis, axis}};
  CollisionOperator collisions{phase[0].grid, phase.gas()[0], {.directions = 4}};
  CollisionRows rows;
};

TEST(SharedCollisions, OneRanksRowsAreSharedEvenlyAndComeBackWithTheSameBits) {
  const Communicator world = Communicator::world();
  const bool owns = world.rank() == world.size() / 2;
  Streams alone(0, all_rows), shared(0, owns ? all_rows : 0);
  for (int iteration = 0; iteration < 2; ++iteration) {
    alone.evaluate({});
    shared.evaluate(world);
  }
  EXPECT_EQ(shared.collisions.counts().evaluations, 2 * all_rows / world.size());
  if (!owns) return;
  EXPECT_TRUE(std::ranges::equal(as_words(shared.rows.results), as_words(alone.rows.results)));
  for (int row = 0; row < all_rows; ++row)
    EXPECT_EQ(shared.rows.records.points(row).evaluations, 2);
}

}  // namespace
}  // namespace rarefy
