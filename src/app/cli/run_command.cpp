#include <fmt/format.h>

#include "app/cli/case_arguments.hpp"
#include "app/cli/command.hpp"
#include "app/cli/console.hpp"
#include "app/cli/figures_text.hpp"
#include "app/cli/run_watched.hpp"
#include "base/parallel/runtime.hpp"

namespace rarefy::cli {
namespace {

std::string headline(const RunResult& result) {
  const Summary& summary = result.summary;
  const bool steady = result.planned.solve.steady;
  const char* verdict = summary.converged ? (steady ? "Converged" : "Finished") : "Stopped";
  std::string text = verdict;
  if (!steady) text += fmt::format(" at t = {:.6g}", summary.time);
  if (!steady && !result.planned.reduced_units) text += " s";
  const bool sweeps = result.planned.solve.method == Method::sweep;
  text += fmt::format(" after {} in {}", count_text(summary.steps, sweeps ? "iteration" : "step"),
                      duration_text(summary.wall_seconds));
  if (summary.error_estimate) {
    text += fmt::format(", with an estimated error of {:.1e}", *summary.error_estimate);
  }
  if (summary.discretisation_error) {
    text += fmt::format("; the discretisation error is about {:g}%",
                        100 * *summary.discretisation_error);
  }
  if (summary.shock_thickness) {
    text += fmt::format(".\nThe shock's thickness is {:.5g}{}", *summary.shock_thickness,
                        result.planned.reduced_units ? "" : " m");
  }
  return text + ".\n";
}

class RunCommand final : public Command {
 public:
  Usage usage() override {
    return {"run",
            "Solve a case",
            {case_.path_argument(),
             {"-o,--output", &output_, "DIR", "The folder for the results (default: results/NAME)"},
             case_.set_option(),
             threads_option(),
             {"--resume", &options_.resume, "", "Continue from DIR's checkpoint, if it has one"},
             {"--overwrite", &options_.overwrite, "", "Replace the results of another case in DIR"},
             {"-q,--quiet", &quiet_, "", "Print no progress; results and warnings remain"}},
            {"rarefy run couette", "rarefy run couette -o draft --set accuracy=draft",
             "rarefy run couette --resume"}};
  }

  [[nodiscard]] bool uses_all_ranks() const override { return true; }

  Status execute() override {
    const Case problem = case_.read();
    const auto folder = case_.folder_or_default(output_);
    options_.folder = folder;
    options_.case_file = case_.file();
    if (!quiet_) announce();

    const RunResult result = run_watched(problem, options_, quiet_);
    for (const std::string& note : result.summary.notes) print_note("note: " + note);
    const bool blank = problem.linear() && !result.summary.converged;
    print(headline(result) +
          (blank ? "" : figures_text(result.summary, problem.dimensions(), problem.reduced_units)) +
          fmt::format("Results are in {}\n", folder.string()));
    if (result.summary.converged) return Status::success;
    print_note("error: " + result.summary.failure);  // as a note, so that one rank says it
    return Status::failure;
  }

 private:
  void announce() const {
    const int ranks = Communicator::world().size();
    print_note(fmt::format("Solving {} on {}{}", case_.file().string(),
                           ranks > 1 ? fmt::format("{} ranks of ", ranks) : "",
                           count_text(thread_count(), "thread")));
  }

  CaseArguments case_;
  std::string output_;
  RunOptions options_;
  bool quiet_ = false;
};

}  // namespace

std::unique_ptr<Command> make_run_command() { return std::make_unique<RunCommand>(); }

}  // namespace rarefy::cli
