#include "solvers/correction/smoother.hpp"

#include <algorithm>

namespace rarefy {
namespace {

/// A jump between two cells costs this many times what a slope between their centres would.
constexpr double jump_penalty = 8;
/// Detail finer than this many free paths is taken out.
constexpr double filtered_paths = 0.8;

}  // namespace

double filtered_length(const FlowScales& scales, double path) {
  return std::min(scales.horizon * scales.hottest, filtered_paths * path);
}

// Slopes along two lines are taken as if they crossed squarely.
Eigen::MatrixXd slope_form(const Discretisation& space, int cell) {
  const Element& element = space.element;
  const int n = element.side(), points = element.points();
  Eigen::MatrixXd form = Eigen::MatrixXd::Zero(points, points);
  for (const int axis : space.mesh.axes()) {
    for (int line = 0; line < element.face_points(); ++line) {
      const auto point = [&](int depth) {
        return space.point_behind({cell, axis, 0, line}, depth);
      };
      for (int q = 0; q < n; ++q) {
        const Vector section = space.section(point(q), axis);
        const double weight = dot(section, section) / space.volume(point(q));
        for (int i = 0; i < n; ++i) {
          for (int j = 0; j < n; ++j)
            form(point(i) % points, point(j) % points) +=
                weight * element.slope(i, q) * element.slope(j, q);
        }
      }
    }
  }
  return form;
}

double jump_weight(const Discretisation& space, const Discretisation::LineEnd& end,
                   const Discretisation::LineEnd& next) {
  const Vector area = space.side_area(end);
  double volume = 0;
  for (int i = 0; i < space.element.side(); ++i)
    volume += space.volume(space.point_behind(end, i)) + space.volume(space.point_behind(next, i));
  return jump_penalty * dot(area, area) / volume;
}

Smoother::Smoother(const Discretisation& space, const std::vector<std::vector<int>>& neighbours)
    : space_(space), matrix_(neighbours, space.element.points()) {}

void Smoother::set_lengths(const std::vector<double>& lengths) {
  const int points = space_.element.points();
  matrix_.clear();
  for (int cell = 0; cell < static_cast<int>(lengths.size()); ++cell) {
    matrix_.block(cell, cell) += square(lengths[cell]) * slope_form(space_, cell);
    for (int p = 0; p < points; ++p)
      matrix_.block(cell, cell)(p, p) += space_.volume(cell * points + p);
    for (const int a : space_.mesh.axes()) {
      for (int line = 0; line < space_.element.face_points(); ++line)
        add_jumps(cell, a, line, lengths);
    }
  }
  matrix_.factorise();
}

void Smoother::add_jumps(int cell, int axis, int line, const std::vector<double>& lengths) {
  const Element& element = space_.element;
  const int n = element.side(), points = element.points();
  const auto add = [&](int row, int column, double value) {
    matrix_.block(row / points, column / points)(row % points, column % points) += value;
  };
  for (const int side : {0, 1}) {
    const Discretisation::LineEnd end{cell, axis, side, line}, next = space_.facing(end);
    if (next.cell == Mesh::none) continue;
    const double penalty =
        square(std::min(lengths[cell], lengths[next.cell])) * jump_weight(space_, end, next);
    for (int i = 0; i < n; ++i) {
      for (int j = 0; j < n; ++j) {
        const double value = penalty * element.at_end(i) * element.at_end(j);
        add(space_.point_behind(end, i), space_.point_behind(end, j), value);
        add(space_.point_behind(end, i), space_.point_behind(next, j), -value);
      }
    }
  }
}

void Smoother::apply(Eigen::Ref<Eigen::MatrixXd> values) const {
  Kokkos::parallel_for("smoother", EvenRange(0, static_cast<int>(values.rows())), [&](int row) {
    Eigen::VectorXd column(space_.points());
    for (int point = 0; point < space_.points(); ++point)
      column[point] = space_.volume(point) * values(row, point);
    matrix_.solve(column);
    values.row(row) = column;
  });
}

}  // namespace rarefy
