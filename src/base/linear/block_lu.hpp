#pragma once

#include <Eigen/Core>
#include <map>
#include <vector>

#include "base/core/pulse.hpp"

namespace rarefy {

/// A sparse matrix of dense blocks, one block row a cell, and its LU factors. It pivots within a
/// block only, which suits the dissipative systems of upwind transport. It is real or complex.
template <class Scalar>
class BasicBlockLu {
 public:
  using Matrix = Eigen::MatrixX<Scalar>;
  using Values = Eigen::VectorX<Scalar>;

  /// Orders the cells by least degree. Each cell's neighbours must list it in turn.
  BasicBlockLu(const std::vector<std::vector<int>>& neighbours, int block_size);
  /// With a size for each, and a stage. Those of a lower stage are eliminated first.
  BasicBlockLu(const std::vector<std::vector<int>>& neighbours, const std::vector<int>& sizes,
               const std::vector<int>& stages);

  [[nodiscard]] Eigen::Index rows() const { return starts_.back(); }

  /// What the factors will take.
  [[nodiscard]] double bytes() const;

  /// Sets every block to zero.
  void clear();
  Matrix& block(int row, int column) { return rows_[row].at(column); }
  void factorise(const Pulse& pulse = {});
  void solve(Values& values) const;

 private:
  [[nodiscard]] Eigen::Index size(int cell) const { return starts_[cell + 1] - starts_[cell]; }

  std::vector<Eigen::Index> starts_{0};
  std::vector<int> order_;
  std::vector<std::vector<int>> later_;  ///< each cell's neighbours at its elimination
  std::vector<std::map<int, Matrix>> rows_;
};

using BlockLu = BasicBlockLu<double>;

}  // namespace rarefy
