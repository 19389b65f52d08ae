#pragma once

#include <optional>
#include <string>
#include <vector>

#include "space/element/discretisation.hpp"
#include "space/partition/moment_field.hpp"
#include "space/partition/subdomains.hpp"

namespace rarefy {

/// This rank's share of the points. They are consecutive, and are the rows of its f.
class Partition {
 public:
  /// The discretisation must outlive the partition. The `costs` are as for Subdomains.
  Partition(const Discretisation& space, const Communicator& ranks,
            const std::vector<double>& costs = {})
      : space_(space), subdomains_(space.mesh, ranks, costs) {}

  [[nodiscard]] const Discretisation& space() const { return space_; }
  [[nodiscard]] const Communicator& ranks() const { return subdomains_.ranks(); }
  [[nodiscard]] const Subdomains& subdomains() const { return subdomains_; }

  [[nodiscard]] int first_point() const { return subdomains_.begin() * space_.element.points(); }
  [[nodiscard]] int points() const { return subdomains_.count() * space_.element.points(); }
  [[nodiscard]] int first_boundary() const { return boundaries_before(subdomains_.begin()); }
  [[nodiscard]] int boundary_points() const {
    return boundaries_before(subdomains_.end()) - first_boundary();
  }

  /// A View with a row for each of this rank's points.
  [[nodiscard]] Distribution rows(const std::string& label, std::size_t length) const {
    return Distribution(label, points(), length);
  }
  /// Collective. Every rank's moments, in order.
  [[nodiscard]] MomentField join(Moments own) const;
  /// The inverse: this rank's part of the moments at all points.
  [[nodiscard]] Moments own_part(Moments all) const {
    const std::size_t each = all.size() / space_.points();
    return all.subspan(each * first_point(), each * points());
  }

  /// This rank's part of stored moments, if there are any.
  [[nodiscard]] MomentField load(ArchiveReader& archive, const std::string& name) const {
    return MomentField(own_part(as_moments(archive.get(name))));
  }

  /// Redraws the subdomains if that evens out these costs of every cell by much, and then returns
  /// the old ones.
  std::optional<Subdomains> rebalance(const std::vector<double>& costs);

  /// Collective. Brings a View from the `old` subdomains. It has `each` rows for every item, of
  /// which `starts` has each cell's first.
  template <class Array>
  void follow(const Subdomains& old, const std::vector<std::size_t>& starts, std::size_t each,
              Array& array) const {
    auto layout = array.layout();
    layout.dimension[0] = each * (starts[subdomains_.end()] - starts[subdomains_.begin()]);
    const Array moved(Kokkos::view_alloc(Kokkos::WithoutInitializing, array.label()), layout);
    const std::size_t words = each * array.extent(1) * sizeof(*array.data()) / sizeof(double);
    old.move(as_words(array), starts, words, subdomains_, as_words(moved));
    array = moved;
  }

  /// The same, for moments at the points, if there are any.
  void follow(const Subdomains& old, MomentField& own) const;

  /// The first boundary point of a cell, or of the next one that has any.
  [[nodiscard]] int boundaries_before(int cell) const;

 private:
  const Discretisation& space_;
  Subdomains subdomains_;
};

}  // namespace rarefy
