#include <fmt/format.h>
#include <fmt/ranges.h>

#include "app/cli/case_arguments.hpp"
#include "app/cli/command.hpp"
#include "app/cli/console.hpp"
#include "app/control/peak_memory.hpp"
#include "app/run/preflight.hpp"
#include "app/run/read_start.hpp"
#include "physics/pairs/chapman_enskog.hpp"
#include "setup/case/start.hpp"
#include "setup/planner/cost.hpp"
#include "setup/planner/describe.hpp"
#include "setup/planner/planner.hpp"

namespace rarefy::cli {
namespace {

class CheckCommand final : public Command {
 public:
  Usage usage() override {
    return {"check",
            "Validate a case, and show its regime, grids, memory and time",
            {case_.path_argument(), case_.set_option(), threads_option()},
            {"rarefy check couette", "rarefy check couette --set accuracy=fine"}};
  }

  /// So that under mpirun it counts the memory of every node.
  [[nodiscard]] bool uses_all_ranks() const override { return true; }

  Status execute() override {
    const Case problem = with_start(case_.read());
    const Plan plan = make_plan(problem);
    const Communicator world = Communicator::world();
    const MemoryUse memory = memory_use(plan, world);

    const State& state = problem.initial.at(0).streams.at(0);
    print(fmt::format(
        "{}\n\n{}\nMemory: about {}{}, of {} available\nTime: roughly {} on one core\n",
        fmt::join(
            describe_mixture(plan.gas, state.number_density, state.temperature, state.composition),
            "\n"),
        fmt::join(describe_plan(problem, plan), "\n"),
        bytes_text(peak_memory(problem, plan, world, memory.available)),
        memory.ranks > 1 ? fmt::format(" on each of {} ranks", memory.ranks) : "",
        bytes_text(memory.available),
        duration_text(expected_work(problem, Survey(problem), plan) * transform_seconds())));
    if (problem.start) {
      for (const std::string& note : problem.start->notes) print_note("note: " + note);
    }
    for (const std::string& warning : plan.warnings) print_warning(warning);
    require_runnable(problem, plan, world);
    print(fmt::format("{} is valid.\n", case_.file().string()));
    return Status::success;
  }

 private:
  CaseArguments case_;
};

}  // namespace

std::unique_ptr<Command> make_check_command() { return std::make_unique<CheckCommand>(); }

}  // namespace rarefy::cli
