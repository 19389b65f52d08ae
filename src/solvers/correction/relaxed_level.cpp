#include "solvers/correction/relaxed_level.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <utility>

#include "base/parallel/workers.hpp"

namespace rarefy {
namespace {

/// One component's moments, in whole vectors. What lies beyond the active ones is ignored.
template <class Real>
using Column = Eigen::Array<Real, moment_room, 1>;

/// The product of a matrix of `rows` rows, stored column by column, and some values. It reads up
/// to a Column past the matrix's end.
template <class Entry, class Real>
Column<Real> times(const Entry* matrix, Eigen::Index rows, Eigen::Index columns,
                   const Real* values) {
  const auto term = [&](Eigen::Index j) {
    return Column<Entry>::Map(matrix + j * rows).template cast<Real>() * values[j];
  };
  Column<Real> even = Column<Real>::Zero(), odd = even;
  Eigen::Index j = 0;
  for (; j + 1 < columns; j += 2) {
    even += term(j);
    odd += term(j + 1);
  }
  if (j < columns) even += term(j);
  return even + odd;
}

}  // namespace

RelaxedLevel::RelaxedLevel(const MomentEquations& equations, const Subdomains& subdomains)
    : equations_(equations),
      space_(equations.space()),
      subdomains_(subdomains),
      size_(equations.size()),
      point_size_(equations.point_size()),
      cell_size_(equations.cell_size()),
      sides_(2 * static_cast<int>(space_.mesh.axes().size())),
      links_(equations, subdomains) {
  const Element& element = space_.element;
  const PhaseSpace& phase = equations.phase();
  const int components = phase.components(), parts = element.points() * components;
  for (int row = 0; row < parts; ++row) {
    for (int column = 0; column < parts; ++column) {
      const int p = row / components, q = column / components;
      const auto in_line = [&](int a) { return element.line_of(p, a) == element.line_of(q, a); };
      const bool alike =
          phase.species_of(row % components) == phase.species_of(column % components);
      if (p == q || (alike && std::ranges::any_of(space_.mesh.axes(), in_line)))
        couplings_.push_back({row, column});
    }
  }
  const std::size_t cells = subdomains.count(), block = size_ * size_;
  inverses_ = View<float**>("level::inverses", cells, cell_size_ * cell_size_ + moment_room);
  fluxes_ = View<float**>("level::fluxes", cells,
                          block * element.points() * phase.species() * sides_ + moment_room);
  matrices_ = View<double**>("level::matrices", cells, block * couplings_.size() + moment_room);
}

std::vector<Composition> RelaxedLevel::linearise(const MomentEquations::Base& base) {
  std::vector<Composition> paths(subdomains_.count());
  Workers<MomentEquations::Cell> cells([&](int /*index*/) { return equations_.make_cell(); });
  cells.for_each("level::assemble", subdomains_.count(), [&](int own, MomentEquations::Cell& cell) {
    equations_.describe(subdomains_.begin() + own, base, cell);
    store(own, cell);
    paths[own] = cell.paths;
  });
  return paths;
}

void RelaxedLevel::store(int own, const MomentEquations::Cell& cell) {
  double* matrix = &matrices_(own, 0);
  for (const auto [row, column] : couplings_) {
    Eigen::MatrixXd::Map(matrix, size_, size_) =
        cell.own.block(row * size_, column * size_, size_, size_);
    matrix += size_ * size_;
  }
  const Eigen::MatrixXd inverse = cell.own.partialPivLu().inverse();
  for (Eigen::Index row = 0; row < cell_size_; row += size_) {
    Eigen::MatrixXf::Map(&inverses_(own, row * cell_size_), size_, cell_size_) =
        inverse.middleRows(row, size_).cast<float>();
  }
  float* flux = &fluxes_(own, 0);
  for (const MomentEquations::Cell::Part& part : cell.parts) {
    for (int side = 0; side < sides_; ++side, flux += size_ * size_) {
      Eigen::MatrixXf::Map(flux, size_, size_) =
          part.flux[side_index(space_.mesh.axes()[side / 2], side % 2)].cast<float>();
    }
  }
}

template <class Real>
void RelaxedLevel::send(int own, const Real* values) {
  const Element& element = space_.element;
  const PhaseSpace& phase = equations_.phase();
  const int lines = element.face_points();
  double* leaving = links_.leaving(own);
  for (int side = 0; side < sides_; ++side) {
    const int a = space_.mesh.axes()[side / 2];
    for (int line = 0; line < lines; ++line) {
      for (int c = 0; c < phase.components(); ++c, leaving += size_) {
        Column<Real> sum = Column<Real>::Zero();
        for (int depth = 0; depth < element.side(); ++depth) {
          const int p = space_.point_behind({0, a, side % 2, line}, depth);
          const Eigen::Index flux = (p * phase.species() + phase.species_of(c)) * sides_ + side;
          sum += static_cast<Real>(element.at_end(depth)) *
                 times(&fluxes_(own, flux * size_ * size_), size_, size_,
                       values + p * point_size_ + c * size_);
        }
        std::copy_n(sum.data(), size_, leaving);
      }
    }
  }
}

// A cell's residual is 0 once it has been solved, and then gains what its neighbours' next changes
// send. So no pass needs the cells' own matrices.
void RelaxedLevel::relax(int passes, Eigen::VectorXd& x, Eigen::VectorXd& residual) {
  if (passes == 0) return;
  links_.clear();
  Workers<std::vector<float>> room(
      [&](int /*index*/) { return std::vector<float>(2 * cell_size_); });
  for (int turn = 0; turn < passes * links_.colours(); ++turn) {
    const std::vector<int>& cells = links_.cells_of(turn % links_.colours());
    room.for_each("level::relax", static_cast<int>(cells.size()), [&](int index, auto& numbers) {
      const int own = cells[index];
      double *left = &residual[own * cell_size_], *sum = &x[own * cell_size_];
      float *source = numbers.data(), *change = source + cell_size_;
      links_.add_inflows(own, 0, left);
      for (Eigen::Index i = 0; i < cell_size_; ++i)
        source[i] = static_cast<float>(std::exchange(left[i], 0));
      for (Eigen::Index row = 0; row < cell_size_; row += size_) {
        std::copy_n(times(&inverses_(own, row * cell_size_), size_, cell_size_, source).data(),
                    size_, change + row);
      }
      for (Eigen::Index i = 0; i < cell_size_; ++i) sum[i] += change[i];
      send(own, change);
    });
    links_.pass(turn % links_.colours());
  }
  Kokkos::parallel_for("level::residual", EvenRange(0, subdomains_.count()), [&](int own) {
    links_.add_inflows(own, links_.colour_of(own), &residual[own * cell_size_]);
  });
}

void RelaxedLevel::apply(const Eigen::VectorXd& change, Eigen::VectorXd& x,
                         Eigen::VectorXd& residual) {
  Kokkos::parallel_for("level::apply", EvenRange(0, subdomains_.count()), [&](int own) {
    const Eigen::Index first = own * cell_size_;
    const double* matrix = &matrices_(own, 0);
    for (const auto [row, column] : couplings_) {
      const Column<double> term = times(matrix, size_, size_, &change[first + column * size_]);
      for (Eigen::Index i = 0; i < size_; ++i) residual[first + row * size_ + i] -= term[i];
      matrix += size_ * size_;
    }
    for (Eigen::Index i = first; i < first + cell_size_; ++i) x[i] += change[i];
    send(own, &change[first]);
  });
  for (int colour = 0; colour < links_.colours(); ++colour) links_.pass(colour);
  Kokkos::parallel_for("level::inflows", EvenRange(0, subdomains_.count()),
                       [&](int own) { links_.add_inflows(own, 0, &residual[own * cell_size_]); });
}

// What a cell's residual would change by itself goes as its volume over its surface.
Eigen::VectorXd RelaxedLevel::weights() const {
  Eigen::VectorXd result(subdomains_.count() * cell_size_);
  const std::vector<int>& active = equations_.phase().basis().active();
  const int points = space_.element.points();
  Kokkos::parallel_for("level::weights", EvenRange(0, subdomains_.count()), [&](int own) {
    const int cell = subdomains_.begin() + own;
    double surface = 0;
    for (int index = 0; index < links_.ends(); ++index) {
      const Vector area = space_.side_area(links_.end(cell, index));
      surface += std::sqrt(dot(area, area));
    }
    const double depth = space_.cell_volume(cell) / surface;
    for (Eigen::Index i = 0; i < cell_size_; ++i) {
      result[own * cell_size_ + i] =
          depth * space_.volume(cell * points + static_cast<int>(i / point_size_)) /
          square(usual_moments[active[i % size_]]);
    }
  });
  return result;
}

}  // namespace rarefy
