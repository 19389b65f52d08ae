#include <algorithm>
#include <cmath>
#include <sstream>

#include "io/output/csv.hpp"
#include "io/output/read_result.hpp"
#include "io/output/read_vtk.hpp"
#include "io/result/quantities.hpp"
#include "promises/launch.hpp"

// What commit 18da548 wrote keeps opening, resuming and giving its values. See 18da548/README.md.

namespace rarefy::promises {
namespace {

/// Another processor rounds the single-precision transforms differently, and the steady cases are
/// converged no further. A change of grid or step moves the values by far more.
constexpr double pinned_tolerance = 1e-5;

/// The natural size of a field, since one that is 0 by symmetry has none of its own.
double scale_of(Family family, const CellState& cell, double speed) {
  if (family == Family::density) return cell.number_density;
  if (family == Family::velocity) return speed;
  if (family == Family::temperature) return cell.temperature;
  return family == Family::heat_flux ? cell.pressure * speed : cell.pressure;
}

/// sqrt(k T / m) of a cell. The SI cases are all of argon.
double thermal_speed(const CellState& cell) {
  const double mass = cell.number_density > 1e10 ? 6.63e-26 : 1;
  return std::sqrt(cell.pressure / (mass * cell.number_density));
}

void expect_same_fields(const Fields& found, const Fields& pinned) {
  EXPECT_EQ(found.time, pinned.time);
  ASSERT_EQ(found.edges, pinned.edges);
  for (std::size_t i = 0; i < pinned.cells.size(); ++i) {
    const CellState& cell = pinned.cells[i];
    ASSERT_EQ(found.cells[i].solid, cell.solid);
    for (std::size_t field = 0; !cell.solid && field < field_kinds.size(); ++field) {
      ASSERT_NEAR(field_value(found.cells[i], field), field_value(cell, field),
                  pinned_tolerance * scale_of(field_kinds[field].family, cell, thermal_speed(cell)))
          << field_kinds[field].name << " of cell " << i;
    }
  }
}

void expect_same_loads(const Summary& found, const Summary& pinned, double speed) {
  ASSERT_EQ(found.boundaries.size(), pinned.boundaries.size());
  for (std::size_t i = 0; i < pinned.boundaries.size(); ++i) {
    SCOPED_TRACE(pinned.boundaries[i].name);
    const SurfaceLoad &now = found.boundaries[i].mean, &then = pinned.boundaries[i].mean;
    const double slack = pinned_tolerance * then.pressure;
    EXPECT_THAT(now.traction, testing::Pointwise(testing::DoubleNear(slack), then.traction));
    EXPECT_NEAR(now.heat_flux, then.heat_flux, slack * speed);
    EXPECT_NEAR(now.mass_flux, then.mass_flux, slack / speed);
  }
}

/// Works on a copy of one pinned folder.
class OldFiles : public cli::Program, public testing::WithParamInterface<std::string> {
 protected:
  void SetUp() override {
    Program::SetUp();
    std::filesystem::copy(RAREFY_SOURCE_DIR "/tests/promises/18da548/" + GetParam(), folder_,
                          std::filesystem::copy_options::recursive);
  }

  void expect_pinned_result(const std::string& folder) const {
    const StoredResult found = read_result(folder_ / folder);
    const StoredResult pinned = read_result(folder_ / "finished");
    EXPECT_TRUE(found.summary.converged) << found.summary.failure;
    expect_same_fields(found.fields, pinned.fields);
    expect_same_loads(found.summary, pinned.summary, thermal_speed(pinned.fields.cells[0]));
    if (pinned.summary.time > 0) {
      EXPECT_EQ(found.summary.steps, pinned.summary.steps);
    }
    EXPECT_THAT(found.history.columns, testing::IsSupersetOf(pinned.history.columns));

    const std::string now = read(folder + "/case.yaml");
    std::istringstream then(read("finished/case.yaml"));
    for (std::string line; std::getline(then, line);) {
      for (const char* key : {" modes: ", " half_width: ", " centre: ", " nodes: ", " crowded: ",
                              " time_step: ", " order: "}) {
        const auto place = line.find(key);
        if (place == std::string::npos) continue;
        EXPECT_THAT(now, testing::HasSubstr(line.substr(place) + "\n"));
      }
    }
  }

