#include "solvers/correction/transfer.hpp"

#include <algorithm>
#include <utility>

namespace rarefy {
namespace {

int parent_of(const Mesh& fine, int cell, const Mesh& coarse) {
  if (!fine.rectilinear()) return cell;
  std::array<int, 3> index{};
  for (const int a : fine.axes())
    index[a] = coarse.locate(a, fine.low(cell, a) + fine.width(cell, a) / 2);
  return coarse.cell_at(index);
}

/// A polynomial overshoots at a front. This draws a cell's moments toward their mean, until no
/// point has lost most of its gas or of its heat.
void flatten(const PhaseSpace& phase, const Element& element, MomentVector* moments) {
  constexpr double least_share = 0.2;
  constexpr int most_halvings = 8;
  const Moments points(moments, std::size_t{1} * phase.components() * element.points());
  PointMoments mean(phase.components());
  for (int p = 0; p < element.points(); ++p) mean.add(element.weight(p), phase.at(points, p));
  const Parcel usual = phase.parcel(mean);
  const auto sound = [&] {
    for (int p = 0; p < element.points(); ++p) {
      const Parcel own = phase.parcel(phase.at(points, p));
      if (!(own.density > least_share * usual.density && own.theta > least_share * usual.theta))
        return false;
    }
    return true;
  };
  for (int halving = 0; halving < most_halvings && !sound(); ++halving) {
    for (std::size_t c = 0; c < points.size(); ++c) {
      for (int i = 0; i < moment_count; ++i)
        moments[c][i] = (moments[c][i] + mean[c % phase.components()][i]) / 2;
    }
  }
}

}  // namespace

Transfer::Transfer(const Discretisation& fine, const Slabs& fine_slabs,
                   const Discretisation& coarse, const Slabs& coarse_slabs, Eigen::Index size)
    : fine_(fine),
      coarse_(coarse),
      fine_slabs_(fine_slabs),
      coarse_slabs_(coarse_slabs),
      size_(size),
      children_(coarse.cells()),
      weights_("transfer::weights", fine.points(), coarse.element.points()) {
  for (int cell = 0; cell < fine.cells(); ++cell) {
    parents_.push_back(parent_of(fine.mesh, cell, coarse.mesh));
    children_[parents_.back()].push_back(cell);
  }
  Kokkos::parallel_for("transfer::weights", EvenRange(0, fine.points()), [&](int point) {
    const int cell = fine.cell_of(point), parent = parents_[cell];
    std::fill_n(&weights_(point, 0), coarse.element.points(), 1.0);
    for (const int a : fine.mesh.axes()) {
      double x = fine.element.coordinate(point % fine.element.points(), a);
      if (fine.mesh.rectilinear()) {
        x = (fine.mesh.low(cell, a) - coarse.mesh.low(parent, a) + x * fine.mesh.width(cell, a)) /
            coarse.mesh.width(parent, a);
      }
      for (int q = 0; q < coarse.element.points(); ++q)
        weights_(point, q) *= coarse.element.lagrange(coarse.element.place(q, a), x);
    }
  });

  const Communicator& ranks = fine_slabs.ranks();
  const auto deliver = [&](const Discretisation& space, const Slabs& slabs, const auto& takers_of) {
    const std::size_t length = size * space.element.points();
    Delivery delivery{.places = std::vector<std::size_t>(space.cells())};
    std::vector<Exchange::Piece> pieces;
    std::size_t next = 0;
    for (int cell = 0; cell < space.cells(); ++cell) {
      for (const int rank : takers_of(cell)) {
        pieces.push_back({slabs.owner(cell), rank, (cell - slabs.begin()) * length, next, length});
        if (rank == ranks.rank()) delivery.places[cell] = std::exchange(next, next + length);
      }
    }
    delivery.exchange = Exchange(ranks, pieces);
    delivery.values.resize(next);
    return delivery;
  };
  of_children_ = deliver(fine, fine_slabs,
                         [&](int cell) { return std::array{coarse_slabs.owner(parents_[cell])}; });
  of_parents_ = deliver(coarse, coarse_slabs, [&](int cell) {
    std::vector<int> takers;
    for (const int child : children_[cell]) takers.push_back(fine_slabs.owner(child));
    takers.erase(std::unique(takers.begin(), takers.end()), takers.end());
    return takers;
  });
}

// With the fine points' volumes, since a curved cell is straight at degree 1.
template <class ValuesOf>
void Transfer::project(int cell, Eigen::Index size, const ValuesOf& values_of,
                       double* result) const {
  const int points = fine_.element.points();
  for (int q = 0; q < coarse_.element.points(); ++q, result += size) {
    std::fill_n(result, size, 0.0);
    for (const int child : children_[cell]) {
      const double* values = values_of(child);
      for (int point = child * points; point < (child + 1) * points; ++point, values += size) {
        const double weight = fine_.volume(point) * weights_(point, q);
        for (Eigen::Index i = 0; i < size; ++i) result[i] += weight * values[i];
      }
    }
    const double volume = coarse_.volume(cell * coarse_.element.points() + q);
    for (Eigen::Index i = 0; i < size; ++i) result[i] /= volume;
  }
}

Eigen::VectorXd Transfer::to_coarse(const Eigen::VectorXd& values) {
  of_children_.exchange(values.data(), of_children_.values.data());
  const Eigen::Index length = size_ * coarse_.element.points();
  Eigen::VectorXd result(coarse_slabs_.count() * length);
  const auto values_of = [&](int child) {
    return &of_children_.values[of_children_.places[child]];
  };
  Kokkos::parallel_for("transfer::to_coarse", EvenRange(0, coarse_slabs_.count()), [&](int own) {
    project(coarse_slabs_.begin() + own, size_, values_of, &result[own * length]);
  });
  return result;
}

MomentField Transfer::to_coarse(const PhaseSpace& phase, Moments moments) const {
  const std::size_t components = phase.components();
  const MomentField result(components * coarse_.points());
  const auto values_of = [&](int child) {
    return moments[components * child * fine_.element.points()].data();
  };
  const auto size = static_cast<Eigen::Index>(components * moment_count);
  Kokkos::parallel_for("transfer::moments", EvenRange(0, coarse_.cells()), [&](int cell) {
    project(cell, size, values_of, &result.numbers()[size * cell * coarse_.element.points()]);
    flatten(phase, coarse_.element, &result[components * cell * coarse_.element.points()]);
  });
  return result;
}

std::vector<double> Transfer::least(const std::vector<double>& values) const {
  std::vector<double> result(coarse_.cells(), unbounded);
  for (int cell = 0; cell < fine_.cells(); ++cell)
    result[parents_[cell]] = std::min(result[parents_[cell]], values[cell]);
  return result;
}

Eigen::VectorXd Transfer::to_fine(const Eigen::VectorXd& values) {
  of_parents_.exchange(values.data(), of_parents_.values.data());
  const int points = fine_.element.points(), rows = fine_slabs_.count() * points;
  Eigen::VectorXd result(rows * size_);
  Kokkos::parallel_for("transfer::to_fine", EvenRange(0, rows), [&](int row) {
    const int point = fine_slabs_.begin() * points + row;
    const double* given = &of_parents_.values[of_parents_.places[parents_[point / points]]];
    double* own = &result[row * size_];
    std::fill_n(own, size_, 0.0);
    for (int q = 0; q < coarse_.element.points(); ++q, given += size_) {
      for (Eigen::Index i = 0; i < size_; ++i) own[i] += weights_(point, q) * given[i];
    }
  });
  return result;
}

}  // namespace rarefy
