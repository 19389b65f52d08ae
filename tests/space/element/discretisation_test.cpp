#include "space/element/discretisation.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "space/mesh/geometries.hpp"

namespace rarefy {
namespace {

TEST(Discretisation, IntegratesPolynomialsOverTheGasExactly) {
  Geometry geometry = unit_box({4, 2, 2}, BoundaryType::wall, 0.6);
  geometry.solids = {surface_of(BoundaryType::wall, spanning({{0, 0.5}, {0, 0.5}, {0, 0.5}}))};
  for (int order = 0; order <= 2; ++order) {
    const Discretisation space(geometry, order);
    const int k = 2 * order + 1;
    double sum = 0;
    for (int point = 0; point < space.points(); ++point) {
      const Vector x = space.position(point);
      sum += space.volume(point) * std::pow(x[0] * x[1] * x[2], k);
    }
    EXPECT_NEAR(sum * std::pow(k + 1, 3), 1 - std::pow(0.5, 3 * (k + 1)), 1e-13) << order;
  }
}

// Gauss's theorem for x y z along each axis tests every face's area, place and side together.
TEST(Discretisation, SatisfiesTheDivergenceTheoremAroundSolids) {
  const Geometry geometry = with_obstacles(unit_box({4, 3, 2}, BoundaryType::wall, 0.6));
  for (int order = 0; order <= 2; ++order) {
    const Discretisation space(geometry, order);
    Vector balance{};
    for (int point = 0; point < space.points(); ++point) {
      const Vector x = space.position(point);
      for (int a = 0; a < 3; ++a)
        balance[a] += space.volume(point) * x[(a + 1) % 3] * x[(a + 2) % 3];
    }
    for (int b = 0; b < space.boundary_points(); ++b) {
      const Mesh::Face& face = space.face_of(b);
      const Vector x = space.boundary_position(b);
      balance[face.axis] -= outward(face.side) * space.area(b) * x[0] * x[1] * x[2];
    }
    for (const double left : balance) EXPECT_NEAR(left, 0, 1e-14) << order;
  }
}

TEST(Discretisation, PointsBehindABoundaryRecedeAlongItsNormal) {
  const Discretisation space(with_obstacles(unit_box({4, 3}, BoundaryType::wall, 0.6)), 2);
  for (int b = 0; b < space.boundary_points(); ++b) {
    const Mesh::Face& face = space.face_of(b);
    for (int depth = 0; depth < space.element.side(); ++depth) {
      Vector expected = space.boundary_position(b);
      expected[face.axis] -= outward(face.side) * space.mesh.width(face.cell, face.axis) *
                             space.element.rule().nodes[depth];
      const Vector found = space.position(space.point_behind(b, depth));
      for (int a = 0; a < 3; ++a) EXPECT_NEAR(found[a], expected[a], 1e-14);
    }
  }
}

TEST(Discretisation, APeriodicPointDrawsOnTheOneOpposite) {
  Geometry geometry = unit_box({3, 2, 2}, BoundaryType::periodic, 0.6);
  set_ends(geometry, 1, BoundaryType::wall);
  const Discretisation space(geometry, 1);
  for (int b = 0; b < space.boundary_points(); ++b) {
    const int axis = space.face_of(b).axis;
    Vector opposite = space.boundary_position(b);
    if (axis != 1) opposite[axis] = 1 - opposite[axis];
    const Vector found = space.boundary_position(space.source_of(b));
    for (int a = 0; a < 3; ++a) EXPECT_NEAR(found[a], opposite[a], 1e-14);
    EXPECT_EQ(space.source_of(space.source_of(b)), b);
  }
}

}  // namespace
}  // namespace rarefy
