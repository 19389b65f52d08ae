#include <gmock/gmock.h>

#include <cmath>

#include "setup/case/helpers.hpp"
#include "setup/case/write.hpp"

namespace rarefy::case_tests {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

TEST(ReadCase, FillsInTheDefaults) {
  const Case problem = parsed(couette);
  EXPECT_EQ(problem.name, "c");
  EXPECT_EQ(problem.reference_length, 1e-3);
  EXPECT_EQ(problem.solve.method, Method::sweep);
  EXPECT_FALSE(problem.axes.at(0).cells);
  const Patch& face = problem.faces[1].at(0);
  EXPECT_EQ(face.name, "x_max");
  EXPECT_THAT(face.wall.velocity.values, ElementsAre(Vector{0, 150, 0}));
  EXPECT_EQ(face.wall.accommodation(0).diffuse, 1);
  EXPECT_THAT(problem.warnings, IsEmpty());
  EXPECT_EQ(parse_case(couette, "runs/gap/case.yaml").name, "gap");
}

TEST(ReadCase, ReadsEveryKindOfValue) {
  const Case problem = parsed(device);
  EXPECT_EQ(problem.name, "<b>a \"lip\" & \\ more: é</b>");
  EXPECT_NEAR(problem.gas[0].mass, 6.63385e-26, 1e-31);
  EXPECT_NEAR(TransportCoefficients(problem.gas[0]).viscosity(273), 21.2e-6, 1e-18);
  EXPECT_THAT(problem.axes.at(1).edges, ElementsAre(0, 3e-4, 5e-4, 1e-3));
  EXPECT_EQ(problem.solids.at(0).box[1].value().to, 1e-3);
  EXPECT_EQ(problem.solids.at(1).name, "solid_1");
  const State& warm = problem.faces[0].at(0).state;
  EXPECT_DOUBLE_EQ(warm.temperature, 293.15);
  EXPECT_NEAR(warm.number_density * boltzmann_constant * 293.15, 13.33224, 1e-5);
  const std::vector<State>& streams = problem.initial.at(1).streams;
  EXPECT_EQ(streams.at(0).temperature, 250);
  EXPECT_NEAR(problem.gas[0].mean_free_path(streams[0].number_density, 250), 2e-3, 1e-15);
  EXPECT_NEAR(streams[0].velocity[0], 0.5 * 294.478, 1e-3);
  EXPECT_EQ(streams.at(1).number_density, 1e21);  // its own key, over the merged pressure
  const Wall& wall = problem.faces[3].at(0).wall;
  EXPECT_THAT(wall.temperature.values, ElementsAre(273, 373));
  EXPECT_EQ(wall.oscillation.amplitude.values[0], (Vector{3, 0, 0}));
  EXPECT_EQ(wall.oscillation.frequency, 2e6);
  EXPECT_EQ(problem.solve.time_step, 1e-8);
  EXPECT_EQ(problem.solve.max_iterations, 1000);
  EXPECT_EQ(problem.collision.precision, Precision::float64);
  EXPECT_FALSE(problem.velocity_grid.symmetry);
  EXPECT_EQ(problem.velocity_grid.half_width, (Vector{2000, 2000, 2000}));
  EXPECT_EQ(problem.output.checkpoint_seconds, 300);
  EXPECT_THAT(problem.warnings, IsEmpty());
}

TEST(ReadCase, TakesNumbersAndUnitsAsPeopleTypeThem) {
  for (const char* length :
       {"3e-4", "+.3E-3", "3.0D-04", "0.3 mm", "0.3mm", "300 µm", "'300 um'", "0.03\u00A0cm"}) {
    EXPECT_EQ(parsed(edited(couette, "1.0e-3", length)).axes[0].range.to, 3e-4) << length;
  }
  for (const char* temperature : {"20 degC", "20 °C", "68 degF", "293.15 K"}) {
    EXPECT_NEAR(parsed(edited(couette, "273", temperature)).initial[0].streams[0].temperature,
                293.15, 1e-12);
  }
  EXPECT_EQ(parsed(couette, {"domain.x.cells=010"}).axes[0].cells, 10);
}

TEST(ReadCase, TakesFilesAsEditorsSaveThem) {
  std::string windows = "\uFEFF";
  std::string utf16 = "\xFF\xFE";
  for (const char c : couette) {
    windows += c == '\n' ? "\r\n" : std::string(1, c);
    utf16 += {c, '\0'};
  }
  for (const std::string& text :
       {windows, utf16, "---\n" + couette + "...\n", couette + "---\n",
        couette.substr(0, couette.size() - 1), couette + "collision:\n"}) {
    EXPECT_EQ(to_yaml(parsed(text)), to_yaml(parsed(couette)));
  }
}

TEST(ReadCase, NamedGasKeepsItsViscosityUnderAnotherModel) {
  const Gas gas = parsed(couette, {"gas=argon", "gas.model=hard-sphere"}).gas[0];
  EXPECT_EQ(gas.omega, 0.5);
  EXPECT_NEAR(gas.diameter, 3.659e-10, 1e-12);  // Bird's hard-sphere argon
}

TEST(ReadCase, ReducedUnitsNeedNoMassOrDiameter) {
  const Case problem = parsed(
      "{units: reduced, gas: {model: power-law, gamma: 0, knudsen: 0.1}, domain: {x: [0, 2]},"
      " boundaries: {x_min: wall, x_max: wall}, solve: {steady: true}, velocity_grid: {dimensions: "
      "2}}");
  EXPECT_EQ(problem.gas[0].omega, 1);
  EXPECT_EQ(problem.gas.thermal_speed(4), 2);
  EXPECT_NEAR(problem.gas[0].mean_free_path(1, 1), 0.2, 1e-15);
  EXPECT_EQ(problem.initial.at(0).streams.at(0).number_density, 1);
  EXPECT_THAT(problem.faces[0].at(0).wall.temperature.values, ElementsAre(1));
}

TEST(ReadCase, ShockConservesEachFlux) {
  for (const int dimensions : {2, 3}) {
    for (const char* mach : {"1.05", "1.59", "5"}) {
      const Case problem = parsed("{units: reduced, gas: {model: power-law, omega: 0.8}}",
                                  {std::string("shock.mach=") + mach,
                                   "velocity_grid.dimensions=" + std::to_string(dimensions)});
      const auto fluxes = [dimensions](const State& state) {
        const double u = state.velocity[0];
        return Vector{state.number_density * u, state.number_density * (u * u + state.temperature),
                      u * u + (dimensions + 2) * state.temperature};
      };
      const State& ahead = problem.faces[0].at(0).state;
      const State& behind = problem.faces[1].at(0).state;
      EXPECT_THAT(fluxes(behind), testing::Pointwise(testing::DoubleNear(1e-12), fluxes(ahead)));
      EXPECT_GT(behind.number_density, 1.05);
      EXPECT_NEAR(ahead.velocity[0], std::stod(mach) * std::sqrt(1 + 2.0 / dimensions), 1e-14);
      EXPECT_TRUE(problem.solve.steady);
    }
  }
}

TEST(ReadCase, RegionsNeedNotCoverSolids) {
  const Case problem =
      parsed(couette, {"domain.solids=[{x: [0.4 mm, 0.6 mm], wall: {temperature: 300}}]",
                       "initial.0.x=[0, 0.4 mm]",
                       "initial.1={x: [6.0000000000001e-4, 1 mm], knudsen: 1, temperature: 300}"});
  ASSERT_EQ(problem.initial.size(), 3U);
  EXPECT_FALSE(problem.initial[0].box[0]);
  EXPECT_EQ(problem.initial[2].box[0].value().from, 6e-4);
}

TEST(Override, ReachesIntoListsAndAddsKeys) {
  const Case problem =
      parsed(device, {"domain.solids.lip.wall.temperature=1 K", "initial.1.streams.0.mach=0",
                      "acceleration.1=7", "boundaries.x_max.1.velocity=null", "name=a: #b"});
  EXPECT_THAT(problem.solids[0].wall.temperature.values, ElementsAre(1));
  EXPECT_EQ(problem.initial[1].streams[0].velocity, Vector{});
  EXPECT_EQ(problem.acceleration, (Vector{1e5, 7, -9.81}));
  EXPECT_EQ(problem.faces[1][1].state.velocity, Vector{});
  EXPECT_EQ(problem.name, "a: #b");
  EXPECT_EQ(parsed(couette, {"acceleration.1=7"}).acceleration, (Vector{0, 7, 0}));
  EXPECT_EQ(parsed(couette, {"collision.operator=bgk"}).collision.model, Operator::bgk);
}

TEST(Override, ChangesOneUseOfAnAnchor) {
  const Case problem = parsed(device, {"initial.0.temperature=500"});
  EXPECT_EQ(problem.initial[0].streams[0].temperature, 500);
  EXPECT_DOUBLE_EQ(problem.faces[0][0].state.temperature, 293.15);
}

TEST(Override, ReplacesTheKeysThatItExcludes) {
  EXPECT_NEAR(parsed(couette, {"initial.0.knudsen=0.1"}).initial[0].streams[0].number_density,
              1.6821e22, 1e18);
  EXPECT_NEAR(parsed(couette, {"gas.viscosity=8.46516e-5"}).gas[0].diameter, 3.658e-10 / 2, 1e-15);
  const SolveSettings timed = parsed(to_yaml(parsed(couette)), {"solve.end_time=1e-6"}).solve;
  EXPECT_FALSE(timed.steady);
  EXPECT_EQ(timed.method, Method::strang);
  EXPECT_FALSE(parsed(couette, {"solve.end_time=1e-6", "solve.steady=true"}).solve.end_time);
  EXPECT_EQ(parsed(couette, {"boundaries.x_min.type=specular"}).faces[0][0].type,
            BoundaryType::specular);
  const DomainAxis axis = parsed(device, {"domain.y.cells=40"}).axes[1];
  EXPECT_THAT(axis.edges, IsEmpty());
  EXPECT_EQ(axis.cells, 40);
  EXPECT_EQ(axis.range.to, 1e-3);
  EXPECT_FALSE(parsed(device, {"domain.x.edges=[-1 mm, 0, 1 mm, 2 mm]"}).axes[0].cells);
}

TEST(ReadCase, WarnsOfDoubtfulInput) {
  const auto warns = [](const char* key, const char* text) {
    return ElementsAre(AllOf(HasSubstr(key), HasSubstr(text)));
  };
  EXPECT_THAT(parsed(device, {"accuracy=draft"}).warnings,
              warns("accuracy", "velocity_grid.modes"));
  EXPECT_THAT(parsed(couette, {"accuracy=draft", "planned_for=fine"}).warnings, IsEmpty());
  EXPECT_THAT(parsed(couette, {"initial.1={knudsen: 1, temperature: 300}"}).warnings,
              warns("c.yaml:5: initial.0", "no effect"));
  EXPECT_THAT(parsed(couette, {"initial.0.pressure=1000 bar"}).warnings,
              warns("pressure", "dilute"));
  EXPECT_THAT(parsed(couette, {"boundaries.x_max=outflow"}).warnings, warns("x_max", "supersonic"));
  EXPECT_THAT(
      parsed(couette, {"boundaries={x_min: specular, x_max: specular}", "acceleration=[1, 1, 0]"})
          .warnings,
      warns("along y", "no steady state"));
}

}  // namespace
}  // namespace rarefy::case_tests
