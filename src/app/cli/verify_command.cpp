#include <fmt/format.h>
#include <fmt/ranges.h>

#include "app/cli/command.hpp"
#include "app/cli/console.hpp"
#include "base/core/errors.hpp"
#include "setup/case/text.hpp"
#include "validation/verify/verify.hpp"

namespace rarefy::cli {
namespace {

class VerifyCommand final : public Command {
 public:
  Usage usage() override {
    return {
        "verify",
        "Rerun published results, and print ours beside them",
        {{"[NAME]", &name_, "",
          fmt::format("One of {} (default: all)", fmt::join(check_names(), ", "))},
         {"--accuracy", &accuracy_, "LEVEL", "standard (the default) or fine"},
         {"--json", &json_, "", "Print JSON in place of the tables"},
         threads_option()},
        {"rarefy verify", "rarefy verify table1 --json", "rarefy verify couette --accuracy fine"}};
  }

  Status execute() override {
    if (accuracy_ != "standard" && accuracy_ != "fine") {
      throw InputError(
          fmt::format("--accuracy: there are no limits for {}; choose standard or fine",
                      input::in_quotes(accuracy_)));
    }
    const Accuracy accuracy = accuracy_ == "fine" ? Accuracy::fine : Accuracy::standard;
    std::vector<Check> checks;
    std::vector<std::string> missed;
    for (const std::string& name : name_.empty() ? check_names() : std::vector{name_}) {
      if (on_terminal()) show_status("Running " + name);
      const Check& check = checks.emplace_back(run_check(name, accuracy));
      if (!check.passed()) missed.push_back(check.name);
      if (!json_) print(check_text(check) + (name_.empty() ? "\n" : ""));
    }
    if (json_) {
      print(name_.empty() ? checks_json(checks) : check_json(checks.front()));
    } else if (name_.empty()) {
      print(fmt::format("{} of {} checks passed.\n", checks.size() - missed.size(), checks.size()));
    }
    if (missed.empty()) return Status::success;
    print_error(fmt::format("outside the limits: {}", fmt::join(missed, ", ")));
    return Status::failure;
  }

 private:
  std::string name_;
  std::string accuracy_ = "standard";
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_verify_command() { return std::make_unique<VerifyCommand>(); }

}  // namespace rarefy::cli
