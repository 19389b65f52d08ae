#include <fstream>

#include "base/core/text.hpp"
#include "io/output/scratch_folder.hpp"
#include "linear_flows/linear.hpp"

namespace rarefy::flows {
namespace {

constexpr const char* pipe = R"(
units: reduced
gas: {model: hard-sphere}
duct:
  section: {radius: 1}
  length: 1.0e6
  inlet: {rarefaction: 1}
  outlet: {rarefaction: 1}
)";

Keys level(double delta) {
  return {assign("duct.inlet.rarefaction", delta), assign("duct.outlet.rarefaction", delta)};
}
DuctFigures duct_of(const Keys& keys) { return trusted(pipe, keys).summary.duct.value(); }

// Sharipov and Seleznev, J. Phys. Chem. Ref. Data 27 (1998), Table 7.
TEST(SlowTubes, ShakhovsModelGivesThePublishedTable) {
  for (const auto& [delta, published] : {std::pair{0.001, 1.5008},
                                         {0.01, 1.48},
                                         {0.02, 1.4636},
                                         {0.05, 1.4339},
                                         {0.1, 1.4101},
                                         {0.2, 1.3911},
                                         {0.5, 1.4011},
                                         {1.0, 1.4758},
                                         {1.4, 1.555},
                                         {2.0, 1.6799},
                                         {5.0, 2.3666},
                                         {10.0, 3.5749},
                                         {20.0, 6.0492}}) {
    EXPECT_NEAR(duct_of(level(delta) + Keys{"collision.operator=shakhov"}).poiseuille / published,
                1, promised)
        << delta;
  }
}

TEST(Tubes, FreeFlightHasKnudsensFlowAndHalfThatCreep) {
  for (const auto& [section, exact] :
       {std::pair{"{radius: 1}", 8 / (3 * std::sqrt(pi))}, {"{width: 1, height: 1}", 0.8387}}) {
    const DuctFigures duct =
        duct_of({std::string("duct.section=") + section, "collision.operator=none"});
    EXPECT_NEAR(duct.poiseuille / exact, 1, promised);
    EXPECT_NEAR(duct.creep / duct.poiseuille, 0.5, promised / 2);
  }
}

// Ohwada, Sone and Aoki's slip and creep of hard spheres; and Sharipov's creep of Shakhov's model.
TEST(Tubes, DenseGasSlipsAndCreeps) {
  const DuctFigures duct = duct_of(level(2000));
  EXPECT_NEAR(duct.poiseuille / (500 + 1.25395 / 1.2700424), 1, promised);
  EXPECT_NEAR(2000 * duct.creep / 1.01795, 1, promised);
  EXPECT_NEAR(2000 * duct_of(level(2000) + Keys{"collision.operator=shakhov"}).creep / 1.175, 1,
              promised);
}

// The same authors' table. Below k = 0.4 it lies under the converged values.
TEST(Slots, HardSpheresGiveThePublishedPoiseuilleFlow) {
  for (const auto& [k, published] :
       {std::pair{0.4, 0.7801}, {1.0, 0.7574}, {3.0, 0.8398}, {10.0, 1.0159}, {20.0, 1.1479}}) {
    EXPECT_NEAR(duct_of(level(1 / (1.2700424 * k)) + Keys{"duct.section={gap: 1}"}).poiseuille /
                    (2 * published),
                1, promised)
        << k;
  }
}

TEST(SlowDucts, ObeyOnsagersReciprocity) {
  for (const Keys& keys : {Keys{}, Keys{"duct.section={gap: 1}", "duct.wall={accommodation: 0.6}"},
                           Keys{"duct.section={width: 2, height: 1}", "accuracy=draft"},
                           Keys{"gas.rotation={degrees: 2, collision_chance: 0.3}"}}) {
    for (const double delta : {1e-3, 1.0, 30.0, 1000.0}) {
      const DuctFigures duct = duct_of(level(delta) + keys);
      EXPECT_NEAR(duct.mechanocaloric / duct.creep, 1, 5e-4)
          << delta << testing::PrintToString(keys);
    }
  }
}

// Maxwell's wall multiplies a tube's free flow by (2 - alpha) / alpha.
TEST(Tubes, APartlySpecularWallPassesMore) {
  const DuctFigures duct = duct_of({"duct.wall={accommodation: 0.5}", "collision.operator=none"});
  EXPECT_NEAR(duct.poiseuille / (8 / std::sqrt(pi)), 1, promised);
}

// At one temperature the flow is the integral of G_P over the pressure.
TEST(SlowCourses, TheFlowIntoVacuumIsTheIntegralOfTheCoefficient) {
  constexpr double top = 30;
  constexpr int count = 16;
  double mean = 0;
  for (int i = 1; i <= count; ++i) {  // Simpson's rule in the cube root of delta
    const double t = 1.0 * i / count;
    mean += (i == count   ? 1
             : i % 2 == 1 ? 4
                          : 2) *
            t * t / count * duct_of(level(top * t * t * t)).poiseuille;
  }
  const Summary summary =
      trusted(pipe, {assign("duct.inlet.rarefaction", top), "duct.outlet=vacuum"}).summary;
  EXPECT_NEAR(*summary.conductance / (pi * mean / (std::sqrt(2) * 1e6)), 1, 1e-3);
  const auto& rows = summary.duct->along.rows;
  EXPECT_NEAR(summary.duct->mass_flow / (*summary.conductance * rows.front()[1]), 1, 1e-6);
  EXPECT_EQ(rows.back()[1], 0);
}

TEST(Courses, InFreeFlightAClosedEndHoldsTheRootOfTheTemperature) {
  const Keys warm{"collision.operator=none", "duct.inlet={pressure: 1}",
                  "duct.outlet={pressure: 2, temperature: 4}"};
  const DuctFigures duct = duct_of(warm);
  EXPECT_NEAR(duct.zero_flow_pressure_difference, 1, promised);
  EXPECT_LT(std::abs(duct.mass_flow) * 1e6,
            promised * 4 * std::sqrt(2 * pi) / 3);  // of Knudsen's flow
}

TEST(Courses, CreepAgainstThePressureHasNoConductance) {
  const Summary summary =
      trusted(pipe, {"duct.inlet={pressure: 1}", "duct.outlet={pressure: 1.01, temperature: 1.2}"})
          .summary;
  EXPECT_GT(summary.duct.value().mass_flow, 0);
  EXPECT_DOUBLE_EQ(summary.throughput.value(), summary.duct->mass_flow);
  EXPECT_FALSE(summary.conductance);
}

TEST(SlowCourses, ReversingTheDuctReversesTheFlow) {
  const std::string cold = "{rarefaction: 5}", hot = "{rarefaction: 0.5, temperature: 3}";
  EXPECT_NEAR(duct_of({"duct.inlet=" + cold, "duct.outlet=" + hot}).mass_flow /
                  duct_of({"duct.inlet=" + hot, "duct.outlet=" + cold}).mass_flow,
              -1, 1e-3);
}

constexpr const char* blend = R"(
gas: [helium, argon]
duct:
  section: {radius: 1 mm}
  length: 1000 m
  inlet: {pressure: 1 Pa, temperature: 300, composition: {helium: 0.5, argon: 0.5}}
  outlet: vacuum
)";

