#include "solvers/march/transport.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <functional>

#include "solvers/common/boundaries.hpp"
#include "solvers/common/unit_plan.hpp"
#include "space/partition/partition.hpp"
#include "support/noise.hpp"

namespace rarefy {
namespace {

/// Free flight of nodes at +-0.5, +-1.5, ... +-3.5 along x and y, at the longest stable sub-step.
struct Flight {
  explicit Flight(const Geometry& geometry, const Communicator& ranks = {})
      : plan(plan_of(geometry)), partition(space, ranks) {}

  static Plan plan_of(const Geometry& geometry) {
    constexpr AxisShape axis{.modes = 8, .half_width = 4, .mirrored = false};
    Plan made = unit_plan(geometry);
    made.velocity.axes = {axis, axis, AxisShape{.modes = 8, .half_width = 4}};
    return made;
  }

  void fill(const std::function<double(int cell, int node)>& value) const {
    for (int row = 0; row < partition.points(); ++row) {
      for (int v = 0; v < grid.size(); ++v) f(row, v) = value(partition.first_point() + row, v);
    }
  }
  /// Between 1 and 2, and the same on any ranks.
  void fill_with_noise() const {
    Noise noise(1);
    std::vector<double> values(static_cast<std::size_t>(space.cells()) * grid.size());
    for (double& value : values) value = noise(1, 2);
    fill([&](int cell, int v) { return values[cell * grid.size() + v]; });
  }
  void advance(double dt, bool reversed = false) { transport.advance(f, 0, dt, reversed, crossed); }

  [[nodiscard]] Fluxes totals() const {
    std::vector<double> sum(grid.size());
    for (int cell = 0; cell < space.cells(); ++cell) {
      for (int v = 0; v < grid.size(); ++v) sum[v] += space.volume(cell) * f(cell, v);
    }
    return basis.fluxes(basis.of(sum.data()));
  }

