#pragma once

#include <optional>
#include <span>
#include <vector>

#include "base/core/archive.hpp"
#include "base/core/pulse.hpp"
#include "io/result/fields.hpp"
#include "io/result/summary.hpp"
#include "solvers/common/phase_points.hpp"

namespace rarefy {

struct SolverProgress {
  std::int64_t steps = 0;
  double time = 0;
  double fraction = 0;                   ///< of the work, estimated
  std::optional<double> error_estimate;  ///< steady runs
  std::int64_t sweeps = 0;
  bool checking = false;  ///< the run itself has yet to start
};

/// Any solver, one step at a time. Every rank makes every call and gets the whole answer.
class Solver {
 public:
  virtual ~Solver() = default;

  /// A long step calls this as it goes. If that throws Interrupted, advance() does too, and the
  /// solver is left fit for results and a checkpoint.
  virtual void set_pulse(const Pulse& /*pulse*/) {}
  /// One time step, or one steady iteration. A solver that fails (a NaN, a negative density, no
  /// convergence) does not throw: it finishes, and Summary::failure says why.
  virtual void advance() = 0;
  [[nodiscard]] virtual bool finished() const = 0;
  /// True at time 0 and after each step that lands on a multiple of `output.every`.
  [[nodiscard]] virtual bool at_output_time() const = 0;
  /// True after a failure that spoilt f: fields() has the last good state, and save() is barred.
  [[nodiscard]] virtual bool broken() const = 0;
  [[nodiscard]] virtual SolverProgress progress() const = 0;

  [[nodiscard]] virtual Fields fields() = 0;
  /// All but `wall_seconds`. The warnings include the case's own.
  [[nodiscard]] virtual Summary summary() = 0;
  [[nodiscard]] virtual const History& history() const = 0;
  /// The state at each point of `output.probes`, at every step so far.
  [[nodiscard]] virtual History probes() const { return {}; }
  /// f at each point of `output.distributions`.
  [[nodiscard]] virtual std::vector<DistributionSample> distributions() = 0;
  /// All of f, and where it is kept. A solver that cannot give or take it throws InputError.
  [[nodiscard]] virtual PhasePoints phase_points() const;
  [[nodiscard]] virtual std::vector<double> get_f() const;
  virtual void set_f(std::span<const double> f);
  /// Whether set_f has changed f, since the very start.
  [[nodiscard]] virtual bool altered() const { return false; }

  /// Replaces the initial state by another result's moments, on any mesh, before the first step.
  /// A closed steady case still keeps the mass of its own initial state.
  virtual void start_from(const Fields& fields) = 0;
  /// The whole state, history included. It loads with any number of threads or ranks, into a
  /// solver made from the same plan; only `end_time`, `max_iterations` and `output`'s
  /// `every`, `probes` and `distributions` may differ.
  virtual void save(ArchiveWriter& archive) = 0;
  virtual void load(ArchiveReader& archive) = 0;
};

}  // namespace rarefy
