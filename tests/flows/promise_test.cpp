#include "flows/promise.hpp"

// Flows whose error a forecast alone does not hold, at two accuracies.

namespace rarefy::flows {
namespace {

class SlowPromise : public Promise {};

const Keys at_rest{"boundaries={x_min: {type: wall}, x_max: {type: wall}}"};

TEST_P(SlowPromise, WallsOfLowAccommodationPassTheFreeMolecularFluxes) {
  for (const auto& [normal, tangential] : {std::pair{0.05, 0.05}, {0.1, 0.1}, {0.3, 1.9}}) {
    const std::string wall =
        "{type: wall, model: cercignani-lampis, normal_accommodation: " + std::to_string(normal) +
        ", tangential_accommodation: " + std::to_string(tangential);
    const RunResult result =
        kept(gap, {"collision.operator=none", "boundaries.x_min=" + wall + "}",
                   "boundaries.x_max=" + wall + ", temperature: 1.001, velocity: [0, 1e-4, 0]}"});
    const double flux = std::sqrt(1.0005 / (2 * pi)), energy = tangential * (2 - tangential);
    const double shear = flux * 1e-4 * tangential / (2 - tangential);
    const double heat = flux * 1e-3 * (normal / (2 - normal) + energy / (2 - energy));
    EXPECT_NEAR(load(result, "x_min").traction[1] / shear, 1, promise()) << wall;
    EXPECT_NEAR(load(result, "x_min").heat_flux / heat, 1, promise()) << wall;
  }
}

TEST_P(SlowPromise, DenseGasConvergesAtAWallOfLowNormalAccommodation) {
  for (const char* knudsen : {"gas.knudsen=0.02", "gas.knudsen=0.002"}) {
    const RunResult result =
        kept(gap, {knudsen, "boundaries.x_min={type: wall}",
                   "boundaries.x_max={type: wall, temperature: 1.5, velocity: [0, 0.4, 0], "
                   "model: cercignani-lampis, normal_accommodation: 0.15}"});
    EXPECT_LE(result.summary.steps, 12) << knudsen;
    EXPECT_NEAR(load(result, "x_min").energy_flux / load(result, "x_max").energy_flux, -1, 1e-3);
  }
}

// With a conductivity k sqrt(T), T^1.5 is linear. The jumps in temperature at the walls take off
// 0.08% of the flux.
TEST_P(SlowPromise, DenseGasConductsByFouriersLaw) {
  const RunResult result =
      kept(gap, at_rest + Keys{"gas.knudsen=1e-4", "boundaries.x_max.temperature=4"});
  const double conductivity = 1.025218 * 75 * std::sqrt(2 * pi) / 64 * 1e-4;
  EXPECT_NEAR(load(result, "x_min").heat_flux / (conductivity * 14 / 3), 1, promise());
  EXPECT_NEAR(load(result, "x_min").pressure / (7.0 / 3), 1, promise());
}

TEST_P(SlowPromise, GasUnderGravityIsBarometricAtAnyKnudsenNumber) {
  for (const auto& [knudsen, gravity] :
       {std::pair{10.0, 0.01}, {3.0, 0.1}, {1.0, 0.3}, {0.1, 3.0}, {0.01, 5.0}}) {
    const RunResult result =
        kept(gap, at_rest + Keys{"gas.knudsen=" + std::to_string(knudsen),
                                 "acceleration=[" + std::to_string(-gravity) + ", 0, 0]"});
    const double floor = gravity / (1 - std::exp(-gravity));
    EXPECT_EQ(result.planned.solve.method, Method::sweep);
    EXPECT_NEAR(load(result, "x_min").pressure, floor, promise() * gravity) << knudsen;
    EXPECT_NEAR(load(result, "x_max").pressure, floor - gravity, promise() * gravity) << knudsen;
    for (const CellState& cell : result.fields.cells)
      ASSERT_NEAR(cell.temperature, 1, promise() * gravity) << knudsen;
  }
}

// The flow is linear in the force, and the walls bear all of it.
TEST_P(SlowPromise, AForceDrivesRarefiedFlowWithoutMarching) {
  const Keys keys = at_rest + Keys{"gas.knudsen=100", "collision.operator=bgk"};
  const RunResult weak = kept(gap, keys + Keys{"acceleration=[0, 1e-6, 0]"});
  const RunResult strong = kept(gap, keys + Keys{"acceleration=[0, 0.01, 0]"});
  EXPECT_EQ(strong.planned.solve.method, Method::sweep);
  EXPECT_NEAR(load(strong, "x_min").traction[1] / 0.005, 1, promise());
  EXPECT_NEAR(1e-4 * strong.summary.mean_velocity[1] / weak.summary.mean_velocity[1], 1, promise());
}

TEST_P(SlowPromise, AChamberOfMirrorsKeepsItsEnergy) {
  const RunResult result =
      kept(gap, {"gas.knudsen=0.7", "collision.operator=bgk",
                 "domain.solids=[{x: [0.4, 0.6], wall: {temperature: 1, accommodation: 0}}]",
                 "initial=[{number_density: 1}, {x: [0.5, 1], number_density: 1, temperature: 2}]",
                 "boundaries={x_min: {type: wall, temperature: 1.2}, x_max: specular}"});
  EXPECT_NEAR(result.fields.cells.front().temperature, 1.2, promise());
  EXPECT_NEAR(result.fields.cells.back().temperature, 2, promise());
}

INSTANTIATE_TEST_SUITE_P(Accuracies, SlowPromise, testing::Values("draft", "standard"),
                         [](const auto& entry) { return entry.param; });

}  // namespace
}  // namespace rarefy::flows
