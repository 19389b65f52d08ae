#include <filesystem>

#include "flows/flows.hpp"
#include "io/output/scratch_folder.hpp"
#include "validation/compare/compare.hpp"

// Runs compared with files in the shapes that other programs write. Each holds its case's own
// values, unless its test says otherwise.

namespace rarefy::flows {
namespace {

class SlowForeignFiles : public testing::Test {
 protected:
  using Names = std::vector<std::string>;

  void solve(const Case& problem) {
    RunOptions options;
    options.folder = scratch_ / "result";
    ASSERT_TRUE(run_case(problem, options).summary.converged);
  }
  void solve_shipped(const std::string& name) {
    solve(read_case(RAREFY_SOURCE_DIR "/cases/" + name + "/case.yaml", {"accuracy=draft"}));
  }

  /// The verdict must cover just these figures, and find fault with just those.
  void expect(const std::string& file, const Names& covered, const Names& wrong = {},
              const std::string& columns = "") {
    const Comparison comparison =
        compare(scratch_ / "result", files_ / file, {{}, columns, {}, true});
    SCOPED_TRACE(comparison_text(comparison));
    Names names;
    Names failed;
    const auto add = [&](const std::string& name, bool passed) {
      names.push_back(name);
      if (!passed) failed.push_back(name);
    };
    for (const FieldDifference& field : comparison.fields) add(field.name, field.passed);
    for (const WallDifference& wall : comparison.walls)
      add(wall.boundary + " " + wall.name, wall.passed);
    EXPECT_EQ(names, covered);
    EXPECT_EQ(failed, wrong);
    EXPECT_EQ(comparison.passed, wrong.empty());
  }

  const std::filesystem::path files_ = RAREFY_SOURCE_DIR "/tests/flows/foreign_files";
  ScratchFolder scratch_;
};

TEST_F(SlowForeignFiles, OfAGapWithAHotWall) {
  solve(read_case(files_ / "gap.yaml", {}));
  expect("scaled.csv", {"number_density", "temperature"}, {"temperature"}, "x,n,T*100.5+300,-");
  expect("tecplot-point.dat", {"velocity_y", "temperature"});
  expect("tecplot-block.dat", {"velocity_y", "temperature"});
  expect("paraview-line.csv", {"number_density", "temperature"});
  expect("no-id.grid", {"temperature"});
  const Names loads = {"x_min pressure", "x_max pressure", "x_min traction_y", "x_max traction_y"};
  expect("sparta-walls.txt", loads);
  expect("sparta-walls.txt", loads, {"x_min traction_y", "x_max traction_y"}, "2=press,3=shy*1.02");
}

TEST_F(SlowForeignFiles, OfCouetteFlow) {
  solve_shipped("couette");
  expect("cut-names.xy", {"number_density", "temperature"}, {"temperature"});  // which is doubled
  Names foam = {"number_density", "velocity_x", "velocity_y", "velocity_z", "temperature"};
  expect("foam-wall-flux.vtk", foam);
  foam.emplace_back("pressure");
  expect("foam-means.vtk", foam);
  expect("line_overallT_translationalT.xy", {"temperature"});
  expect("sparta-names.vtk", {"number_density", "temperature"});
  for (const char* dump : {"grid-options/out.grid", "pieces/out.0.grid", "pieces/out.1.grid"}) {
    expect(dump, {"velocity_y"});
  }
}

TEST_F(SlowForeignFiles, OfAShockTube) {
  solve_shipped("shock-tube");
  expect("steps.pvd", {"number_density", "temperature"});
}

TEST_F(SlowForeignFiles, OfASquareAtRest) {
  solve(parse_case(R"(
gas: argon
domain: {x: {from: 0, to: 1 mm}, y: {from: 0, to: 1 mm}}
initial: [{number_density: 1.2e+21, temperature: 300}]
boundaries:
  x_min: {type: specular}
  x_max: {type: specular}
  y_min: {type: specular}
  y_max: {type: specular}
solve: {end_time: 1.0e-8}
accuracy: draft
)",
                   "square", {}));
  expect("split-cells.grid", {"number_density"});
}

}  // namespace
}  // namespace rarefy::flows
