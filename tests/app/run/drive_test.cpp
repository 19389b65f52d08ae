#include <sys/wait.h>

#include <random>

#include "app/run/fixture.hpp"
#include "io/checkpoint/checkpoint.hpp"
#include "io/checkpoint/shared_folder.hpp"
#include "io/output/read_result.hpp"
#include "io/output/read_vtk.hpp"
#include "io/output/samples.hpp"

namespace rarefy {
namespace {

using testing::AllOf;
using testing::HasSubstr;

using Drive = FakeRun;
using Resume = FakeRun;
using SlowResume = FakeRun;

TEST_F(Drive, WritesEveryFile) {
  const RunResult result = run(fake_case({"output.distributions=[[0.5]]"}));
  EXPECT_TRUE(result.summary.converged);
  EXPECT_GT(result.summary.wall_seconds, 0);
  for (const char* name : {"profile.csv", "report.html", "boundaries.vtp", "distribution_0.vtr",
                           "distribution_0.csv"}) {
    EXPECT_TRUE(exists(out / name)) << name;
  }
  EXPECT_EQ(read_whole_file(out / "fields.pvd"), series_pvd({{0, 0}, {1, 4}, {2, 8}, {3, 10}}));
  EXPECT_EQ(read_snapshot(out / "fields_0001.vtr").time, 4);
  const StoredResult stored = read_result(out);
  EXPECT_EQ(flattened(stored.fields), flattened(result.fields));
  EXPECT_EQ(stored.history.rows, result.history.rows);
  EXPECT_EQ(read_case(planned_case_file(out)).axes[0].edges.size(), 6U);
  EXPECT_EQ(notices, "");
}

TEST_F(Drive, AnEndOnAnOutputTimeIsListedOnce) {
  run(fake_case({"solve.end_time=8"}));
  EXPECT_EQ(read_whole_file(out / "fields.pvd"), series_pvd({{0, 0}, {1, 4}, {2, 8}}));
}

TEST_F(Drive, NeedsNoFolder) {
  options.folder.reset();
  checkpoint = true;
  EXPECT_EQ(run().summary.steps, 10);
  EXPECT_TRUE(std::filesystem::is_empty(scratch.path()));
}

TEST_F(Drive, ABreakdownKeepsTheLastGoodStateAndCheckpoint) {
  options.progress = [&](const SolverProgress& progress) { checkpoint = progress.steps == 2; };
  EXPECT_EQ(run(fake_case(), fake_numerics(5, 7)).summary.failure, "a NaN");
  EXPECT_THAT(notices, HasSubstr("checkpoint.h5"));
  const StoredResult stored = read_result(out);
  EXPECT_FALSE(stored.summary.converged);
  EXPECT_EQ(stored.fields.time, 6);
  EXPECT_EQ(CheckpointReader(out / "checkpoint.h5").get("history").size(), 2U);
}

TEST_F(Drive, StartsFromAnotherResult) {
  const double reached = run().fields.cells[0].temperature;
  options.folder = scratch / "next";
  Case next = fake_case({"domain.x.cells=9"});
  next.start_from = out;
  run(next);
  EXPECT_EQ(read_snapshot(scratch / "next/fields_0000.vtr").cells[8].temperature, reached);
  next.start_from = scratch / "nowhere";
  options.overwrite = true;
  EXPECT_THAT(refusal(next), AllOf(HasSubstr("start_from: "), HasSubstr("nowhere")));
}

TEST_F(Resume, FromAnyStepLeavesTheSameFiles) {
  for (const Case& problem : {fake_case(), fake_steady_case()}) {
    const auto expected = uninterrupted(problem);
    for (int step = 0; step <= 10; ++step) {
      std::filesystem::remove_all(out);
      options.resume = true;
      const RunResult first = stop_at(step, problem);
      EXPECT_EQ(first.stopped, step < 10);
      EXPECT_EQ(read_result(out).summary.converged, step == 10);
      // A planner that has changed its mind must not change the run.
      const RunResult second = run(problem, fake_numerics(7));
      EXPECT_EQ(results_in(out), expected) << "step " << step;
      EXPECT_EQ(second.summary.warnings, first.summary.warnings);
      EXPECT_GT(second.summary.wall_seconds, first.summary.wall_seconds);
    }
  }
}

TEST_F(Resume, ExtendsTheEndOrTheIterations) {
  options.resume = true;
  run(fake_case({"solve.end_time=8"}));
  run();
  EXPECT_THAT(notices, HasSubstr("resuming from step 8"));
  EXPECT_EQ(results_in(out), uninterrupted());
  EXPECT_THAT(refusal(fake_case({"solve.end_time=9"})), HasSubstr("solve.end_time"));

  std::filesystem::remove_all(out);
  EXPECT_FALSE(run(fake_steady_case({"solve.max_iterations=3"})).summary.converged);
  run(fake_steady_case());
  EXPECT_THAT(notices, HasSubstr("resuming from step 3"));
  EXPECT_EQ(results_in(out), uninterrupted(fake_steady_case()));
}

TEST_F(Resume, RefusesAChangedCaseOrADamagedCheckpoint) {
  stop_at(5);
  options.resume = true;
  EXPECT_THAT(refusal(fake_case({"initial.0.temperature=301"})),
              HasSubstr("initial.0.temperature"));
  EXPECT_THAT(refusal(fake_case({"domain.x.cells=6"})), HasSubstr("domain.x.cells"));
  std::filesystem::resize_file(out / "checkpoint.h5", 1000);
  EXPECT_THAT(refusal(), HasSubstr("checkpoint.h5: the checkpoint is truncated"));
}

TEST_F(Resume, TakesTheRunsOwnCaseFileInACopyOfItsFolder) {
  stop_at(5);
  std::filesystem::remove_all(out / ".rarefy");
  options.resume = true;
  options.case_file = out / "case.yaml";
  run(read_case(options.case_file));
  EXPECT_EQ(results_in(out), uninterrupted());
}

TEST_F(Resume, AFullDiskLeavesTheLastCheckpoint) {
  const Case problem = fake_case({"domain.x.cells=2000", "output.every=100"});
  stop_at(3, problem);
  options.resume = true;
  const std::string message = thrown_by<RunError>([&] {
    const FullDisk full(20000);
    checkpoint = true;
    run(problem);
  });
  EXPECT_THAT(message, AllOf(HasSubstr("checkpoint.h5"), HasSubstr("no room")));
  run(problem);
  EXPECT_EQ(results_in(out), uninterrupted(problem));
}

// The fake solver takes no time, so nearly every kill lands in the middle of writing something.
TEST_F(SlowResume, SurvivesAKillAtAnyMoment) {
  const Case problem = fake_case({"output.checkpoint_seconds=0", "solve.end_time=6"});
  const auto expected = uninterrupted(problem);
  const double seconds = run(problem).summary.wall_seconds;
  std::mt19937 random(7);
  for (int trial = 0; trial < 50; ++trial) {
    options.resume = false;
    const pid_t child = ::fork();
    if (child == 0) {
      try {
        run(problem);
      } catch (const std::exception&) {
        ::_exit(1);
      }
      ::_exit(0);
    }
    ::usleep(static_cast<useconds_t>(std::uniform_real_distribution(0.0, 2e6 * seconds)(random)));
    ::kill(child, SIGKILL);
    int status = 0;
    ::waitpid(child, &status, 0);
    ASSERT_TRUE(WIFSIGNALED(status) || WEXITSTATUS(status) == 0);
    options.resume = true;
    run(problem);
    ASSERT_EQ(results_in(out), expected) << "trial " << trial;
  }
}

TEST(RunOnRanks, AnySignalledRankStopsAllAndAnyNumberResumes) {
  const Fields expected = drive(fake_case(), {}, fake_numerics()).fields;
  const SharedFolder folder;
  RunOptions options;
  options.folder = folder / "out";
  options.ranks = Communicator::world();
  const int last = options.ranks.size() - 1;
  std::atomic<bool> stop = options.ranks.rank() == last;
  options.stop_requested = &stop;
  EXPECT_TRUE(drive(fake_case(), options, fake_numerics()).stopped);

  stop = false;
  options.resume = true;
  Numerics fewer = fake_numerics();
  fewer.useful_ranks = [](const Plan&) { return 2; };
  EXPECT_TRUE(drive(fake_case(), options, fewer).summary.converged);
  EXPECT_EQ(flattened(read_result(folder / "out").fields), flattened(expected));
  EXPECT_EQ(exists(folder / "out/fields_0003.pvtr"), last > 0);
}

TEST(RunOnRanks, AnErrorOnOneRankReachesAll) {
  const SharedFolder folder;
  RunOptions options;
  options.folder = folder / "out";
  options.ranks = Communicator::world();
  options.progress = [](const SolverProgress& progress) {
    if (progress.steps == 2) throw RunError("cancelled");
  };
  EXPECT_EQ(thrown_by<RunError>([&] { drive(fake_case(), options, fake_numerics(2)); }),
            "cancelled");
  const Case other = fake_case({"initial.0.temperature=1"});
  EXPECT_THAT(thrown_by<InputError>([&] { drive(other, options, fake_numerics()); }),
              HasSubstr("another case"));
}

}  // namespace
}  // namespace rarefy
