#include "app/run/fixture.hpp"
#include "app/run/ledger.hpp"
#include "io/output/read_result.hpp"

namespace rarefy {
namespace {

using testing::AllOf;
using testing::HasSubstr;

using Folder = FakeRun;

Case hotter_case() { return fake_case({"initial.0.temperature=400"}); }

TEST_F(Folder, OtherNumericsReplaceOurFilesAndNoOthers) {
  run(fake_case({"output.every=1", "output.distributions=[[0.5]]"}));
  write_file(out / "notes.txt", "mine");
  write_file(out / "fields_0099.vtr", "mine");
  const Case finer = fake_case({"domain.x.cells=8", "accuracy=fine"});
  run(finer);
  auto expected = uninterrupted(finer);
  expected["notes.txt"] = expected["fields_0099.vtr"] = "mine";
  EXPECT_EQ(results_in(out), expected);
  EXPECT_EQ(notices, "");
}

TEST_F(Folder, AnotherCaseIsRefusedUnlessToldToOverwrite) {
  options.case_file = scratch / "a.yaml";
  run();
  options.case_file = scratch / "b.yaml";
  EXPECT_THAT(refusal(hotter_case()),
              AllOf(HasSubstr("initial.0.temperature"), HasSubstr("--overwrite")));
  options.overwrite = true;
  run(hotter_case());
  EXPECT_EQ(results_in(out), uninterrupted(hotter_case()));
}

TEST_F(Folder, NewPhysicsInTheSameFileMovesTheResultsAside) {
  options.case_file = scratch / "a.yaml";
  run();
  run(hotter_case());
  EXPECT_THAT(notices, AllOf(HasSubstr("earlier-1"), HasSubstr("initial.0.temperature")));
  run();
  EXPECT_EQ(results_in(out / "earlier-1"), uninterrupted());
  EXPECT_EQ(results_in(out / "earlier-2"), uninterrupted(hotter_case()));
}

TEST_F(Folder, ForgettingResumeDoesNotLoseTheCheckpoint) {
  stop_at(5);
  run();
  options.folder = out / "earlier-1";
  options.resume = true;
  run();
  EXPECT_THAT(notices, HasSubstr("resuming from step 5"));
  EXPECT_EQ(results_in(out / "earlier-1"), uninterrupted());
}

TEST_F(Folder, ARunMayStartFromItsOwnFolder) {
  run();
  Case next = fake_case();
  next.start_from = out;
  run(next);
  EXPECT_EQ(results_in(out / "earlier-1"), uninterrupted());
}

TEST_F(Folder, AFileThatWeDidNotWriteIsNeverReplacedUnasked) {
  make_folder(out);
  for (const char* name : {"profile.csv", "fields_0003.vtr", "report.html", "checkpoint.h5"}) {
    write_file(out / name, "mine");
    EXPECT_THAT(refusal(), HasSubstr(name));
    std::filesystem::remove(out / name);
  }
  write_file(out / "profile.csv", "mine");
  options.overwrite = true;
  run();
  EXPECT_EQ(results_in(out), uninterrupted());
}

TEST_F(Folder, TheUsersCaseFileStaysAsItIs) {
  make_folder(out);
  write_file(out / "case.yaml", "# mine\n");
  options.overwrite = true;
  run();
  run();
  EXPECT_EQ(read_whole_file(out / "case.yaml"), "# mine\n");
  EXPECT_THAT(notices, HasSubstr("case.planned.yaml"));
  EXPECT_EQ(read_case(planned_case_file(out)).axes[0].edges.size(), 6U);
}

TEST_F(Folder, OurCaseFileBecomesTheUsersOnceRunOrEdited) {
  run();
  const std::string written = read_whole_file(out / "case.yaml");
  options.case_file = out / "case.yaml";
  run(read_case(options.case_file));
  EXPECT_EQ(results_in(out), uninterrupted());
  run(read_case(options.case_file, {"domain.x.cells=6"}));
  EXPECT_EQ(read_whole_file(out / "case.yaml"), written);
  EXPECT_EQ(read_case(planned_case_file(out)).axes[0].edges.size(), 7U);

  options.case_file.clear();
  run();
  EXPECT_EQ(results_in(out), uninterrupted());
  write_file(out / "case.yaml", "# a note\n" + written);
  run();
  EXPECT_EQ(read_whole_file(out / "case.yaml"), "# a note\n" + written);
}

TEST_F(Folder, TheLedgerCannotReachOtherFiles) {
  run();
  write_file(scratch / "precious", "mine");
  write_file(out / ".rarefy/files", read_whole_file(out / ".rarefy/files") + "../precious\n");
  run();
  EXPECT_TRUE(exists(scratch / "precious"));
}

TEST_F(Folder, TwoRunsCannotShareIt) {
  {
    const FolderLock other(out);
    EXPECT_THAT(refusal(), HasSubstr("in use by another run"));
  }
  EXPECT_TRUE(run().summary.converged);
}

TEST_F(Folder, OneThatCannotBeMadeIsNamed) {
  write_file(out, "a file");
  EXPECT_THAT(thrown_by<InputError>([&] { run(); }), HasSubstr("is not a folder"));
  options.folder = out / "under";
  EXPECT_THAT(thrown_by<RunError>([&] { run(); }), HasSubstr("out/under"));
}

}  // namespace
}  // namespace rarefy
