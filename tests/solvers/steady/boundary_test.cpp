#include <gmock/gmock.h>

#include "solvers/common/boundaries.hpp"
#include "solvers/common/unit_plan.hpp"
#include "solvers/steady/balance.hpp"
#include "solvers/steady/face_rows.hpp"
#include "solvers/sweep/sweeper.hpp"

namespace rarefy {
namespace {

/// A box with a moving reservoir, a vacuum, a mirror and walls.
Plan open_box() {
  Geometry geometry = with_obstacles(unit_box({4, 3}, BoundaryType::wall, 0.5));
  Surface reservoir = surface_of(BoundaryType::reservoir);
  reservoir.condition.state = {.number_density = 2, .temperature = 1.2, .velocity = {0.3, 0.1, 0}};
  geometry.sides[side_index(0, 0)] = {reservoir};
  geometry.sides[side_index(0, 1)] = {surface_of(BoundaryType::vacuum)};
  geometry.sides[side_index(1, 0)] = {surface_of(BoundaryType::specular)};
  return unit_plan(geometry);
}

struct FreeFlight {
  explicit FreeFlight(bool sharing) : faces(partition, phase, boundaries, states, sharing) {}

  /// All that the faces tell, after one sweep from walls that each emit differently.
  std::vector<double> figures() {
    std::vector<double> scratch(std::size_t{2} * phase.size()), state(phase.size()), found;
    for (int b = 0; b < space.boundary_points(); ++b) {
      state[0] = 0.1 + 0.01 * b;
      if (!mirrored(b)) faces.emit(b, state.data(), scratch.data());
    }
    const CellSamples nowhere(space, CellSamples::Counts{});
    const Distribution rows;
    make_box_sweeper(space, partition, phase, {states.mirrors(), 0, &faces.box_faces()})
        ->solve({Gains(space.points(), phase),
                 {nowhere, partition, rows},
                 faces.rows(),
                 MomentField(space.points()),
                 {}});
    for (int b = 0; b < space.boundary_points(); ++b) {
      MomentVector moments{}, inflow{};
      faces.take_moments(b, &moments);
      faces.add_inflow(b, 1, &inflow, scratch.data());
      for (const int i : phase.basis().active()) found.insert(found.end(), {moments[i], inflow[i]});
      faces.gather(b, state.data());
      found.insert(found.end(), {faces.arrivals(b, 0), state[0]});
      faces.gather(
          b, [](double* face) { face[0] += 1e-3; }, state.data(), scratch.data());
      found.push_back(state[0]);
    }
    return found;
  }

  [[nodiscard]] bool mirrored(int boundary) const {
    return states.mirrors()[boundary / space.element.face_points()];
  }

  static constexpr AxisShape axis{.modes = 12, .half_width = 6, .side_nodes = 7, .mirrored = false};
  Plan plan = open_box();
  PhaseSpace phase{plan.gas, {axis, axis, AxisShape{.modes = 12, .half_width = 6}}};
  Discretisation space{plan.geometry, 1};
  Partition partition{space, {}};
  Boundaries boundaries = make_boundaries(plan, space, phase);
  BoundaryStates states{space, phase, boundaries, swept_mirrors(space, boundaries)};
  FaceRows faces;
};

TEST(FaceRows, ThatAreSharedTellWhatARowForEachPointDoes) {
  FreeFlight own(false), shared(true);
  EXPECT_EQ(own.faces.rows().extent(0), own.space.boundary_points());
  EXPECT_LT(shared.faces.rows().extent(0), own.space.boundary_points() / 2);
  // Sums of a thousand terms, of up to about 50, in another order.
  EXPECT_THAT(shared.figures(), testing::Pointwise(testing::DoubleNear(1e-11), own.figures()));
}

TEST(NetFlowSecant, CancelsALinearNetFlowAfterTwoSweepsAndThenAfterOne) {
  NetFlowSecant secant(/*slope=*/10);
  const double guess = secant.next(0, 6e-4).value_or(0);
  EXPECT_DOUBLE_EQ(guess, -6e-5);
  EXPECT_NEAR(secant.next(guess, 6e-4 + 3 * guess).value_or(0), -2e-4, 1e-17);
  secant.restart();
  EXPECT_NEAR(secant.next(0, -3e-5).value_or(0), 1e-5, 1e-18);
}

TEST(NetFlowSecant, TakesNoLongStepAndNoneWithoutASlope) {
  EXPECT_FALSE(NetFlowSecant(1).next(0, 0.5));
  NetFlowSecant flat(1);
  EXPECT_FALSE(flat.next(flat.next(0, 1e-4).value_or(0), 1e-4));
}

}  // namespace
}  // namespace rarefy
