#include <filesystem>

#include "flows/flows.hpp"
#include "flows/shipped_values.hpp"
#include "io/output/scratch_folder.hpp"
#include "validation/compare/compare.hpp"

namespace rarefy::flows {
namespace {

const std::filesystem::path cases_folder = std::filesystem::path(RAREFY_SOURCE_DIR) / "cases";

std::vector<std::string> shipped_names() {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(cases_folder)) {
    if (entry.is_directory()) names.push_back(entry.path().filename());
  }
  std::sort(names.begin(), names.end());
  return names;
}

class SlowShipped : public testing::TestWithParam<std::string> {};

void expect_dsmc_values(const std::filesystem::path& folder) {
  const ScratchFolder scratch;
  RunOptions options;
  options.folder = scratch / "result";
  const RunResult result = run_case(read_case(folder / "case.yaml"), options);
  EXPECT_TRUE(result.summary.converged) << result.summary.failure;
  EXPECT_THAT(result.summary.warnings, testing::IsEmpty());
  const double tolerance = result.fields.dimensions() == 1 ? 0.005 : 0.01;
  const Comparison comparison =
      compare(*options.folder, folder / "reference.csv", {tolerance, "", {}, false});
  EXPECT_TRUE(comparison.passed) << comparison_text(comparison);
}

void expect_values(const std::filesystem::path& folder, const Expected& expected) {
  const RunResult result = run_case(
      read_case(folder / "case.yaml", expected.at_draft ? Keys{"accuracy=draft"} : Keys{}));
  ASSERT_TRUE(result.summary.converged) << result.summary.failure;
  EXPECT_THAT(result.summary.warnings, testing::IsEmpty());
  expected.check(result);
}

TEST_P(SlowShipped, GivesItsValuesWithNoWarning) {
  const std::filesystem::path folder = cases_folder / GetParam();
  if (std::filesystem::exists(folder / "reference.csv")) {
    expect_dsmc_values(folder);
  } else {
    ASSERT_TRUE(shipped_values().contains(GetParam())) << "add the case to shipped_values.cpp";
    expect_values(folder, shipped_values().at(GetParam()));
  }
}

INSTANTIATE_TEST_SUITE_P(Cases, SlowShipped, testing::ValuesIn(shipped_names()),
                         [](const auto& entry) {
                           std::string name = entry.param;
                           std::replace_if(
                               name.begin(), name.end(),
                               [](char c) { return std::isalnum(c) == 0; }, '_');
                           return name;
                         });

}  // namespace
}  // namespace rarefy::flows
