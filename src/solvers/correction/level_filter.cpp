#include "solvers/correction/level_filter.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>

#include "base/parallel/workers.hpp"
#include "solvers/sweep/cell_matrix.hpp"

namespace rarefy {
namespace {

constexpr int filter_passes = 2;

}  // namespace

LevelFilter::LevelFilter(const MomentEquations& equations, const Subdomains& subdomains,
                         CellLinks* links)
    : equations_(equations), space_(equations.space()), subdomains_(subdomains), links_(links) {
  const std::size_t species = equations.phase().species(), points = space_.element.points();
  if (links == nullptr) {
    while (smoothers_.size() < species)
      smoothers_.emplace_back(space_, equations.chambers().neighbours);
    return;
  }
  inverses_ = View<double***>("filter::inverses", subdomains.count(), species, points * points);
  conductances_ =
      View<double***>("filter::conductances", subdomains.count(), species, links->ends());
}

std::pair<Eigen::Index, Eigen::Index> LevelFilter::rows_of(int species) const {
  const PhaseSpace::Species& own = equations_.phase()[species];
  return {own.first * equations_.size(), own.layers * equations_.size()};
}

void LevelFilter::set_lengths(const Lengths& lengths) {
  for (int s = 0; s < std::ssize(lengths); ++s) {
    if (links_ == nullptr) {
      smoothers_[s].set_lengths(lengths[s]);
    } else {
      Kokkos::parallel_for("filter::assemble", EvenRange(0, subdomains_.count()),
                           [&](int own) { describe(own, s, lengths[s]); });
    }
  }
}

void LevelFilter::describe(int own, int species, const std::vector<double>& lengths) const {
  const Element& element = space_.element;
  const int cell = subdomains_.begin() + own, points = element.points();
  Eigen::MatrixXd matrix = square(lengths[cell]) * slope_form(space_, cell);
  for (int index = 0; index < links_->ends(); ++index) {
    const Discretisation::LineEnd end = links_->end(cell, index), next = equations_.across(end);
    if (next.cell == Mesh::none) continue;
    const double weight =
        square(std::min(lengths[cell], lengths[next.cell])) * jump_weight(space_, end, next);
    const Vector area = space_.side_area(end);
    conductances_(own, species, index) = weight / std::sqrt(dot(area, area));
    for (int i = 0; i < element.side(); ++i) {
      for (int j = 0; j < element.side(); ++j) {
        matrix(space_.point_behind(end, i) % points, space_.point_behind(end, j) % points) +=
            weight * element.at_end(i) * element.at_end(j);
      }
    }
  }
  for (int p = 0; p < points; ++p) {
    matrix.row(p) /= space_.volume(cell * points + p);
    matrix(p, p) += 1;
  }
  Eigen::MatrixXd::Map(&inverses_(own, species, 0), points, points) =
      matrix.partialPivLu().inverse();
}

Eigen::VectorXd LevelFilter::exact(const Eigen::VectorXd& values) const {
  std::vector<double> all =
      subdomains_.ranks().join({values.data(), static_cast<std::size_t>(values.size())});
  Eigen::Map<Eigen::MatrixXd> by_point(all.data(), equations_.point_size(), space_.points());
  for (int s = 0; s < std::ssize(smoothers_); ++s) {
    const auto [first, count] = rows_of(s);
    smoothers_[s].apply(by_point.middleRows(first, count));
  }
  return Eigen::VectorXd::Map(all.data() + subdomains_.begin() * equations_.cell_size(),
                              values.size());
}

void LevelFilter::send(int own, const double* values) const {
  const Eigen::Index size = equations_.point_size();
  double* leaving = links_->leaving(own);
  std::fill_n(leaving, size * links_->ends(), 0.0);
  for (int index = 0; index < links_->ends(); ++index, leaving += size) {
    const Discretisation::LineEnd end = links_->end(0, index);
    for (int s = 0; s < conductances_.extent_int(1); ++s) {
      const auto [first, count] = rows_of(s);
      for (int depth = 0; depth < space_.element.side(); ++depth) {
        add_multiple(conductances_(own, s, index) * space_.element.at_end(depth),
                     values + space_.point_behind(end, depth) * size + first,
                     static_cast<int>(count), leaving + first);
      }
    }
  }
}

void LevelFilter::relax(const Eigen::VectorXd& values, Eigen::VectorXd& filtered) {
  const Eigen::Index size = equations_.point_size(), length = equations_.cell_size();
  const int points = space_.element.points(), colours = links_->colours();
  Kokkos::parallel_for("filter::start", EvenRange(0, subdomains_.count()),
                       [&](int own) { send(own, &filtered[own * length]); });
  for (int colour = 1; colour < colours; ++colour) links_->pass(colour);

  Workers<std::vector<double>> room([&](int /*index*/) { return std::vector<double>(length); });
  for (int turn = 0; turn < filter_passes * colours; ++turn) {
    const std::vector<int>& cells = links_->cells_of(turn % colours);
    room.for_each("filter::relax", static_cast<int>(cells.size()), [&](int index, auto& source) {
      const int own = cells[index];
      double* result = &filtered[own * length];
      std::copy_n(&values[own * length], length, source.data());
      links_->add_inflows(own, 0, source.data());
      std::fill_n(result, length, 0.0);
      for (int s = 0; s < inverses_.extent_int(1); ++s) {
        const auto [first, count] = rows_of(s);
        for (int entry = 0; entry < points * points; ++entry) {
          add_multiple(inverses_(own, s, entry), &source[entry / points * size + first],
                       static_cast<int>(count), result + entry % points * size + first);
        }
      }
      send(own, result);
    });
    links_->pass(turn % colours);
  }
}

}  // namespace rarefy
