#include <gmock/gmock.h>

#include <cmath>

#include "solvers/sweep/sweeper.hpp"
#include "space/mesh/geometries.hpp"
#include "support/noise.hpp"

// What a sweep makes of its gains and leaves in its moments and samples, against the same done
// with whole rows.

namespace rarefy {
namespace {

constexpr AxisShape open_axis{.modes = 6, .half_width = 3, .mirrored = false};

std::vector<double> numbers_of(const Distribution& rows) {
  return {rows.data(), rows.data() + rows.size()};
}

testing::Matcher<std::vector<double>> near(const std::vector<double>& wanted, double error) {
  return testing::Pointwise(testing::DoubleNear(error), wanted);
}

/// A sweep with random gains and inflows, the same on any ranks.
struct RandomSweep {
  RandomSweep(const Geometry& geometry, int order, const std::array<AxisShape, 3>& axes,
              const Communicator& ranks = {}, const std::vector<double>& costs = {})
      : phase(Gas{.mass = 1}, axes), space(geometry, order), partition(space, ranks, costs) {
    for (int row = 0; row < partition.points(); ++row) {
      Noise noise(partition.first_point() + row);
      gains.frequencies(row) = {noise(0.5, 2), noise(0, 0.2), {noise(), noise(), 0}};
      for (const int i : phase.basis().active()) gains.polynomials(row)[i] = noise(-0.02, 0.02);
      for (std::size_t i = 0; i < gains.factors.extent(1); ++i)
        gains.factors(row, i) = noise(0, 0.2);
    }
    for (int row = 0; row < partition.boundary_points(); ++row) {
      Noise noise(partition.first_boundary() + row);
      for (int v = 0; v < phase.size(); ++v) faces(row, v) = noise(0, 0.01);
    }
  }

  [[nodiscard]] SampledRows whole(const Distribution& rows) const { return {all, partition, rows}; }
  [[nodiscard]] Distribution rows_for(const CellSamples& samples) const {
    return Distribution("samples", own_count(samples, partition.subdomains()), phase.size());
  }
  void solve(const BoxSettings& settings = {}, std::vector<SampledRows> kept = {}) {
    kept.push_back(whole(f));
    make_box_sweeper(space, partition, phase, settings)
        ->solve({gains, whole(extra), faces, moments, kept});
  }

  /// Every face on one side of an axis.
  void mark(int axis, int side, std::vector<bool>& faces_marked) const {
    faces_marked.resize(space.mesh.faces().size());
    for (std::size_t i = 0; i < faces_marked.size(); ++i) {
      const Mesh::Face& face = space.mesh.faces()[i];
      if (face.axis == axis && face.side == side) faces_marked[i] = true;
    }
  }

