#include "solvers/sweep/mapped_cell.hpp"

#include <type_traits>

#include "space/element/line_terms.hpp"

namespace rarefy {
namespace {

/// Replaces f by the solution, where each diagonal entry has i omega x its volume besides.
template <class Matrix>
void solve_oscillating(const NodeLanes (&m)[Matrix::size][Matrix::size], const MappedCell& cell,
                       double omega, ComplexLanes (&f)[Matrix::size]) {
  constexpr int size = Matrix::size;
  ComplexLanes upper[size][size];
  for (int i = 0; i < size; ++i) {
    ComplexLanes* row = upper[i];
    for (int j = 0; j < size; ++j) row[j] = {m[i][j], NodeLanes{}};
    row[i].im += omega * cell.volumes[i];
    for (int k = 0; k < i; ++k) {
      if (!Matrix::filled[i][k]) continue;
      const ComplexLanes factor = row[k];
      f[i] -= factor * f[k];
      for (int j = k + 1; j < size; ++j) row[j] -= factor * upper[k][j];
    }
    const ComplexLanes inverse = row[i].inverse();
    f[i] = inverse * f[i];
    for (int j = i + 1; j < size; ++j) row[j] = inverse * row[j];
  }
  for (int i = size - 1; i >= 0; --i) {
    for (int j = i + 1; j < size; ++j) f[i] -= upper[i][j] * f[j];
  }
}

template <class Value, int Axes, int Side>
void solve_mapped(const LineWeights& weights, const MappedCell& cell, const LaneFlight& flight,
                  const MappedProblem<Value>& problem) {
  using Matrix = CellMatrix<Axes, Side>;
  constexpr int size = Matrix::size;
  const NodeLanes vx = flight.velocity[0], vy = flight.velocity[1];
  NodeLanes m[size][size];
  Value f[size];
  for (int i = 0; i < size; ++i) {
#pragma GCC unroll 16
    for (int j = 0; j < size; ++j) m[i][j] = NodeLanes{};
    m[i][i] = cell.volumes[i] * (problem.losses.at(i, flight) + flight.own * cell.curvatures[i]);
    f[i] = cell.volumes[i] *
           (problem.source[i] + flight.before * cell.curvatures[i] * problem.edge[i]);
  }
#pragma GCC unroll 2
  for (int a = 0; a < Axes; ++a) {
    for (int line = 0; line < Matrix::face_size; ++line) {
      std::array<NodeLanes, 2> out;
      std::array<Value, 2> in;
      for (int side = 0; side < 2; ++side) {
        const Point& area = cell.areas[2 * a + side][line];
        const NodeLanes rate = vx * area[0] + vy * area[1];
        out[side] = flight.leaves(area) ? rate : NodeLanes{};
        in[side] = (out[side] - rate) * problem.entering[2 * a + side][line];
      }
#pragma GCC unroll 4
      for (int j = 0; j < Side; ++j) {
        const int column = Matrix::on_line(line, a, j);
        const Point& section = cell.sections[a][column];
        const NodeLanes through = vx * section[0] + vy * section[1];
        const NodeLanes low = out[0] * weights.ends[0][j], high = out[1] * weights.ends[1][j];
        f[column] += weights.ends[0][j] * in[0] + weights.ends[1][j] * in[1];
#pragma GCC unroll 4
        for (int i = 0; i < Side; ++i) {
          m[Matrix::on_line(line, a, i)][column] +=
              weights.ends[0][i] * low + weights.ends[1][i] * high - weights.slopes[i][j] * through;
        }
      }
    }
  }
  if constexpr (std::is_same_v<Value, NodeLanes>) {
    Matrix::solve([&](int i, int j) { return m[i][j]; }, f);
  } else {
    solve_oscillating<Matrix>(m, cell, problem.losses.omega, f);
  }
  for (int i = 0; i < size; ++i) problem.f[i] = f[i];
  for (int side = 0; side < 2 * Axes; ++side) {
    for (int line = 0; line < Matrix::face_size; ++line) {
      Value sum{};
      for (int j = 0; j < Side; ++j)
        sum += weights.ends[side % 2][j] * f[Matrix::on_line(line, side / 2, j)];
      (*problem.leaving)[side][line] = sum;
    }
  }
}

}  // namespace

MappedCell::MappedCell(const Discretisation& space, int cell) {
  const std::vector<int>& axes = space.mesh.axes();
  const auto in_plane = [](const Vector& vector) { return Point{vector[0], vector[1]}; };
  for (int p = 0; p < space.element.points(); ++p) {
    const int point = cell * space.element.points() + p;
    volumes[p] = space.volume(point);
    if (space.mesh.axisymmetric()) curvatures[p] = 1 / space.position(point)[1];
    for (std::size_t a = 0; a < axes.size(); ++a)
      sections[a][p] = in_plane(space.section(point, axes[a]));
  }
  for (int side = 0; side < 2 * std::ssize(axes); ++side) {
    if (!is_crossed(space.mesh.link(cell, axes[side / 2], side % 2))) continue;
    for (int line = 0; line < space.element.face_points(); ++line)
      areas[side][line] = in_plane(space.side_area({cell, axes[side / 2], side % 2, line}));
  }
}

LineWeights::LineWeights(const Element& element) {
  for (int i = 0; i < element.side(); ++i) {
    ends[0][i] = element.at_end(i);
    ends[1][i] = element.trace(i);
    for (int j = 0; j < element.side(); ++j) slopes[i][j] = element.slope(i, j);
  }
}

template <class Value>
MappedSolver<Value> mapped_solver(int axes, int side) {
  constexpr std::array<std::array<MappedSolver<Value>, 3>, 2> solvers = {
      {{solve_mapped<Value, 1, 2>, solve_mapped<Value, 1, 3>, solve_mapped<Value, 1, 4>},
       {solve_mapped<Value, 2, 2>, solve_mapped<Value, 2, 3>, solve_mapped<Value, 2, 4>}}};
  return solvers.at(axes - 1).at(side - 2);
}

template MappedSolver<NodeLanes> mapped_solver<NodeLanes>(int axes, int side);
template MappedSolver<ComplexLanes> mapped_solver<ComplexLanes>(int axes, int side);

}  // namespace rarefy
