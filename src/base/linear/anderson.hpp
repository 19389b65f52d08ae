#pragma once

#include <Eigen/Core>

#include "base/core/archive.hpp"

namespace rarefy {

/// Anderson's mixing (1965) for x = map(x): the next x combines the recent ones so as to make the
/// residual least.
class Anderson {
 public:
  /// `weights` scale the residual's entries.
  Anderson(Eigen::VectorXd weights, int depth);

  Eigen::VectorXd next(const Eigen::VectorXd& x, const Eigen::VectorXd& mapped);

  /// The map has gained a constant: what is known of its slopes still holds.
  void shift() { linked_ = false; }
  /// The map has changed.
  void forget();

  /// Whether next() had no history to go by.
  [[nodiscard]] bool blank() const { return added_ == 0; }
  [[nodiscard]] const Eigen::VectorXd& weights() const { return weights_; }

  /// The largest ratio of a change in x to that in its residual, which bounds from below how much
  /// larger the error can be than the residual.
  [[nodiscard]] double amplification() const;

  /// Between solves, that is, after shift().
  void save(ArchiveWriter& archive) const;
  void load(ArchiveReader& archive);

 private:
  Eigen::VectorXd weights_, residual_, mapped_;
  Eigen::MatrixXf residuals_, steps_;  ///< differences, scaled so that each residual's has length 1
  Eigen::MatrixXd gram_;
  Eigen::VectorXd gains_;
  Eigen::Index added_ = 0;
  bool linked_ = false;
};

}  // namespace rarefy
