#pragma once

#include <complex>
#include <memory>
#include <optional>

#include "physics/linearised/linear_operator.hpp"
#include "solvers/correction/factored_equations.hpp"
#include "solvers/response/response_walls.hpp"

namespace rarefy {

/// The steady solver's macroscopic correction, with i omega added to nu. Every rank repeats it.
///
/// Its multigrid is real, and takes omega in place of i omega. That is as good but for sound, and
/// then only the iteration is slower.
class ResponseCorrection {
 public:
  /// The arguments must outlive it.
  ResponseCorrection(const Plan& plan, const Discretisation& space, const Disturbances& gas,
                     const LinearOperator& collisions, const Boundaries& boundaries,
                     const Chambers& chambers, const Pulse& pulse);

  /// Adds to the change that a sweep has made to a state the rest of that state's error, roughly.
  /// `faces` is room to work in.
  void complete(ResponseWalls& walls, Eigen::MatrixXd& faces, ComplexParts& change);

 private:
  void add_inflows(const ResponseWalls& walls, const Eigen::MatrixXd& faces,
                   Eigen::MatrixXd& values) const;
  void solve(Eigen::MatrixXd& values);

  const Discretisation& space_;
  const Disturbances& gas_;
  std::optional<RelaxationRates> rates_;
  std::unique_ptr<MomentModel> model_;
  MomentEquations equations_;
  Subdomains subdomains_;
  std::optional<FactoredEquations<std::complex<double>>> direct_;
  std::unique_ptr<MomentSolver> multigrid_;
  /// From g to the equations' unknowns, and from those to the polynomial g that has them.
  Eigen::MatrixXd to_unknowns_, to_nodes_;
  /// From modes to the unknowns of their gain, and from unknowns to modes.
  Eigen::MatrixXd to_source_, to_modes_;
};

}  // namespace rarefy
