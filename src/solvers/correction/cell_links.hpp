#pragma once

#include <array>
#include <vector>

#include "base/parallel/exchange.hpp"
#include "solvers/correction/moment_equations.hpp"

namespace rarefy {

/// What Gauss and Seidel's iteration passes between this rank's cells and their neighbours: a
/// point's worth of fluxes through each end of each line. Neighbours have different colours, and
/// the colours take turns, so the result depends neither on the threads nor on the ranks. Cells are
/// counted from this rank's first.
class CellLinks {
 public:
  /// The arguments must outlive it.
  CellLinks(const MomentEquations& equations, const Subdomains& subdomains);

  [[nodiscard]] int colours() const { return static_cast<int>(coloured_.size()); }
  [[nodiscard]] int colour_of(int own) const { return colours_[subdomains_.begin() + own]; }
  [[nodiscard]] const std::vector<int>& cells_of(int colour) const { return coloured_[colour]; }

  /// The number of a cell's line ends, and each in turn: side by side, and then line by line.
  [[nodiscard]] int ends() const { return ends_; }
  [[nodiscard]] Discretisation::LineEnd end(int cell, int index) const;

  /// What leaves a cell, per area, end after end.
  [[nodiscard]] double* leaving(int own) const { return &leaving_(own * point_size_ * ends_); }
  void clear() const { Kokkos::deep_copy(leaving_, 0); }
  /// Collective. Brings what leaves the cells of a colour to the ranks of their neighbours.
  void pass(int colour) { exchanges_[colour](leaving_.data(), leaving_.data()); }
  /// Adds what enters a cell from those of `least_colour` and above, per volume.
  void add_inflows(int own, int least_colour, double* values) const;

 private:
  /// What enters a line from the next cell.
  struct Inflow {
    std::size_t place = 0;  ///< in leaving_
    int colour = 0;         ///< of that cell
    std::array<int, 4> points{};
    std::array<double, 4> shares{};
  };

  void colour_cells(const Chambers& chambers);
  void link_cells(const MomentEquations& equations);
  /// Where a line end's fluxes lie among those of its cell.
  [[nodiscard]] std::size_t place_of(const Discretisation::LineEnd& end) const;

  const Discretisation& space_;
  const Subdomains& subdomains_;
  Eigen::Index point_size_;
  int ends_;
  std::vector<int> colours_;                ///< of every rank's cells
  std::vector<std::vector<int>> coloured_;  ///< this rank's cells of each
  std::vector<std::vector<Inflow>> inflows_;
  std::vector<Exchange> exchanges_;  ///< of each colour
  View<double*> leaving_;            ///< own cells', and then those of other ranks' that touch them
};

}  // namespace rarefy
