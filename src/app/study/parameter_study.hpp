#pragma once

#include <functional>
#include <string>
#include <vector>

#include "app/study/figures.hpp"
#include "app/study/study.hpp"
#include "app/study/variation.hpp"

namespace rarefy {

struct ParameterRun {
  std::vector<std::string> values{};  ///< of the varied keys
  std::string folder{};
  bool converged = false;
  std::int64_t steps = 0;
  std::string failure = "not run";
  std::vector<std::string> warnings{};
  std::vector<Figure> figures{};  ///< none unless it converged
};

struct ParameterStudy {
  std::vector<std::string> keys;
  std::vector<ParameterRun> runs;  ///< the last key runs fastest

  [[nodiscard]] bool converged() const;
  /// "KEY=VALUE, KEY=VALUE"
  [[nodiscard]] std::string label(const ParameterRun& run) const;
};

/// The case with these "KEY=VALUE" overrides.
using CaseReader = std::function<Case(const std::vector<std::string>&)>;

/// Validates every case, and then solves them all, each steady one from the last solution. A run
/// that fails does not stop the rest. sweep.csv is kept up to date, and report.html comes last.
ParameterStudy run_parameter_study(const CaseReader& read, const std::vector<Variation>& variations,
                                   bool together, const StudyOptions& options = {});

}  // namespace rarefy
