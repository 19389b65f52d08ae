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

template <class TakersOf>
Transfer::Delivery Transfer::deliver(int cells, const Subdomains& subdomains, std::size_t length,
                                     const TakersOf& takers_of) {
  const Communicator& ranks = subdomains.ranks();
  Delivery delivery{.places = std::vector<std::size_t>(cells)};
  std::vector<Exchange::Piece> pieces;
  std::size_t next = 0;
  for (int cell = 0; cell < cells; ++cell) {
    for (const int rank : takers_of(cell)) {
      if (rank != ranks.rank() && !subdomains.holds(cell)) continue;
      pieces.push_back(
          {subdomains.owner(cell), rank, (cell - subdomains.begin()) * length, next, length});
      if (rank == ranks.rank()) delivery.places[cell] = std::exchange(next, next + length);
    }
  }
  delivery.exchange = Exchange(ranks, pieces);
  delivery.values.resize(next);
  return delivery;
}

Transfer::Delivery Transfer::deliver_children(Eigen::Index size) const {
  return deliver(fine_.cells(), fine_subdomains_, size * fine_.element.points(),
                 [&](int cell) { return std::array{coarse_subdomains_.owner(parents_[cell])}; });
}

Transfer::Transfer(const Discretisation& fine, const Subdomains& fine_subdomains,
                   const Discretisation& coarse, const Subdomains& coarse_subdomains,
                   Eigen::Index size)
    : fine_(fine),
      coarse_(coarse),
      fine_subdomains_(fine_subdomains),
      coarse_subdomains_(coarse_subdomains),
      size_(size),
      children_(coarse.cells()) {
  for (int cell = 0; cell < fine.cells(); ++cell) {
    parents_.push_back(parent_of(fine.mesh, cell, coarse.mesh));
    children_[parents_.back()].push_back(cell);
  }
  set_weights();
  of_children_ = deliver_children(size);
  of_parents_ =
      deliver(coarse.cells(), coarse_subdomains, size * coarse.element.points(), [&](int cell) {
        std::vector<int> takers;
        for (const int child : children_[cell]) takers.push_back(fine_subdomains.owner(child));
        takers.erase(std::unique(takers.begin(), takers.end()), takers.end());
        return takers;
      });
}

void Transfer::set_weights() {
  std::vector<int> met;
  for (int cell = 0; cell < fine_.cells(); ++cell) {
    weighed_.push_back(static_cast<int>(met.size()));
    if (fine_subdomains_.holds(cell) || coarse_subdomains_.holds(parents_[cell]))
      met.push_back(cell);
  }
  const Element &fine = fine_.element, &coarse = coarse_.element;
  weights_ = View<double**>("transfer::weights", met.size() * fine.points(), coarse.points());
  Kokkos::parallel_for("transfer::weights", EvenRange(0, weights_.extent_int(0)), [&](int row) {
    const int cell = met[row / fine.points()], parent = parents_[cell];
    std::fill_n(&weights_(row, 0), coarse.points(), 1.0);
    for (const int a : fine_.mesh.axes()) {
      double x = fine.coordinate(row % fine.points(), a);
      if (fine_.mesh.rectilinear()) {
        x = (fine_.mesh.low(cell, a) - coarse_.mesh.low(parent, a) +
             x * fine_.mesh.width(cell, a)) /
            coarse_.mesh.width(parent, a);
      }
      for (int q = 0; q < coarse.points(); ++q)
        weights_(row, q) *= coarse.lagrange(coarse.place(q, a), x);
    }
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
      const double *values = values_of(child), *weights = weights_at(child * points) + q;
      for (int p = 0; p < points; ++p, values += size, weights += weights_.extent(1)) {
        const double weight = fine_.volume(child * points + p) * *weights;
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
  Eigen::VectorXd result(coarse_subdomains_.count() * length);
  const auto values_of = [&](int child) {
    return &of_children_.values[of_children_.places[child]];
  };
  Kokkos::parallel_for(
      "transfer::to_coarse", EvenRange(0, coarse_subdomains_.count()), [&](int own) {
        project(coarse_subdomains_.begin() + own, size_, values_of, &result[own * length]);
      });
  return result;
}

MomentField Transfer::to_coarse(const PhaseSpace& phase, Moments moments) const {
  const std::size_t components = phase.components();
  const auto size = static_cast<Eigen::Index>(components * moment_count);
  const std::size_t each = components * coarse_.element.points();
  Delivery children = deliver_children(size);
  children.exchange(reinterpret_cast<const double*>(moments.data()), children.values.data());
  const MomentField result(each * coarse_subdomains_.count());
  const auto values_of = [&](int child) { return &children.values[children.places[child]]; };
  Kokkos::parallel_for("transfer::moments", EvenRange(0, coarse_subdomains_.count()), [&](int own) {
    project(coarse_subdomains_.begin() + own, size, values_of,
            &result.numbers()[own * each * moment_count]);
    flatten(phase, coarse_.element, &result[own * each]);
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
  const int points = fine_.element.points(), rows = fine_subdomains_.count() * points;
  Eigen::VectorXd result(rows * size_);
  Kokkos::parallel_for("transfer::to_fine", EvenRange(0, rows), [&](int row) {
    const int point = fine_subdomains_.begin() * points + row;
    const double* given = &of_parents_.values[of_parents_.places[parents_[point / points]]];
    double* own = &result[row * size_];
    const double* weights = weights_at(point);
    std::fill_n(own, size_, 0.0);
    for (int q = 0; q < coarse_.element.points(); ++q, given += size_) {
      for (Eigen::Index i = 0; i < size_; ++i) own[i] += weights[q] * given[i];
    }
  });
  return result;
}

}  // namespace rarefy
