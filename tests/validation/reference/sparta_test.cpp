#include "validation/reference/helpers.hpp"

// SPARTA's decks, pieces, split cells, units and tallies.

namespace rarefy::reference_tests {
namespace {

using testing::ElementsAre;
using testing::FieldsAre;
using testing::HasSubstr;
using testing::IsEmpty;

const std::string velocity_deck =
    "compute 1 grid/kk all all u v\nfix 1 ave/grid all 1 10 10 c_1[2*]\n"
    "dump 1 grid all 10 out.grid id f_1\n";

TEST_F(ReferenceFile, TheDecksGridMayHaveOptionsAndVariables) {
  const std::string dump = snapshot(10, "id f_1", {"1 -5", "2 5", "3 -5", "4 5"});
  for (const char* grid : {"create_grid 2 2 1 block * * *\n", "create_grid 2 2 1 clump yxz\n",
                           "create_grid 2 2 1 random\n",
                           "variable n index 2\nvariable n index 9\ncreate_grid $n ${n} 1\n",
                           "variable a equal 3\nvariable n equal \"(v_a + 5) / 4\"\ncreate_grid "
                           "${n} &  \n $(v_a-1) 1\n"}) {
    write("in.flow", grid + velocity_deck);
    const Reference reference = read("out.grid", dump);
    EXPECT_THAT(ends(reference), are({0, 0.5, 0.5, 1, 0, 0.5, 0.5, 1})) << grid;
    EXPECT_THAT(values(reference, "velocity_y"), are({-5, 5, -5, 5}));
  }
  for (const char* grid : {"create_grid 2 2 1 levels 2 subset 2 * * * 2 2 1\n",
                           "create_grid 2 2 1\nfix 2 adapt 10 all refine particle 9 0\n"}) {
    write("in.flow", grid + velocity_deck);
    EXPECT_THAT(refusal_of("out.grid", dump), HasSubstr("refines its grid")) << grid;
  }
}

TEST(Sparta, IdsWhoseValuesRepeatAreNotTakenForOneRow) {
  std::vector<std::string> rows;
  for (int cell = 0; cell < 20; ++cell)
    rows.push_back(fmt::format("{} {}", cell + 1, 300 + cell % 10));
  const std::string dump = snapshot(1, "id f_temperature", rows);
  EXPECT_EQ(advice_in(refusal(dump)), "id=id[10x2]");
  EXPECT_DOUBLE_EQ(parsed(dump, "id=id[10x2]").bins[0].high[0], 1e-4);
  EXPECT_DOUBLE_EQ(parsed(dump, "id=id[20]").bins[0].high[0], 5e-5);
}

TEST_F(ReferenceFile, TheTemperatureWithTheStreamIsNotPassedOver) {
  write("in.flow", "compute 1 grid all all nrho temp\ndump 1 grid all 10 out.grid xc c_1[*]\n");
  const std::string dump = snapshot(10, "xc c_1[1] c_1[2]", {"5e-4 1e21 300"});
  EXPECT_THAT(refusal_of("out.grid", dump), HasSubstr("compute thermal/grid"));
  EXPECT_THAT(values(read("out.grid", dump, millimetre_box(), "3=T"), "temperature"), are({300}));
}

TEST(Sparta, RowsMayLackTheIdThatTheHeaderNames) {
  const std::string one = snapshot(1, "id xc f_temperature", {"25e-5 300", "75e-5 310"});
  EXPECT_THAT(values(parsed(one + one), "temperature"), are({300, 310}));
  EXPECT_THAT(refusal(snapshot(1, "id xc f_temperature", {"1 300"})), HasSubstr("ITEM: CELLS"));
}

std::string piece(const std::string& cell, double first, double second) {
  return snapshot(10, "id xc f_temperature", {fmt::format("{} {}", cell, first)}) +
         snapshot(20, "id xc f_temperature", {fmt::format("{} {}", cell, second)});
}

TEST_F(ReferenceFile, EachProcessorsFileIsJoinedWithTheOthers) {
  const std::string left = piece("1 25e-5", 299, 301);
  const std::string right = piece("2 75e-5", 310, 314);
  const std::string idle =
      snapshot(10, "id xc f_temperature", {}) + snapshot(20, "id xc f_temperature", {});
  write("run2.0.grid", idle);
  write("run2.1.grid", left);
  write("run2.2.grid", right);
  write("all.grid", left + idle + right);
  for (const char* name : {"run2.0.grid", "run2.2.grid", "run2.%.grid", "all.grid"}) {
    const auto field = named(read_reference(folder_ / name, millimetre_box()), "temperature");
    EXPECT_THAT(field.values, are({300, 312})) << name;
    EXPECT_THAT(field.errors, are({1, 2})) << name;
  }
  std::filesystem::remove(folder_ / "run2.0.grid");
  EXPECT_THAT(refusal_of("run2.1.grid", left), HasSubstr("only 2 of the parts 0 to 2"));
  write("in.flow", "create_grid 2 1 1\ndump 1 grid all 10 lone.%.grid id xc f_temperature\n");
  EXPECT_THAT(refusal_of("lone.0.grid", left), HasSubstr("1 of its 2 cells"));
}

TEST_F(ReferenceFile, OtherStepsAndOtherRunsAreNotPieces) {
  write("a.1", snapshot(1, "id xc f_temperature", {"2 75e-5 1"}));
  write("b.1", snapshot(0, "id xc f_temperature", {"1 25e-5 1"}));
  for (const char* name : {"a.0", "b.0"}) {
    EXPECT_THAT(
        values(read(name, snapshot(0, "id xc f_temperature", {"1 25e-5 300"})), "temperature"),
        are({300}));
  }
}

TEST_F(ReferenceFile, TheDeckTellsGroupsOfCellsFromPieces) {
  write("line2", snapshot(0, "id xc f_temperature", {"2 75e-5 1"}));
  write("in.flow", "dump 1 grid left 1 line1 id xc f_temperature\n");
  EXPECT_THAT(
      values(read("line1", snapshot(0, "id xc f_temperature", {"1 25e-5 300"})), "temperature"),
      are({300}));
}

TEST(Sparta, ThePartsOfASplitCellAreJoinedByVolume) {
  const std::vector<std::string> rows = {"1 25e-5 5e-4 1e21 0 300 4", "2 75e-5 5e-4 1e21 10 300 3",
                                         "2 75e-5 5e-4 3e21 -2 400 1"};
  const std::string names = "id xc yc f_number_density f_velocity_y f_temperature ";
  const Reference weighed = parsed(snapshot(1, names + "vol", rows), "", millimetre_box(2));
  EXPECT_THAT(values(weighed, "number_density"), are({1e21, 1.5e21}));
  EXPECT_THAT(values(weighed, "velocity_y"), are({0, 4}));
  EXPECT_THAT(values(weighed, "temperature"), ElementsAre(300, testing::IsNan()));
  const Reference bare = parsed(snapshot(1, names + "proc", rows), "", millimetre_box(2));
  EXPECT_THAT(values(bare, "number_density"), ElementsAre(1e21, testing::IsNan()));
  EXPECT_THAT(bare.notes, mentions("a surface splits"));
  EXPECT_THAT(refusal(snapshot(1, "id xc f_temperature", {"1 5e-4 300", "2 5e-4 310"})),
              HasSubstr("same coordinates"));
}

TEST_F(ReferenceFile, CgsUnitsAreConverted) {
  const std::string dump =
      "ITEM: TIMESTEP\n1\nITEM: NUMBER OF CELLS\n1\nITEM: BOX BOUNDS ss pp pp\n0 0.1\n0 1\n-0.5 "
      "0.5\n"
      "ITEM: CELLS xlo xhi f_number_density f_velocity_y f_temperature f_stress_xy f_heat_flux_x\n"
      "0 0.1 1e15 700 300 20 5000\n";
  const Reference inferred = read("out.grid", dump);
  EXPECT_THAT(inferred.warnings, mentions("cgs"));
  write("in.flow", "units cgs\ndump 1 grid all 1 out.grid xlo xhi\n");
  const Reference told = read("out.grid", dump, millimetre_box(), "f_number_density=n*1e6");
  EXPECT_THAT(told.warnings, IsEmpty());
  for (const Reference& reference : {inferred, told}) {
    std::vector<double> all = {reference.lengths[0], reference.bins[0].high[0]};
    for (const ReferenceField& field : reference.fields) all.push_back(field.values[0]);
    EXPECT_THAT(all, are({1e-3, 1e-3, 1e21, 7, 300, 2, 5}));
  }
  write("in.flow", "units si\ndump 1 grid all 1 out.grid xlo xhi\n");
  EXPECT_THAT(refusal_of("out.grid", dump), HasSubstr("outside the result's domain"));
}

ReferenceTarget between_walls() {
  ReferenceTarget target = millimetre_box();
  target.closed_faces = {
      {"x_min", 1, {.pressure = 20, .traction = {-20, 3, 0}, .energy_flux = 900}, {}},
      {"x_max", 1, {.pressure = 20, .traction = {20, -3, 0}, .energy_flux = -900}, {}}};
  return target;
}

const std::string tally_titles =
    "# Time-averaged data for fix w\n# TimeStep Number-of-rows\n# Row c_b[1] c_b[2]\n";

std::string tally(int step, double first, double second) {
  return fmt::format("{0} 4\n1 {1} {2}\n2 {1} {3}\n3 0 0\n4 0 0\n", step, first, second, -second);
}

TEST_F(ReferenceFile, BoundaryTalliesAreTheLoadsOnTheWalls) {
  const std::string text =
      tally_titles + tally(1, 0, 0) + tally(2, 50, 9) + tally(3, 199, 30) + tally(4, 201, 30);
  write("in.flow",
        "units cgs\ncompute b boundary all press shy\n"
        "fix w ave/time 1 1 1 c_b[*] mode vector file walls.txt\n");
  const auto near = [](double value) { return testing::DoubleNear(value, 1e-12); };
  EXPECT_THAT(read("walls.txt", text, between_walls()).walls,
              ElementsAre(FieldsAre("x_min", "pressure", near(20), near(0.1)),
                          FieldsAre("x_max", "pressure", near(20), near(0.1)),
                          FieldsAre("x_min", "traction_y", near(3), 0),
                          FieldsAre("x_max", "traction_y", near(-3), 0)));
  write("in.flow",
        "compute b boundary all n shy\n"
        "fix w ave/time 1 1 1 c_b[*] mode vector ave running file walls.txt\n");
  EXPECT_THAT(read("walls.txt", text, between_walls()).walls,
              ElementsAre(FieldsAre("x_min", "traction_y", 30, 0),
                          FieldsAre("x_max", "traction_y", -30, 0)));
}

TEST(Sparta, TalliesWithNoDeckAreNamedByTheOptionOrByTheirSize) {
  for (const char* option : {"", "2=press,3=shy", "pressure,traction_y", "-,p,shy"}) {
    for (const std::string& titles : {tally_titles, std::string("# my own title\n")}) {
      const Reference reference = parsed(titles + tally(5, 22, 3.3), option, between_walls());
      ASSERT_EQ(reference.walls.size(), 4U) << option;
      EXPECT_THAT(reference.walls[3], FieldsAre("x_max", "traction_y", -3.3, 0));
      EXPECT_EQ(reference.warnings.size(), *option == '\0' ? 2U : 0U);
    }
  }
  const std::string far = tally_titles + tally(5, 40, 3);
  EXPECT_THAT(refusal(far, "", between_walls()), HasSubstr("nothing says what \"c_b[1]\" is"));
  EXPECT_EQ(
      parsed(far, advice_in(refusal(far, "", between_walls())), between_walls()).walls[0].value,
      40);
  EXPECT_THAT(refusal(far), HasSubstr("the result has none"));
  EXPECT_THAT(refusal(far + "6 4\n1 1 1\n", "", between_walls()), HasSubstr("ends early"));
}

}  // namespace
}  // namespace rarefy::reference_tests
