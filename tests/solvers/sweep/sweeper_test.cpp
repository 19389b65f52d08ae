#include "solvers/sweep/sweeper.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <functional>

#include "solvers/sweep/whole_sweep.hpp"
#include "space/mesh/geometries.hpp"

namespace rarefy {
namespace {

/// A value for each place and node.
using PhaseFunction = std::function<double(const Vector&, int)>;

/// One sweep of nodes at +-0.5 and +-1.5 along each axis.
struct OneSweep {
  OneSweep(const Geometry& geometry, int order, const Communicator& ranks = {})
      : space(geometry, order), partition(space, ranks) {}

  void solve(const PhaseFunction& source, const PhaseFunction& inflow) {
    for (int v = 0; v < grid.size(); ++v) {
      for (int row = 0; row < f.extent_int(0); ++row) {
        f(row, v) = source(space.position(partition.first_point() + row), v);
      }
      for (int row = 0; row < faces.extent_int(0); ++row) {
        const int b = partition.first_boundary() + row;
        faces(row, v) = leaving(b, v) > 0 ? std::nan("") : inflow(space.boundary_position(b), v);
      }
    }
    sweep_whole(*make_box_sweeper(space, partition, phase), partition, phase, frequency, f, faces);
  }

  [[nodiscard]] double nu(int v) const {
    double sum = frequency.least;
    for (int a = 0; a < 3; ++a)
      sum += frequency.growth * square(grid.velocities(a)[v] - frequency.centre[a]);
    return sum;
  }
  /// v . n at a boundary point.
  [[nodiscard]] double leaving(int b, int v) const {
    const Mesh::Face& face = space.face_of(b);
    return outward(face.side) * grid.velocities(face.axis)[v];
  }

  /// The rms over the gas, or over the boundary points, and the nodes.
  [[nodiscard]] double error(const PhaseFunction& exact, bool on_faces = false) const {
    const Distribution& values = on_faces ? faces : f;
    double sum = 0;
    for (int row = 0; row < values.extent_int(0); ++row) {
      const Vector x = on_faces ? space.boundary_position(row) : space.position(row);
      const double weight = on_faces ? space.area(row) : space.volume(row);
      for (int v = 0; v < grid.size(); ++v) sum += weight * square(values(row, v) - exact(x, v));
    }
    return std::sqrt(sum / grid.size());
  }

