#pragma once

#include "base/core/archive.hpp"
#include "setup/plan/plan.hpp"

namespace rarefy {

/// One time step. Its `age`, ln(1 + t / onset), is the variable to extrapolate in: a flow that
/// starts suddenly changes as a power of t, and later on the two are in proportion.
struct Step {
  double from = 0, length = 0, to = 0;
  double onset = 1;

  [[nodiscard]] double time_at(double share) const {
    return share == 1 ? to : from + share * length;
  }
  [[nodiscard]] double age_at(double share) const;
};

/// The time of an implicit run, and the lengths of its steps. Only the last step depends on the end
/// time, which a resumed run may move.
class Clock {
 public:
  /// `onset` is the time in which the gas first responds. The plan must outlive the clock.
  Clock(const Plan& plan, double onset);

  [[nodiscard]] bool fixed() const { return plan_.solve.time_step > 0; }
  [[nodiscard]] double time() const;
  [[nodiscard]] bool at_end() const;
  [[nodiscard]] bool at_output_time() const;
  /// The share of the work that is done, roughly.
  [[nodiscard]] double fraction() const;
  /// The length of the last step that was accepted.
  [[nodiscard]] double last_length() const { return last_length_; }

  /// The step to try: one of equal steps to the next output time.
  [[nodiscard]] Step next() const;
  /// `error` is the step's, over what was allowed.
  void accept(const Step& step, double error);
  /// False if there is no shorter step to try. The error is infinite if the step broke down.
  [[nodiscard]] bool reject(const Step& step, double error);

  void save(ArchiveWriter& archive) const;
  void load(ArchiveReader& archive);

 private:
  const Plan& plan_;
  double onset_, first_length_;
  double time_ = 0, wanted_, last_length_ = 0;
  bool rejected_ = false;  ///< since the last step
};

}  // namespace rarefy
