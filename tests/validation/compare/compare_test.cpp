#include "validation/compare/compare.hpp"

#include <gmock/gmock.h>

#include "validation/compare/folders.hpp"

namespace rarefy::compare_tests {
namespace {

using testing::HasSubstr;

TEST_F(CompareFolders, AResultMatchesEachOfItsOwnFilesToRounding) {
  const std::vector<std::vector<std::vector<double>>> meshes = {
      {even_edges(30)}, {even_edges(7), {0, 1e-4, 5e-4}, even_edges(3)}};
  for (const auto& edges : meshes) {
    const fs::path folder = result(std::to_string(edges.size()), fields_on(edges, couette));
    for (const fs::path& reference :
         {folder, folder / file_names::profile, folder / file_names::series}) {
      const Comparison comparison = compare(folder, reference, {1e-10, "", {}, true});
      EXPECT_TRUE(comparison.passed) << comparison_text(comparison);
      EXPECT_EQ(comparison.fields.size(), 15U);
      EXPECT_THAT(comparison.warnings, testing::IsEmpty());
    }
  }
}

TEST_F(CompareFolders, AFlowOnA2DMeshMatchesThe1DOneEitherWayRound) {
  const fs::path line = result("line", fields_on({even_edges(60)}, couette));
  const fs::path plane = result("plane", fields_on({even_edges(45), even_edges(3)}, couette));
  EXPECT_TRUE(compare(line, plane).passed);
  EXPECT_TRUE(compare(plane, line).passed);
  EXPECT_THROW(compare(result("short", fields_on({even_edges(9, 5e-4)}, couette)), line),
               InputError);
}

TEST_F(CompareFolders, TextJsonAndPageAgreeOnAFailure) {
  const fs::path folder = result("a \"b\" & <c>", fields_on({even_edges(40)}, couette));
  const fs::path table = scratch_.path() / "<script>.csv";
  write_file(table, "x,v,v_stderr\n0,-77,0.5\n0.0005,0,0.5\n0.001,77,0.5\n");
  const Comparison comparison = compare(folder, table);
  EXPECT_FALSE(comparison.passed);
  EXPECT_THAT(comparison_text(comparison),
              HasSubstr("FAIL: beyond the tolerance of 1% and the noise: velocity_y"));
  const Json field =
      Json::parse(comparison_json(comparison), "output").at("fields").at("velocity_y");
  EXPECT_NEAR(field.at("largest_relative").number(), 7.0 / 154, 1e-3);
  EXPECT_NEAR(field.at("rms_over_noise").number(), 14 * std::sqrt(2.0 / 3), 0.05);
  const std::string page = read_whole_file(comparison.report);
  EXPECT_THAT(page, HasSubstr("a &quot;b&quot; &amp; &lt;c&gt;"));
  EXPECT_THAT(page, testing::Not(HasSubstr("<script")));
  EXPECT_TRUE(fs::exists(folder / "compare-<script>/plots/velocity_y.svg"));
}

TEST_F(CompareFolders, TheVerdictNamesWhatItCovers) {
  const fs::path folder = result("run", fields_on({even_edges(40)}, couette));
  write_file(scratch_ / "a.csv", "x,v,T\n0,-70,299\n0.0005,0,304\n0.001,70,299\n");
  EXPECT_THAT(comparison_text(compare(folder, scratch_ / "a.csv")),
              testing::EndsWith("the noise: velocity_y, temperature\n"));
  EXPECT_THAT(comparison_text(compare(folder, scratch_ / "a.csv",
                                      {.tolerance = {}, .columns = "T=T+40", .report_folder = {}})),
              testing::EndsWith("the noise: temperature; ok: velocity_y\n"));
}

TEST_F(CompareFolders, BadRequestsAreRefused) {
  const fs::path folder = result("run", fields_on({even_edges(4)}, couette));
  EXPECT_THROW(compare(folder, folder, {5, "", {}, true}), InputError);
  EXPECT_THROW(compare(folder, folder, {{}, "", folder, true}), InputError);
  EXPECT_THROW(compare(folder, scratch_.path()), InputError);
  EXPECT_THROW(compare(folder, folder / "absent.csv"), InputError);
  EXPECT_THROW(compare(result("point", fields_on({}, couette)), folder), InputError);
}

}  // namespace
}  // namespace rarefy::compare_tests
