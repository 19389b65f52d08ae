#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <span>

#include "base/core/errors.hpp"
#include "validation/reference/bins.hpp"
#include "validation/reference/text.hpp"

// SPARTA numbers the cells of a uniform grid from 1, with x running fastest.

namespace rarefy::reading {
namespace {

/// The length of a row of the grid, if cells that far apart are much more alike than neighbours.
std::optional<std::size_t> row_length(const Quantity& id, const Quantity& field,
                                      std::size_t cells) {
  constexpr std::size_t fewest_pairs = 8;  // so that noise alone does not seem to repeat
  constexpr double much_closer = 0.1;      // in the mean square
  std::vector<double> values(cells);
  for (std::size_t row = 0; row < id.values.size(); ++row) {
    values[static_cast<std::size_t>(id.values[row]) - 1] = field.values[row];
  }
  const auto unlikeness = [&](std::size_t apart) {
    double sum = 0;
    for (std::size_t i = apart; i < cells; ++i) sum += square(values[i] - values[i - apart]);
    return sum / static_cast<double>(cells - apart);
  };
  for (std::size_t length = 3; length + fewest_pairs <= cells; ++length) {
    if (cells % length == 0 && unlikeness(length) < much_closer * unlikeness(1)) return length;
  }
  return {};
}

/// With no shape given, a 1D result's cells lie along x, unless the values say otherwise.
void check_single_row(const Table& table, const Quantities& quantities, const Quantity& id,
                      double cells) {
  const std::set<double> ids(id.values.begin(), id.values.end());
  if (cells != static_cast<double>(ids.size())) {
    throw InputError(table.origin +
                     ": has no coordinates, and its cell ids have gaps; write xc with it");
  }
  for (const Quantity& quantity : quantities.list) {
    if (!quantity.meaning.is_measured()) continue;
    if (const auto length = row_length(id, quantity, ids.size())) {
      throw InputError(fmt::format(
          "{0}: has no coordinates, and its values repeat every {1} cells; if its grid is {1} x "
          "{2}, give --columns '{3}=id[{1}x{2}]', and if it is one row, '{3}=id[{4}]'",
          table.origin, *length, ids.size() / *length, id.key, ids.size()));
    }
  }
}

/// The number of cells along each axis: from "id[40x40]", from the deck, or all along x.
std::vector<double> grid_shape(const Table& table, const Quantities& quantities, const Quantity& id,
                               const ReferenceTarget& target) {
  const double cells = *std::max_element(id.values.begin(), id.values.end());
  std::vector<double> shape = table.grid;
  if (!id.meaning.unit.empty()) {
    shape.clear();
    for (const auto count : split(id.meaning.unit, 'x')) {
      shape.push_back(parse_number(trim(count)).value_or(0));
    }
  } else if (table.refined) {
    throw InputError(table.origin +
                     ": has no coordinates, and the deck refines its grid, so an id gives no "
                     "place; add xlo xhi ylo yhi to the dump command");
  }
  if (shape.empty() && target.domain.size() == 1) {
    check_single_row(table, quantities, id, cells);
    shape = {cells};
  }
  double product = 1;
  for (const double count : shape) product *= is_whole(count) ? count : 0;
  if (shape.empty() || shape.size() > 3 || product < cells || product > 1e9) {
    throw InputError(fmt::format(
        "{}: has no coordinates, and the shape of its grid is unknown; write xc and yc with it, or "
        "give the shape, as with --columns '{}=id[40x40]'",
        table.origin, id.key));
  }
  shape.resize(3, 1);
  return shape;
}

}  // namespace

std::vector<Bin> place_by_id(const Table& table, const Quantities& quantities,
                             const ReferenceTarget& target, Reference& reference) {
  const Quantity* id = quantities.find(Role::cell_id);
  if (id == nullptr) {
    throw InputError(table.origin +
                     ": no column is a coordinate; name one, as with --columns 1=x, or for a time "
                     "series with --columns 1=time");
  }
  for (std::size_t row = 0; row < table.rows(); ++row) {
    if (const double value = id->values[row]; value >= 1 && is_whole(value)) continue;
    throw InputError(table.place(row) + ": with no coordinates, cell ids must count from 1");
  }
  const auto shape = grid_shape(table, quantities, *id, target);
  std::vector<Bin> bins(table.rows());
  for (std::size_t row = 0; row < bins.size(); ++row) {
    double rest = id->values[row] - 1;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const double i = std::fmod(rest, shape[axis]);
      rest = std::floor(rest / shape[axis]);
      const auto [from, to] =
          axis < target.domain.size() ? target.domain[axis] : std::array{0.0, 1.0};
      const double width = (to - from) / shape[axis];
      bins[row].low[axis] = from + i * width;
      bins[row].high[axis] = from + (i + 1) * width;
    }
  }
  const std::size_t axes = shape[2] > 1 ? 3 : shape[1] > 1 ? 2 : 1;
  reference.notes.push_back(fmt::format(
      "there are no coordinates, so the ids are taken as {} equal cells that fill the domain",
      fmt::join(std::span(shape).first(std::max(axes, target.domain.size())), " x ")));
  return bins;
}

}  // namespace rarefy::reading
