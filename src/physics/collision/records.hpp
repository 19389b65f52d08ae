#pragma once

#include "base/core/archive.hpp"
#include "base/core/vector.hpp"
#include "base/parallel/space.hpp"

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

  int level = 0;      ///< M
  double excess = 0;  ///< the measured error of the directions over the usual one, less 1
  Cached cached;
  double cost = 0;  ///< directions evaluated since the ranks were last balanced
};

/// The operator's memory of each of this rank's points.
struct CollisionRecords {
  /// `nodes` is the length of a cached row; 0 if there is no cache.
  CollisionRecords(int count, int nodes);

  void save(ArchiveWriter& archive) const;
  /// `first_point` is this rank's first, among all.
  void load(ArchiveReader& archive, std::size_t first_point) const;

  View<CollisionRecord*> points;
  View<float**> cache;  ///< Q(M, M), in rows of even length
};

}  // namespace rarefy
