#include "app/cli/command.hpp"
#include "app/cli/program.hpp"

namespace rarefy::cli {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;

using CommandLine = Program;

TEST_F(CommandLine, HelpListsEachCommandAndEachHasExamples) {
  const Reply overview = succeed("rarefy --help");
  EXPECT_EQ(overview.err, "");
  for (const auto& command : all_commands()) {
    const std::string name = command->usage().name;
    EXPECT_THAT(overview.out, HasSubstr("\n  " + name + " "));
    const std::string help = succeed("rarefy " + name + " --help").out;
    EXPECT_THAT(help, HasSubstr("Examples:\n  rarefy " + name));
    for (const std::string& example : command->usage().examples) {
      EXPECT_THAT(help, HasSubstr("\n  " + example + "\n"));
    }
  }
}

TEST_F(CommandLine, VersionNamesTheBackendAndLibraries) {
  EXPECT_THAT(succeed("rarefy --version").out,
              AllOf(ContainsRegex("^rarefy [0-9]"), ContainsRegex("Kokkos [0-9.]+ \\([A-Z]"),
                    ContainsRegex("FFTW 3"), ContainsRegex("VTK 9"), ContainsRegex("HDF5 [0-9]")));
}

TEST_F(CommandLine, NonsenseIsRefusedByName) {
  expect_refusal("rarefy", "name a command");
  expect_refusal("rarefy solve tube.yaml", "\"solve\" is not a command; choose from new, check");
  expect_refusal("rarefy run", "CASE is required");
  expect_refusal("rarefy run tube.yaml --fast", "--fast; see `rarefy run --help`");
  expect_refusal("rarefy run tube.yaml other.yaml", "other.yaml");
  expect_refusal("rarefy run tube.yaml -o a -o b", "--output");
  expect_refusal("rarefy run tube.yaml -o ''", "--output is empty");
  expect_refusal("rarefy run tube.yaml --threads 0", "--threads: 0 is not from 1");
  expect_refusal("rarefy run tube.yaml --threads 2.5", "\"2.5\" is not a whole number");
  expect_refusal("OMP_NUM_THREADS=0 rarefy run tube.yaml", "OMP_NUM_THREADS is \"0\"");
  expect_refusal("rarefy compare a b --tolerance nan", "\"nan\" is not a number");
  expect_refusal("rarefy compare a b --report c --no-report", "contradict");
  expect_refusal("rarefy export foam tube.yaml", "\"foam\" is not a format");
  EXPECT_FALSE(exists("results"));
}

TEST_F(CommandLine, ABadCaseIsRefusedBeforeAnyWork) {
  write("bad.yaml", std::string(tiny_tube) + "colision: {}\n");
  for (const std::string command : {"rarefy run ", "rarefy check ", "rarefy export sparta "}) {
    expect_refusal(command + "bad.yaml", "bad.yaml:12");
    expect_refusal(command + "absent.yaml", "absent.yaml");
    expect_refusal(command + "tube.yaml --set domain.x.cells=-1", "domain.x.cells");
    expect_refusal(command + "couette", "`rarefy new couette`");
  }
  EXPECT_FALSE(exists("results"));
}

TEST_F(CommandLine, AUsersControlCharactersDoNotReachTheTerminal) {
  expect_refusal("rarefy new 'a\033[2Jb'", "a?[2Jb");
}

TEST_F(CommandLine, ResultsThatCannotBeWrittenAreAFailure) {
  const Reply reply = shell("rarefy --version >/dev/full");
  EXPECT_EQ(reply.status, 1);
  EXPECT_THAT(reply.err, HasSubstr("cannot write to standard output"));
}

TEST_F(CommandLine, NewCopiesEachShippedCaseExactly) {
  const std::string list = succeed("rarefy new").out;
  for (const auto& shipped : std::filesystem::directory_iterator(RAREFY_SOURCE_DIR "/cases")) {
    if (!shipped.is_directory()) continue;
    const auto name = shipped.path().filename();
    EXPECT_THAT(list, ContainsRegex("\n  " + name.string() + " +[A-Z]"));
    succeed("rarefy new " + name.string());
    for (const auto& file : std::filesystem::directory_iterator(shipped)) {
      EXPECT_TRUE(read(name / file.path().filename()) == read(file.path())) << file;
    }
  }
  EXPECT_TRUE(exists("couette/reference.csv"));
}

TEST_F(CommandLine, NewReplacesNothing) {
  succeed("mkdir couette && echo mine >couette/reference.csv");
  expect_refusal("rarefy new couette", "couette/reference.csv exists already");
  EXPECT_EQ(read("couette/reference.csv"), "mine\n");
  EXPECT_FALSE(exists("couette/case.yaml"));
  expect_refusal("rarefy new cuette", "  couette ");
  expect_refusal("rarefy new couette -o tube.yaml", "cannot make the folder tube.yaml");
}

TEST_F(CommandLine, NewSuggestsACommandThatSurvivesTheShell) {
  const std::string out = succeed(R"(rarefy new couette -o "it's \$a & b")").out;
  const std::string lead = "Solve it with: rarefy run ";
  ASSERT_THAT(out, HasSubstr(lead));
  succeed("test -f " + out.substr(out.find(lead) + lead.size()));
}

TEST_F(CommandLine, CheckDescribesACaseAndWritesNothing) {
  EXPECT_THAT(succeed("rarefy check tube.yaml").out,
              AllOf(HasSubstr("hard-sphere"), HasSubstr("Knudsen"), HasSubstr("Memory: about")));
  EXPECT_FALSE(exists("results"));
}

TEST_F(CommandLine, CheckRefusesWhatRunWouldInTheSameWords) {
  succeed("rarefy run -q tube.yaml -o done --set solve.end_time=1e-9");
  const std::string coarse = "tube.yaml --set velocity_grid.modes=16 --set ";
  for (const std::string& arguments : std::vector<std::string>{
           "tube.yaml --set start_from=absent",
           "tube.yaml --set start_from=tube.yaml",
           coarse + "initial.1.temperature=1",
           coarse + "boundaries.x_max.temperature=1",
           coarse + "boundaries.x_max.temperature=1 --set 'solve={steady: true}'",
           "tube.yaml --set 'domain.solids=[{x: [0, 1.0e-3], wall: {temperature: 300}}]'",
       }) {
    const Reply run = shell("rarefy run -q " + arguments);
    ASSERT_EQ(run.status, 2) << arguments;
    const Reply check = shell("rarefy check " + arguments);
    EXPECT_EQ(check.status, 2) << arguments;
    EXPECT_THAT(check.err, testing::EndsWith(run.err.substr(run.err.find("error: "))));
  }
  succeed("rarefy check tube.yaml --set start_from=done");
}

TEST_F(CommandLine, ExportWritesADeck) {
  EXPECT_THAT(succeed("rarefy export sparta tube.yaml").out, HasSubstr("results/tube-sparta/"));
  EXPECT_FALSE(std::filesystem::is_empty(folder_ / "results/tube-sparta"));
}

}  // namespace
}  // namespace rarefy::cli
