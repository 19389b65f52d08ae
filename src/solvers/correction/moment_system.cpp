#include "solvers/correction/moment_system.hpp"

#include <algorithm>
#include <complex>
#include <limits>
#include <numeric>

#include "space/element/line_terms.hpp"

namespace rarefy {
namespace {

using Index = std::array<int, 3>;
constexpr int no_face = -1;

/// Nested dissection: the mesh is halved again and again across its longest side, and what lies on
/// a cut is eliminated after both halves. Returns the cuts before the one that meets this cell, or
/// its face on the high side of `axis`.
int cuts_before(Index high, const Index& cell, int axis) {
  Index low{};
  for (int cuts = 0;; ++cuts) {
    const Index sides{high[0] - low[0], high[1] - low[1], high[2] - low[2]};
    const auto across = std::ranges::max_element(sides) - sides.begin();
    const int middle = (low[across] + high[across]) / 2;
    if (axis == no_face ? cell[across] == middle : axis == across && cell[across] + 1 == middle)
      return cuts;
    if (cell[across] < middle) {
      high[across] = middle;
    } else {
      low[across] = middle + (axis == no_face ? 1 : 0);
    }
  }
}

std::vector<int> all_if_none(std::vector<int> kept, Eigen::Index size) {
  if (!kept.empty()) return kept;
  kept.resize(size);
  std::iota(kept.begin(), kept.end(), 0);
  return kept;
}

}  // namespace

template <class Scalar>
MomentSystem<Scalar>::MomentSystem(const MomentEquations& equations, std::vector<int> kept)
    : equations_(equations),
      space_(equations.space()),
      kept_(all_if_none(std::move(kept), equations.size())),
      size_(std::ssize(kept_)),
      all_(size_ * equations.phase().components()),
      matrix_(make_matrix(equations.chambers().neighbours)) {}

template <class Scalar>
BasicBlockLu<Scalar> MomentSystem<Scalar>::make_matrix(std::vector<std::vector<int>> graph) {
  const Mesh& mesh = space_.mesh;
  const int cells = space_.cells(), size = static_cast<int>(all_);
  if (mesh.axes().size() < 2) return {graph, size * space_.element.points()};

  const Index extent{mesh.count(0), mesh.count(1), mesh.count(2)};
  // Cells with no indices are left to the order of least degree.
  const auto stage = [&](int cell, int axis) {
    return mesh.rectilinear() ? -cuts_before(extent, mesh.cells()[cell].index, axis) : 0;
  };
  std::vector<int> sizes(cells, size * space_.element.points());
  std::vector<int> stages(cells, std::numeric_limits<int>::min());
  if (space_.element.side() < 3) {
    for (int cell = 0; cell < cells; ++cell) stages[cell] = stage(cell, no_face);
    return {graph, sizes, stages};
  }

  faces_.resize(cells);
  const auto part = [&](int cell, int other) {
    graph[cell].erase(std::ranges::find(graph[cell], other));
  };
  for (int cell = 0; cell < cells; ++cell) {
    for (int side = 0; side < 6; ++side) {
      const Mesh::Link& next = mesh.cells()[cell].links[side];
      if (next.cell < cell) continue;
      part(cell, next.cell);
      part(next.cell, cell);
      const int face = faces_[cell][side] = faces_[next.cell][next.side] =
          static_cast<int>(graph.size());
      graph[cell].push_back(face);
      graph[next.cell].push_back(face);
      graph.push_back({cell, next.cell});
      stages.push_back(stage(cell, side / 2));
    }
  }
  sizes.resize(graph.size(), 2 * size * space_.element.face_points());
  return {graph, sizes, stages};
}

template <class Scalar>
void MomentSystem<Scalar>::add(int index, const MomentEquations::Cell& cell, Scalar shift) {
  auto& own = matrix_.block(index, index);
  std::vector<Eigen::Index> unknowns(own.rows());
  for (Eigen::Index i = 0; i < own.rows(); ++i)
    unknowns[i] = i / size_ * equations_.size() + kept_[i % size_];
  for (Eigen::Index j = 0; j < own.cols(); ++j) {
    for (Eigen::Index i = 0; i < own.rows(); ++i) own(i, j) += cell.own(unknowns[i], unknowns[j]);
    own(j, j) += shift;
  }
  for (const int a : space_.mesh.axes()) {
    for (int end = 0; end < 2 * space_.element.face_points(); ++end) {
      for (int c = 0; c < equations_.phase().components(); ++c)
        pass_on({index, a, end % 2, end / 2}, c, cell);
    }
  }
}

template <class Scalar>
void MomentSystem<Scalar>::pass_on(const Discretisation::LineEnd& end, int component,
                                   const MomentEquations::Cell& cell) {
  const Element& element = space_.element;
  const Discretisation::LineEnd next = equations_.across(end);
  if (next.cell == Mesh::none) return;
  const int side = side_index(end.axis, end.side);
  std::array<MomentMatrix, 4> leaving;
  for (int depth = 0; depth < element.side(); ++depth) {
    const MomentMatrix& flux = equations_.flux(cell, space_.point_behind(end, depth),
                                               equations_.phase().species_of(component), side);
    leaving[depth].resize(size_, size_);
    for (Eigen::Index j = 0; j < size_; ++j) {
      for (Eigen::Index i = 0; i < size_; ++i)
        leaving[depth](i, j) = element.at_end(depth) * flux(kept_[i], kept_[j]);
    }
  }
  const auto start = [&](const Discretisation::LineEnd& of, int depth) {
    return space_.point_behind(of, depth) % element.points() * all_ + component * size_;
  };
  if (faces_.empty() || space_.facing(end).cell == Mesh::none) {
    for (int i = 0; i < element.side(); ++i) {
      for (int j = 0; j < element.side(); ++j) {
        matrix_.block(next.cell, end.cell).block(start(next, i), start(end, j), size_, size_) -=
            entering_share(space_, next, i) * leaving[j];
      }
    }
    return;
  }
  const int face = faces_[end.cell][side];
  const Eigen::Index flux =
      (2 * next.line + (end.cell < next.cell ? 1 : 0)) * all_ + component * size_;
  matrix_.block(face, face).block(flux, flux, size_, size_).setIdentity();
  for (int i = 0; i < element.side(); ++i) {
    matrix_.block(face, end.cell).block(flux, start(end, i), size_, size_) = -leaving[i];
    matrix_.block(next.cell, face)
        .block(start(next, i), flux, size_, size_)
        .diagonal()
        .setConstant(-entering_share(space_, next, i));
  }
}

template <class Scalar>
void MomentSystem<Scalar>::solve(Eigen::VectorX<Scalar>& values) const {
  Eigen::VectorX<Scalar> all = Eigen::VectorX<Scalar>::Zero(matrix_.rows());
  all.head(values.size()) = values;
  matrix_.solve(all);
  values = all.head(values.size());
}

template class MomentSystem<double>;
template class MomentSystem<std::complex<double>>;

}  // namespace rarefy
