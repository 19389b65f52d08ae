#include <fmt/format.h>

#include "app/cli/case_arguments.hpp"
#include "app/cli/command.hpp"
#include "app/cli/console.hpp"
#include "base/core/errors.hpp"
#include "validation/sparta/sparta.hpp"

namespace rarefy::cli {
namespace {

class ExportCommand final : public Command {
 public:
  Usage usage() override {
    return {
        "export",
        "Write a case as the input of a DSMC code",
        {{"FORMAT", &format_, "", "sparta"},
         case_.path_argument(),
         {"-o,--output", &output_, "DIR", "The folder for the deck (default: results/NAME-sparta)"},
         case_.set_option()},
        {"rarefy export sparta couette -o deck"}};
  }

  Status execute() override {
    if (format_ != "sparta") {
      throw InputError(fmt::format("\"{}\" is not a format; choose sparta", format_));
    }
    const SpartaExport deck =
        export_sparta(case_.read(), case_.folder_or_default(output_, "-sparta"));
    for (const std::string& warning : deck.warnings) print_warning(warning);
    for (const auto& file : deck.files) print(fmt::format("Wrote {}\n", file.string()));
    for (const std::string& note : deck.notes) print(note + "\n");
    return Status::success;
  }

 private:
  std::string format_;
  CaseArguments case_;
  std::string output_;
};

}  // namespace

std::unique_ptr<Command> make_export_command() { return std::make_unique<ExportCommand>(); }

}  // namespace rarefy::cli
