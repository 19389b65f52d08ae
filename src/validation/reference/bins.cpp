#include "validation/reference/bins.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/core/errors.hpp"

namespace rarefy::reading {
namespace {

/// Sorted, with values that differ only by rounding merged.
std::vector<double> distinct(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  const double close = 1e-9 * (values.back() - values.front());
  const auto same = [&](double a, double b) { return b - a <= close; };
  values.erase(std::unique(values.begin(), values.end(), same), values.end());
  return values;
}

/// The edges of equal bins that fill the domain, if each position lies `share` of the way across
/// one. Bins may be absent, as in solids.
std::vector<double> equal_edges(const std::vector<double>& positions, double from, double to,
                                double share) {
  // Positions are rounded, so the count comes from the whole span and not from one gap.
  std::vector<double> gaps;
  for (std::size_t i = 1; i < positions.size(); ++i)
    gaps.push_back(positions[i] - positions[i - 1]);
  std::vector<double> sorted = gaps;
  std::sort(sorted.begin(), sorted.end());
  double steps = 0;
  for (const double gap : gaps) steps += std::round(gap / sorted[(sorted.size() - 1) / 2]);
  const double count = std::round((to - from) * steps / (positions.back() - positions.front()));
  if (!(count >= 1 && count <= 20.0 * static_cast<double>(positions.size()))) return {};
  const double width = (to - from) / count;
  for (const double position : positions) {
    const double place = (position - from) / width - share;
    if (std::abs(place - std::clamp(std::round(place), 0.0, count - 1)) > 0.11) return {};
  }
  std::vector<double> edges;
  for (int i = 0; i <= static_cast<int>(count); ++i) edges.push_back(from + i * width);
  return edges;
}

/// The edges of unequal bins with these centres, if such bins fill the domain.
std::vector<double> tiling_edges(const std::vector<double>& centres, double from, double to) {
  std::vector<double> edges = {from};
  for (const double centre : centres) {
    if (centre <= edges.back()) return {};
    edges.push_back(2 * centre - edges.back());
  }
  if (std::abs(edges.back() - to) > 0.05 * (edges.back() - centres.back())) return {};
  return edges;
}

class RowPlacer {
 public:
  RowPlacer(const Table& table, const Quantities& quantities, const ReferenceTarget& target,
            Reference& reference)
      : table_(table),
        quantities_(quantities),
        target_(target),
        reference_(reference),
        bins_(table.rows()) {}

  std::vector<Bin> place() {
    std::array<bool, 3> given{};
    for (std::size_t axis = 0; axis < 3; ++axis) given[axis] = read_axis(axis);
    if (std::count(given.begin(), given.end(), true) == 0) {
      return place_by_id(table_, quantities_, target_, reference_);
    }
    for (std::size_t axis = target_.domain.size(); axis < 3; ++axis) check_extra_axis(axis);
    for (std::size_t axis = 0; axis < target_.domain.size(); ++axis) {
      if (given[axis]) {
        fit_axis(axis);
        continue;
      }
      for (Bin& bin : bins_) set(bin, axis, target_.domain[axis][0], target_.domain[axis][1]);
      reference_.warnings.push_back(fmt::format(
          "the reference has no {0}, so the result is averaged over {0}; to compare along a line, "
          "give the reference a column {0}",
          axis_names[axis]));
    }
    return std::move(bins_);
  }

 private:
  static void set(Bin& bin, std::size_t axis, double low, double high) {
    bin.low[axis] = std::min(low, high);
    bin.high[axis] = std::max(low, high);
  }

  /// Copies what the columns state. With no width, that is a point for now.
  bool read_axis(std::size_t axis) {
    const Quantity* centre = quantities_.find(Role::centre, axis);
    const Quantity* width = quantities_.find(Role::width, axis);
    const Quantity* low = quantities_.find(Role::low_edge, axis);
    const Quantity* high = quantities_.find(Role::high_edge, axis);
    if (centre == nullptr && low == nullptr && high == nullptr) return false;
    if (centre == nullptr) edge_share_[axis] = low != nullptr ? 0 : 1;
    for (std::size_t row = 0; row < bins_.size(); ++row) {
      const auto at = [&](const Quantity* quantity) { return quantity->values[row]; };
      double size = width != nullptr ? at(width) : 0;
      if (low != nullptr && high != nullptr) {
        size = at(high) - at(low);
      } else if (centre != nullptr && (low != nullptr || high != nullptr)) {
        size = 2 * std::abs(at(centre) - at(low != nullptr ? low : high));
      }
      double start = 0;
      if (centre != nullptr) {
        start = at(centre) - size / 2;
      } else if (low != nullptr) {
        start = at(low);
      } else if (high != nullptr) {
        start = at(high) - size;
      }
      if (!(std::abs(start) + std::abs(size) < 1e100)) {
        throw InputError(
            fmt::format("{}: has no {}; complete the row, or start it with # to leave it out",
                        table_.place(row), axis_names[axis]));
      }
      set(bins_[row], axis, start, start + size);
    }
    return true;
  }

