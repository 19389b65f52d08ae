#include "app/cli/progress.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "app/cli/console.hpp"

namespace rarefy::cli {

std::optional<std::string> ProgressMeter::checking_line(const SolverProgress& progress,
                                                        double seconds) {
  if (!terminal_ && checked_ && seconds - *checked_ < 10) return std::nullopt;
  checked_ = seconds;
  return fmt::format("checking the grids: trial {}, {:.0f}%", progress.steps,
                     100 * progress.fraction);
}

std::optional<std::string> ProgressMeter::line(const SolverProgress& progress, double seconds) {
  const Mark now{seconds, std::clamp(progress.fraction, 0.0, 1.0)};
  if (progress.checking) return checking_line(progress, seconds);
  if (!first_) first_ = shown_ = now;
  const double silence = now.seconds - shown_.seconds;
  const bool new_tenth = std::floor(10 * now.fraction) > std::floor(10 * shown_.fraction);
  const double pause = terminal_ ? 0.1 : new_tenth ? 0.5 : steady_ ? 10 : 60;
  if (silence < pause) return std::nullopt;
  shown_ = now;

  std::string text = fmt::format("{:3.0f}%  {} {}", std::floor(100 * now.fraction),
                                 steady_ ? "iteration" : "step", progress.steps);
  if (!steady_) text += fmt::format("  t = {:.4g}", progress.time);
  if (steady_ && progress.sweeps > 0) text += fmt::format("  sweep {}", progress.sweeps);
  if (progress.error_estimate) text += fmt::format("  error {:.1e}", *progress.error_estimate);
  const double elapsed = now.seconds - first_->seconds;
  text += fmt::format("  {} elapsed", duration_text(elapsed));
  if (const double done = now.fraction - first_->fraction; done > 0) {
    text += fmt::format(", {} remaining", duration_text(elapsed * (1 - now.fraction) / done));
  }
  return text;
}

}  // namespace rarefy::cli
