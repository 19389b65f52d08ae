#pragma once

#include <Eigen/Core>
#include <map>
#include <vector>

namespace rarefy {

/// A sparse matrix of dense blocks, one block row a cell, and its LU factors. It pivots within a
/// block only, which suits the dissipative systems of upwind transport.
class BlockLu {
 public:
  /// Orders the cells by least degree. Each cell's neighbours must list it in turn.
  BlockLu(const std::vector<std::vector<int>>& neighbours, int block_size);

  /// What the factors will take.
  [[nodiscard]] double bytes() const;

  /// Sets every block to zero.
  void clear();
  Eigen::MatrixXd& block(int row, int column) { return rows_[row].at(column); }
  void factorise();
  void solve(Eigen::VectorXd& values) const;

 private:
  Eigen::Index size_;
  std::vector<int> order_;
  std::vector<std::vector<int>> later_;  ///< each cell's neighbours at its elimination
  std::vector<std::map<int, Eigen::MatrixXd>> rows_;
};

}  // namespace rarefy
