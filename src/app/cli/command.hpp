#pragma once

#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

// To add a command: derive from Command in a file of its own, declare its maker below, and list it
// in all_commands().

namespace rarefy::cli {

/// Exit statuses. An InputError gives bad_input, and any other exception gives failure.
enum class Status { success = 0, failure = 1, bad_input = 2 };

struct Argument {
  /// "-o,--output" for an option; "CASE" for a positional argument, "[NAME]" for an optional one.
  std::string names;
  /// A bool is a flag, and a vector is an option that may be repeated.
  std::variant<bool*, std::string*, std::optional<int>*, std::optional<double>*,
               std::vector<std::string>*>
      target;
  std::string value;  ///< what the help calls an option's value
  std::string help;
};

struct Usage {
  std::string name;
  std::string summary;
  std::vector<Argument> arguments;  ///< their targets are members of the command
  std::vector<std::string> examples;
};

class Command {
 public:
  virtual ~Command() = default;
  virtual Usage usage() = 0;
  /// Called after the arguments are stored, and with a Runtime.
  virtual Status execute() = 0;
  /// Under MPI, whether every rank calls execute(), or rank 0 alone.
  [[nodiscard]] virtual bool uses_all_ranks() const { return false; }

  /// What the Runtime is started with.
  [[nodiscard]] virtual std::optional<int> threads() const { return threads_; }

 protected:
  Argument threads_option() {
    return {"--threads", &threads_, "N", "Threads in each rank (default: the cores it may use)"};
  }

 private:
  std::optional<int> threads_;
};

std::unique_ptr<Command> make_new_command();
std::unique_ptr<Command> make_check_command();
std::unique_ptr<Command> make_run_command();
std::unique_ptr<Command> make_compare_command();
std::unique_ptr<Command> make_sweep_command();
std::unique_ptr<Command> make_converge_command();
std::unique_ptr<Command> make_verify_command();
std::unique_ptr<Command> make_bench_command();
std::unique_ptr<Command> make_export_command();

/// In the order of the help.
std::vector<std::unique_ptr<Command>> all_commands();

}  // namespace rarefy::cli
