#include "solvers/sweep/uniform_boxes.hpp"

#include <algorithm>
#include <numeric>

namespace rarefy {
namespace {

using Complex = std::complex<double>;
using Shape = std::array<Complex, 4>;

/// The matrix takes a polynomial to its slope, plus inflow() times its first value. So with
/// u = Sum_k slope^k inflow / z^(k + 1), z is an eigenvalue where u starts at 1, and u its vector.
/// The transpose has the same vectors the other way round, times the weights.
Shape shape_for(const Element& element, Complex z) {
  const int n = element.side();
  Shape term{}, sum{};
  for (int i = 0; i < n; ++i) term[i] = element.inflow(i);
  for (int k = 0; k < n; ++k) {
    Shape slope{};
    for (int i = 0; i < n; ++i) {
      sum[i] += term[i] /= z;
      for (int j = 0; j < n; ++j) slope[j] += element.slope(i, j) * term[i];
    }
    term = slope;
  }
  return sum;
}

/// By Durand and Kerner's iteration on the characteristic polynomial.
Shape eigenvalues_of(const Element& element) {
  constexpr int rounds = 60;
  const int n = element.side();
  Shape roots{};
  for (int i = 0; i < n; ++i) roots[i] = std::polar(1.0 * n, 0.4 + 2 * pi * i / n);
  for (int round = 0; round < rounds * n; ++round) {
    Complex& z = roots[round % n];
    const Shape u = shape_for(element, z);
    Complex step = 1;
    for (int i = 0; i < n; ++i) step -= element.at_end(i) * u[i];
    for (int i = 0; i < n; ++i) step *= i == round % n ? z : z / (z - roots[i]);
    z -= step;
  }
  return roots;
}

/// Multiplies each line of a cell's points along an axis by a matrix.
template <int Axes, int Side, class Matrix>
void transform_lines(const Matrix& matrix, int axis, ComplexLanes* f) {
  using Cell = CellMatrix<Axes, Side>;
  for (int line = 0; line < Cell::face_size; ++line) {
    ComplexLanes result[Side]{};
    for (int j = 0; j < Side; ++j) {
      for (int i = 0; i < Side; ++i) result[i] += matrix[i][j] * f[Cell::on_line(line, axis, j)];
    }
    for (int i = 0; i < Side; ++i) f[Cell::on_line(line, axis, i)] = result[i];
  }
}

}  // namespace

UniformBoxes::UniformBoxes(const Discretisation& space)
    : space_(space), eigenvalues_(eigenvalues_of(space.element)) {
  const Element& element = space.element;
  const int n = element.side();
  for (int k = 0; k < n; ++k) {
    const Shape u = shape_for(element, eigenvalues_[k]);
    Complex overlap = 0;
    for (int i = 0; i < n; ++i) overlap += element.rule().weights[i] * u[n - 1 - i] * u[i];
    for (int entry = 0; entry < 2 * n; ++entry) {
      const int exit = entry % 2, i = entry / 2, place = exit == 1 ? i : n - 1 - i;
      lines_[exit].to_points[place][k] = u[i];
      lines_[exit].to_modes[k][place] = element.rule().weights[i] * u[n - 1 - i] / overlap;
      lines_[exit].inflow[place] = element.inflow(i);
      lines_[exit].trace[place] = element.trace(i);
    }
  }
  const std::vector<int>& axes = space.mesh.axes();
  for (unsigned exits = 0; exits < 1U << axes.size(); ++exits) {
    std::vector<int>& order = orders_.emplace_back(space.cells());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](int cell) {
      std::array<int, 3> key{};
      for (std::size_t a = 0; a < axes.size(); ++a)
        key[a] = space.mesh.cells()[cell].index[axes[a]] * ((exits >> a & 1U) != 0 ? 1 : -1);
      return key;
    });
  }
}

template <int Axes, int Side>
void UniformBoxes::cross(const LaneFlight& flight, const ComplexLanes& losses, ComplexLanes* values,
                         ComplexLanes* ends) const {
  using Cell = CellMatrix<Axes, Side>;
  constexpr std::ptrdiff_t lines = Cell::face_size;
  const Mesh& mesh = space_.mesh;
  const std::vector<int>& axes = mesh.axes();
  ComplexLanes* faces = values + space_.points();
  std::array<int, Axes> exits{};
  int octant = 0;
  for (int a = 0; a < Axes; ++a) {
    exits[a] = flight.velocity[axes[a]][0] > 0 ? 1 : 0;
    octant += exits[a] << a;
  }
  for (const int cell : orders_[octant]) {
    ComplexLanes* f = values + std::ptrdiff_t{cell} * Cell::size;
    NodeLanes rates[Axes];
    for (int a = 0; a < Axes; ++a) {
      rates[a] = magnitude(flight.velocity[axes[a]]) * (1 / mesh.width(cell, axes[a]));
      const Mesh::Link& upwind = mesh.link(cell, axes[a], 1 - exits[a]);
      const ComplexLanes* entering = upwind.face != Mesh::none
                                         ? faces + upwind.face * lines
                                         : ends + (upwind.cell * Axes + a) * lines;
      for (int line = 0; line < lines; ++line) {
        const ComplexLanes flux = rates[a] * entering[line];
        for (int i = 0; i < Side; ++i)
          f[Cell::on_line(line, a, i)] += lines_[exits[a]].inflow[i] * flux;
      }
    }
    for (int a = 0; a < Axes; ++a) transform_lines<Axes, Side>(lines_[exits[a]].to_modes, a, f);
    for (int p = 0; p < Cell::size; ++p) {
      ComplexLanes diagonal = losses;
      for (int a = 0; a < Axes; ++a) {
        const Complex& z = eigenvalues_[Cell::place(p, a)];
        diagonal += {z.real() * rates[a], z.imag() * rates[a]};
      }
      f[p] = diagonal.inverse() * f[p];
    }
    for (int a = 0; a < Axes; ++a) transform_lines<Axes, Side>(lines_[exits[a]].to_points, a, f);
    for (int a = 0; a < Axes; ++a) {
      const int face = mesh.link(cell, axes[a], exits[a]).face;
      ComplexLanes* leaving =
          face != Mesh::none ? faces + face * lines : ends + (cell * Axes + a) * lines;
      for (int line = 0; line < lines; ++line) {
        ComplexLanes sum;
        for (int i = 0; i < Side; ++i)
          sum += lines_[exits[a]].trace[i] * f[Cell::on_line(line, a, i)];
        leaving[line] = sum;
      }
    }
  }
}

void UniformBoxes::sweep(const LaneFlight& flight, const ComplexLanes& losses, ComplexLanes* values,
                         std::vector<ComplexLanes>& ends) const {
  using Self = UniformBoxes;
  constexpr std::array<std::array<decltype(&Self::cross<1, 2>), 3>, 3> compiled{
      {{&Self::cross<1, 2>, &Self::cross<1, 3>, &Self::cross<1, 4>},
       {&Self::cross<2, 2>, &Self::cross<2, 3>, &Self::cross<2, 4>},
       {&Self::cross<3, 2>, &Self::cross<3, 3>}}};
  const std::size_t axes = space_.mesh.axes().size();
  ends.resize(axes * space_.cells() * space_.element.face_points());
  (this->*compiled.at(axes - 1).at(space_.element.side() - 2))(flight, losses, values, ends.data());
}

}  // namespace rarefy