double molar_ratio(const RunResult& result) {
  const auto& flows = result.summary.duct.value().species;
  return flows[0].second / flows[1].second * result.planned.gas[1].mass /
         result.planned.gas[0].mass;
}

TEST(SlowMixtures, SeparateInFreeFlightAndNotInDenseGas) {
  const RunResult free = trusted(blend, {"collision.operator=none"});
  EXPECT_NEAR(molar_ratio(free) / free.planned.gas.swiftness(0), 1, 1e-4);
  EXPECT_NEAR(molar_ratio(trusted(blend, {"duct.inlet.pressure=10 kPa"})), 1, 0.01);
}

// Graham's law: at one pressure, the two gases' fluxes go as their thermal speeds.
TEST(SlowMixtures, DiffuseAgainstEachOtherByGrahamsLaw) {
  const RunResult result =
      trusted(blend, {"duct.inlet={pressure: 0.01, temperature: 300, composition: helium}",
                      "duct.outlet={pressure: 0.01, temperature: 300, composition: argon}"});
  EXPECT_NEAR(molar_ratio(result) / result.planned.gas.swiftness(0), -1, 0.01);
}

TEST(SlowMixtures, TwoNamesForOneGasFlowAsItDoes) {
  const Keys ends{"duct.inlet={pressure: 30, temperature: 300}",
                  "duct.outlet={pressure: 3, temperature: 400}"};
  const DuctFigures one = *trusted(blend, ends + Keys{"gas=argon"}).summary.duct;
  const DuctFigures two = *trusted(blend, ends + Keys{"gas={species: {A: argon, B: argon}}",
                                                      "duct.inlet.composition={A: 0.8, B: 0.2}",
                                                      "duct.outlet.composition=B"})
                               .summary.duct;
  EXPECT_NEAR(two.mass_flow / one.mass_flow, 1, 1e-3);
  EXPECT_NEAR(two.zero_flow_pressure_difference / one.zero_flow_pressure_difference, 1, 1e-3);
}

