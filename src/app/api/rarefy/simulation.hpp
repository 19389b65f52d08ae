#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "rarefy/errors.hpp"
#include "rarefy/solution.hpp"

namespace rarefy {
inline namespace api {

struct RunProgress {
  std::int64_t steps = 0;
  double time = 0;
  double fraction = 0;                   ///< of the work, estimated
  std::optional<double> error_estimate;  ///< steady runs
};

struct RunSettings {
  /// Where the files go, as with `rarefy run -o`. With none, nothing is written.
  std::filesystem::path folder{};
  bool resume = false;     ///< as `--resume`
  bool overwrite = false;  ///< as `--overwrite`
  /// Called before the first step and after each one; under MPI, on rank 0 only.
  std::function<void(const RunProgress&)> progress{};
  /// Asked after each call of `progress`; true stops the run, with a checkpoint in `folder`.
  std::function<bool()> should_stop{};
  /// Under MPI: true if every rank calls run() to share one case, false to solve it alone.
  bool share_among_ranks = true;
};

/// A case, with the keys of a case file. It is a value: copy it and change the copy.
class Simulation {
 public:
  /// An empty case, to be built with set().
  Simulation() = default;
  /// A case file, or a folder that holds case.yaml. The file is read when the case is used.
  static Simulation from_file(const std::filesystem::path& path);
  static Simulation from_yaml(const std::string& text);

  /// As `--set KEY=VALUE`: the value is YAML, such as "5 Pa" or "{type: specular}".
  Simulation& set(const std::string& key, const std::string& value);
  Simulation& set(const std::string& key, double value);

  /// The case with every choice filled in, as YAML. Throws InputError if it is not valid.
  [[nodiscard]] std::string planned_yaml() const;

  /// Throws InputError for a bad case and RunError for a file that cannot be written. A run that
  /// breaks down, does not converge or is stopped returns, with `converged` false.
  Solution run(const RunSettings& settings = {}) const;

 private:
  std::filesystem::path file_;
  std::string text_ = "{}";
  std::vector<std::string> overrides_;
};

}  // namespace api
}  // namespace rarefy