  static constexpr AxisShape axis{.modes = 4, .half_width = 2, .mirrored = false};
  PhaseSpace phase{Gas{.mass = 1}, {axis, axis, axis}};
  const VelocityGrid& grid = phase[0].grid;
  Frequency frequency{.least = 0.7, .growth = 0.1, .centre = {0.2, -0.3, 0.1}};
  Discretisation space;
  Partition partition;
  Distribution f = partition.rows("f", grid.size());
  Distribution faces{"faces", static_cast<std::size_t>(partition.boundary_points()), f.extent(1)};
};

/// Solves for the source that makes f = shape(k . x) exact, and returns the error in the gas.
double manufactured_error(OneSweep& sweep, const std::function<double(double)>& shape,
                          const std::function<double(double)>& slope) {
  Vector k{};
  for (const int a : sweep.space.mesh.axes()) k[a] = 1 - 0.7 * a;
  const PhaseFunction exact = [&](const Vector& x, int) { return shape(dot(k, x)); };
  sweep.solve(
      [&](const Vector& x, int v) {
        double along = 0;
        for (int a = 0; a < 3; ++a) along += k[a] * sweep.grid.velocities(a)[v];
        return along * slope(dot(k, x)) + sweep.nu(v) * shape(dot(k, x));
      },
      exact);
  return sweep.error(exact);
}

double rough_data(const Vector& x, int v) { return 1 + std::sin(1e3 * dot(x, {1, 2, 3}) + v); }

// Of degree p, the error is of order p + 1 in the gas, and 2 p + 1 in what leaves it.
TEST(Sweep, AbsorbsABeamExponentiallyAtTheOrdersOfTheory) {
  for (int order = 1; order <= 3; ++order) {
    const auto errors = [&](int cells) {
      OneSweep sweep(unit_box({cells}, BoundaryType::vacuum, 0.3), order);
      const PhaseFunction exact = [&](const Vector& x, int v) {
        const double speed = sweep.grid.velocities(0)[v];
        return std::exp(-sweep.nu(v) * (speed > 0 ? x[0] : x[0] - 1) / speed);
      };
      sweep.solve([](const Vector&, int) { return 0; }, exact);
      return std::pair{sweep.error(exact), sweep.error(exact, true)};
    };
    const auto [coarse, coarse_leaving] = errors(8);
    const auto [fine, fine_leaving] = errors(16);
    EXPECT_LT(fine, std::pow(0.02, order + 1) * 2) << order;
    EXPECT_NEAR(std::log2(coarse / fine), order + 1, 0.15) << order;
    EXPECT_NEAR(std::log2(coarse_leaving / fine_leaving), 2 * order + 1, 0.15) << order;
  }
}

TEST(Sweep, IsExactForItsOwnPolynomialsAroundSolidsInCellsOfAnyThickness) {
  for (const std::vector<int>& cells : {std::vector{5}, {4, 3}, {3, 5}, {3, 2, 4}}) {
    for (int order = 1; order <= (cells.size() == 3 ? 2 : 3); ++order) {
      for (const auto& [least, tiled] :
           {std::pair{0.0, true}, {1.0, false}, {1.0, true}, {1e6, false}}) {
        Geometry geometry = with_obstacles(unit_box(cells, BoundaryType::wall, 0.5));
        geometry.tiled = tiled;
        OneSweep sweep(geometry, order);
        sweep.frequency.least = least;
        const double error = manufactured_error(
            sweep, [&](double s) { return std::pow(1 + s, order); },
            [&](double s) { return order * std::pow(1 + s, order - 1); });
        EXPECT_LT(error, 1e-13) << cells.size() << " axes, order " << order << ", nu " << least;
      }
    }
  }
}

TEST(Sweep, ConvergesAtOneOrderAboveItsDegreeInTwoDimensions) {
  for (int order = 1; order <= 3; ++order) {
    const auto error = [&](int cells) {
      OneSweep sweep(unit_box({cells, cells}, BoundaryType::vacuum, 0.3), order);
      return manufactured_error(
          sweep, [](double s) { return std::sin(4 * s); },
          [](double s) { return 4 * std::cos(4 * s); });
    };
    const double coarse = error(6), fine = error(12);
    EXPECT_LT(fine, std::pow(0.08, order + 1)) << order;
    EXPECT_NEAR(std::log2(coarse / fine), order + 1, 0.15) << order;
  }
}

TEST(Sweep, BalancesSourceAbsorptionAndOutflowForEachNode) {
  OneSweep sweep(with_obstacles(unit_box({4, 3, 2}, BoundaryType::wall, 0.5)), 1);
  sweep.solve(rough_data, rough_data);
  const Discretisation& space = sweep.space;
  for (int v = 0; v < sweep.grid.size(); ++v) {
    double gained = 0, left = 0;
    for (int p = 0; p < space.points(); ++p) {
      gained += space.volume(p) * (rough_data(space.position(p), v) - sweep.nu(v) * sweep.f(p, v));
    }
    for (int b = 0; b < space.boundary_points(); ++b) {
      left += space.area(b) * sweep.leaving(b, v) * sweep.faces(b, v);
    }
    EXPECT_NEAR(gained, left, 1e-12);
  }
}

TEST(SweepOnRanks, GivesTheBitsOfOneRank) {
  const Communicator world = Communicator::world();
  for (const std::vector<int>& cells : {std::vector{5}, {4, 3}, {3, 2, 4}}) {
    const Geometry geometry = with_obstacles(unit_box(cells, BoundaryType::wall, 0.5));
    OneSweep alone(geometry, 2), shared(geometry, 2, world);
    alone.solve(rough_data, rough_data);
    shared.solve(rough_data, rough_data);
    EXPECT_TRUE(std::ranges::equal(world.join(as_words(shared.f)), as_words(alone.f)));
    EXPECT_TRUE(std::ranges::equal(world.join(as_words(shared.faces)), as_words(alone.faces)));
  }
}

}  // namespace
}  // namespace rarefy
