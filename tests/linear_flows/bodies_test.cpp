#include "linear_flows/linear.hpp"

// The damping of bodies in two and three dimensions.

namespace rarefy::flows {
namespace {

constexpr const char* ball = R"(
units: reduced
gas: {model: hard-sphere}
domain:
  geometry: axisymmetric
  x: [-2.5, 2.5]
  y: [0, 2.5]
  solids:
    - {name: ball, circle: {centre: [0, 0], radius: 1}, wall: {temperature: 1, velocity: [1.0e-9, 0, 0]}}
reference_length: 1
initial: {number_density: 1}
boundaries: {x_min: &far {type: vessel, number_density: 1}, x_max: *far, y_max: *far}
solve: {frequency: 0}
)";

/// In free flight, per area and speed: on a face that moves along its normal, and in its plane.
const double pushing = (2 / std::sqrt(pi) + std::sqrt(pi) / 2) / std::sqrt(2);
const double sliding = 1 / std::sqrt(2 * pi);

TEST(SlowSphere, HasEpsteinsDragInFreeFlight) {
  const double drag = impedance(trusted(ball, {"collision.operator=none"}), "ball").damping;
  EXPECT_NEAR(drag / (4 * pi / 3 * (pushing + 2 * sliding)), 1, promised);
}

class DenseSphere : public testing::TestWithParam<double> {};

TEST_P(DenseSphere, HasStokessDragWithSlip) {
  const double knudsen = GetParam(), slip = slip_at(knudsen);
  const double drag = impedance(trusted(ball, {assign("gas.knudsen", knudsen)}), "ball").damping;
  const double exact = 6 * pi * viscosity_at(knudsen) * (1 + 2 * slip) / (1 + 3 * slip);
  RecordProperty("ratio", fmt::format("{}", drag / exact));
  EXPECT_NEAR(drag / exact, 1, 0.005);
}

INSTANTIATE_TEST_SUITE_P(Long, DenseSphere, testing::Values(0.01));

constexpr const char* free_beam = R"(
units: reduced
gas: {model: hard-sphere}
domain:
  x: [0, 20]
  y: [0, 10]
  solids: [{name: beam, x: [0, 10], y: [2, 4], wall: {temperature: 1, velocity: [0, -1.0e-9, 0]}}]
initial: {number_density: 1}
boundaries: {x_min: specular, x_max: &far {type: reservoir, number_density: 1}, y_min: *far, y_max: *far}
solve: {frequency: 0}
collision: {operator: none}
accuracy: draft
)";

TEST(SlowBeams, InFreeFlightEachFaceAddsItsOwnDrag) {
  const RunResult result = trusted(free_beam);
  EXPECT_NEAR(impedance(result, "beam").damping / (20 * pushing + 2 * sliding), 1, 1e-6);
  const BoundaryFigures& beam = result.summary.boundaries[place_of(result, "beam")];
  EXPECT_NEAR(beam.area * beam.mean.traction[1] / slight / (20 * pushing + 2 * sliding), 1, 1e-4);
}

// At Kn 300 the collisions change little.
TEST(SlowBeams, OneFarFromAnyWallHasTheDragOfFreeFlight) {
  const RunResult result =
      trusted(free_beam, {"collision={}", "reference_length=10", "gas.knudsen=300"});
  EXPECT_NEAR(impedance(result, "beam").damping / (20 * pushing + 2 * sliding), 1, 0.005);
}

// The mode is x / 10, so each part's drag counts by the square of that.
TEST(Beams, AModeShapeWeighsTheDrag) {
  const RunResult result = solved(
      free_beam,
      {"domain.solids.0.wall={temperature: 1, oscillation: {amplitude: {along: x, at: [0, 10], "
       "values: [[0, 0, 0], [0, 1e-9, 0]]}}}",
       "solve={frequency: 0.01, order: 1}", "domain.x={to: 20, cells: 4}",
       "domain.y={to: 10, cells: 5}", "velocity_grid.nodes=[5, 5, 2]"});
  EXPECT_NEAR(impedance(result, "beam").damping / (20 * pushing / 3 + 2 * sliding), 1, 1e-6);
}

