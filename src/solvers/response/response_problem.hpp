#pragma once

#include <optional>
#include <vector>

#include "solvers/response/amplitude.hpp"
#include "solvers/response/response_correction.hpp"
#include "solvers/response/response_sweeper.hpp"
#include "solvers/response/turned_sweeper.hpp"

namespace rarefy {

/// The linearised equation of a plan,
///   i omega g + v . grad g = L g + source,
/// by sweeps and their correction within GMRES. Its state is the modes of g at each point, and the
/// walls' states. Every rank holds all of it, and every call that sweeps is collective.
class ResponseProblem {
 public:
  /// The plan must outlive it.
  ResponseProblem(const Plan& plan, const Communicator& ranks);

  [[nodiscard]] const Discretisation& space() const { return space_; }
  [[nodiscard]] const Disturbances& gas() const { return gas_; }
  [[nodiscard]] const ResponseWalls& walls() const { return walls_; }
  [[nodiscard]] LinearResults results() const { return {plan_, space_, gas_, boundaries_}; }

  /// Starts afresh with a source that is the same everywhere: its real and its imaginary column.
  void set_source(const Eigen::MatrixXd& source);
  /// One cycle of GMRES, and a sweep that checks it. If the pulse throws, the state is as it was.
  void iterate(const Pulse& pulse);
  [[nodiscard]] bool converged() const { return converged_; }
  /// Why it cannot go on, if it cannot.
  [[nodiscard]] std::string failure() const;
  [[nodiscard]] bool finished() const { return converged_ || !failure().empty(); }
  /// What remains, relative to the loads.
  [[nodiscard]] double error() const { return errors_.empty() ? 1 : errors_.back(); }
  [[nodiscard]] const std::vector<double>& errors() const { return errors_; }
  [[nodiscard]] std::int64_t sweeps() const { return sweeps_; }
  /// The real part of the answer, or its imaginary one.
  [[nodiscard]] const Amplitude& amplitude(int part) const { return amplitudes_[part]; }

  void save(ArchiveWriter& archive) const;
  void load(ArchiveReader& archive);

 private:
  /// What a sweep changes in a state. If `driven` it has the walls' motion and the source, and sets
  /// the amplitudes.
  ComplexParts swept_change(const ComplexParts& state, bool driven);
  /// The same with its correction: roughly, the state's error.
  ComplexParts corrected_change(const ComplexParts& state, bool driven, const Pulse& pulse);
  void take_amplitudes(const Eigen::MatrixXd& swept);
  /// Gives each closed chamber the molecules that its volume leaves it.
  void set_contents(int part, Eigen::MatrixXd& moments);

  const Plan& plan_;
  const PhaseSpace phase_;
  const Discretisation space_;
  const Boundaries boundaries_;
  const Chambers chambers_;
  const Disturbances gas_;
  const LinearOperator collisions_;
  ResponseWalls walls_;
  std::optional<ResponseSweeper> sweeper_;
  std::optional<TurnedSweeper> turned_;  ///< in its place
  std::optional<ResponseCorrection> correction_;
  std::vector<double> expansions_;
  Eigen::MatrixXd shapes_, strengths_, faces_;
  ComplexParts state_;
  std::optional<ComplexParts> residual_;
  std::array<Amplitude, 2> amplitudes_;
  std::vector<double> errors_;  ///< after each iteration
  double amplification_ = 1;    ///< the most that a step has exceeded its residual
  std::int64_t sweeps_ = 0;
  bool converged_ = false;
};

}  // namespace rarefy
