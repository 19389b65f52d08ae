#include "solvers/steady/cell_solver.hpp"

#include <cstring>
#include <stdexcept>

// Each node has a small dense system of its own, so the SIMD lanes run over nodes. The matrix has a
// positive definite symmetric part, and needs no pivoting.

namespace rarefy {
namespace {

using NodeLanes = double __attribute__((vector_size(32)));
constexpr int node_lanes = sizeof(NodeLanes) / sizeof(double);

constexpr int power_of(int base, int exponent) {
  return exponent == 0 ? 1 : base * power_of(base, exponent - 1);
}

/// Whether two of a cell's points lie on one line along an axis.
constexpr bool in_line(int side, int i, int j, int axis) {
  const int stride = power_of(side, axis);
  return i % stride == j % stride && i / (stride * side) == j / (stride * side);
}

/// The entries of a cell's factors that are not zero.
template <int Size>
constexpr auto filled_entries(int axes, int side) {
  std::array<std::array<bool, Size>, Size> filled{};
  for (int i = 0; i < Size; ++i) {
    for (int j = 0; j < Size; ++j) {
      for (int a = 0; a < axes; ++a) filled[i][j] = filled[i][j] || in_line(side, i, j, a);
      for (int k = 0; k < i && k < j; ++k)
        filled[i][j] = filled[i][j] || (filled[i][k] && filled[k][j]);
    }
  }
  return filled;
}

template <int Axes, int Side>
struct CellSystem {
  static constexpr int size = power_of(Side, Axes), face_size = size / Side;
  static constexpr auto filled = filled_entries<size>(Axes, Side);

  static constexpr int on_line(int face_point, int axis, int place) {
    const int stride = power_of(Side, axis);
    return (face_point / stride * Side + place) * stride + face_point % stride;
  }

  explicit CellSystem(const Element& element) {
    for (int i = 0; i < Side; ++i) {
      inflow[i] = element.inflow(i);
      trace[i] = element.trace(i);
      for (int j = 0; j < Side; ++j) advection[i][j] = element.advection(i, j);
    }
  }

  /// `Whole` vectors, or the last `count` nodes of a run, padded with copies of the first.
  template <bool Whole>
  void solve(const CellProblem& cell, int v, int count) const {
    const auto load = [&](const double* values) {
      NodeLanes lanes;
      if constexpr (Whole) {
        std::memcpy(&lanes, values + v, sizeof lanes);
      } else {
        for (int l = 0; l < node_lanes; ++l) lanes[l] = values[v + (l < count ? l : 0)];
      }
      return lanes;
    };
    const auto store = [&](NodeLanes lanes, double* values) {
      std::memcpy(values + v, &lanes, Whole ? sizeof lanes : count * sizeof(double));
    };
    NodeLanes m[size][size], f[size];
    const NodeLanes vx = load(cell.velocity[0]), vy = load(cell.velocity[1]),
                    vz = load(cell.velocity[2]);
#pragma GCC unroll 16
    for (int i = 0; i < size; ++i) {
#pragma GCC unroll 16
      for (int j = 0; j < size; ++j) {
        if (filled[i][j]) m[i][j] = NodeLanes{};
      }
      const Frequency& nu = *cell.frequencies[i];
      const NodeLanes x = vx - nu.centre[0], y = vy - nu.centre[1], z = vz - nu.centre[2];
      m[i][i] = nu.least + nu.growth * (x * x + y * y + z * z);
      f[i] = load(cell.rows[i]);
    }
#pragma GCC unroll 3
    for (int a = 0; a < Axes; ++a) {
      const NodeLanes rate = load(cell.along[a]) * cell.per_width[a];
#pragma GCC unroll 9
      for (int line = 0; line < face_size; ++line) {
        const NodeLanes entering = rate * load(cell.inflow[a][line]);
#pragma GCC unroll 4
        for (int i = 0; i < Side; ++i) {
          f[on_line(line, a, i)] += inflow[i] * entering;
#pragma GCC unroll 4
          for (int j = 0; j < Side; ++j)
            m[on_line(line, a, i)][on_line(line, a, j)] += advection[i][j] * rate;
        }
      }
    }
    eliminate(m, f);
    for (int i = 0; i < size; ++i) store(f[i], cell.rows[i]);
#pragma GCC unroll 3
    for (int a = 0; a < Axes; ++a) {
#pragma GCC unroll 9
      for (int line = 0; line < face_size; ++line) {
        NodeLanes leaving{};
        for (int j = 0; j < Side; ++j) leaving += trace[j] * f[on_line(line, a, j)];
        store(leaving, cell.outflow[a][line]);
      }
    }
  }

  [[gnu::always_inline]] static void eliminate(NodeLanes (&m)[size][size], NodeLanes (&f)[size]) {
    if constexpr (size <= 16) {
#pragma GCC unroll 16
      for (int k = 0; k < size; ++k) eliminate_below(m, f, k);
    } else {
      for (int k = 0; k < size; ++k) eliminate_below(m, f, k);
    }
#pragma GCC unroll 16
    for (int i = size - 1; i >= 0; --i) {
#pragma GCC unroll 16
      for (int j = size - 1; j > i; --j) {
        if (filled[i][j]) f[i] -= m[i][j] * f[j];
      }
    }
  }

  [[gnu::always_inline]] static void eliminate_below(NodeLanes (&m)[size][size],
                                                     NodeLanes (&f)[size], int k) {
    const NodeLanes inverse = 1 / m[k][k];
    f[k] *= inverse;
#pragma GCC unroll 16
    for (int j = k + 1; j < size; ++j) {
      if (filled[k][j]) m[k][j] *= inverse;
    }
#pragma GCC unroll 16
    for (int i = k + 1; i < size; ++i) {
      if (!filled[i][k]) continue;
      const NodeLanes factor = m[i][k];
      f[i] -= factor * f[k];
#pragma GCC unroll 16
      for (int j = k + 1; j < size; ++j) {
        if (filled[k][j]) m[i][j] -= factor * m[k][j];
      }
    }
  }

  std::array<std::array<double, Side>, Side> advection{};
  std::array<double, Side> inflow{}, trace{};
};

template <int Axes, int Side>
void solve_cell(const Element& element, const CellProblem& cell) {
  const CellSystem<Axes, Side> system(element);
  int v = 0;
  for (; v + node_lanes <= cell.count; v += node_lanes)
    system.template solve<true>(cell, v, node_lanes);
  if (v < cell.count) system.template solve<false>(cell, v, cell.count - v);
}

}  // namespace

CellSolver cell_solver(int axes, int side) {
  constexpr std::array<std::array<CellSolver, 3>, 3> solvers = {
      {{solve_cell<1, 2>, solve_cell<1, 3>, solve_cell<1, 4>},
       {solve_cell<2, 2>, solve_cell<2, 3>, solve_cell<2, 4>},
       {solve_cell<3, 2>, solve_cell<3, 3>, nullptr}}};
  const CellSolver solver = solvers.at(axes - 1).at(side - 2);
  if (solver == nullptr) throw std::logic_error("no cell solver of this order");
  return solver;
}

}  // namespace rarefy
