#include <fmt/format.h>

#include "validation/reference/helpers.hpp"

namespace rarefy::reference_tests {
namespace {

using testing::HasSubstr;

std::string temperatures(int step, double left, double right) {
  return snapshot(step, "id xc f_temperature",
                  {fmt::format("2 0.00075 {}", right), fmt::format("1 0.00025 {}", left)});
}

TEST(Sparta, ColumnsThatDescribeThemselvesNeedNoOptions) {
  const Reference reference = parsed(snapshot(
      5, "id xc yc f_number_density c_velocity[2] v_temperature f_stress_xy[1] f_n f_other[1]",
      {"1 0.0005 0.5 1e21 -7 300 2 40 1"}));
  EXPECT_THAT(values(reference, "number_density"), are({1e21}));
  EXPECT_THAT(values(reference, "velocity_y"), are({-7}));
  EXPECT_THAT(values(reference, "temperature"), are({300}));
  EXPECT_THAT(values(reference, "stress_xy"), are({2}));
  EXPECT_EQ(reference.fields.size(), 4U);
  EXPECT_TRUE(reference.dsmc);
}

TEST(Sparta, SnapshotsGiveAMeanAndItsStandardError) {
  const auto field =
      named(parsed(temperatures(0, 0, 0) + temperatures(1, 299, 310) + temperatures(2, 301, 314)),
            "temperature");
  EXPECT_THAT(field.values, are({300, 312}));
  EXPECT_THAT(field.errors, are({1, 2}));
}

TEST(Sparta, AStartUpTransientIsNotTakenForNoise) {
  const Reference reference =
      parsed(temperatures(1, 273, 273) + temperatures(2, 299, 310) + temperatures(3, 301, 314));
  EXPECT_THAT(values(reference, "temperature"), are({300, 312}));
  EXPECT_THAT(reference.notes, mentions("before step 2"));
}

TEST(Sparta, ATransientResultMeetsTheRunsAtTheLastStep) {
  ReferenceTarget target = millimetre_box();
  target.time = 1e-6;
  const Reference reference =
      parsed(temperatures(1, 280, 280) + temperatures(2, 299, 310) + temperatures(2, 301, 314), "",
             target);
  EXPECT_THAT(values(reference, "temperature"), are({300, 312}));
}

TEST(Sparta, IdsStandInForCoordinates) {
  const std::string dump = snapshot(1, "id f_1[1]", {"4 40", "2 20", "3 30", "1 10"});
  EXPECT_THAT(refusal(dump), HasSubstr("\"f_1[1]\" (40)"));
  EXPECT_THAT(ends(parsed(dump, "id,T")), are({0, 0.25, 0.25, 0.5, 0.5, 0.75, 0.75, 1}));
  EXPECT_THAT(refusal(dump, "id,T", millimetre_box(2)),
              HasSubstr("the shape of its grid is unknown"));
  const Reference square = parsed(dump, "id[2x2],T", millimetre_box(2));
  EXPECT_THAT(values(square, "temperature"), are({10, 20, 30, 40}));
  EXPECT_THAT(ends(square, 1), are({0, 0.5, 0, 0.5, 0.5, 1, 0.5, 1}));
}

TEST(Sparta, ADamagedDumpIsRefused) {
  const std::string dump = temperatures(1, 300, 310);
  EXPECT_THAT(refusal(dump.substr(0, dump.rfind("1 0.00025"))),
              HasSubstr("ends after 1 of its 2 cells"));
  EXPECT_THAT(refusal(dump.substr(0, dump.rfind(" 300"))),
              HasSubstr("data:11: has 2 values for 3 columns"));
  EXPECT_THAT(refusal(dump + snapshot(2, "id xc f_temperature", {"1 0.0001 300"})),
              HasSubstr("the grid changes"));
  EXPECT_THAT(refusal("ITEM: TIMESTEP\n1\nITEM: NUMBER OF ATOMS\n1\n"),
              HasSubstr("is not part of a grid dump"));
}

TEST_F(ReferenceFile, ADeckBesideADumpNamesItsColumns) {
  write_file(folder_.path() / "in.flow",
             "create_grid 1 2 1\ncompute a grid all all n nrho temp # temp includes the stream\n"
             "compute b thermal/grid all all temp\nfix 1 ave/grid all 1 10 10 c_a[*] &\n c_b[1] "
             "ave running\n"
             "dump 1 grid all 10 out/flow.*.grid id f_1[*]\n");
  std::filesystem::copy_file(folder_.path() / "in.flow", folder_.path() / "log.sparta");
  const std::string columns = "id f_1[1] f_1[2] f_1[3] f_1[4]";
  const Reference reference =
      read("flow.20.grid",
           snapshot(10, columns, {"1 9 1e21 400 290", "2 9 1e21 400 290"}) +
               snapshot(20, columns, {"1 9 1e21 400 300", "2 9 2e21 400 310"}),
           millimetre_box(2));
  EXPECT_THAT(values(reference, "number_density"), are({1e21, 2e21}));
  EXPECT_THAT(values(reference, "temperature"), are({300, 310}));  // the last running mean
  EXPECT_THAT(ends(reference, 1), are({0, 0.5, 0.5, 1}));
  EXPECT_THROW(read("other.grid", snapshot(10, columns, {"1 9 1e21 400 290"})), InputError);
}

TEST_F(ReferenceFile, OpenFoamSamplesAreNamedByTheirFiles) {
  const Reference line =
      read("centre_line_overallT_UMean.xy", "0.00025 \t300 \t1 2 3\n0.00075 \t310 \t4 5 6\n");
  EXPECT_THAT(values(line, "temperature"), are({300, 310}));
  EXPECT_THAT(values(line, "velocity_y"), are({2, 5}));
  EXPECT_THAT(ends(line), are({0.25, 0.25, 0.75, 0.75}));
  const Reference cloud = read("probes_p.xy", "1e-4 2e-4 0 5\n3e-4 4e-4 0 6\n", millimetre_box(2));
  EXPECT_THAT(ends(cloud, 1), are({0.2, 0.2, 0.4, 0.4}));
  EXPECT_THAT(values(read("line.xy", "#  x  rhoN\n5e-4 1e21\n"), "number_density"), are({1e21}));
  EXPECT_THROW(read("line_T_p.xy", "1e-4 300\n2e-4 301\n"), InputError);
}

TEST_F(ReferenceFile, VtkGivesBinsForCellsAndPointsForPoints) {
  const std::string mesh =
      "# vtk DataFile Version 3.0\nflow\nASCII\nDATASET RECTILINEAR_GRID\nDIMENSIONS 3 1 1\n"
      "X_COORDINATES 3 double\n0 0.0002 0.001\nY_COORDINATES 1 double\n0\nZ_COORDINATES 1 "
      "double\n0\n";
  const Reference cells = read("cells.vtk", mesh + "CELL_DATA 2\nVECTORS U double\n1 2 3 4 5 6\n");
  EXPECT_THAT(ends(cells), are({0, 0.2, 0.2, 1}));
  EXPECT_THAT(values(cells, "velocity_z"), are({3, 6}));
  const Reference points =
      read("points.vtk", mesh + "POINT_DATA 3\nSCALARS T double\nLOOKUP_TABLE default\n1 2 3\n");
  EXPECT_THAT(ends(points), are({0, 0, 0.2, 0.2, 1, 1}));
  EXPECT_THAT(values(points, "temperature"), are({1, 2, 3}));
}

}  // namespace
}  // namespace rarefy::reference_tests
