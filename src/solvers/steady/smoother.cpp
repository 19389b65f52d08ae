#include "solvers/steady/smoother.hpp"

#include <algorithm>

namespace rarefy {

Smoother::Smoother(const Domain& domain, const std::vector<std::vector<int>>& neighbours)
    : domain_(domain), matrix_(neighbours, domain.element.points()) {}

void Smoother::set_lengths(const std::vector<double>& lengths) {
  const int points = domain_.element.points();
  matrix_.clear();
  for (int cell = 0; cell < static_cast<int>(lengths.size()); ++cell) {
    for (int p = 0; p < points; ++p)
      matrix_.block(cell, cell)(p, p) += domain_.volume(cell * points + p);
    for (const int a : domain_.mesh.axes()) {
      for (int line = 0; line < domain_.element.face_points(); ++line)
        add_line(cell, a, line, lengths);
    }
  }
  matrix_.factorise();
}

// The squared slope within the cell, and a penalty on the squared jump to the next cell.
void Smoother::add_line(int cell, int axis, int line, const std::vector<double>& lengths) {
  const Element& element = domain_.element;
  const std::vector<double>& weights = element.rule().weights;
  const int n = element.side(), next = domain_.mesh.cells()[cell].link[2 * axis + 1];
  const double width = domain_.mesh.width(cell, axis);
  const double area = domain_.volume(cell * element.points() + element.on_line(line, axis, 0)) /
                      (width * weights[0]);
  const auto add = [&](int row, int i, int column, int j, double value) {
    matrix_.block(row, column)(element.on_line(line, axis, i), element.on_line(line, axis, j)) +=
        area * value;
  };
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j < n; ++j) {
      for (int q = 0; q < n; ++q) {
        add(cell, i, cell, j,
            square(lengths[cell]) / width * weights[q] * element.slope(i, q) * element.slope(j, q));
      }
      if (next < 0) continue;
      const double penalty = 8 * square(std::min(lengths[cell], lengths[next])) /
                             (width + domain_.mesh.width(next, axis));
      const double value = penalty * element.trace(i) * element.trace(j);
      add(cell, i, cell, j, value);
      add(next, n - 1 - i, next, n - 1 - j, value);
      add(cell, i, next, n - 1 - j, -value);
      add(next, n - 1 - i, cell, j, -value);
    }
  }
}

void Smoother::apply(std::vector<MomentVector>& values) const {
  Eigen::VectorXd column(domain_.points());
  for (const int moment : domain_.basis.active()) {
    for (int point = 0; point < domain_.points(); ++point)
      column[point] = domain_.volume(point) * values[point][moment];
    matrix_.solve(column);
    for (int point = 0; point < domain_.points(); ++point) values[point][moment] = column[point];
  }
}

}  // namespace rarefy
