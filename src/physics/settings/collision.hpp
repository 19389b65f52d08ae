#pragma once

namespace rarefy {

enum class Operator { boltzmann, bgk, shakhov, es_bgk, none };

/// Whether an operator is more than the steady solver's moment model.
constexpr bool leaves_remainder(Operator model) {
  return model == Operator::boltzmann || model == Operator::es_bgk;
}

/// The highest degree of the polynomials that carry the linearised operator's gain.
inline constexpr int most_linear_degree = 12;

/// Of the transforms. The state and its conservation are always in double precision.
enum class Precision { float32, float64 };

/// Where nodes lie more thermal speeds apart than this, a frugal box gives way to a model, whose
/// viscosity and conductivity are the better there.
inline constexpr double frugal_spacing = 1;

/// The boxes in which Q is evaluated.
struct BoxPlan {
  bool local = false;  ///< each point has its own; otherwise the velocity grid is the one box
  /// A local box's half-width and the spacing of its modes, in the point's thermal speeds.
  double reach = 0, spacing = 0;
  /// The modes follow a sharp feature only as far as the tolerance calls for. That is for flows
  /// beyond one dimension, where every corner and jet draws some.
  bool frugal = false;
};

/// How the collision step is taken.
enum class Splitting {
  exponential,  ///< true to df/dt = Q itself; between steps of transport it adds viscosity
  trapezoidal   ///< true to the gas's viscosity and conductivity at any step
};

/// How collisions are evaluated. All but `model` are for the Boltzmann operator.
struct CollisionPlan {
  Operator model = Operator::boltzmann;
  int directions = 0;    ///< a fixed M, or 0 to adapt it
  double tolerance = 0;  ///< for adapting M, as a share of the flow's signal
  int terms = 1;         ///< of a kernel that is not separable
  Precision precision = Precision::float32;
  bool fftw = false;  ///< FFTW even where there is a vectorised transform
  BoxPlan boxes;
  /// For any operator in a steady flow beyond one dimension: it is evaluated only at those samples
  /// of each cell that the tolerance calls for.
  bool sampled = false;
};

}  // namespace rarefy