  void expect_resumed(const std::string& run) const {
    const History before = read_result(folder_ / "stopped").history;
    EXPECT_THAT(succeed(run + " -o stopped --resume").err, testing::HasSubstr("resuming from"));
    expect_pinned_result("stopped");
    const CsvTable after(folder_ / "stopped/history.csv");
    ASSERT_GT(after.rows(), before.rows.size());
    EXPECT_EQ(after.text(0, after.column("mean_temperature")), "nan");
    EXPECT_GT(after.number(after.rows() - 1, after.column("mean_temperature")), 0);
    for (std::size_t row = 0; row < before.rows.size(); ++row) {
      for (std::size_t i = 0; i < before.columns.size(); ++i)
        ASSERT_EQ(after.number(row, after.column(before.columns[i])), before.rows[row][i]);
    }
  }
};

TEST_P(OldFiles, AResultOpensWhole) {
  const std::filesystem::path folder = folder_ / "stopped";
  const StoredResult result = read_result(folder);
  const CsvTable profile(folder / "profile.csv");
  std::size_t row = 0;
  for (const CellState& cell : result.fields.cells) {
    if (cell.solid) continue;
    for (std::size_t field = 0; field < field_kinds.size(); ++field) {
      ASSERT_EQ(field_value(cell, field),
                profile.number(row, profile.column(field_kinds[field].name)));
    }
    ++row;
  }
  EXPECT_EQ(row, profile.rows());
  EXPECT_EQ(result.history.rows.size(), result.summary.steps + (result.summary.time > 0 ? 1 : 0));
  EXPECT_EQ(result.summary.boundaries.empty(), result.fields.dimensions() == 0);
  for (const BoundaryFigures& boundary : result.summary.boundaries)
    EXPECT_FALSE(boundary.elements.empty()) << boundary.name;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    const testing::Matcher<std::string> snapshot = testing::MatchesRegex("fields_[0-9]+\\.p?vtr");
    if (!snapshot.Matches(entry.path().filename().string())) continue;
    EXPECT_EQ(read_snapshot(entry.path()).edges, result.fields.edges);
  }
}

TEST_P(OldFiles, AWrittenCaseRunsOnItsOwnGridToItsValues) {
  succeed(run_on(1) + "finished/case.yaml -o again");
  expect_pinned_result("again");
}

TEST_P(OldFiles, ACheckpointResumesWithItsRequest) { expect_resumed(run_on(1) + "request.yaml"); }

using SlowOldFiles = OldFiles;

TEST_P(SlowOldFiles, AResultServesTheCommands) {
  succeed(run_on(1) + "request.yaml -o next --set start_from=finished");
  if (GetParam() == "uniform") return;  // it has no profile to compare
  succeed("rarefy compare finished finished/profile.csv --tolerance 1e-9 --no-report");
}

TEST_P(SlowOldFiles, ACheckpointResumesWithAWrittenCase) {
  expect_resumed(run_on(1, 2) + "finished/case.yaml");
}

TEST_P(SlowOldFiles, ACheckpointResumesOnOtherRanks) {
  if (mpi_launcher.empty()) GTEST_SKIP() << "built without MPI";
  expect_resumed(run_on(3) + "request.yaml");
}

using OldConvergedRun = OldFiles;

TEST_P(OldConvergedRun, GivesItsDistributionWithoutSolvingAgain) {
  std::filesystem::copy(folder_ / "finished", folder_ / "again",
                        std::filesystem::copy_options::recursive);
  const cli::Reply reply =
      succeed(run_on(1) + "request.yaml -o again --resume --set 'output.distributions=[[0.5 mm]]'");
  EXPECT_THAT(reply.err, testing::HasSubstr("resuming from"));
  expect_pinned_result("again");
  const History before = read_result(folder_ / "finished").history;
  History after = read_result(folder_ / "again").history;
  for (std::vector<double>& row : after.rows)
    row.resize(before.columns.size());  // new ones go last
  EXPECT_EQ(after.rows, before.rows);
  EXPECT_TRUE(exists("again/distribution_0.vtr"));
}

const auto pinned_cases = testing::Values("uniform", "marching", "steady", "device");
const auto folder_name = [](const auto& entry) { return entry.param; };
INSTANTIATE_TEST_SUITE_P(Pinned, OldFiles, pinned_cases, folder_name);
INSTANTIATE_TEST_SUITE_P(Pinned, SlowOldFiles, pinned_cases, folder_name);
INSTANTIATE_TEST_SUITE_P(Pinned, OldConvergedRun, testing::Values("steady"), folder_name);

}  // namespace
}  // namespace rarefy::promises
