#include <fmt/format.h>

#include <algorithm>

#include "app/cli/console.hpp"
#include "app/cli/study_arguments.hpp"
#include "app/study/parameter_tables.hpp"

namespace rarefy::cli {
namespace {

class SweepCommand final : public Command {
 public:
  Usage usage() override {
    return {"sweep",
            "Solve a case for each value of one or more keys",
            study_.arguments(
                "sweep",
                {{"--vary", &varied_, "KEY=VALUES",
                  "A list a,b,c, or a range FROM:TO:COUNT[:log]; may be repeated"},
                 {"--together", &together_, "", "Move the keys in step, not through every pairing"},
                 threads_option()}),
            {"rarefy sweep couette --vary initial.0.knudsen=0.1,1,10",
             "rarefy sweep couette --vary initial.0.knudsen=0.01:100:9:log --vary gas=argon,helium",
             "rarefy sweep couette --vary 'boundaries.x_max.velocity=[0,10,0],[0,1 km/s,0]'"}};
  }

  [[nodiscard]] bool uses_all_ranks() const override { return true; }

  Status execute() override {
    std::vector<Variation> variations(varied_.size());
    std::ranges::transform(varied_, variations.begin(), parse_variation);
    const auto read = [this](const std::vector<std::string>& assignments) {
      CaseArguments varied = study_.problem;
      varied.overrides.insert(varied.overrides.end(), assignments.begin(), assignments.end());
      return varied.read();
    };
    const StudyOptions options = study_.options("sweep");
    const ParameterStudy sweep = run_parameter_study(read, variations, together_, options);
    print(study_.json
              ? sweep_json(sweep)
              : sweep_text(sweep) + fmt::format("Results are in {}\n", options.folder->string()));
    for (const ParameterRun& run : sweep.runs) {
      // As a note, so that one rank says it.
      if (!run.converged) print_note(fmt::format("error: {}: {}", sweep.label(run), run.failure));
    }
    return sweep.converged() ? Status::success : Status::failure;
  }

 private:
  StudyArguments study_;
  std::vector<std::string> varied_;
  bool together_ = false;
};

}  // namespace

std::unique_ptr<Command> make_sweep_command() { return std::make_unique<SweepCommand>(); }

}  // namespace rarefy::cli
