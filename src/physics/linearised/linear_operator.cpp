#include "physics/linearised/linear_operator.hpp"

#include <algorithm>
#include <cmath>

#include "physics/linearised/sonine_rates.hpp"
#include "physics/pairs/hermite.hpp"

namespace rarefy {
namespace {

/// One of Hermite's polynomials, in one component.
struct Term {
  int component = 0;
  Degrees degrees{};

  [[nodiscard]] int degree() const { return degrees[0] + degrees[1] + degrees[2]; }
};

/// Whether the nodes tell a polynomial from those of lower degree.
bool resolves(const VelocityGrid& grid, const Degrees& degrees) {
  if (grid.polar() &&
      degrees[1] + degrees[2] >= std::min(grid.plane().angles(), grid.plane().rings()))
    return false;
  for (int a = 0; a < (grid.polar() ? 1 : 3); ++a) {
    if (degrees[a] >= grid[a].size() * (grid[a].shape.mirrored ? 2 : 1)) return false;
  }
  return true;
}

Eigen::VectorXd values_of(const Disturbances& space, const Term& term) {
  Eigen::ArrayXd product = Eigen::ArrayXd::Ones(space.nodes());
  for (int a = 0; a < 3; ++a) {
    const Eigen::ArrayXd c =
        Eigen::ArrayXd::Map(space.grid(term.component).velocities(a).data(), space.nodes()) /
        space.thermal_speed(term.component);
    Eigen::ArrayXd before = 0 * c;
    for (int n = 0; n < term.degrees[a]; ++n) {
      before = (c * product - std::sqrt(n) * before) / std::sqrt(n + 1);
      before.swap(product);
    }
  }
  return product;
}

/// A harmonic has the same place in every shell of one parity.
double rate_between(const SonineRates& rates, const Term& row, const Term& column) {
  const unsigned parity = parity_of(row.degrees);
  if (parity != parity_of(column.degrees)) return 0;
  const BurnettShell &first = burnett_shell(row.degree(), parity),
                     &second = burnett_shell(column.degree(), parity);
  const auto share = [](const BurnettShell& shell, int harmonic, const Degrees& degrees) {
    const auto member = std::ranges::find(shell.members, degrees) - shell.members.begin();
    return shell.matrix[std::ptrdiff_t{harmonic} * shell.size() + member];
  };
  double sum = 0;
  for (int k = 0; k < std::min(first.size(), second.size()); ++k) {
    const int l = first.harmonics[k];
    sum += share(first, k, row.degrees) * share(second, k, column.degrees) *
           rates.matrices[l](rates.place(row.component, (row.degree() - l) / 2),
                             rates.place(column.component, (column.degree() - l) / 2));
  }
  return sum;
}

/// Takes out what rounding, or a table, has left of the rates of mass, momentum and energy.
void conserve(const Disturbances& space, const std::vector<Term>& terms, Eigen::MatrixXd& matrix) {
  constexpr int energy = 3, first_mass = 4;
  Eigen::MatrixXd invariants =
      Eigen::MatrixXd::Zero(matrix.rows(), first_mass + space.components());
  Eigen::VectorXd densities(matrix.rows());
  for (Eigen::Index i = 0; i < matrix.rows(); ++i) {
    const auto& [c, degrees] = terms[i];
    const int degree = terms[i].degree();
    const auto highest = std::ranges::max_element(degrees);
    densities[i] = space.density(c);
    if (space.is_rotation(c)) {
      if (degree == 0) invariants(i, energy) = space.rotation_unit(c);
    } else if (degree == 0) {
      invariants(i, first_mass + c) = 1;
    } else if (degree == 1) {
      invariants(i, highest - degrees.begin()) = 1 / space.thermal_speed(c);
    } else if (degree == 2 && *highest == 2) {
      invariants(i, energy) = std::sqrt(0.5);
    }
  }
  for (const auto& invariant : invariants.colwise()) {
    Eigen::VectorXd dual = densities.cwiseProduct(invariant);
    if (dual.isZero(0)) continue;
    dual /= dual.dot(invariant);
    matrix -= (matrix * invariant).eval() * dual.transpose();
    matrix -= invariant * (dual.transpose() * matrix).eval();
  }
}

/// Makes the columns orthonormal under some weights, by Gram and Schmidt's method taken twice.
/// Returns what it multiplied them by.
Eigen::MatrixXd orthonormalise(const Eigen::VectorXd& weights, Eigen::MatrixXd& columns) {
  Eigen::MatrixXd factor = Eigen::MatrixXd::Identity(columns.cols(), columns.cols());
  for (Eigen::Index j = 0; j < columns.cols(); ++j) {
    for (int pass = 0; pass < 2; ++pass) {
      const Eigen::VectorXd overlaps =
          columns.leftCols(j).transpose() * weights.cwiseProduct(columns.col(j));
      columns.col(j) -= columns.leftCols(j) * overlaps;
      factor.col(j) -= factor.leftCols(j) * overlaps;
    }
    const double length = std::sqrt(weights.dot(columns.col(j).cwiseAbs2()));
    columns.col(j) /= length;
    factor.col(j) /= length;
  }
  return factor;
}

}  // namespace

LinearOperator::LinearOperator(const Disturbances& space, Operator model, int degree) {
  const SonineRates rates(space, model, degree);
  frequencies_ = rates.frequencies;
  std::vector<Term> terms;
  for (int c = 0; c < space.components(); ++c) {
    blocks_.push_back({.first = std::ssize(terms)});
    for_each_hermite(rates.degrees[c], [&](const Degrees& degrees) {
      if (space.admits(degrees) && resolves(space.grid(c), degrees)) terms.push_back({c, degrees});
    });
  }
  const Eigen::Index all = std::ssize(terms), nodes = space.nodes();
  Eigen::MatrixXd matrix(all, all), to_terms = Eigen::MatrixXd::Zero(all, all);
  for (Eigen::Index i = 0; i < all; ++i) {
    for (Eigen::Index j = 0; j < all; ++j) matrix(i, j) = rate_between(rates, terms[i], terms[j]);
  }
  conserve(space, terms, matrix);

  scattering_.setZero(all, all);
  for (int c = 0; c < space.components(); ++c) {
    Block& block = blocks_[c];
    const Eigen::Index count = std::ranges::count(terms, c, &Term::component);
    Eigen::MatrixXd values(nodes, count);
    for (Eigen::Index j = 0; j < count; ++j)
      values.col(j) = values_of(space, terms[block.first + j]);
    const double mean = space.weights().dot(frequencies_.segment(c * nodes, nodes));
    const Eigen::VectorXd shape = frequencies_.segment(c * nodes, nodes) / (mean > 0 ? mean : 1);
    to_terms.block(block.first, block.first, count, count) =
        orthonormalise(space.weights().cwiseProduct(shape), values);
    for (Eigen::Index j = block.first; j < block.first + count; ++j) scattering_(j, j) = mean;
    block.give = shape.asDiagonal() * values;
    block.take = (space.weights().asDiagonal() * block.give).transpose();
  }
  scattering_ -= to_terms.transpose() * matrix * to_terms;
}

Eigen::MatrixXd LinearOperator::modes_of(const Eigen::MatrixXd& g) const {
  Eigen::MatrixXd result(modes(), g.cols());
  Eigen::Index start = 0;
  for (const Block& block : blocks_) {
    result.middleRows(block.first, block.take.rows()) =
        block.take * g.middleRows(start, block.take.cols());
    start += block.take.cols();
  }
  return result;
}

Eigen::MatrixXd LinearOperator::gain_of(const Eigen::MatrixXd& modes) const {
  const Eigen::MatrixXd scattered = scattering_ * modes;
  Eigen::MatrixXd result(frequencies_.size(), modes.cols());
  Eigen::Index start = 0;
  for (const Block& block : blocks_) {
    result.middleRows(start, block.give.rows()) =
        block.give * scattered.middleRows(block.first, block.give.cols());
    start += block.give.rows();
  }
  return result;
}

}  // namespace rarefy
