#pragma once

#include <vector>

namespace rarefy {

struct Quadrature {
  std::vector<double> nodes;  ///< ascending
  std::vector<double> weights;
};

/// Gauss's rule for the integral of t^power g(t) over [0, 1]; power > -1.
Quadrature gauss_rule(int count, double power = 0);

/// Gauss's rule for the integral of g(t) exp(-t^2 / 2) over all t.
Quadrature hermite_rule(int count);

/// For the integral of g(v) exp(-v^2 / 2) from 0 to `end`: Gauss's rule in v, or if `crowded` in
/// its square root. The weights are for g(v) exp(-v^2 / 2) as a whole.
Quadrature half_hermite_rule(int count, double end, bool crowded);

}  // namespace rarefy
