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

}  // namespace rarefy
