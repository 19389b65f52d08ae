#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "setup/case/case.hpp"

namespace rarefy {

/// How a row's value is held against its limit.
enum class Measure {
  error,     ///< the value is itself an error
  relative,  ///< value / target - 1
  absolute   ///< value - target
};

struct CheckRow {
  std::vector<std::pair<std::string, double>> parameters{};  ///< such as k, or N and M
  std::string quantity{};                                    ///< where a check has several
  double value = 0;
  std::optional<double> published{};
  std::optional<double> converged_value{};  ///< a better figure than the published one
  double difference = 0;                    ///< from the figure that the row is held to
  double limit = 0;
  std::optional<std::int64_t> iterations{};  ///< with the case's own operator
  std::int64_t cheap_iterations = 0;
  std::string failure{};  ///< why the run behind it did not converge

  /// False for a NaN.
  [[nodiscard]] bool passed() const {
    return failure.empty() && difference <= limit && -difference <= limit;
  }
};

struct Check {
  std::string name{};
  std::string title{};
  std::string source{};
  std::vector<std::string> notes{};
  Measure measure = Measure::relative;
  std::optional<Accuracy> accuracy{};  ///< none where no case is planned
  std::vector<CheckRow> rows{};

  [[nodiscard]] bool passed() const;
};

std::vector<std::string> check_names();

/// Reruns one published result, at standard or fine accuracy. Throws InputError, with the names,
/// if there is no such check.
Check run_check(const std::string& name, Accuracy accuracy);

/// Ours beside the published figures, for a terminal.
std::string check_text(const Check& check);
std::string check_json(const Check& check);
std::string checks_json(const std::vector<Check>& checks);

}  // namespace rarefy
