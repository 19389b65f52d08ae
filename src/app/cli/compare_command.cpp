#include "app/cli/command.hpp"
#include "app/cli/console.hpp"
#include "base/core/errors.hpp"
#include "validation/compare/compare.hpp"

namespace rarefy::cli {
namespace {

class CompareCommand final : public Command {
 public:
  Usage usage() override {
    return {"compare",
            "Compare a result with reference data",
            {{"DIR", &result_, "", "A result's folder"},
             {"REFERENCE", &reference_, "",
              "A table, time series, SPARTA, OpenFOAM, Tecplot or VTK file, or a result"},
             {"--tolerance", &options_.tolerance, "X",
              "The rms difference allowed, over each field's range (default: 0.01)"},
             {"--columns", &options_.columns, "LIST",
              "What the columns hold: id,T,p,-,n,u,v or Tgas=temperature,1=x[mm]"},
             {"--at", &options_.at, "PLACE",
              "Where a time series was taken: a probe or boundary, as probe_0 or x_max"},
             {"--report", &report_folder_, "DIR", "The folder for the comparison's report.html"},
             {"--no-report", &no_report_, "", "Write no report"},
             {"--json", &json_, "", "Print JSON"}},
            {"rarefy compare results/couette couette/reference.csv",
             "rarefy compare results/couette couette/reference.csv --tolerance 0.02 --json",
             "rarefy compare results/tube gauge.csv --at x_max"}};
  }

  Status execute() override {
    if (no_report_ && !report_folder_.empty()) {
      throw InputError("--report and --no-report contradict each other; drop one");
    }
    options_.report_folder = report_folder_;
    options_.report = !no_report_;
    const Comparison comparison = compare(result_, reference_, options_);
    for (const std::string& warning : comparison.warnings) print_warning(warning);
    print(json_ ? comparison_json(comparison) : comparison_text(comparison));
    return comparison.passed ? Status::success : Status::failure;
  }

 private:
  std::string result_;
  std::string reference_;
  std::string report_folder_;
  CompareOptions options_;
  bool no_report_ = false;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_compare_command() { return std::make_unique<CompareCommand>(); }

}  // namespace rarefy::cli
