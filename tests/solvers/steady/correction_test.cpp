#include "solvers/correction/correction.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <functional>

#include "solvers/common/boundaries.hpp"
#include "solvers/common/unit_plan.hpp"
#include "solvers/correction/smoother.hpp"
#include "solvers/steady/sweep_map.hpp"

namespace rarefy {
namespace {

constexpr Macro at_rest{.density = 1, .theta = 1};

/// The steady solver's inner iteration, with no mixing, linearised about gas at rest.
struct CorrectedSweeps {
  explicit CorrectedSweeps(Plan given, Operator collisions = Operator::boltzmann,
                           const std::vector<CorrectionLevel>& levels = {})
      : plan(std::move(given)),
        rates(plan.gas[0], collisions),
        correction(plan, partition, boundaries, *model, chambers, levels) {
    correction.linearise(field([](const Vector&) { return at_rest; }));
  }

  [[nodiscard]] MomentField field(const std::function<Macro(const Vector&)>& state) const {
    MomentField moments(space.points());
    for (int p = 0; p < space.points(); ++p) moments[p] = basis.of(state(space.position(p)));
    return moments;
  }

  /// The share that survives some passes, of a smooth error in the temperature and the shear.
  double surviving_error(int passes, bool corrected) {
    constexpr double size = 1e-7;  // so small that even the thickest slab is linear
    SweepMap map(plan, partition, boundaries, *model, chambers);
    Eigen::VectorXd state = map.state_of(field([&](const Vector& x) {
      double error = size;
      for (const int a : space.mesh.axes()) error *= std::sin(pi * x[a]);
      return Macro{.density = 1 - error, .velocity = {0, error, 0}, .theta = 1 + error};
    }));
    const CellSamples nowhere(space, CellSamples::Counts{});
    const Distribution rows;
    const SampledRows none(nowhere, partition, rows);
    const double initial = largest_error(map.layout().moments_in(state));
    for (int pass = 0; pass < passes; ++pass)
      state = map(state, none, none, corrected ? &correction : nullptr);
    return largest_error(map.layout().moments_in(state)) / initial;
  }

  [[nodiscard]] double largest_error(Moments moments) const {
    double largest = 0;
    for (const MomentVector& m : moments) {
      const Macro gas = basis.macro(m);
      const double error = std::hypot(gas.theta - 1, gas.velocity[1], gas.density - 1);
      if (!std::isfinite(error)) return unbounded;
      largest = std::max(largest, error);
    }
    return largest;
  }

