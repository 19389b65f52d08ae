#include "base/linear/anderson.hpp"

#include <Eigen/Cholesky>
#include <algorithm>

namespace rarefy {
namespace {

/// Added to the unit diagonal of the normal equations, so that nearly parallel differences get no
/// large weights. Old differences are rough, since the map is not quite linear.
constexpr double regularisation = 1e-7;

}  // namespace

Anderson::Anderson(Eigen::VectorXd weights, int depth)
    : weights_(std::move(weights)),
      residuals_(weights_.size(), depth),
      steps_(weights_.size(), depth),
      gram_(Eigen::MatrixXd::Zero(depth, depth)),
      gains_(Eigen::VectorXd::Ones(depth)) {}

void Anderson::forget() {
  added_ = 0;
  linked_ = false;
  gains_.setOnes();
}

double Anderson::amplification() const { return std::max(1.0, gains_.maxCoeff()); }

Eigen::VectorXd Anderson::next(const Eigen::VectorXd& x, const Eigen::VectorXd& mapped) {
  const Eigen::VectorXd residual = weights_.cwiseProduct(mapped - x);
  const double length = linked_ ? (residual - residual_).norm() : 0;
  if (length > 0) {
    const Eigen::Index column = added_++ % gram_.cols();
    residuals_.col(column) = ((residual - residual_) / length).cast<float>();
    steps_.col(column) = (weights_.cwiseProduct(mapped - mapped_) / length).cast<float>();
    gains_[column] = (steps_.col(column) - residuals_.col(column)).norm();
    for (Eigen::Index j = 0; j < std::min(added_, gram_.cols()); ++j) {
      gram_(j, column) = gram_(column, j) =
          residuals_.col(j).cast<double>().dot(residuals_.col(column).cast<double>());
    }
  }
  residual_ = residual;
  mapped_ = mapped;
  linked_ = true;

  const Eigen::Index used = std::min(added_, gram_.cols());
  if (used == 0) return mapped;
  Eigen::VectorXd overlap(used);
  for (Eigen::Index j = 0; j < used; ++j)
    overlap[j] = residuals_.col(j).cast<double>().dot(residual);
  Eigen::MatrixXd normal = gram_.topLeftCorner(used, used);
  normal.diagonal().array() += regularisation;
  const Eigen::VectorXd mix = normal.ldlt().solve(overlap);
  Eigen::VectorXd step = Eigen::VectorXd::Zero(x.size());
  for (Eigen::Index j = 0; j < used; ++j) step += mix[j] * steps_.col(j).cast<double>();
  return mapped - step.cwiseQuotient(weights_);
}

void Anderson::save(ArchiveWriter& archive) const {
  const Eigen::Index used = std::min(added_, gram_.cols());
  const auto put = [&](const char* name, const Eigen::MatrixXd& values) {
    archive.put(name, {values.data(), static_cast<std::size_t>(values.size())});
  };
  archive.put("mixing_count", std::array{static_cast<double>(added_)});
  put("mixing_residuals", residuals_.leftCols(used).cast<double>());
  put("mixing_steps", steps_.leftCols(used).cast<double>());
  put("mixing_gram", gram_);
  put("mixing_gains", gains_);
}

void Anderson::load(ArchiveReader& archive) {
  const auto get = [&](const char* name, Eigen::Index rows, Eigen::Index columns) {
    Eigen::MatrixXd values(rows, columns);
    if (values.size() > 0)
      archive.get_part(name, 0, {values.data(), static_cast<std::size_t>(values.size())});
    return values;
  };
  added_ = static_cast<Eigen::Index>(get("mixing_count", 1, 1)(0, 0));
  const Eigen::Index used = std::min(added_, gram_.cols());
  residuals_.leftCols(used) = get("mixing_residuals", weights_.size(), used).cast<float>();
  steps_.leftCols(used) = get("mixing_steps", weights_.size(), used).cast<float>();
  gram_ = get("mixing_gram", gram_.rows(), gram_.cols());
  gains_ = get("mixing_gains", gains_.size(), 1);
  linked_ = false;
}

}  // namespace rarefy
