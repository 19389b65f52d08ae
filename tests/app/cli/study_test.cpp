#include "app/cli/program.hpp"

namespace rarefy::cli {
namespace {

using testing::HasSubstr;

class Studies : public Program {};

TEST_F(Studies, VerifyPrintsJsonAndListsItsNames) {
  EXPECT_THAT(succeed("rarefy verify table1 --json").out, HasSubstr("\"N\": 32"));
  expect_refusal("rarefy verify table2", "choose from table1, bkw-3d");
  expect_refusal("rarefy verify --accuracy draft", "choose standard or fine");
}

TEST_F(Studies, SweepExitsWithOneIfAnyRunFails) {
  const std::string sweep =
      "rarefy sweep tube.yaml --set 'solve={steady: true}' --set collision.operator=bgk ";
  expect_refusal(sweep, "name a key to vary");
  expect_refusal(sweep + "--vary acuracy=draft", "with acuracy=draft: ");
  const Reply reply = shell(sweep + "--vary solve.max_iterations=1,50");
  EXPECT_EQ(reply.status, 1);
  EXPECT_THAT(reply.out, HasSubstr("true  run-002"));
  EXPECT_THAT(reply.err, HasSubstr("error: solve.max_iterations=1: not converged"));
  EXPECT_TRUE(exists("results/tube-sweep/sweep.csv"));
}

TEST_F(Studies, ConvergeWritesWhatItPrints) {
  const Reply reply = succeed("rarefy converge tube.yaml --set collision.operator=bgk --json -o c");
  EXPECT_THAT(reply.out, HasSubstr("\"time_step\""));
  EXPECT_EQ(reply.out, read("c/converge.json"));
}

TEST_F(Studies, ARankThatWasIdleJoinsTheNextRunOfASweep) {
  if (std::string(RAREFY_LAUNCHER).empty()) GTEST_SKIP() << "built without MPI";
  const Reply reply = succeed(shell_word(RAREFY_SOURCE_DIR "/tests/support/on-ranks") + " " +
                              shell_word(RAREFY_LAUNCHER) +
                              " 2 rarefy sweep tube.yaml --set 'solve={steady: true}' "
                              "--set collision.operator=bgk --vary domain.x.cells=1,6");
  EXPECT_THAT(reply.err, HasSubstr("idle"));
  EXPECT_THAT(reply.err, testing::Not(HasSubstr("trying again")));
  EXPECT_THAT(reply.out, HasSubstr("true  run-002"));
}

}  // namespace
}  // namespace rarefy::cli
