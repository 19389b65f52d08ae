#pragma once

#include <Eigen/Core>

#include "physics/collision/rates.hpp"
#include "physics/velocity/basis.hpp"
#include "solvers/steady/sweeper.hpp"

namespace rarefy {

/// Room for the moments in whole 64-byte lines, so that Eigen aligns them to its widest vector.
/// Otherwise its products round according to the address at which their result happens to lie.
inline constexpr int moment_room = (moment_count + 7) / 8 * 8;

/// Over the active moments.
using MomentMatrix =
    Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, moment_room, moment_count>;
using MomentColumn = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, moment_room, 1>;
static_assert(alignof(MomentMatrix) >= EIGEN_MAX_STATIC_ALIGN_BYTES &&
              alignof(MomentColumn) >= EIGEN_MAX_STATIC_ALIGN_BYTES);

/// A collision model whose gain term depends on 14 moments alone, so that iterating with it needs
/// no transform and has a small state:
///   Q = -nu(v) g + P (nu - lambda) P g,   g = f - M,
/// where P projects on M x the basis, and the rates lambda are 0 for the invariants and the case's
/// own for stress and heat flux. For the BGK and Shakhov operators it is exact.
class MomentModel {
 public:
  /// The model about one point's moments.
  struct Local {
    std::array<AxisMoments, 3> factors{};  ///< of M
    Frequency frequency;
    MomentMatrix dual;        ///< from moments to the coefficients of M x the basis
    MomentMatrix relaxation;  ///< from a change of the moments to that of -Q's
    MomentMatrix scattering;  ///< and to that of (Q + nu f)'s
    MomentVector base{};      ///< Q + nu f = M x the polynomial with base + excess
    MomentVector excess{};
  };

  /// `hottest` is the thermal speed of gas that may mix with much colder gas; 0 if there is none.
  /// Thin gas is given BGK collisions besides, to bring its rate up to `least_rate`.
  MomentModel(const MomentBasis& basis, const RelaxationRates& collisions,
              const Vector& acceleration, double hottest = 0, double least_rate = 0);

  /// The rate of those.
  [[nodiscard]] double added_rate(const Macro& state) const;

  [[nodiscard]] const MomentBasis& basis() const { return basis_; }

  /// False, with no collisions, if the grid holds no Maxwellian with these moments. The base also
  /// holds the body force's action on M.
  bool describe(const MomentVector& m, Equilibrium& equilibrium, Local& local) const;

  /// The integrals of the weight with these axis moments, times two basis functions.
  [[nodiscard]] MomentMatrix gram(const std::array<AxisMoments, 3>& factors) const;

  /// From a change of the moments to that of the force's action on them.
  [[nodiscard]] MomentMatrix push(const Local& local) const;

  [[nodiscard]] MomentColumn pack(const MomentVector& m) const;
  [[nodiscard]] MomentVector unpack(const MomentColumn& column) const;

 private:
  const MomentBasis& basis_;
  const RelaxationRates& collisions_;
  Vector acceleration_;
  double hottest_, least_rate_;
  double gamma_ = 0;               ///< the true nu goes as |c|^gamma
  double least_ = 1, growth_ = 0;  ///< nu / (p / viscosity) = least + growth |c|^2 / theta
  MomentColumn couplings_;         ///< what a growing nu adds to `rates_`
  MomentColumn rates_;             ///< lambda / (p / viscosity)
};

}  // namespace rarefy
