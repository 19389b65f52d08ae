#include <fmt/format.h>

#include "app/cli/console.hpp"
#include "app/cli/study_arguments.hpp"
#include "app/study/converge.hpp"

namespace rarefy::cli {
namespace {

class ConvergeCommand final : public Command {
 public:
  Usage usage() override {
    return {"converge",
            "Put error bars on a case's results, by refining it",
            study_.arguments("converge", {threads_option()}),
            {"rarefy converge couette", "rarefy converge couette --set accuracy=draft --json"}};
  }

  [[nodiscard]] bool uses_all_ranks() const override { return true; }

  Status execute() override {
    const Case problem = study_.problem.read();
    const StudyOptions options = study_.options("converge");
    const Convergence convergence = run_convergence(problem, options);
    print(study_.json ? convergence_json(convergence)
                      : convergence_text(convergence) +
                            fmt::format("\nResults are in {}\n", options.folder->string()));
    // As notes, so that one rank says them.
    if (!convergence.failure.empty()) print_note("error: " + convergence.failure);
    for (const ErrorSource& source : convergence.sources) {
      if (source.failure.empty()) continue;
      print_note(fmt::format("error: the bars leave out {}: {}", source.name, source.failure));
    }
    return convergence.complete() ? Status::success : Status::failure;
  }

 private:
  StudyArguments study_;
};

}  // namespace

std::unique_ptr<Command> make_converge_command() { return std::make_unique<ConvergeCommand>(); }

}  // namespace rarefy::cli