TEST(Beams, ABrickInFreeFlightHasTheDragOfItsFaces) {
  const RunResult result =
      solved(free_beam, {"domain.z=[0, 6]", "domain.solids.0.z=[0, 3]", "boundaries.z_min=specular",
                         "boundaries.z_max={type: reservoir, number_density: 1}", "accuracy=draft",
                         "domain.x={to: 20, cells: 4}", "domain.y={to: 10, cells: 5}",
                         "domain.z={to: 6, cells: 3}"});
  EXPECT_NEAR(impedance(result, "beam").damping / (60 * pushing + 26 * sliding), 1, 1e-6);
}

class SqueezeFilm : public testing::TestWithParam<std::pair<double, double>> {};

// Gallis and Torczynski's fit, for a beam 10 gaps wide. Their Kn is sqrt(pi / 2) viscosity / gap.
TEST_P(SqueezeFilm, IsNearThePublishedFit) {
  const auto [knudsen, fitted] = GetParam();
  const double viscosity = knudsen / std::sqrt(pi / 2);
  const RunResult result = trusted(
      free_beam,
      {"domain={x: [0, 7], y: [0, 4]}", "domain.solids=[{name: beam, x: [0, 5], y: [1, 2]}]",
       "domain.solids.0.wall={temperature: 1, velocity: [0, 1e-9, 0]}", "reference_length=1",
       assign("gas.knudsen", viscosity / viscosity_at(1)), "collision={}", "accuracy=standard",
       "boundaries.y_min={type: wall, temperature: 1}", "boundaries.x_max.type=vessel",
       "boundaries.y_max.type=vessel"});
  const double ratio = 2 * impedance(result, "beam").damping / (viscosity * fitted);
  RecordProperty("ratio", fmt::format("{}", ratio));
  EXPECT_NEAR(ratio, 1, 0.1);  // it is a fit to DSMC, and has no thickness
}

INSTANTIATE_TEST_SUITE_P(Long, SqueezeFilm,
                         testing::Values(std::pair{0.1, 899.4}, std::pair{0.3, 485.4},
                                         std::pair{1.0, 195.0}));

// Every axis of a box is swept alike, and a mapped mesh like a box.
TEST(SlowShapes, AGapGivesTheSameLoadsHoweverItIsDrawn) {
  const Keys shaken{"boundaries.x_min.oscillation={amplitude: [1e-9, 2e-9, 0], temperature: 1e-9}",
                    "accuracy=draft"};
  const RunResult line = solved(shaken_gap, shaken + at(0.2, 1));
  const Keys plane{"domain.y={to: 1, cells: 2}", "boundaries.y_min=periodic",
                   "boundaries.y_max=periodic", "velocity_grid.symmetry=none"};
  const RunResult flat = solved(shaken_gap, shaken + at(0.2, 1) + plane);
  const RunResult round =
      solved(shaken_gap,
             at(0.2, 1) + Keys{"domain={geometry: axisymmetric, y: [1000, 1001]}", "accuracy=draft",
                               "boundaries={y_max: {type: wall, temperature: 1}, y_min: {type: "
                               "wall, temperature: 1, "
                               "oscillation: {amplitude: [0, 1e-9, 2e-9], temperature: 1e-9}}}"});
  for (const int axis : {0, 1}) {
    EXPECT_LT(miss(traction(flat, "x_min", axis), traction(line, "x_min", axis)), 0.02);
    EXPECT_LT(miss(traction(round, "y_min", axis + 1), traction(line, "x_min", axis)), 0.02);
  }
}

// No heat crosses either wall, so a slow piston compresses the gas along its adiabat.
TEST(Walls, AdiabaticOnesMakeAnAdiabaticSpring) {
  const Keys keys = as_piston + at(0.3, 0.01) +
                    Keys{"boundaries.x_min.temperature=adiabatic", "boundaries.x_max=specular"};
  EXPECT_NEAR(impedance(trusted(shaken_gap, keys), "x_min").spring, 5.0 / 3, promised);
}

TEST(Walls, APressureBoundaryLetsGasOutFreely) {
  const RunResult result = trusted(
      shaken_gap, as_piston + at(0.1, 0) + Keys{"boundaries.x_max={type: pressure, pressure: 1}"});
  EXPECT_NEAR(result.summary.response->parts[0][1].mean.mass_flux / slight, 1, 1e-4);
  EXPECT_LT(std::abs(impedance(result, "x_min").damping), 1e-3);
}

}  // namespace
}  // namespace rarefy::flows
