#pragma once

#include <algorithm>
#include <span>

#include "base/core/archive.hpp"
#include "base/parallel/communicator.hpp"
#include "base/parallel/space.hpp"
#include "base/parallel/words.hpp"
#include "physics/velocity/basis.hpp"

namespace rarefy {

/// The moments at each of a number of points, in one View. Unlike a bare View, a copy is a copy.
/// Whatever only reads it takes `Moments`.
class MomentField {
 public:
  MomentField() = default;
  /// All zero.
  explicit MomentField(std::size_t points) : MomentField(unset(points)) {
    std::fill(begin(), end(), MomentVector{});
  }
  explicit MomentField(Moments moments) : MomentField(unset(moments.size())) {
    std::ranges::copy(moments, begin());
  }
  /// For a kernel to fill.
  static MomentField unset(std::size_t points) {
    MomentField field;
    field.rows_ =
        View<MomentVector*>(Kokkos::view_alloc(Kokkos::WithoutInitializing, "moments"), points);
    return field;
  }
  MomentField(const MomentField& other) : MomentField(Moments(other)) {}
  MomentField(MomentField&&) = default;
  MomentField& operator=(const MomentField& other) { return *this = MomentField(other); }
  MomentField& operator=(MomentField&&) = default;
  ~MomentField() = default;

  [[nodiscard]] std::size_t size() const { return rows_.size(); }
  [[nodiscard]] bool empty() const { return size() == 0; }
  [[nodiscard]] MomentVector* begin() const { return rows_.data(); }
  [[nodiscard]] MomentVector* end() const { return begin() + size(); }
  MomentVector& operator[](std::size_t point) const { return begin()[point]; }
  /// Point after point.
  [[nodiscard]] std::span<double> numbers() const { return as_words(rows_); }

 private:
  View<MomentVector*> rows_;
};

/// The same numbers, seen as each point's moments.
inline Moments as_moments(std::span<const double> numbers) {
  static_assert(sizeof(MomentVector) == moment_count * sizeof(double));
  return {reinterpret_cast<const MomentVector*>(numbers.data()), numbers.size() / moment_count};
}

/// Collective. Every rank's moments, in order.
inline MomentField joined(const Communicator& ranks, Moments own) {
  if (ranks.size() == 1) return MomentField(own);
  return MomentField(as_moments(
      ranks.join({reinterpret_cast<const double*>(own.data()), own.size() * moment_count})));
}

inline MomentField load_moments(ArchiveReader& archive, const std::string& name) {
  return MomentField(as_moments(archive.get(name)));
}

}  // namespace rarefy