  Plan plan;
  PhaseSpace phase = phase_space_of(plan);
  const VelocityGrid& grid = phase[0].grid;
  const MomentBasis& basis = phase.basis();
  Discretisation space{plan.geometry, 0};
  Partition partition;
  std::vector<Boundary> boundaries = make_boundaries(plan, space, phase)[0];
  double step = longest_flight(plan);
  Transport transport{space.mesh, partition.subdomains(), phase, 0,
                      boundaries, {.local_steps = true}};
  Distribution f = partition.rows("f", grid.size());
  MomentField crossed{2 * boundaries.size()};
};

/// The L1 error, for the worst node, in moving a product of one profile along each axis.
/// `integral` is the profile's.
double flight_error(const Geometry& geometry, double (*integral)(double), double time) {
  Flight flight(geometry);
  const Mesh& mesh = flight.space.mesh;
  const auto mean = [&](int cell, int v, double when) {
    double product = 1;
    for (const int a : mesh.axes()) {
      const double from = mesh.low(cell, a) - flight.grid.velocities(a)[v] * when;
      product *= (integral(from + mesh.width(cell, a)) - integral(from)) / mesh.width(cell, a);
    }
    return product;
  };
  flight.fill([&](int cell, int v) { return mean(cell, v, 0); });
  flight.advance(time);
  double worst = 0;
  for (int v = 0; v < flight.grid.size(); ++v) {
    double sum = 0;
    for (int cell = 0; cell < flight.space.cells(); ++cell) {
      sum += mesh.volume(cell) * std::abs(flight.f(cell, v) - mean(cell, v, time));
    }
    worst = std::max(worst, sum);
  }
  return worst;
}

double integral_of_front(double x) { return std::log(std::cosh(20 * (x - 0.5))) / 20 + 2 * x; }
double integral_of_wave(double x) { return std::sin(2 * pi * x) / (2 * pi) + 2 * x; }

TEST(Transport, ShiftsAnyDataExactlyAtCourantNumberOne) {
  constexpr int cells = 7, steps = 3;
  Flight flight(unit_box({cells}, BoundaryType::periodic)), start(flight.plan.geometry);
  flight.fill_with_noise();
  start.fill_with_noise();
  flight.advance(steps * flight.step);
  for (const int v : {0, flight.grid.size() - 1}) {  // the fastest, each way
    const int shift = v == 0 ? cells - steps : steps;
    for (int cell = 0; cell < cells; ++cell) {
      EXPECT_NEAR(flight.f((cell + shift) % cells, v), start.f(cell, v), 1e-13);
    }
  }
}

TEST(Transport, MovesAMonotoneFrontAtThirdOrderOnEvenAndStretchedCells) {
  for (const double stretch : {0.0, 0.4}) {
    const auto error = [&](int cells) {
      return flight_error(unit_box({cells}, BoundaryType::outflow, stretch), integral_of_front,
                          0.04);
    };
    const double coarse = error(100), fine = error(200);
    EXPECT_LT(fine, 5e-5 * std::pow(1 + stretch, 3)) << stretch;  // it crosses the widest cells
    EXPECT_NEAR(std::log2(coarse / fine), 3, 0.2) << stretch;
  }
}

// The limiter clips each crest, which costs up to one order.
TEST(Transport, MovesAWaveObliquelyAtSecondOrderOrBetter) {
  const auto error = [](int cells) {
    return flight_error(unit_box({cells, cells}, BoundaryType::periodic), integral_of_wave, 0.1);
  };
  const double coarse = error(16), fine = error(32);
  EXPECT_LT(fine, 5e-3);
  EXPECT_GT(std::log2(coarse / fine), 2);
}

TEST(Transport, MakesNoNewExtremum) {
  for (const BoundaryType type : {BoundaryType::periodic, BoundaryType::specular}) {
    Flight flight(unit_box({9, 6}, type, 0.7));
    Noise noise(2);
    flight.fill([&](int, int) { return noise() > 0 ? 1 : 0; });
    for (const double share : {1.0, 0.3, 0.9, 2.5}) {
      flight.advance(share * flight.step);
      const auto [least, most] = std::ranges::minmax(as_words(flight.f));
      EXPECT_GE(least, -1e-14);
      EXPECT_LE(most, 1 + 1e-14);
    }
  }
}

TEST(Transport, ChangesTheTotalsByJustWhatCrossesTheFaces) {
  for (const BoundaryType type :
       {BoundaryType::wall, BoundaryType::specular, BoundaryType::periodic, BoundaryType::vacuum,
        BoundaryType::outflow}) {
    SCOPED_TRACE(static_cast<int>(type));
    Flight flight(with_obstacles(unit_box({5, 4}, type, 0.5)));
    flight.fill_with_noise();
    const Fluxes before = flight.totals();
    flight.advance(3.5 * flight.step);
    const Fluxes after = flight.totals();
    double mass = after.density, energy = after.energy();
    Vector momentum = after.momentum;
    for (int b = 0; b < flight.space.boundary_points(); ++b) {
      const Mesh::Face& face = flight.space.face_of(b);
      const Fluxes crossed = flight.basis.fluxes(flight.crossed[b]);
      const double area = outward(face.side) * flight.space.area(b);
      mass += area * crossed.momentum[face.axis];
      energy += area * crossed.energy_flux[face.axis];
      for (int a = 0; a < 3; ++a) momentum[a] += area * crossed.momentum_flux[face.axis][a];
    }
    const double rounding = 1e-12 * before.density;
    EXPECT_NEAR(mass, before.density, rounding);
    EXPECT_NEAR(energy, before.energy(), 10 * rounding);
    for (int a = 0; a < 3; ++a) EXPECT_NEAR(momentum[a], before.momentum[a], rounding);
    const bool open = type == BoundaryType::vacuum || type == BoundaryType::outflow;
    EXPECT_EQ(std::abs(after.density - before.density) > rounding, open);
  }
}

TEST(Transport, LeavesGasAtRestWithItsWallsAlone) {
  Flight flight(with_obstacles(unit_box({4, 3}, BoundaryType::wall, 0.5)));
  std::vector<double> rest(flight.grid.size());
  equilibrium_of(flight.grid, {.density = 3, .theta = 1}, "test").add(1, nullptr, rest.data());
  flight.fill([&](int, int v) { return rest[v]; });
  flight.advance(5 * flight.step);
  for (int cell = 0; cell < flight.space.cells(); ++cell) {
    for (int v = 0; v < flight.grid.size(); ++v) ASSERT_NEAR(flight.f(cell, v) / rest[v], 1, 1e-12);
  }
}

TEST(TransportOnRanks, GivesTheBitsOfOneRank) {
  // On three ranks, some hold a single layer. The last has many bundles of lines on one rank.
  for (const Geometry& geometry :
       {with_obstacles(unit_box({5, 4}, BoundaryType::wall, 0.5)),
        with_obstacles(unit_box({5, 4}, BoundaryType::periodic, 0.5)),
        with_obstacles(unit_box({48, 40}, BoundaryType::periodic, 0.5))}) {
    Flight alone(geometry), shared(geometry, Communicator::world());
    for (Flight* flight : {&alone, &shared}) {
      flight->fill_with_noise();
      for (const bool reversed : {false, true}) flight->advance(2.5 * flight->step, reversed);
    }
    EXPECT_TRUE(
        std::ranges::equal(Communicator::world().join(as_words(shared.f)), as_words(alone.f)));
  }
}

}  // namespace
}  // namespace rarefy
