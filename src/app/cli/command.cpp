#include "app/cli/command.hpp"

namespace rarefy::cli {

std::vector<std::unique_ptr<Command>> all_commands() {
  std::vector<std::unique_ptr<Command>> commands;
  for (const auto make : {
           make_new_command,
           make_check_command,
           make_run_command,
           make_compare_command,
           make_sweep_command,
           make_converge_command,
           make_verify_command,
           make_bench_command,
           make_export_command,
       }) {
    commands.push_back(make());
  }
  return commands;
}

}  // namespace rarefy::cli
