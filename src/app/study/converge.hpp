#pragma once

#include <string>
#include <vector>

#include "app/study/study.hpp"

namespace rarefy {

/// If a refinement at least halves its part of the error, that part is at most twice the change.
inline constexpr double error_per_change = 2;

/// A part of the method, and what refining it showed.
struct ErrorSource {
  std::string name;
  std::string change;
  std::string failure{};  ///< why its error is unknown, if it is
  double error = 0;       ///< its largest relative error, in a profile or a resolved figure
  double share = 0;       ///< of the sum of those errors
};

/// A figure of the case as it stands; for a profile, its scale and its rms changes.
struct Estimate {
  std::string name;
  double value = 0;
  double noise = 0;               ///< below this it is zero but for rounding
  std::vector<double> changes{};  ///< for each source; NaN where that is unknown
  /// Errors in velocity space swing in sign as the grid is refined, so one refinement can change
  /// little by chance. So the bar also holds the run's own estimate of them, which measures the
  /// viscosity and conductivity against theory, and cannot miss in that way.
  double margin = 0;

  /// From the sources that are known.
  [[nodiscard]] double error_bar() const;
  /// The value with every change added: the best guess at the exact one.
  [[nodiscard]] double refined() const;
};

struct Convergence {
  std::string failure;  ///< why the case itself was not solved, if it was not
  std::vector<ErrorSource> sources;
  std::vector<Estimate> figures;
  std::vector<Estimate> profiles;

  /// Whether the bars hold every source of error.
  [[nodiscard]] bool complete() const;
};

/// Solves a case, and again with each part of the method refined in turn. Writes converge.json.
Convergence run_convergence(const Case& problem, const StudyOptions& options = {});

std::string convergence_text(const Convergence& convergence);
std::string convergence_json(const Convergence& convergence);

}  // namespace rarefy
