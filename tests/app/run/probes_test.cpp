#include <algorithm>

#include "app/run/camera.hpp"
#include "app/run/waves.hpp"
#include "base/core/errors.hpp"
#include "io/output/tables.hpp"
#include "io/result/quantities.hpp"

namespace rarefy {
namespace {

std::vector<double> column_of(const History& table, const std::string& name) {
  const std::size_t column = std::ranges::find(table.columns, name) - table.columns.begin();
  std::vector<double> values;
  for (const std::vector<double>& row : table.rows) values.push_back(row.at(column));
  return values;
}

using Probing = FromTable;

TEST_F(Probing, FollowsAFreeMolecularWaveAtEveryStepToSecondOrder) {
  std::vector<double> errors;
  for (const int cells : {16, 32}) {
    write_wave(cells + 1, cells, 0);
    const RunResult result =
        run({fmt::format("domain.x.cells={}", cells), "collision.operator=none",
             "solve.end_time=0.1", "output.probes=[[0.25], [0]]"});
    const std::vector<double> times = column_of(result.probes, "time");
    ASSERT_EQ(times.size(), result.summary.steps + 1);
    double& worst = errors.emplace_back();
    for (const auto& [name, x] : {std::pair{"probe_0", 0.25}, {"probe_1", 0.0}}) {
      const auto found = column_of(result.probes, std::string(name) + ".number_density");
      for (std::size_t i = 0; i < times.size(); ++i) {
        const double exact = 1 + (wave(x) - 1) * std::exp(-square(2 * pi * times[i]) / 2);
        worst = std::max(worst, std::abs(found[i] - exact));
      }
    }
  }
  EXPECT_LT(errors[1], 0.1 * square(2 * pi / 32) / 4);  // means and a straight line cost 1 / 6
  EXPECT_GT(std::log2(errors[0] / errors[1]), 1.8);
}

TEST_F(Probing, SeesAMirrorsImageAndNothingThroughAPlate) {
  write_table("number_density,velocity_x", 16, 16, 0.5,
              [](double x) { return fmt::format("{},{}", x < 0.5 ? 1 : 2, 0.1 * x); });
  const History probes =
      run({mirrors, "domain.x.spacing=uniform",
           "domain.solids=[{name: plate, x: [0.5, 0.5], wall: {temperature: 1}}]",
           "output.probes=[0, 0.01, 0.499, 0.501]"})
          .probes;
  EXPECT_NEAR(column_of(probes, "probe_0.velocity_x")[0], 0, 1e-12);
  EXPECT_NEAR(column_of(probes, "probe_1.velocity_x")[0], 0.001, 1e-12);
  EXPECT_NEAR(column_of(probes, "probe_2.pressure")[0], 1, 1e-12);
  EXPECT_NEAR(column_of(probes, "probe_3.pressure")[0], 2, 1e-12);
}

TEST_F(Probing, ReadsAHighOrderCellsPolynomialAtEachIteration) {
  write_wave(16, 16, 0.5);
  // The middle of one of the rows that the first of two equal cells is written as.
  const RunResult result = run(
      {"boundaries={x_min: {type: wall, temperature: 1}, x_max: {type: wall, temperature: 1.2}}",
       "solve={steady: true}", "domain.x={from: 0, to: 1, cells: 2, spacing: uniform}",
       "output={subdivisions: 50, probes: [0.205]}"});
  ASSERT_EQ(column_of(result.probes, "iteration"), column_of(result.history, "iteration"));
  // The next row differs by 2e-3.
  EXPECT_NEAR(column_of(result.probes, "probe_0.number_density").back(),
              result.fields.cells[20].number_density, 1e-5);
}

TEST_F(Probing, GoesOnAfterAResumeThatAddsAProbe) {
  write_wave(16, 16, 0.5);
  const Keys longer{"solve.end_time=0.04", one_grid, "output={every: 0.02, probes: [0.7, 0.3]}"};
  const History whole = run(longer).probes;
  EXPECT_EQ(run({"solve.end_time=0.02", one_grid, "output.probes=[0.3]"}, "out").probes.rows.size(),
            3);
  EXPECT_EQ(run(longer, "out", true).probes.rows.size(), 5);

  const History parts = history_from(CsvTable(scratch / "out/probes.csv"));
  EXPECT_THAT(column_of(parts, "probe_1.pressure"),
              testing::Pointwise(testing::DoubleNear(1e-12), column_of(whole, "probe_1.pressure")));
  const std::vector<double> added = column_of(parts, "probe_0.pressure");
  EXPECT_TRUE(std::isnan(added[1]));
  EXPECT_NEAR(added[2], column_of(whole, "probe_0.pressure")[2], 1e-12);
  for (const char* plot : {"probes_pressure", "xt_pressure", "snapshots_velocity_x"}) {
    EXPECT_THAT(read_whole_file(scratch / "out/report.html"), testing::HasSubstr(plot));
  }
  EXPECT_THAT(read_whole_file(scratch / "out/plots/snapshots_pressure.svg"),
              testing::AllOf(testing::HasSubstr(">0<"), testing::HasSubstr(">0.02<")));
}

TEST_F(Probing, NeverReplacesAUsersTable) {
  write_wave(16, 16, 0.5);
  write_file(scratch / "probes.csv", "measured");
  EXPECT_TRUE(run({}, ".").probes.columns.empty());
  EXPECT_THAT(thrown_by<InputError>([&] { return run({"output.probes=[0.5]"}, "."); }),
              testing::HasSubstr("probes.csv would be replaced"));
  EXPECT_EQ(read_whole_file(scratch / "probes.csv"), "measured");
}

TEST_F(Probing, TheHistoryEndsWithTheMeanTemperatureAndTheWallsPressures) {
  write_table("number_density,temperature,velocity_y", 16, 16, 0.5,
              [](double x) { return x < 0.5 ? "3,1,0.2" : "1,2,-0.2"; });
  const History history = run({mirrors}).history;
  EXPECT_THAT(std::vector(history.columns.end() - 3, history.columns.end()),
              testing::ElementsAre("mean_temperature", "x_min.pressure", "x_max.pressure"));
  EXPECT_NEAR(column_of(history, "mean_temperature")[0], 1.25, 1e-12);
  EXPECT_NEAR(column_of(history, "x_min.pressure")[0], 3, 1e-3);
}

TEST(Camera, KeepsEvenlySpacedFramesOfALongRunAtThePicturesResolution) {
  Fields fields{.edges = {{0}}, .cells = std::vector<CellState>(1000)};
  for (int i = 1; i <= 1000; ++i) fields.edges[0].push_back(i);
  const auto at = [&](int step) {
    fields.time = step;
    for (int i = 0; i < 1000; ++i) fields.cells[i].temperature = step + i + 0.5;
    return fields;
  };
  Camera camera;
  for (int step = 16; step < 1003; ++step) {
    if (camera.wants(step)) camera.take(step, at(step));
  }
  const Film film = camera.film({at(8), at(500), at(1003)});
  ASSERT_EQ(film.times.size(), 126);
  ASSERT_EQ(film.edges.size(), 251);
  EXPECT_EQ(film.times.back(), 1003);
  for (std::size_t frame = 0; frame < 125; ++frame) {
    EXPECT_EQ(film.times[frame], 8 * (frame + 1));
    EXPECT_EQ(film.values[(250 * frame + 1) * state_fields + temperature_field],
              film.times[frame] + 6);
  }
}

}  // namespace
}  // namespace rarefy
