#include <fmt/format.h>

#include "app/cli/case_arguments.hpp"
#include "app/cli/command.hpp"
#include "app/cli/console.hpp"
#include "base/parallel/runtime.hpp"
#include "physics/gas/describe.hpp"
#include "setup/planner/describe.hpp"
#include "setup/planner/memory.hpp"
#include "setup/planner/planner.hpp"

namespace rarefy::cli {
namespace {

class CheckCommand final : public Command {
 public:
  Usage usage() override {
    return {"check",
            "Validate a case, and show its regime, grids and memory",
            {case_.path_argument(), case_.set_option(), threads_option()},
            {"rarefy check couette", "rarefy check couette --set accuracy=fine"}};
  }

  /// So that under mpirun it counts the memory of every node.
  [[nodiscard]] bool uses_all_ranks() const override { return true; }

  Status execute() override {
    const Case problem = case_.read();
    const Plan plan = make_plan(problem);
    const double available = memory_available(Communicator::world());

    const State& state = problem.initial.at(0).streams.at(0);
    print(fmt::format(
        "{}\n\n{}\nMemory: about {}, of {} available\n",
        fmt::join(describe_gas(plan.gas, state.number_density, state.temperature), "\n"),
        fmt::join(describe_plan(problem, plan), "\n"),
        bytes_text(memory_needed(plan, thread_count())), bytes_text(available)));
    for (const std::string& warning : plan.warnings) print_warning(warning);
    require_memory(plan, thread_count(), available);
    print(fmt::format("{} is valid.\n", case_.file().string()));
    return Status::success;
  }

 private:
  CaseArguments case_;
};

}  // namespace

std::unique_ptr<Command> make_check_command() { return std::make_unique<CheckCommand>(); }

}  // namespace rarefy::cli
