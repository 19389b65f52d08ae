#include "base/linear/block_lu.hpp"

#include <Eigen/LU>
#include <set>

#include "base/parallel/space.hpp"

namespace rarefy {

BlockLu::BlockLu(const std::vector<std::vector<int>>& neighbours, int block_size)
    : size_(block_size), later_(neighbours.size()) {
  std::vector<std::set<int>> graph;
  std::set<std::pair<std::size_t, int>> waiting;
  for (const std::vector<int>& cells : neighbours) {
    const int cell = static_cast<int>(graph.size());
    graph.emplace_back(cells.begin(), cells.end()).erase(cell);
    waiting.emplace(graph.back().size(), cell);
  }
  while (!waiting.empty()) {
    const int cell = waiting.extract(waiting.begin()).value().second;
    order_.push_back(cell);
    later_[cell].assign(graph[cell].begin(), graph[cell].end());
    for (const int other : later_[cell]) {
      waiting.erase({graph[other].size(), other});
      graph[other].insert(later_[cell].begin(), later_[cell].end());
      graph[other].erase(other);
      graph[other].erase(cell);
      waiting.emplace(graph[other].size(), other);
    }
    graph[cell].clear();
  }
}

double BlockLu::bytes() const {
  double blocks = 0;
  for (const std::vector<int>& cells : later_) blocks += 1 + 2 * static_cast<double>(cells.size());
  return blocks * static_cast<double>(size_ * size_) * sizeof(double);
}

void BlockLu::clear() {
  rows_.resize(later_.size());
  for (const int cell : order_) {
    rows_[cell][cell].setZero(size_, size_);
    for (const int other : later_[cell]) {
      rows_[cell][other].setZero(size_, size_);
      rows_[other][cell].setZero(size_, size_);
    }
  }
}

// Each diagonal block is replaced by its inverse, and the rest of its row is multiplied by that.
void BlockLu::factorise() {
  for (const int cell : order_) {
    Eigen::MatrixXd& inverse = block(cell, cell);
    inverse = inverse.partialPivLu().inverse().eval();
    const std::vector<int>& later = later_[cell];
    const auto eliminate = [&](int index) {
      Eigen::MatrixXd& upper = block(cell, later[index]);
      upper = inverse * upper;
      for (const int row : later) block(row, later[index]).noalias() -= block(row, cell) * upper;
    };
    Kokkos::parallel_for("block_lu::factorise", EvenRange(0, static_cast<int>(later.size())),
                         eliminate);
  }
}

void BlockLu::solve(Eigen::VectorXd& values) const {
  const auto part = [&](int cell) { return values.segment(cell * size_, size_); };
  for (const int cell : order_) {
    const Eigen::VectorXd own = rows_[cell].at(cell) * part(cell);
    part(cell) = own;
    for (const int row : later_[cell]) part(row).noalias() -= rows_[row].at(cell) * own;
  }
  for (auto cell = order_.rbegin(); cell != order_.rend(); ++cell) {
    for (const int column : later_[*cell])
      part(*cell).noalias() -= rows_[*cell].at(column) * part(column);
  }
}

}  // namespace rarefy
