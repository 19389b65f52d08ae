#pragma once

#include <Eigen/Core>
#include <functional>

namespace rarefy {

/// A complex vector as two columns, its real and its imaginary part. A real operator then acts on
/// each column by itself.
using ComplexParts = Eigen::MatrixX2d;

struct GmresOutcome {
  ComplexParts x;
  int steps = 0;
  double residual = 0;  ///< its norm
};

/// Saad and Schultz's method (1986), from x = 0 and without restarts. It goes on until
/// done(steps, the residual's norm, that of x) holds.
GmresOutcome gmres(const ComplexParts& source,
                   const std::function<ComplexParts(const ComplexParts&)>& product,
                   const std::function<bool(int, double, double)>& done);

}  // namespace rarefy
