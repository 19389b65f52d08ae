#include <gtest/gtest.h>

#include "app/run/run.hpp"
#include "io/output/scratch_folder.hpp"
#include "setup/case/read.hpp"

namespace rarefy {
namespace {

// Every release must resume these files, as they are or through a migration.
TEST(FormatOne, CheckpointsOfBothSolversResumeToTheRightAnswer) {
  for (const char* solver : {"strang", "steady"}) {
    const auto stored =
        std::filesystem::path(RAREFY_SOURCE_DIR) / "tests/app/run/format-1" / solver;
    const Case problem = read_case(stored / "case.yaml");
    ScratchFolder scratch;
    RunOptions options;
    options.folder = scratch / "resumed";
    options.resume = true;
    std::filesystem::create_directory(*options.folder);
    std::filesystem::copy(stored / "checkpoint.h5", *options.folder);
    std::int64_t first_step = -1;
    options.progress = [&](const SolverProgress& now) {
      first_step = first_step < 0 ? now.steps : first_step;
    };
    const RunResult resumed = run_case(problem, options), whole = run_case(resumed.planned);

    EXPECT_GT(first_step, 0) << solver;
    EXPECT_TRUE(resumed.summary.converged) << resumed.summary.failure;
    EXPECT_EQ(resumed.history.rows.size(), resumed.summary.steps + (problem.solve.steady ? 0 : 1));
    ASSERT_EQ(resumed.fields.cells.size(), whole.fields.cells.size());
    for (std::size_t i = 0; i < whole.fields.cells.size(); ++i) {
      // Another processor rounds the single-precision transforms differently.
      EXPECT_NEAR(resumed.fields.cells[i].number_density, whole.fields.cells[i].number_density,
                  1e-5);
      EXPECT_NEAR(resumed.fields.cells[i].temperature, whole.fields.cells[i].temperature, 1e-5);
    }
  }
}

}  // namespace
}  // namespace rarefy
