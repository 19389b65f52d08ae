#include "base/linear/block_lu.hpp"

#include <gtest/gtest.h>

#include "support/noise.hpp"

namespace rarefy {
namespace {

using Graph = std::vector<std::vector<int>>;

void join_cells(Graph& graph, int a, int b) {
  graph[a].push_back(b);
  graph[b].push_back(a);
}

/// Fills the matrix, and returns it dense. Each block row is dominant once its rows are reversed,
/// so the blocks need pivoting within them.
Eigen::MatrixXd fill_at_random(BlockLu& matrix, const Graph& graph, Eigen::Index size,
                               Noise& noise) {
  const int cells = static_cast<int>(graph.size());
  Eigen::MatrixXd dense = Eigen::MatrixXd::Zero(cells * size, cells * size);
  const auto add = [&](int row, int column, Eigen::Index i, Eigen::Index j, double value) {
    matrix.block(row, column)(i, j) += value;
    dense(row * size + i, column * size + j) += value;
  };
  matrix.clear();
  for (int row = 0; row < cells; ++row) {
    for (Eigen::Index i = 0; i < size; ++i) {
      add(row, row, i, size - 1 - i, 1.0 + static_cast<double>(size * graph[row].size()));
      for (const int column : graph[row]) {
        for (Eigen::Index j = 0; j < size; ++j) add(row, column, i, j, noise());
      }
    }
  }
  return dense;
}

// The graphs have loops, repeated edges and lone cells, as periodic meshes and solids give.
TEST(BlockLu, InvertsTheDenseMatrixOnAnyGraphAndAgainAfterClearing) {
  Noise noise(1);
  for (int cells = 1; cells <= 20; ++cells) {
    Graph graph(cells);
    for (int edge = 0; edge < 3 * cells / 2; ++edge) {
      const int from = static_cast<int>(noise(0, cells));
      join_cells(graph, from, static_cast<int>(noise(0, cells)));
    }
    const int size = 1 + cells % 5;
    BlockLu matrix(graph, size);
    for (int use = 0; use < 2; ++use) {
      const Eigen::MatrixXd dense = fill_at_random(matrix, graph, size, noise);
      matrix.factorise();
      Eigen::VectorXd exact(dense.rows());
      for (double& value : exact) value = noise();
      Eigen::VectorXd values = dense * exact;
      matrix.solve(values);
      EXPECT_LT((values - exact).norm(), 1e-13) << cells << " cells";
    }
  }
}

constexpr double bytes_of_block = 3 * 3 * sizeof(double);

TEST(BlockLu, OrdersATreeSoThatNothingFillsIn) {
  constexpr int cells = 31;
  Graph tree(cells);  // in its own order, root first, it would fill in widely
  for (int cell = 1; cell < cells; ++cell) join_cells(tree, cell, (cell - 1) / 2);
  EXPECT_EQ(BlockLu(tree, 3).bytes(), (3 * cells - 2) * bytes_of_block);
}

TEST(BlockLu, FillsASquareMeshFarLessThanItsBand) {
  constexpr int side = 32, cells = side * side;
  Graph mesh(cells);
  for (int cell = 0; cell < cells; ++cell) {
    if (cell % side > 0) join_cells(mesh, cell, cell - 1);
    if (cell >= side) join_cells(mesh, cell, cell - side);
  }
  const double band = cells * (2 * side + 1) * bytes_of_block;
  EXPECT_LT(BlockLu(mesh, 3).bytes(), band / 2);
}

}  // namespace
}  // namespace rarefy
