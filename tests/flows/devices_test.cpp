#include <fmt/format.h>

#include "flows/flows.hpp"

namespace rarefy::flows {
namespace {

const double wall_flux = 1 / std::sqrt(2 * pi);  // n c / 4

Keys all_faces(const std::string& boundary) {
  Keys keys;
  for (const char* face : {"x_min", "x_max", "y_min", "y_max"})
    keys.push_back(fmt::format("boundaries.{}={}", face, boundary));
  return keys;
}

/// Couette flow across one axis of a 3D mesh that is periodic along the others.
Keys couette_across(int axis) {
  Keys keys{"accuracy=draft", "collision.operator=shakhov"};
  for (int a = 0; a < 3; ++a) {
    keys.push_back(fmt::format("domain.{}={{from: 0, to: 1{}}}", axis_names[a],
                               a == axis ? "" : ", cells: 2"));
    for (const int side : {0, 1}) {
      Vector u{};
      u[(axis + 1) % 3] = side == 0 ? -0.3 : 0.3;
      keys.push_back(fmt::format("boundaries.{}_{}=", axis_names[a], side == 0 ? "min" : "max") +
                     (a == axis
                          ? fmt::format("{{type: wall, temperature: 1, velocity: [{}, {}, {}]}}",
                                        u[0], u[1], u[2])
                          : "{type: periodic}"));
    }
  }
  return keys;
}

TEST(Devices, AFlowLaidAlongAnyAxisGivesThe1DAnswer) {
  const double expected =
      load(solved(gap, {"accuracy=draft", "collision.operator=shakhov"}), "x_min").traction[1];
  for (int axis = 0; axis < 3; ++axis) {
    const RunResult result = solved(gap, couette_across(axis));
    EXPECT_NEAR(
        load(result, std::string(axis_names[axis]) + "_min").traction[(axis + 1) % 3] / expected, 1,
        1e-6);
    EXPECT_EQ(result.fields.count((axis + 1) % 3), 2U);
  }
}

TEST(SlowDevices, SoDoesOneSolvedOnEveryAxis) {
  const double expected =
      load(solved(gap, {"accuracy=draft", "collision.operator=shakhov"}), "x_min").traction[1];
  for (int axis = 0; axis < 3; ++axis) {
    const RunResult result =
        solved(gap, couette_across(axis) + Keys{"velocity_grid.symmetry=none"});
    EXPECT_NEAR(
        load(result, std::string(axis_names[axis]) + "_min").traction[(axis + 1) % 3] / expected, 1,
        0.005);
  }
}

TEST(SlowDevices, ASlitAndAChannelPassTheirFreeMolecularFlows) {
  const Keys open{"accuracy=standard", "collision.operator=none",
                  "boundaries.x_min={type: reservoir, number_density: 1}",
                  "boundaries.x_max={type: vacuum}"};
  const RunResult channel =
      solved(square_box, open + Keys{"boundaries.y_max={type: wall, temperature: 1}"});
  EXPECT_NEAR(load(channel, "x_max").mass_flux / wall_flux, 0.684, 0.002);

  const RunResult slit = solved(
      square_box,
      open +
          Keys{
              "accuracy=draft", "boundaries.y_min={type: specular}",
              "boundaries.y_max=[{name: vessel, x: [0, 0.5], type: reservoir, number_density: 1}, "
              "{name: pump, x: [0.5, 1], type: vacuum}]",
              "domain.solids=[{name: plate, x: [0.5, 0.5], y: [0.4, 1], wall: {temperature: 1}}]"});
  EXPECT_NEAR(
      (load(slit, "x_max").mass_flux + 0.5 * load(slit, "pump").mass_flux) / (0.4 * wall_flux), 1,
      0.005);
}

TEST(Devices, AUniformStreamPassesUnchanged) {
  for (const double mach : {0.01, 5.0}) {
    for (const std::string solve :
         {"solve={steady: true}", "solve={end_time: 0.02, time_step: 0.01}"}) {
      const std::string state =
          fmt::format("number_density: 1, mach: [{}, {}, 0]", 0.8 * mach, 0.6 * mach);
      Keys keys = all_faces("{type: reservoir, " + state + "}") +
                  Keys{"initial=[{" + state + "}]", solve, "domain.x.cells=2", "domain.y.cells=2"};
      if (mach > 1) keys.push_back("boundaries.x_max={type: outflow}");
      for (const CellState& cell : solved(square_box, keys).fields.cells) {
        ASSERT_NEAR(cell.number_density, 1, 1e-10);
        ASSERT_NEAR(cell.velocity[0], 0.8 * mach * std::sqrt(5.0 / 3), 1e-10);
        ASSERT_NEAR(cell.temperature, 1, 1e-10);
      }
    }
  }
}

TEST(SlowDevices, AnOpenBoxFillsToItsReservoirs) {
  const Keys keys{"initial.0.number_density=0.5",
                  "solve={end_time: 25}",
                  "domain.x.cells=3",
                  "domain.y.cells=3",
                  "collision.operator=bgk",
                  "velocity_grid.nodes=[10, 10, 0]"};
  for (const CellState& cell :
       solved(square_box, all_faces("{type: reservoir, pressure: 1}") + keys).fields.cells) {
    EXPECT_NEAR(cell.pressure, 1, 1e-6);
  }
}

TEST(SlowDevices, AChannelHoldsBothPressuresAndBalancesItsFlow) {
  for (const std::string knudsen : {"gas.knudsen=1", "gas.knudsen=0.05"}) {
    const RunResult result = solved(square_box, {knudsen, "domain.x.to=4", "domain.y.to=0.5",
                                                 "boundaries.y_min={type: specular}",
                                                 "boundaries.y_max={type: wall, temperature: 1}",
                                                 "boundaries.x_min={type: pressure, pressure: 2}",
                                                 "boundaries.x_max={type: pressure, pressure: 1}"});
    EXPECT_GT(load(result, "x_max").mass_flux, 0.1);
    EXPECT_NEAR(load(result, "x_min").mass_flux / load(result, "x_max").mass_flux, -1, 1e-6);
    EXPECT_NEAR(load(result, "x_min").pressure, 2, 1e-6);
    EXPECT_NEAR(load(result, "x_max").pressure, 1, 1e-6);
  }
}

TEST(SlowDevices, ADenseCavityTakesFewIterations) {
  const RunResult result = solved(square_box, {"gas.knudsen=0.01"});
  EXPECT_LE(result.summary.steps, 30);
  EXPECT_LE(result.summary.cheap_iterations, 100);
  double force = 0;
  for (const BoundaryFigures& wall : result.summary.boundaries) force += wall.mean.traction[0];
  EXPECT_NEAR(force / load(result, "y_max").traction[0], 0, 1e-3);
}

TEST(Devices, EachClosedChamberKeepsItsOwnMass) {
  const RunResult result =
      solved(gap, {"accuracy=draft", "collision.operator=bgk", "gas.knudsen=0.1",
                   "domain.solids=[{name: divider, x: [0.4, 0.6], wall: {temperature: 1.2}}]",
                   "initial=[{number_density: 1}, {x: [0.5, 1], number_density: 3}]"});
  double left = 0;
  for (std::size_t i = 0; centre(result.fields, i) < 0.5; ++i) {
    left += result.fields.cells[i].number_density *
            (result.fields.edges[0][i + 1] - result.fields.edges[0][i]);
  }
  EXPECT_NEAR(left, 0.4, 1e-5);
  EXPECT_NEAR(result.summary.mass, 1.6, 1e-5);
}

}  // namespace
}  // namespace rarefy::flows
