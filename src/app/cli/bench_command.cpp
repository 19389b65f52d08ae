#include <fmt/format.h>

#include "app/cli/command.hpp"
#include "app/cli/console.hpp"
#include "base/core/errors.hpp"
#include "io/output/json.hpp"
#include "validation/bench/bench.hpp"

namespace rarefy::cli {
namespace {

class BenchCommand final : public Command {
 public:
  Usage usage() override {
    return {"bench",
            "Time the kernels on one core, each beside the bare work that it needs",
            {{"--repeats", &repeats_, "N", "Keep the best of this many timings (default: 20)"},
             {"--json", &json_, "", "Print JSON"}},
            {"rarefy bench", "rarefy bench --json"}};
  }

  [[nodiscard]] std::optional<int> threads() const override { return 1; }

  Status execute() override {
    if (repeats_.value_or(1) < 1) throw InputError("--repeats: must be at least 1");
    Json kernels = Json::array();
    std::string table =
        fmt::format("{:20}{:>10}{:>13}{:>8}\n", "kernel", "ms", "baseline ms", "ratio");
    std::string notes;
    for (const KernelTiming& timing : run_benchmarks(repeats_.value_or(20))) {
      Json entry = Json::object({{"name", timing.name},
                                 {"seconds", timing.seconds},
                                 {"baseline_seconds", timing.baseline_seconds},
                                 {"work", timing.work},
                                 {"baseline", timing.baseline}});
      kernels.push(timing.error ? entry.set("error", *timing.error) : entry);
      table += fmt::format("{:20}{:10.3f}{:13.3f}{:8.2f}\n", timing.name, 1e3 * timing.seconds,
                           1e3 * timing.baseline_seconds, timing.seconds / timing.baseline_seconds);
      notes += fmt::format("{}: {}{}; beside {}\n", timing.name, timing.work,
                           timing.error ? fmt::format(" (L1 error {:.1e})", *timing.error) : "",
                           timing.baseline);
    }
    print(json_ ? Json::object({{"kernels", kernels}}).text() : table + "\n" + notes);
    return Status::success;
  }

 private:
  std::optional<int> repeats_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_bench_command() { return std::make_unique<BenchCommand>(); }

}  // namespace rarefy::cli
