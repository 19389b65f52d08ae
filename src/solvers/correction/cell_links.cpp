#include "solvers/correction/cell_links.hpp"

#include <algorithm>
#include <utility>

#include "space/element/line_terms.hpp"

namespace rarefy {

CellLinks::CellLinks(const MomentEquations& equations, const Subdomains& subdomains)
    : space_(equations.space()),
      subdomains_(subdomains),
      point_size_(equations.point_size()),
      ends_(2 * static_cast<int>(space_.mesh.axes().size()) * space_.element.face_points()) {
  colour_cells(equations.chambers());
  link_cells(equations);
}

Discretisation::LineEnd CellLinks::end(int cell, int index) const {
  const int lines = space_.element.face_points();
  return {cell, space_.mesh.axes()[index / lines / 2], index / lines % 2, index % lines};
}

// A mesh of boxes gets a chessboard's two colours, unless it is periodic over an odd count.
void CellLinks::colour_cells(const Chambers& chambers) {
  colours_.assign(space_.cells(), -1);
  for (int cell = 0; cell < space_.cells(); ++cell) {
    const auto taken = [&](int colour) {
      return std::ranges::any_of(chambers.neighbours[cell],
                                 [&](int other) { return colours_[other] == colour; });
    };
    const auto [i, j, k] = space_.mesh.cells()[cell].index;
    int colour = (i + j + k) % 2;
    for (int next = 0; taken(colour); ++next) colour = next;
    colours_[cell] = colour;
    coloured_.resize(std::max<std::size_t>(coloured_.size(), colour + 1));
    if (subdomains_.holds(cell)) coloured_[colour].push_back(cell - subdomains_.begin());
  }
}

std::size_t CellLinks::place_of(const Discretisation::LineEnd& end) const {
  const std::vector<int>& axes = space_.mesh.axes();
  const auto side = 2 * (std::ranges::find(axes, end.axis) - axes.begin()) + end.side;
  return (side * space_.element.face_points() + end.line) * point_size_;
}

void CellLinks::link_cells(const MomentEquations& equations) {
  const std::size_t each = ends_ * point_size_;
  std::size_t next = subdomains_.count() * each;
  std::vector<std::vector<Exchange::Piece>> pieces(coloured_.size());
  inflows_.resize(subdomains_.count());
  for (int cell = 0; cell < space_.cells(); ++cell) {
    for (int index = 0; index < ends_; ++index) {
      const Discretisation::LineEnd entry = end(cell, index), before = equations.across(entry);
      if (before.cell == Mesh::none || !(subdomains_.holds(cell) || subdomains_.holds(before.cell)))
        continue;
      Inflow inflow{(before.cell - subdomains_.begin()) * each + place_of(before),
                    colours_[before.cell]};
      if (subdomains_.holds(cell) != subdomains_.holds(before.cell)) {
        pieces[inflow.colour].push_back({subdomains_.owner(before.cell), subdomains_.owner(cell),
                                         inflow.place, next,
                                         static_cast<std::size_t>(point_size_)});
        if (!subdomains_.holds(cell)) continue;
        inflow.place = std::exchange(next, next + point_size_);
      }
      for (int depth = 0; depth < space_.element.side(); ++depth) {
        inflow.points[depth] = space_.point_behind(entry, depth) % space_.element.points();
        inflow.shares[depth] = entering_share(space_, entry, depth);
      }
      inflows_[cell - subdomains_.begin()].push_back(inflow);
    }
  }
  for (const auto& own : pieces) exchanges_.emplace_back(subdomains_.ranks(), own);
  leaving_ = View<double*>("links::leaving", next);
}

void CellLinks::add_inflows(int own, int least_colour, double* values) const {
  for (const Inflow& inflow : inflows_[own]) {
    const double* flux = &leaving_(inflow.place);
    for (int depth = 0; depth < space_.element.side() && inflow.colour >= least_colour; ++depth) {
      double* row = values + inflow.points[depth] * point_size_;
      for (Eigen::Index i = 0; i < point_size_; ++i) row[i] += inflow.shares[depth] * flux[i];
    }
  }
}

}  // namespace rarefy
