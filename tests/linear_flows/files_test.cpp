#include "app/study/converge.hpp"
#include "app/study/figures.hpp"
#include "app/study/parameter_study.hpp"
#include "base/core/errors.hpp"
#include "io/output/atomic_file.hpp"
#include "io/output/read_result.hpp"
#include "io/output/read_vtk.hpp"
#include "io/output/scratch_folder.hpp"
#include "io/output/summary_json.hpp"
#include "io/output/tables.hpp"
#include "linear_flows/linear.hpp"
#include "setup/case/write.hpp"

// Linear problems through the reader, the result folder and the studies.

namespace rarefy::flows {
namespace {

const std::filesystem::path gate_cases = RAREFY_SOURCE_DIR "/tools/gate-cases";

constexpr const char* warm_gap = R"(
gas: [helium, nitrogen]
domain: {x: [0, 1 um]}
initial: {pressure: 10 kPa, temperature: 300, composition: {helium: 0.5, nitrogen: 0.5}}
boundaries:
  x_min: {type: wall, temperature: 300, oscillation: {amplitude: [0.1, 0.1, 0], temperature: 0.1}}
  x_max: {type: wall, temperature: 300}
solve: {frequency: 20 MHz}
accuracy: draft
output: {probes: [0.5 um]}
)";

std::vector<Case> both_kinds() {
  return {parse_case(warm_gap), read_case(gate_cases / "warm-pipe.yaml")};
}

RunResult run_into(const std::filesystem::path& folder, const Case& problem, bool resume = false) {
  return run_case(problem, {.folder = folder, .resume = resume});
}

TEST(Folders, OpenWholeAndRepeatFromTheirOwnCase) {
  for (const Case& problem : both_kinds()) {
    const ScratchFolder scratch;
    const RunResult result = run_into(scratch / "first", problem);
    const StoredResult stored = read_result(scratch / "first");
    EXPECT_EQ(profile_csv(stored.fields), profile_csv(result.fields));
    const SummaryHeading heading{"", problem.dimensions()};
    EXPECT_EQ(summary_json(stored.summary, heading).text(),
              summary_json(result.summary, heading).text());
    EXPECT_EQ(boundaries_csv(stored.summary.boundaries, 1, stored.summary.response),
              boundaries_csv(result.summary.boundaries, 1, result.summary.response));
    const RunResult again = run_case(read_case(scratch / "first" / "case.yaml"));
    EXPECT_EQ(profile_csv(again.fields), profile_csv(result.fields));
    EXPECT_THAT(again.summary.warnings, testing::IsEmpty());
  }
}

TEST(SlowFolders, AStoppedRunResumesToTheSameBits) {
  for (const Case& problem : both_kinds()) {
    const ScratchFolder scratch;
    const RunResult whole = run_into(scratch / "whole", problem);
    std::atomic<bool> stop = false;
    RunOptions options{.folder = scratch / "parts", .stop_requested = &stop};
    options.progress = [&](const SolverProgress& now) {
      stop = !now.checking && now.steps >= (problem.duct ? 3 : 0);
    };
    EXPECT_TRUE(run_case(problem, options).stopped);
    for (int time = 0; time < 2; ++time) {
      EXPECT_TRUE(run_into(scratch / "parts", problem, true).summary.converged);
      for (const char* name : {"profile.csv", problem.duct ? "duct.csv" : "fields.pvd"})
        EXPECT_EQ(read_whole_file(scratch / "parts" / name),
                  read_whole_file(scratch / "whole" / name));
    }
  }
}

TEST(Folders, TheFilmAndTheProbesFollowTheParts) {
  const ScratchFolder scratch;
  const RunResult result = run_into(scratch / "run", parse_case(warm_gap));
  const Fields frame = read_snapshot(scratch / "run" / "fields_0004.vtr");
  const double phase = 2 * pi * 20e6 * frame.time;
  const auto& [first, second] = result.fields.parts;
  EXPECT_NEAR(frame.cells[3].velocity[1],
              first[3].velocity[1] * std::sin(phase) + second[3].velocity[1] * std::cos(phase),
              1e-12);
  ASSERT_EQ(result.probes.rows.size(), 16);
  EXPECT_DOUBLE_EQ(result.probes.rows[4][0], frame.time);
  EXPECT_NEAR((result.probes.rows[15][0] - frame.time) * 20e6, 11.0 / 16, 1e-12);
}

TEST(Studies, ASweepGivesAmplitudesAndPhases) {
  const ScratchFolder scratch;
  const ParameterStudy sweep = run_parameter_study(
      [](const Keys& keys) { return parse_case(shaken_gap, "test", as_piston + keys); },
      {parse_variation("solve.frequency=1e-4,1e-3")}, false, {.folder = scratch / "sweep"});
  const auto figure = [&](const char* name) {
    return find_figure(sweep.runs[0].figures, name)->value;
  };
  EXPECT_NEAR(figure("x_min.traction_x_amplitude") * 2 * pi * 1e-4 / slight, 1, 1e-4);
  EXPECT_NEAR(figure("x_min.traction_x_phase"), 90, 0.1);
  EXPECT_TRUE(std::filesystem::exists(scratch / "sweep" / "plots" / "x_min_traction_x_phase.svg"));
}

TEST(SlowStudies, ConvergesBarsHoldTheFineValue) {
  for (const std::string& text :
       {std::string(shaken_gap), read_whole_file(gate_cases / "warm-pipe.yaml")}) {
    const Convergence found = run_convergence(parse_case(text));
    EXPECT_TRUE(found.complete());
    EXPECT_EQ(found.sources.size(), 4);
    const Estimate& first = found.figures[0];
    const std::vector<Figure> fine = figures_of(solved(text, {"accuracy=fine"}));
    EXPECT_NEAR(find_figure(fine, first.name)->value, first.value, first.error_bar()) << first.name;
    EXPECT_LT(first.error_bar(), 0.02 * first.value) << first.name;
  }
}

std::string refusal_of(const std::string& text, const Keys& keys) {
  try {
    run_case(parse_case(text, "test", keys));
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

TEST(Refusals, NameWhatIsNotAtRest) {
  const std::vector<std::pair<Keys, const char*>> faults{
      {{"boundaries.x_max.temperature=1.1"},
       "boundaries.x_max.temperature: solve.frequency disturbs"},
      {{"boundaries.x_max.velocity=[0, 1, 0]"}, "boundaries.x_max.velocity"},
      {{"boundaries.x_max.sticking=0.1"}, "boundaries.x_max.sticking"},
      {{"boundaries.x_max=vacuum"}, "boundaries.x_max: solve.frequency disturbs"},
      {{"boundaries.x_max={type: reservoir, pressure: 2}"}, "must be the initial one"},
      {{"initial.velocity=[0, 1, 0]"}, "no velocity"},
      {{"acceleration=[1, 0, 0]"}, "with no force"},
      {{"boundaries.x_min={type: wall, temperature: 1}"}, "nothing oscillates"},
      {{"boundaries.x_min.oscillation.frequency=2"}, "contradicts solve.frequency"},
      {{"solve.frequency=-1"}, "solve.frequency"},
      {{"solve.method=strang"}, "solved by sweeps"},
      {{"output.distributions=[0.5]"}, "does not go with"},
      {as_piston + Keys{"solve.frequency=0"}, "shut in"},
      {{"solve={end_time: 1}", "boundaries.x_min.oscillation={temperature: 1, frequency: 1}"},
       "only in a linear response"}};
  for (const auto& [keys, message] : faults)
    EXPECT_THAT(refusal_of(shaken_gap, keys), testing::HasSubstr(message));
}

TEST(Refusals, NameWhatADuctCannotHave) {
  const std::string text = read_whole_file(gate_cases / "warm-pipe.yaml");
  const std::vector<std::pair<Keys, const char*>> faults{
      {{"duct.section={}"}, "give {radius"},
      {{"duct.section={width: 1}"}, "duct.section.height"},
      {{"duct.inlet=vacuum"}, "must hold gas"},
      {{"duct.wall={accommodation: 0}"}, "a mirror"},
      {{"domain.y=[0, 1]"}, "contradicts duct.section"},
      {{"solve.end_time=1"}, "is steady"},
      {{"initial={pressure: 1}"}, "has its own"},
      {{"duct.section={gap: 1}", "collision.operator=none"}, "endless slot"}};
  for (const auto& [keys, message] : faults)
    EXPECT_THAT(refusal_of(text, keys), testing::HasSubstr(message));
}

TEST(Doubts, ALargeSwingWarns) {
  EXPECT_THAT(solved(shaken_gap, {"boundaries.x_min.oscillation.amplitude=[0.01, 0, 0]",
                                  "solve.frequency=1e-3"})
                  .summary.warnings,
              warns_of("no small oscillation"));
}

}  // namespace
}  // namespace rarefy::flows
