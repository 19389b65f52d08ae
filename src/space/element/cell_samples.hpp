#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "space/element/discretisation.hpp"

namespace rarefy {

/// The places in each cell at which something is kept: Gauss points of the cell's own degree or a
/// lower one along each axis, or none at all. Cells of one tile that have a single sample may
/// share it, as a *group*. Samples are numbered cell by cell, and a group's is its first cell's.
class CellSamples {
 public:
  /// Along each axis of the unit box. An axis that does not vary has 1, unless all have 0.
  using Counts = std::array<int, 3>;

  /// The samples of one cell.
  class Rule {
   public:
    Rule(const Element& element, const Counts& counts);

    [[nodiscard]] const Counts& counts() const { return counts_; }
    [[nodiscard]] int size() const { return counts_[0] * counts_[1] * counts_[2]; }
    /// Whether they are the cell's own points.
    [[nodiscard]] bool whole() const { return size() == points_; }
    /// The weight of a sample in the value at a point of the polynomial through them.
    [[nodiscard]] double spread(int sample, int point) const {
      return spread_[sample * points_ + point];
    }
    /// The weight of a point in a sample of the nearest such polynomial to the cell's own.
    [[nodiscard]] double share(int sample, int point) const {
      return shares_[sample * points_ + point];
    }
    /// The sample that counts most at a point. There must be some.
    [[nodiscard]] int nearest(int point) const;

   private:
    Counts counts_;
    int points_;
    std::vector<double> spread_, shares_;
  };

  /// What one cell has.
  struct Choice {
    Counts counts{};
    int leader = Mesh::none;  ///< the first cell of its group, if it is in one
  };

  /// With the choice of each cell.
  CellSamples(const Discretisation& space, const std::vector<Choice>& choices);
  /// The same in every cell.
  CellSamples(const Discretisation& space, const Counts& counts)
      : CellSamples(space, std::vector(space.cells(), Choice{counts})) {}
  /// Those that are the element's own points.
  static Counts all_of(const Element& element);

  [[nodiscard]] const Rule& rule(int cell) const { return rules_[kinds_[cell]]; }
  /// The first of a cell's samples, or its group's.
  [[nodiscard]] std::size_t first(int cell) const {
    return starts_[grouped(cell) ? choices_[cell].leader : cell];
  }
  [[nodiscard]] bool grouped(int cell) const { return choices_[cell].leader != Mesh::none; }
  /// A cell's part of its group's volume.
  [[nodiscard]] double part(int cell) const { return parts_[cell]; }
  /// How many samples the cells before each one have, and last their number.
  [[nodiscard]] const std::vector<std::size_t>& starts() const { return starts_; }
  /// Whether every cell has its own points.
  [[nodiscard]] bool whole() const { return rules_.size() == 1 && rules_[0].whole(); }
  [[nodiscard]] const std::vector<Choice>& choices() const { return choices_; }

  /// Choices as numbers for a message or a checkpoint, and back.
  static std::vector<double> numbers_of(const std::vector<Choice>& choices);
  static std::vector<Choice> choices_in(const std::vector<double>& numbers);

 private:
  std::vector<Rule> rules_;
  std::vector<Choice> choices_;
  std::vector<int> kinds_;
  std::vector<double> parts_;
  std::vector<std::size_t> starts_{0};
};

}  // namespace rarefy