  PhaseSpace phase;
  Discretisation space;
  Partition partition;
  CellSamples all{space, CellSamples::all_of(space.element)};
  Gains gains{partition.points(), phase};
  Distribution f = partition.rows("f", phase.size()), extra = partition.rows("extra", phase.size());
  Distribution faces{"faces", static_cast<std::size_t>(partition.boundary_points()), f.extent(1)};
  MomentField moments{gains.frequencies.size()};
};

Geometry obstructed(const std::vector<int>& cells) {
  return with_obstacles(unit_box(cells, BoundaryType::wall, 0.5));
}

TEST(StreamedSweep, TakesTheGainAndGivesTheMomentsThatTheBasisDefines) {
  constexpr AxisShape even{.modes = 6, .half_width = 3},
      ring{.modes = 10, .half_width = 3, .radial = true};
  using Setting = std::pair<std::vector<int>, std::array<AxisShape, 3>>;
  for (const auto& [cells, axes] :
       {Setting{{4}, {open_axis, ring, ring}}, Setting{{4}, {open_axis, open_axis, AxisShape{}}},
        Setting{{4, 3}, {open_axis, open_axis, even}},
        Setting{{3, 2, 4}, {open_axis, open_axis, open_axis}}}) {
    RandomSweep streamed(obstructed(cells), 1, axes), stored(obstructed(cells), 1, axes);
    const MomentBasis& basis = stored.phase.basis();
    Separable factors;
    for (int row = 0; row < stored.space.points(); ++row) {
      stored.gains.get_factors(row, basis.grid(), factors);
      add_product(basis.grid(), factors, basis.frame(),
                  MomentBasis::polynomial(std::exchange(stored.gains.polynomials(row), {})),
                  max_degree, nullptr, &stored.extra(row, 0));
    }
    streamed.solve();
    stored.solve();
    EXPECT_THAT(numbers_of(streamed.f), near(numbers_of(stored.f), 1e-12)) << cells.size();
    for (int row = 0; row < stored.space.points(); ++row) {
      EXPECT_THAT(streamed.moments[row],
                  testing::Pointwise(testing::DoubleNear(1e-8), basis.of(&stored.f(row, 0))));
    }
  }
}

TEST(StreamedSweep, InSinglePrecisionIsWithinItsRounding) {
  for (const std::vector<int>& cells : {std::vector{4, 3}, {3, 2, 4}}) {
    for (int order = 1; order <= (cells.size() == 3 ? 2 : 3); ++order) {
      RandomSweep exact(obstructed(cells), order, {open_axis, open_axis, open_axis}),
          rounded(obstructed(cells), order, {open_axis, open_axis, open_axis});
      exact.solve();
      rounded.solve({.single_density = 1e3});
      const std::vector<double> wanted = numbers_of(exact.f);
      const double largest =
          std::abs(std::ranges::max(wanted, {}, [](double x) { return std::abs(x); }));
      EXPECT_THAT(numbers_of(rounded.f), near(wanted, 2e-6 * largest)) << order;
      EXPECT_NE(numbers_of(rounded.f), wanted);
    }
  }
}

TEST(StreamedSweep, PassesThroughMirrorsAtOnce) {
  RandomSweep mirrored(obstructed({3, 2, 4}), 1, {open_axis, open_axis, open_axis}),
      given(obstructed({3, 2, 4}), 1, {open_axis, open_axis, open_axis});
  BoxSettings settings;
  for (const int a : {0, 1, 2}) mirrored.mark(a, a % 2, settings.mirrors);
  mirrored.solve(settings);
  const VelocityGrid& grid = mirrored.phase[0].grid;
  for (int b = 0; b < mirrored.space.boundary_points(); ++b) {
    if (!settings.mirrors[b / mirrored.space.element.face_points()]) continue;
    const int axis = mirrored.space.face_of(b).axis, stride = axis == 0 ? 36 : axis == 1 ? 6 : 1;
    for (int v = 0; v < grid.size(); ++v)
      ASSERT_EQ(mirrored.faces(b, v), mirrored.faces(b, v + (5 - 2 * (v / stride % 6)) * stride));
  }
  Kokkos::deep_copy(given.faces, mirrored.faces);
  given.solve();
  EXPECT_EQ(numbers_of(given.f), numbers_of(mirrored.f));
}

TEST(StreamedSweep, GivesAGroupTheMeanOfItsCellsAndACellItsProjection) {
  RandomSweep sweep(unit_box({4, 3}, BoundaryType::wall, 0.5), 2,
                    {open_axis, open_axis, open_axis});
  std::vector<CellSamples::Choice> choices(sweep.space.cells());
  choices[3] = choices[4] = choices[5] = {{1, 1, 1}, 3};
  choices[7].counts = {2, 1, 1};
  const CellSamples samples(sweep.space, choices);
  const Distribution rows = sweep.rows_for(samples);
  ASSERT_EQ(rows.extent(0), 3);
  Kokkos::deep_copy(rows, 7);
  sweep.solve({}, {{samples, sweep.partition, rows}});

  const auto mean = [&](int first, int end, int v, auto weight) {
    double sum = 0, volume = 0;
    for (int point = 9 * first; point < 9 * end; ++point) {
      sum += sweep.space.volume(point) * weight(point % 9) * sweep.f(point, v);
      volume += sweep.space.volume(point);
    }
    return sum / volume;
  };
  const auto slope = [&](int p) {
    return std::sqrt(12) * (sweep.space.element.coordinate(p, 0) - 0.5);
  };
  for (int v = 0; v < sweep.phase.size(); ++v) {
    EXPECT_NEAR(rows(0, v), mean(3, 6, v, [](int) { return 1; }), 1e-13);
    EXPECT_NEAR((rows(2, v) + rows(1, v)) / 2, mean(7, 8, v, [](int) { return 1; }), 1e-13);
    EXPECT_NEAR((rows(2, v) - rows(1, v)) / 2, mean(7, 8, v, slope), 1e-13);
  }
}

TEST(SweepOnRanks, GivesTheMomentsOfOneRankThroughMirrorsInEitherPrecision) {
  const Communicator world = Communicator::world();
  for (const double density : {0, 1}) {
    RandomSweep alone(obstructed({3, 2, 4}), 1, {open_axis, open_axis, open_axis}),
        shared(obstructed({3, 2, 4}), 1, {open_axis, open_axis, open_axis}, world);
    BoxSettings settings{.single_density = density};
    for (const int a : {1, 2}) alone.mark(a, a % 2, settings.mirrors);
    alone.solve(settings);
    shared.solve(settings);
    EXPECT_TRUE(std::ranges::equal(world.join(shared.moments.numbers()), alone.moments.numbers()));
  }
}

// Random costs put the cuts anywhere, so that molecules cross them to and fro.
TEST(SweepOnRanks, GivesTheBitsOfOneRankOnRaggedPartsOfATiledMesh) {
  const Communicator world = Communicator::world();
  for (unsigned seed = 0; seed < 12; ++seed) {
    Geometry geometry = obstructed(seed % 2 == 0 ? std::vector{9, 7} : std::vector{5, 4, 4});
    geometry.tiled = true;
    RandomSweep alone(geometry, 1, {open_axis, open_axis, open_axis});
    Noise noise(seed);
    std::vector<double> costs(alone.space.cells());
    for (double& cost : costs) cost = std::pow(noise(0, 1), 8);
    RandomSweep shared(geometry, 1, {open_axis, open_axis, open_axis}, world, costs);
    BoxSettings settings{.single_density = seed % 4 < 2 ? 0.0 : 1.0};
    for (int a = 0; a < static_cast<int>(seed % 3); ++a) alone.mark(a, a, settings.mirrors);
    alone.solve(settings);
    shared.solve(settings);
    EXPECT_TRUE(std::ranges::equal(world.join(shared.moments.numbers()), alone.moments.numbers()));
    EXPECT_TRUE(std::ranges::equal(world.join(as_words(shared.f)), as_words(alone.f))) << seed;
    EXPECT_TRUE(std::ranges::equal(world.join(as_words(shared.faces)), as_words(alone.faces)));
  }
}

}  // namespace
}  // namespace rarefy
