#include <unistd.h>

#include <filesystem>

#include "flows/flows.hpp"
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

// A case with DSMC data runs as shipped, and must match it. The others run at `draft`.
TEST_P(SlowShipped, RunsAndMatchesItsReference) {
  const std::filesystem::path reference = cases_folder / GetParam() / "reference.csv";
  const bool compared = std::filesystem::exists(reference);
  const Case problem = read_case(cases_folder / GetParam() / "case.yaml",
                                 compared ? Keys{} : Keys{"accuracy=draft"});
  RunOptions options;
  if (compared)
    options.folder = testing::TempDir() + "rarefy-" + GetParam() + std::to_string(getpid());
  const Summary summary = run_case(problem, options).summary;
  EXPECT_TRUE(summary.converged) << summary.failure;
  if (!compared) return;
  EXPECT_THAT(summary.warnings, testing::IsEmpty());
  const Comparison comparison = compare(*options.folder, reference,
                                        {problem.dimensions() == 1 ? 0.005 : 0.01, "", {}, false});
  EXPECT_TRUE(comparison.passed) << comparison_text(comparison);
  std::filesystem::remove_all(*options.folder);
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
