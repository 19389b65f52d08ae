#pragma once

#include <vector>

#include "base/parallel/communicator.hpp"
#include "space/mesh/mesh.hpp"

namespace rarefy {

/// Which rank holds which cells: each has a run of whole tiles, and so a range of cell numbers.
class Subdomains {
 public:
  /// Shares the cells' costs as evenly as whole tiles allow. With no costs, all are alike.
  Subdomains(const Mesh& mesh, const Communicator& ranks, const std::vector<double>& costs = {});
  /// Shares so many cells evenly, with no regard to tiles. A rank may have none.
  Subdomains(int cells, const Communicator& ranks);

  [[nodiscard]] const Communicator& ranks() const { return ranks_; }
  [[nodiscard]] int begin() const { return first_[rank_]; }
  [[nodiscard]] int end() const { return first_[rank_ + 1]; }
  [[nodiscard]] int count() const { return end() - begin(); }
  [[nodiscard]] bool holds(int cell) const { return cell >= begin() && cell < end(); }
  [[nodiscard]] int owner(int cell) const;
  /// The cost of the busiest rank.
  [[nodiscard]] double heaviest(const std::vector<double>& costs) const;

  /// Collective. Takes an array to where `target` holds its cells. It has `length` words for each
  /// item, and `starts` has each cell's first item, and last their number.
  void move(std::span<const double> from, const std::vector<std::size_t>& starts,
            std::size_t length, const Subdomains& target, std::span<double> to) const;

 private:
  Communicator ranks_;
  int rank_;
  std::vector<int> first_;
};

}  // namespace rarefy