  static constexpr AxisShape axis{
      .modes = 14, .half_width = 6.5, .side_nodes = 8, .mirrored = false};
  Plan plan;
  RelaxationRates rates;
  PhaseSpace phase{plan.gas, {axis, axis, AxisShape{.modes = 12, .half_width = 5.5}}};
  const VelocityGrid& grid = phase[0].grid;
  const MomentBasis& basis = phase.basis();
  Discretisation space{plan.geometry, 2};
  Partition partition{space, {}};
  Boundaries boundaries = make_boundaries(plan, space, phase);
  Chambers chambers{plan, space};
  std::unique_ptr<MomentModel> model = make_atom_model(phase, rates, {});
  Correction correction;
};

// A plain sweep takes away a share of about (pi Kn)^2.
TEST(Correction, RemovesTheSlowErrorOfASlabWhateverItsThickness) {
  for (const double knudsen : {1e-2, 1e-3, 1e-4}) {
    CorrectedSweeps slab(unit_plan(unit_box({8}, BoundaryType::wall, 0.5), knudsen));
    EXPECT_GT(slab.surviving_error(4, false), 0.99) << knudsen;
    EXPECT_LT(slab.surviving_error(4, true), 0.01) << knudsen;
  }
}

TEST(Correction, RemovesTheSlowErrorBetweenAnyBoundariesInTwoDimensions) {
  for (const BoundaryType type :
       {BoundaryType::wall, BoundaryType::specular, BoundaryType::periodic}) {
    Geometry geometry = unit_box({3, 3}, BoundaryType::wall);
    set_ends(geometry, 1, type);
    CorrectedSweeps box(unit_plan(geometry, 0.01));
    EXPECT_LT(box.surviving_error(4, true), 0.01) << static_cast<int>(type);
  }
}

/// The same box with cells twice as wide each time, down to 4 an axis, after its own degree.
std::vector<CorrectionLevel> halved_levels(Geometry geometry) {
  std::vector<CorrectionLevel> levels{{geometry, 2}, {geometry, 1}};
  while (geometry.edges[0].size() > 5) {
    for (std::vector<double>& edges : geometry.edges) {
      for (std::size_t i = 0; 2 * i < edges.size(); ++i) edges[i] = edges[2 * i];
      edges.resize(edges.size() / 2 + 1);
    }
    levels.push_back({geometry, 1});
  }
  return levels;
}

double relative_difference(const MomentField& found, const MomentField& wanted) {
  double error = 0, size = 0;
  for (std::size_t i = 0; i < wanted.numbers().size(); ++i) {
    error += square(found.numbers()[i] - wanted.numbers()[i]);
    size += square(wanted.numbers()[i]);
  }
  return std::sqrt(error / size);
}

// Cycles leave a hundredth of the residual, and the filter changes little in cells this thick.
TEST(Multigrid, GivesTheDirectCorrectionBetweenAnyBoundaries) {
  for (const BoundaryType type :
       {BoundaryType::wall, BoundaryType::specular, BoundaryType::periodic}) {
    Geometry geometry = unit_box({8, 8}, BoundaryType::wall, 0.3);
    set_ends(geometry, 1, type);
    CorrectedSweeps direct(unit_plan(geometry, 0.01)),
        cycled(direct.plan, Operator::boltzmann, halved_levels(geometry));
    const MomentField rest = direct.field([](const Vector&) { return at_rest; });
    const MomentField swept = direct.field([](const Vector& x) {
      return Macro{.density = 1, .velocity = {0, 1e-6 * x[0], 0}, .theta = 1 + 1e-6 * x[1]};
    });
    const MomentField wanted = direct.correction.solve(rest, swept, {}),
                      found = cycled.correction.solve(rest, swept, {});
    EXPECT_LT(relative_difference(found, wanted), 0.03) << static_cast<int>(type);
  }
}

// The free path grows from a sixth of a cell to the whole box. The levels' filter is only nearly
// the direct one, but a correction serves if it is good to a digit, which is what a sweep gains.
TEST(Multigrid, GivesTheDirectCorrectionWhereGasThinsTowardAVacuum) {
  Geometry geometry = unit_box({8, 8}, BoundaryType::wall);
  geometry.sides[side_index(0, 1)] = {surface_of(BoundaryType::vacuum)};
  CorrectedSweeps direct(unit_plan(geometry, 0.02)),
      cycled(direct.plan, Operator::boltzmann, halved_levels(geometry));
  const auto gas = [&](double size) {
    return direct.field([&](const Vector& x) {
      return Macro{.density = std::pow(1e-2, x[0]),
                   .velocity = {0, size * std::cos(9 * x[0]), 0},
                   .theta = 1 + size * std::cos(9 * x[1])};
    });
  };
  const auto answer = [&](CorrectedSweeps& sweeps) {
    sweeps.correction.linearise(gas(0));
    return sweeps.correction.solve(gas(0), gas(1e-6), {});
  };
  EXPECT_LT(relative_difference(answer(cycled), answer(direct)), 0.1);
}

// A sweep that adds u to the BGK model's velocity leaves a force nu u unbalanced. The answer to it
// is Poiseuille's parabola for the viscosity p / nu, with a slip of order 1 / nu.
TEST(Correction, AnswersAUniformForceWithPoiseuillesParabola) {
  CorrectedSweeps slab(unit_plan(unit_box({6}, BoundaryType::wall, 0.5), 1e-4), Operator::bgk);
  constexpr double gained = 1e-5;
  const auto moving = [&](double speed) {
    return slab.field([&](const Vector&) {
      return Macro{.density = 1, .velocity = {0, speed, 0}, .theta = 1};
    });
  };
  const MomentField change = slab.correction.solve(moving(-gained / 2), moving(gained / 2), {});
  const double peak = square(slab.rates.stress_rate(at_rest)) * gained / 8;
  for (int p = 0; p < slab.space.points(); ++p) {
    const double x = slab.space.position(p)[0];
    EXPECT_NEAR(slab.basis.fluxes(change[p]).momentum[1] / peak, 4 * x * (1 - x), 2e-3) << x;
  }
}

TEST(Correction, ChangesNothingOnceASweepChangesNothing) {
  CorrectedSweeps slab(unit_plan(unit_box({4}, BoundaryType::wall), 0.01));
  const MomentField rest = slab.field([](const Vector&) { return at_rest; });
  const MomentField change = slab.correction.solve(rest, rest, {});
  for (const double number : change.numbers()) EXPECT_NEAR(number, 0, 1e-11);
}

TEST(Correction, RestoresTheMassOfEachClosedChamberAndOfNoOpenOne) {
  Geometry geometry = unit_box({8}, BoundaryType::wall);
  geometry.sides[side_index(0, 1)] = {surface_of(BoundaryType::vacuum)};
  geometry.solids = {surface_of(BoundaryType::wall, spanning({{0.25, 0.25}})),
                     surface_of(BoundaryType::wall, spanning({{0.625, 0.75}}))};
  Plan plan = unit_plan(geometry, 0.02);
  plan.initial.push_back(gas_at_rest(1.2, spanning({{0, 0.25}})));
  CorrectedSweeps parts(plan);
  ASSERT_EQ(parts.chambers.closed, (std::vector{true, true, false}));

  const MomentField swept =
      parts.field([](const Vector& x) { return Macro{.density = 1 + x[0], .theta = 1}; });
  const MomentField change = parts.correction.solve(swept, swept, {});
  const std::vector<double> held = parts.chambers.contents(
      parts.space, parts.partition.subdomains(), [&](int p) { return swept[p][0] + change[p][0]; });
  EXPECT_NEAR(held[0], 1.2 * 0.25, 1e-12);
  EXPECT_NEAR(held[1], 0.375, 1e-12);
  EXPECT_NEAR(held[2], 1.875 * 0.25, 1e-12);  // as it was swept
}

// (1 - length^2 d2/dx2)^-1 divides cos(k x) by 1 + (k length)^2. The jump penalty adds a compliance
// of 1/4 to each cell's own, so the length acts as if it were shorter by sqrt(5/4).
TEST(Smoother, KeepsTheTotalAndDampsShortWavesMost) {
  const Plan plan = unit_plan(unit_box({32}, BoundaryType::wall));
  const Discretisation space(plan.geometry, 2);
  Smoother smoother(space, Chambers(plan, space).neighbours);
  constexpr double length = 0.1;
  smoother.set_lengths(std::vector(32, length));
  for (const double k : {pi, 4 * pi}) {
    Eigen::MatrixXd values(1, space.points());
    for (int p = 0; p < space.points(); ++p) values(0, p) = 1 + std::cos(k * space.position(p)[0]);
    smoother.apply(values);
    double total = 0, amplitude = 0;
    for (int p = 0; p < space.points(); ++p) {
      total += space.volume(p) * values(0, p);
      amplitude += 2 * space.volume(p) * values(0, p) * std::cos(k * space.position(p)[0]);
    }
    EXPECT_NEAR(total, 1, 1e-12);
    EXPECT_NEAR(amplitude * (1 + square(k * length) / 1.25), 1, 0.01);
  }
}

}  // namespace
}  // namespace rarefy