  [[nodiscard]] std::vector<double> low_positions(std::size_t axis) const {
    std::vector<double> positions;
    positions.reserve(bins_.size());
    for (const Bin& bin : bins_) positions.push_back(bin.low[axis]);
    return distinct(std::move(positions));
  }

  /// The result is uniform along an axis that it lacks, so rows may lie anywhere along it.
  void check_extra_axis(std::size_t axis) {
    const char* letter = axis_names[axis];
    if (low_positions(axis).size() == 1) {
      if (quantities_.find(Role::centre, 0) != nullptr || edge_share_[0]) return;
      if (quantities_.find(Role::centre, axis) == nullptr) return;
    } else if (low_positions(0).size() > 1) {
      reference_.notes.push_back(fmt::format(
          "the result does not vary with {}, so each row along it meets the same values", letter));
      return;
    }
    throw InputError(fmt::format(
        "{0}: runs along {1}, and the result has no {1}. If its {1} is the result's x, exchange "
        "the coordinates and the components with --columns '{2}'",
        table_.origin, letter, exchange_with_x(axis, quantities_)));
  }

  void fit_axis(std::size_t axis) {
    const auto [from, to] = target_.domain[axis];
    const std::vector<double> positions = low_positions(axis);
    double highest = positions.back();
    bool sized = false;
    for (const Bin& bin : bins_) {
      highest = std::max(highest, bin.high[axis]);
      sized = sized || bin.high[axis] > bin.low[axis];
    }
    check_fit(positions.front(), highest, axis, target_, table_.origin, quantities_);
    if (!sized && positions.size() > 1) widen(axis, positions);

    double low = to;
    double high = from;
    for (Bin& bin : bins_) {
      set(bin, axis, std::clamp(bin.low[axis], from, to), std::clamp(bin.high[axis], from, to));
      low = std::min(low, bin.low[axis]);
      high = std::max(high, bin.high[axis]);
    }
    const double covered = (high - low) / (to - from);
    const double expected = 0.95 - 1 / static_cast<double>(positions.size());
    if (positions.size() > 1 && covered < expected) {
      reference_.warnings.push_back(
          fmt::format("the reference covers {} = {:g} to {:g}, only {:.3g}% of the result's {:g} "
                      "to {:g}; check that the domains and the units are the same",
                      axis_names[axis], low, high, 100 * covered, from, to));
    }
  }

  /// Turns positions into the bins that they stand for, if they are bins.
  void widen(std::size_t axis, const std::vector<double>& positions) {
    if (table_.points) return;
    const auto [from, to] = target_.domain[axis];
    const char* letter = axis_names[axis];
    double share = edge_share_[axis].value_or(0.5);
    std::vector<double> edges = equal_edges(positions, from, to, share);
    if (edges.empty() && !edge_share_[axis]) edges = tiling_edges(positions, from, to);
    for (const double edge : {0.0, 1.0}) {
      // A row for each of N equal bins, with one end of the domain among them and not the other.
      if (!edges.empty() || positions.size() < 8 || !target_.rows_may_be_edges) break;
      share = edge;
      edges = equal_edges(positions, from, to, share);
      if (edges.size() != positions.size() + 1) edges.clear();
    }
    if (edges.empty()) {
      reference_.notes.push_back(fmt::format(
          "{} is not the centres of bins that fill the domain, so rows are taken as points",
          letter));
      return;
    }
    if (share != 0.5) {
      reference_.notes.push_back(fmt::format("{} is taken as the {} edges of {} equal bins", letter,
                                             share == 0 ? "low" : "high", edges.size() - 1));
    }
    for (Bin& bin : bins_) {
      const double inside = bin.low[axis] + (0.5 - share) * (edges[1] - edges[0]);
      const auto above = std::upper_bound(edges.begin() + 1, edges.end() - 1, inside);
      set(bin, axis, *(above - 1), *above);
    }
  }

  const Table& table_;
  const Quantities& quantities_;
  const ReferenceTarget& target_;
  Reference& reference_;
  std::vector<Bin> bins_;
  std::array<std::optional<double>, 3> edge_share_;  ///< 0 or 1 where an edge stands for the bin
};

}  // namespace

std::vector<Bin> place_rows(const Table& table, const Quantities& quantities,
                            const ReferenceTarget& target, Reference& reference) {
  return RowPlacer(table, quantities, target, reference).place();
}

}  // namespace rarefy::reading
