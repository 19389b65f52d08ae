#pragma once

namespace rarefy {

enum class Operator { boltzmann, bgk, shakhov, es_bgk, none };

/// Of the transforms. The state and its conservation are always in double precision.
enum class Precision { float32, float64 };

/// How collisions are evaluated. All but `model` are for the Boltzmann operator.
struct CollisionPlan {
  Operator model = Operator::boltzmann;
  int directions = 0;    ///< a fixed M, or 0 to adapt it
  double tolerance = 0;  ///< for adapting M, as a share of the flow's signal
  int terms = 1;         ///< of a kernel that is not separable
  Precision precision = Precision::float32;
  bool fftw = false;  ///< FFTW even where there is a vectorised transform
};

}  // namespace rarefy
