#include "base/linear/block_lu.hpp"

#include <Eigen/LU>
#include <cmath>
#include <complex>
#include <set>
#include <tuple>

#include "base/parallel/space.hpp"

namespace rarefy {

template <class Scalar>
BasicBlockLu<Scalar>::BasicBlockLu(const std::vector<std::vector<int>>& neighbours, int block_size)
    : BasicBlockLu(neighbours, std::vector(neighbours.size(), block_size),
                   std::vector(neighbours.size(), 0)) {}

template <class Scalar>
BasicBlockLu<Scalar>::BasicBlockLu(const std::vector<std::vector<int>>& neighbours,
                                   const std::vector<int>& sizes, const std::vector<int>& stages)
    : later_(neighbours.size()) {
  for (const int size : sizes) starts_.push_back(starts_.back() + size);
  std::vector<std::set<int>> graph;
  const auto rank = [&](int cell) { return std::tuple{stages[cell], graph[cell].size(), cell}; };
  std::set<std::tuple<int, std::size_t, int>> waiting;
  for (const std::vector<int>& cells : neighbours) {
    const int cell = static_cast<int>(graph.size());
    graph.emplace_back(cells.begin(), cells.end()).erase(cell);
    waiting.insert(rank(cell));
  }
  while (!waiting.empty()) {
    const int cell = std::get<2>(waiting.extract(waiting.begin()).value());
    order_.push_back(cell);
    later_[cell].assign(graph[cell].begin(), graph[cell].end());
    for (const int other : later_[cell]) {
      waiting.erase(rank(other));
      graph[other].insert(later_[cell].begin(), later_[cell].end());
      graph[other].erase(other);
      graph[other].erase(cell);
      waiting.insert(rank(other));
    }
    graph[cell].clear();
  }
}

template <class Scalar>
double BasicBlockLu<Scalar>::bytes() const {
  Eigen::Index numbers = 0;
  for (const int cell : order_) {
    numbers += size(cell) * size(cell);
    for (const int other : later_[cell]) numbers += 2 * size(cell) * size(other);
  }
  return static_cast<double>(numbers) * sizeof(Scalar);
}

template <class Scalar>
void BasicBlockLu<Scalar>::clear() {
  rows_.resize(later_.size());
  for (const int cell : order_) {
    rows_[cell][cell].setZero(size(cell), size(cell));
    for (const int other : later_[cell]) {
      rows_[cell][other].setZero(size(cell), size(other));
      rows_[other][cell].setZero(size(other), size(cell));
    }
  }
}

// Each diagonal block is replaced by its inverse, and the rest of its row is multiplied by that.
template <class Scalar>
void BasicBlockLu<Scalar>::factorise(const Pulse& pulse) {
  constexpr double products_in_pulse = 2e9;
  double products = 0;
  for (const int cell : order_) {
    Matrix& inverse = block(cell, cell);
    inverse = inverse.partialPivLu().inverse().eval();
    const std::vector<int>& later = later_[cell];
    const auto eliminate = [&](int index) {
      Matrix& upper = block(cell, later[index]);
      upper = inverse * upper;
      for (const int row : later) block(row, later[index]).noalias() -= block(row, cell) * upper;
    };
    Kokkos::parallel_for("block_lu::factorise", EvenRange(0, static_cast<int>(later.size())),
                         eliminate);
    products += std::pow(later.size() + 1, 2) * std::pow(size(cell), 3);
    if (products < products_in_pulse) continue;
    products = 0;
    pulse();
  }
}

template <class Scalar>
void BasicBlockLu<Scalar>::solve(Values& values) const {
  const auto part = [&](int cell) { return values.segment(starts_[cell], size(cell)); };
  for (const int cell : order_) {
    const Values own = rows_[cell].at(cell) * part(cell);
    part(cell) = own;
    for (const int row : later_[cell]) part(row).noalias() -= rows_[row].at(cell) * own;
  }
  for (auto cell = order_.rbegin(); cell != order_.rend(); ++cell) {
    for (const int column : later_[*cell])
      part(*cell).noalias() -= rows_[*cell].at(column) * part(column);
  }
}

template class BasicBlockLu<double>;
template class BasicBlockLu<std::complex<double>>;

}  // namespace rarefy
