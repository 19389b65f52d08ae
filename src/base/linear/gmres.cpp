#include "base/linear/gmres.hpp"

#include <cmath>
#include <complex>
#include <vector>

namespace rarefy {
namespace {

using Complex = std::complex<double>;

Complex inner_product(const ComplexParts& a, const ComplexParts& b) {
  return {a.col(0).dot(b.col(0)) + a.col(1).dot(b.col(1)),
          a.col(0).dot(b.col(1)) - a.col(1).dot(b.col(0))};
}

void add_times(Complex factor, const ComplexParts& a, ComplexParts& sum) {
  sum.col(0) += factor.real() * a.col(0) - factor.imag() * a.col(1);
  sum.col(1) += factor.real() * a.col(1) + factor.imag() * a.col(0);
}

/// Arnoldi's least-squares problem, which Givens's rotations keep triangular.
class LeastSquares {
 public:
  explicit LeastSquares(double first) : right_{first} {}

  /// The next column of the Hessenberg matrix, and the entry below its diagonal.
  void add(std::vector<Complex> column, double below) {
    for (std::size_t i = 0; i < cosines_.size(); ++i) {
      const Complex upper = std::conj(cosines_[i]) * column[i] + sines_[i] * column[i + 1];
      column[i + 1] = cosines_[i] * column[i + 1] - sines_[i] * column[i];
      column[i] = upper;
    }
    const double length = std::hypot(std::abs(column.back()), below);
    if (length == 0) return;
    cosines_.push_back(column.back() / length);
    sines_.push_back(below / length);
    column.back() = length;
    columns_.push_back(std::move(column));
    const Complex last = right_.back();
    right_.back() *= std::conj(cosines_.back());
    right_.push_back(-sines_.back() * last);
  }

  [[nodiscard]] double residual() const { return std::abs(right_.back()); }

  [[nodiscard]] std::vector<Complex> solution() const {
    std::vector<Complex> y(right_.begin(), right_.end() - 1);
    for (std::size_t j = y.size(); j-- > 0;) {
      y[j] /= columns_[j][j];
      for (std::size_t i = 0; i < j; ++i) y[i] -= columns_[j][i] * y[j];
    }
    return y;
  }

 private:
  std::vector<std::vector<Complex>> columns_;
  std::vector<Complex> cosines_, right_;
  std::vector<double> sines_;
};

}  // namespace

GmresOutcome gmres(const ComplexParts& source,
                   const std::function<ComplexParts(const ComplexParts&)>& product,
                   const std::function<bool(int, double, double)>& done) {
  GmresOutcome outcome{ComplexParts::Zero(source.rows(), 2), 0, source.norm()};
  LeastSquares problem(outcome.residual);
  std::vector<ComplexParts> basis;
  std::vector<Complex> y;
  ComplexParts next = source;
  for (double length = outcome.residual; length > 0;) {
    basis.emplace_back(next / length);
    next = product(basis.back());
    std::vector<Complex> column;
    for (const ComplexParts& earlier : basis)
      add_times(-column.emplace_back(inner_product(earlier, next)), earlier, next);
    length = next.norm();
    problem.add(std::move(column), length);
    y = problem.solution();
    double squares = 0;
    for (const Complex& share : y) squares += std::norm(share);
    outcome.residual = problem.residual();
    if (done(++outcome.steps, outcome.residual, std::sqrt(squares))) break;
  }
  for (std::size_t j = 0; j < y.size(); ++j) add_times(y[j], basis[j], outcome.x);
  return outcome;
}

}  // namespace rarefy
