#pragma once

#include <memory>

#include "base/core/pulse.hpp"
#include "setup/plan/correction_levels.hpp"
#include "solvers/correction/moment_equations.hpp"

namespace rarefy {

/// Solves MomentEquations. Every call is collective, and its vectors and moments hold this rank's
/// cells.
class MomentSolver {
 public:
  virtual ~MomentSolver() = default;

  virtual void linearise(Moments moments, double inertia, const Pulse& pulse) = 0;
  /// To be called when the subdomains have changed.
  virtual void lay_out() {}
  /// Replaces a source by the answer, less any detail finer than a free path.
  virtual void solve(Eigen::VectorXd& values) = 0;
  /// What the gas becomes as closed chambers gain molecules of a species, to any scale. `moments`
  /// are those of the linearisation.
  [[nodiscard]] virtual Eigen::VectorXd filling(int species, Moments moments) = 0;
};

// The arguments must outlive a solver.

/// By a block LU that every rank repeats.
struct DirectSettings {
  double leak = 1e-7;  ///< as in MomentEquations::Base; this one changes nothing else
  bool filtered = true;
};
std::unique_ptr<MomentSolver> make_direct_solver(const MomentEquations& equations,
                                                 const Subdomains& subdomains,
                                                 const DirectSettings& settings = {});

/// Within a Krylov method; or a fixed number, which is one linear map, as a caller's own needs.
enum class Cycles { to_an_aim, fixed };
/// By multigrid cycles. The ranks share all levels but the last.
std::unique_ptr<MomentSolver> make_multigrid_solver(const MomentEquations& equations,
                                                    const Subdomains& subdomains,
                                                    const std::vector<CorrectionLevel>& levels,
                                                    Cycles kind = Cycles::to_an_aim);

}  // namespace rarefy
