#pragma once

#include <vector>

namespace rarefy {

struct Quadrature {
  std::vector<double> nodes;  ///< ascending
  std::vector<double> weights;
};

/// Gauss's rule for the integral of t^power g(t) over [0, 1]; power > -1.
Quadrature gauss_rule(int count, double power = 0);

}  // namespace rarefy
