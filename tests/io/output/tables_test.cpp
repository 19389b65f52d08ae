#include "io/output/tables.hpp"

#include <gmock/gmock.h>

#include <limits>

#include "base/core/errors.hpp"
#include "io/output/atomic_file.hpp"
#include "io/output/file_names.hpp"
#include "io/output/read_result.hpp"
#include "io/output/samples.hpp"
#include "io/output/scratch_folder.hpp"
#include "io/output/summary_json.hpp"
#include "io/output/write_vtk.hpp"

namespace rarefy {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

Summary two_boundaries() {
  Summary summary;
  summary.failure = hostile_name;
  summary.steps = 1LL << 40;
  summary.error_estimate = 1.0 / 3;
  summary.mean_velocity = {0.1, 0.2, 0.3};
  summary.drift = {1e-17, 2e-17, 3e-17};
  summary.warnings = {"one", hostile_name};
  const SurfaceLoad in{1, {2, 3, 4}, 5, 6, -7};
  const SurfaceLoad out{1, {1, 1, 1}, 1, 1, 4};
  summary.boundaries = {{hostile_name, 2, in, {{{0, 0.1, 0}, {0, 2, 0}, {-1, 0, 0}, in}}},
                        {"=out", 3, out, {{{1, 0.2, 0}, {0, 3, 0}, {1, 0, 0}, out}}}};
  return summary;
}

TEST(AtomicFile, ShowsTheOldTextUntilCommitted) {
  const ScratchFolder folder;
  write_file(folder / "a", "old");
  {
    AtomicFile abandoned(folder / "a");
    abandoned.write("new");
    EXPECT_TRUE(is_temporary(abandoned.temporary()));
    EXPECT_EQ(read_whole_file(folder / "a"), "old");
  }
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
  write_file(folder / "a", "new");
  EXPECT_EQ(read_whole_file(folder / "a"), "new");
}

TEST(AtomicFile, AFailureNamesTheFileAndKeepsTheOldOne) {
  const ScratchFolder folder;
  write_file(folder / "kept", "old");
  const std::string message = thrown_by<RunError>([&] {
    const FullDisk full(10);
    write_file(folder / "kept", std::string(100, 'x'));
  });
  EXPECT_THAT(message, AllOf(HasSubstr("kept: "), HasSubstr("no room")));
  EXPECT_EQ(read_whole_file(folder / "kept"), "old");
  EXPECT_THAT(thrown_by<RunError>([&] { write_file(folder / "no/file", ""); }),
              HasSubstr("no/file"));
  EXPECT_THAT(thrown_by<RunError>([&] { make_folder(folder / "kept/under"); }),
              HasSubstr("kept/under"));
}

TEST(FileNames, OnlyOurOwnAreReserved) {
  for (const char* name : {"fields_0007.vtr", "fields_12345.pvtr", "fields_0007_part12.vtr",
                           "distribution_3.csv", "plots/a.svg", "checkpoint.h5"}) {
    EXPECT_TRUE(file_names::is_reserved(name)) << name;
  }
  for (const char* name : {"fields_7.vtr", "fields_0007.vtr.bak", "fields_.vtr", "notes.txt",
                           "plots/../../a.svg", "../profile.csv", ""}) {
    EXPECT_FALSE(file_names::is_reserved(name)) << name;
  }
}

TEST(Csv, TextStaysTextAndNumbersKeepEveryBit) {
  const std::vector<std::string> texts = {hostile_name, "=1+1", "'a", "\"", "", "a\r\nb", "-1.5"};
  const std::vector<double> numbers = {0.1 + 0.2, 1e21, 5e-324, -0.0, 100, 1.7e308, 1.0 / 3};
  CsvWriter csv;
  csv.texts(texts).end_row();
  csv.numbers(numbers).end_row();
  EXPECT_THAT(csv.table(), AllOf(StartsWith("\"<script>alert(1)</script> \"\"a\"\", 'b' & c\","),
                                 HasSubstr(",'=1+1,"), HasSubstr(",-1.5\n"), HasSubstr(",100,")));
  const ScratchFolder folder;
  write_file(folder / "a.csv", csv.table());
  const History read = history_from(CsvTable(folder / "a.csv"));
  EXPECT_EQ(read.columns, texts);
  EXPECT_EQ(read.rows, std::vector<std::vector<double>>{numbers});
}

TEST(Profile, HasARowForEachGasCell) {
  const ScratchFolder folder;
  const Fields fields = random_fields({3, 2});
  write_file(folder / "p.csv", profile_csv(fields));
  EXPECT_THAT(profile_csv(fields),
              StartsWith("x,dx,y,dy,number_density,velocity_x,velocity_y,velocity_z,temperature,"
                         "pressure,stress_xx,stress_yy,stress_zz,stress_xy,stress_yz,stress_xz,"
                         "heat_flux_x,heat_flux_y,heat_flux_z,directions,modes\n"));
  const CsvTable table(folder / "p.csv");
  ASSERT_EQ(table.rows(), 5U);
  const auto& [x, y] = std::tie(fields.edges[0], fields.edges[1]);
  EXPECT_EQ(table.number(3, table.column("x")), (x[1] + x[2]) / 2);
  EXPECT_EQ(table.number(3, table.column("dy")), y[2] - y[1]);
  EXPECT_EQ(table.number(3, table.column("stress_xy")), fields.cells[4].stress[3]);
  EXPECT_EQ(table.text(3, table.column("directions")), "4");
  EXPECT_THAT(profile_csv(random_fields({})), StartsWith("number_density,"));
}

TEST(Marginals, IntegrateOverTheOtherAxes) {
  EXPECT_EQ(marginals_csv(separable_sample(), 1),
            "axis,velocity,weight,f,x\n"
            "x,-1,1,3,0.5\nx,1,2,6,0.5\n"
            "y,-2,1,2.5,0.5\ny,0,1,5,0.5\ny,2,1,7.5,0.5\n"
            "z,-3,0.25,30,0.5\nz,3,0.25,30,0.5\n");
}

TEST(SummaryJson, HasTotalsBeyondOneDimensionAndABalance) {
  const Json json = summary_json(two_boundaries(), {"name", 2, false});
  const Json inlet = json.at("boundaries").at(hostile_name);
  EXPECT_EQ(inlet.at("traction").vector(), (Vector{2, 3, 4}));
  EXPECT_EQ(inlet.at("force").vector(), (Vector{4, 6, 8}));
  EXPECT_EQ(inlet.at("heat_flow").number(), 10);
  EXPECT_EQ(inlet.at("mass_flow").number(), -14);
  const Json balance = json.at("balance");
  EXPECT_EQ(balance.at("mass_flow").number(), -2);
  EXPECT_EQ(balance.at("mass_inflow").number(), 14);
  EXPECT_EQ(balance.at("mass_outflow").number(), 12);
  EXPECT_EQ(balance.at("energy_flow").number(), 15);
  EXPECT_FALSE(
      summary_json(two_boundaries(), {"", 1, false}).at("boundaries").at("=out").has("force"));
}

TEST(SummaryJson, IsValidWhateverItHolds) {
  Summary summary;
  summary.mass = std::numeric_limits<double>::quiet_NaN();
  summary.error_estimate = std::numeric_limits<double>::infinity();
  const std::string text = summary_json(summary, {"Latin-1 \xe9", 0, true}).text();
  EXPECT_THAT(text, AllOf(HasSubstr("\"mass\": null"), HasSubstr("\"error_estimate\": null"),
                          HasSubstr("\"warnings\": []"), HasSubstr("\"boundaries\": {}"),
                          Not(HasSubstr("\xe9"))));
  EXPECT_THAT(thrown_by<InputError>([] { Json::parse(std::string(100000, '['), "deep.json"); }),
              HasSubstr("deep.json"));
}

TEST(SummaryJson, KeepsNotesAndNeedsNone) {
  Summary summary;
  summary.notes = {"a remark"};
  std::string text = summary_json(summary, {}).text();
  EXPECT_EQ(summary_from(Json::parse(text, "new")).notes, summary.notes);
  text.replace(text.find("notes"), 5, "other");
  EXPECT_TRUE(summary_from(Json::parse(text, "old")).notes.empty());
}

TEST(ReadResult, GivesBackAllThatWasWritten) {
  const ScratchFolder folder;
  EXPECT_THAT(thrown_by<InputError>([&] { read_result(folder.path()); }),
              HasSubstr("is not a result folder"));
  const Fields fields = random_fields({3, 2});
  write_file(folder / "fields_0000.vtr", fields_vtr(fields));
  write_file(folder / "fields.pvd", series_pvd({{0, fields.time, 1}}));
  EXPECT_THAT(thrown_by<InputError>([&] { read_result(folder.path()); }), HasSubstr("--resume"));

  const Summary summary = two_boundaries();
  const History history{{"time", hostile_name}, {{0, 1.0 / 3}, {1e-9, 2}}};
  const std::string json = summary_json(summary, {"", 2, false}).text();
  write_file(folder / "summary.json", json);
  write_file(folder / "history.csv", history_csv(history));
  write_file(folder / "boundaries.csv", boundaries_csv(summary.boundaries, 2));
  const StoredResult read = read_result(folder.path());
  EXPECT_EQ(flattened(read.fields), flattened(fields));
  EXPECT_EQ(read.history.columns, history.columns);
  EXPECT_EQ(read.history.rows, history.rows);
  EXPECT_EQ(summary_json(read.summary, {"", 2, false}).text(), json);
  EXPECT_EQ(boundaries_csv(read.summary.boundaries, 3), boundaries_csv(summary.boundaries, 3));

  write_file(folder / "summary.json", "{\"format\": 2}");
  EXPECT_THAT(thrown_by<InputError>([&] { read_result(folder.path()); }), HasSubstr("format 2"));
}

}  // namespace
}  // namespace rarefy