TEST(SlowDucts, AMeshOfASquareFlowsAsTheSquareDoes) {
  const ScratchFolder scratch;
  std::ofstream(scratch / "square.msh") << R"($MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
1
1 1 "rim"
$EndPhysicalNames
$Nodes
4
1 1 0 0
2 0 1 0
3 -1 0 0
4 0 -1 0
$EndNodes
$Elements
5
1 1 2 1 1 1 2
2 1 2 1 1 2 3
3 1 2 1 1 3 4
4 1 2 1 1 4 1
5 3 2 0 1 1 2 3 4
$EndElements
)";
  const Keys ends{"duct.inlet={pressure: 2}", "duct.outlet={pressure: 1.99}"};
  const double side = std::sqrt(2);
  const auto flow = [&](const std::string& section, double size) {
    std::string text = pipe;
    replace_all(text, "{radius: 1}", section);
    std::ofstream(scratch / "case.yaml") << text;
    const Keys keys = ends + Keys{assign("gas.knudsen", 1 / size)};
    return run_case(read_case(scratch / "case.yaml", keys)).summary.duct.value().mass_flow;
  };
  EXPECT_NEAR(flow("{mesh: square.msh}", side / 2) /
                  flow(fmt::format("{{width: {0}, height: {0}}}", side), side),
              1, promised);
}

TEST(Courses, AShortOrFastDuctWarns) {
  const Keys driven{"duct.outlet=vacuum", "accuracy=draft"};
  EXPECT_THAT(solved(pipe, driven + Keys{"duct.length=10"}).summary.warnings,
              warns_of("too short"));
  EXPECT_THAT(solved(pipe, driven + Keys{"duct.length=1000", "duct.inlet.rarefaction=1e4"})
                  .summary.warnings,
              warns_of("turbulent"));
  trusted(pipe, driven + Keys{"duct.length=200"});
}

// Half of the channel, 100 heights long, by the nonlinear solver.
TEST(SlowDucts, ASlotPassesWhatTheMiddleOfALongChannelDoes) {
  const std::string channel = R"(
units: reduced
gas: {model: hard-sphere}
domain: {x: [0, 100], y: [0, 0.5]}
reference_length: 1
initial: {rarefaction: 1}
boundaries: {x_min: {type: reservoir}, x_max: {type: reservoir}, y_min: specular, y_max: {type: wall, temperature: 1}}
solve: {steady: true}
accuracy: draft
output: {probes: [[45, 0.2], [50, 0.2], [55, 0.2]]}
)";
  for (const double delta : {1.0, 10.0}) {
    const RunResult whole = solved(channel, {assign("boundaries.x_min.rarefaction", 1.1 * delta),
                                             assign("boundaries.x_max.rarefaction", 0.9 * delta)});
    const auto pressure = [&](int probe) {
      const auto& columns = whole.probes.columns;
      return whole.probes.rows
          .back()[std::ranges::find(columns, fmt::format("probe_{}.pressure", probe)) -
                  columns.begin()];
    };
    const double local = pressure(1) / (viscosity_at(1) * std::sqrt(2));
    const double coefficient = duct_of(level(local) + Keys{"duct.section={gap: 1}"}).poiseuille;
    EXPECT_NEAR(coefficient * (pressure(0) - pressure(2)) / (10 * std::sqrt(2)) /
                    load(whole, "x_max").mass_flux,
                1, 0.015)
        << delta;
  }
}

}  // namespace
}  // namespace rarefy::flows
