#pragma once

#include <optional>
#include <string>
#include <vector>

#include "space/element/discretisation.hpp"
#include "space/partition/moment_field.hpp"
#include "space/partition/slabs.hpp"

namespace rarefy {

/// This rank's share of the points. They are consecutive, and are the rows of its f.
class Partition {
 public:
  /// The discretisation must outlive the partition.
  Partition(const Discretisation& space, const Communicator& ranks)
      : space_(space), slabs_(space.mesh, ranks) {}

  [[nodiscard]] const Discretisation& space() const { return space_; }
  [[nodiscard]] const Communicator& ranks() const { return slabs_.ranks(); }
  [[nodiscard]] const Slabs& slabs() const { return slabs_; }

  [[nodiscard]] int first_point() const { return slabs_.begin() * space_.element.points(); }
  [[nodiscard]] int points() const { return slabs_.count() * space_.element.points(); }
  [[nodiscard]] int first_boundary() const { return boundaries_before(slabs_.begin()); }
  [[nodiscard]] int boundary_points() const {
    return boundaries_before(slabs_.end()) - first_boundary();
  }

  /// A View with a row for each of this rank's points.
  [[nodiscard]] Distribution rows(const std::string& label, std::size_t length) const {
    return Distribution(label, points(), length);
  }
  /// Collective. Every rank's moments, in order.
  [[nodiscard]] MomentField join(const MomentField& own) const;
  /// The inverse: this rank's part of the moments at all points.
  [[nodiscard]] Moments own_part(Moments all) const {
    const std::size_t each = all.size() / space_.points();
    return all.subspan(each * first_point(), each * points());
  }

  /// Collective. Redraws the slabs if that evens out their cells' costs by much, and then returns
  /// the old ones.
  std::optional<Slabs> rebalance(const std::vector<double>& own_costs);

  /// Collective. Brings a View from the `old` slabs. It has `each` rows for every item, of which
  /// `starts` has each cell's first.
  template <class Array>
  void follow(const Slabs& old, const std::vector<std::size_t>& starts, std::size_t each,
              Array& array) const {
    auto layout = array.layout();
    layout.dimension[0] = each * (starts[slabs_.end()] - starts[slabs_.begin()]);
    const Array moved(Kokkos::view_alloc(Kokkos::WithoutInitializing, array.label()), layout);
    const std::size_t words = each * array.extent(1) * sizeof(*array.data()) / sizeof(double);
    old.move(as_words(array), starts, words, slabs_, as_words(moved));
    array = moved;
  }

  /// The first boundary point of a cell, or of the next one that has any.
  [[nodiscard]] int boundaries_before(int cell) const;

 private:
  const Discretisation& space_;
  Slabs slabs_;
};

}  // namespace rarefy
