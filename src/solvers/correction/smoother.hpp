#pragma once

#include <vector>

#include "base/linear/block_lu.hpp"
#include "setup/plan/scales.hpp"
#include "space/partition/partition.hpp"

namespace rarefy {

/// The length below which the correction's detail is taken out, in gas with this free path.
double filtered_length(const FlowScales& scales, double path);

// The filter makes least the squared change, plus the squared length times these two terms.

/// The integral of the squared slope over a cell, as a quadratic form in its points' values.
Eigen::MatrixXd slope_form(const Discretisation& space, int cell);
/// The weight of the squared jump between two line ends that meet.
double jump_weight(const Discretisation& space, const Discretisation::LineEnd& end,
                   const Discretisation::LineEnd& next);

/// The filter (1 - div length^2 grad)^-1, which takes out detail finer than a length and keeps
/// every total.
class Smoother {
 public:
  Smoother(const Discretisation& space, const std::vector<std::vector<int>>& neighbours);

  /// One length for each cell.
  void set_lengths(const std::vector<double>& lengths);
  /// Filters each row of a matrix that has a column for each point.
  void apply(Eigen::Ref<Eigen::MatrixXd> values) const;

 private:
  void add_jumps(int cell, int axis, int line, const std::vector<double>& lengths);

  const Discretisation& space_;
  BlockLu matrix_;
};

}  // namespace rarefy
