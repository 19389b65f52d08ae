#pragma once

#include "base/core/archive.hpp"
#include "base/core/vector.hpp"
#include "base/parallel/space.hpp"
#include "physics/collision/box_size.hpp"
#include "physics/velocity/grad.hpp"

namespace rarefy {

/// What the operator remembers of a point. The default is a fresh one.
struct CollisionRecord {
  /// The Maxwellian whose Q(M, M) is cached.
  struct Cached {
    int level = 0;
    double size = 0;  ///< |Q(M, M)| / (nu n)
    double unit = 0;  ///< the cached numbers are Q(M, M) over this times n^2
    double theta = 0;
    Vector velocity{};
  };

  /// The trapezoidal step's Q - Q_model, in units of rate x deviation. All but its stress and heat
  /// flux is cached.
  struct Remainder {
    int interval = 0;  ///< the steps that it may serve; 0 if there is none
    int age = 0;
    /// The point's state when it was evaluated.
    double deviation = 0, theta = 0;
    Vector velocity{};
    GradMoments source;
    GradMoments moments;
  };

  int level = 0;      ///< M
  double excess = 0;  ///< the measured error of the directions over the usual one, less 1
  Cached cached;
  double cost = 0;  ///< directions evaluated since the ranks were last balanced
  int evaluations = 0;
  BoxSize box;
  Remainder remainder;
  double recent_deviation = 0;  ///< the largest of the last few steps
};

/// The operator's memory of each of this rank's points.
struct CollisionRecords {
  /// `nodes` is the length of a cached row; 0 if there is no cache.
  CollisionRecords(int count, int nodes, int records_each = 1);
  /// For `count` points like another's, in the caller's words_of_point() for each.
  CollisionRecords(const CollisionRecords& like, std::size_t count, double* words);

  [[nodiscard]] std::size_t words_of_point() const {
    return (each * sizeof(CollisionRecord) + cache.extent(1) * sizeof(float)) / sizeof(double);
  }
  void copy(std::size_t row, const CollisionRecords& from, std::size_t source) const;

  [[nodiscard]] std::span<CollisionRecord> of(std::size_t row) const {
    return {&points(row * each), each};
  }

  void save(ArchiveWriter& archive) const;
  /// `first_point` is this rank's first, among all.
  void load(ArchiveReader& archive, std::size_t first_point) const;

  std::size_t each;  ///< records of a point
  View<CollisionRecord*> points;
  View<float**> cache;  ///< Q(M, M), a Refinement or the remainder, in rows of even length
};

}  // namespace rarefy
