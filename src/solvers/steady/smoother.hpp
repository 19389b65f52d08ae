#pragma once

#include <vector>

#include "solvers/diagnostics/domain.hpp"
#include "solvers/steady/block_lu.hpp"

namespace rarefy {

/// The filter (1 - div length^2 grad)^-1, which takes out detail finer than a length and keeps
/// every total.
class Smoother {
 public:
  Smoother(const Domain& domain, const std::vector<std::vector<int>>& neighbours);

  /// One length for each cell.
  void set_lengths(const std::vector<double>& lengths);
  void apply(std::vector<MomentVector>& values) const;

 private:
  void add_line(int cell, int axis, int line, const std::vector<double>& lengths);

  const Domain& domain_;
  BlockLu matrix_;
};

}  // namespace rarefy
